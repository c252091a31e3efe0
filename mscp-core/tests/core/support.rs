//! Shapes to test on, and a solver too plain to be wrong.

use mscp_core::{CellSet, Grid, Puzzle, Shape};
use rand::seq::index::sample;
use rand_chacha::ChaCha8Rng;

pub(crate) fn jigsaw(labels: &str) -> Shape {
    Shape::jigsaw(labels.replace(' ', "").as_bytes()).unwrap()
}

/// One shape of each kind with few enough grids to list them all.
pub(crate) fn tiny_shapes() -> Vec<Shape> {
    let (boxed, latin) = (Shape::standard(4).unwrap(), Shape::latin(4).unwrap());
    let mut shapes = vec![boxed.with_diagonals(), boxed, latin.with_diagonals(), latin];
    shapes.extend([1, 2, 3].map(|side| Shape::latin(side).unwrap()));
    shapes.push(Shape::latin(5).unwrap().with_diagonals());
    shapes.push(jigsaw("aaabb aabbb ccddd ccdde ceeee"));
    shapes
}

pub(crate) fn medium_shapes() -> Vec<Shape> {
    vec![
        Shape::standard(6).unwrap(),
        Shape::with_boxes(3, 2).unwrap(),
        Shape::latin(6).unwrap(),
        Shape::standard(8).unwrap(),
        Shape::classic(),
        Shape::classic().with_diagonals(),
        jigsaw(
            "aaabccccc aaabbbccc addddbbbc aadeeeebb ddddeffff ggeeeefii hgggffffi hhhgggiii \
             hhhhhgiii",
        ),
    ]
}

pub(crate) fn random_cells(rng: &mut ChaCha8Rng, shape: &Shape, count: usize) -> CellSet {
    sample(rng, shape.cell_count(), count).into_iter().collect()
}

/// Every solution, by trying each digit in each empty cell in turn.
pub(crate) fn all_solutions(puzzle: &Puzzle) -> Vec<Grid> {
    fn fill(shape: &Shape, cells: &mut [Option<u8>], found: &mut Vec<Grid>) {
        let Some(cell) = cells.iter().position(Option::is_none) else {
            return found
                .push(Grid::new(shape, cells.iter().flatten().copied().collect()).unwrap());
        };
        let units = shape
            .units()
            .iter()
            .filter(|unit| unit.cells().contains(&cell));
        let used: Vec<_> = units
            .flat_map(|unit| unit.cells())
            .filter_map(|&c| cells[c])
            .collect();
        for digit in (0..shape.side() as u8).filter(|digit| !used.contains(digit)) {
            cells[cell] = Some(digit);
            fill(shape, cells, found);
        }
        cells[cell] = None;
    }
    let mut found = Vec::new();
    fill(puzzle.shape(), &mut puzzle.cells().to_vec(), &mut found);
    found
}

/// The minimal unavoidable sets inside `region`, from the list of all solutions.
pub(crate) fn all_minimal_sets(grid: &Grid, region: &CellSet) -> Vec<CellSet> {
    let clues = CellSet::full(grid.shape().cell_count()) - region;
    let solutions = all_solutions(&grid.puzzle(&clues));
    let mut differences: Vec<_> = solutions
        .iter()
        .map(|other| grid.difference(other))
        .collect();
    differences.sort_by_key(|cells| (cells.len(), cells.clone()));
    let mut minimal: Vec<CellSet> = Vec::new();
    for cells in differences.into_iter().filter(|cells| !cells.is_empty()) {
        if !minimal.iter().any(|smaller| smaller.is_subset(&cells)) {
            minimal.push(cells);
        }
    }
    minimal
}
