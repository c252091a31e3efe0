//! The solver and the random grids.

use std::collections::HashSet;

use mscp_core::{CellSet, Deductions, Error, Grid, NEVER, Puzzle, RandomGrids, Shape, Stopped};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::support::{all_solutions, jigsaw, medium_shapes, random_cells, tiny_shapes};

fn assert_solves(puzzle: &Puzzle) -> usize {
    let expected: HashSet<_> = all_solutions(puzzle).into_iter().collect();
    let found = puzzle.solutions(usize::MAX, NEVER).unwrap();
    assert_eq!(found.len(), expected.len(), "{puzzle}");
    assert_eq!(found.into_iter().collect::<HashSet<_>>(), expected);
    assert_eq!(
        puzzle.solutions(2, NEVER).unwrap().len(),
        expected.len().min(2)
    );
    expected.len()
}

#[test]
fn solutions_are_those_of_brute_force() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    for shape in tiny_shapes().into_iter().chain(medium_shapes()) {
        let cells = shape.cell_count();
        for seed in 0..30 {
            let grid = Grid::random(&shape, seed).unwrap();
            let count = rng.random_range(cells * 3 / 8..=cells / 2);
            let clues = random_cells(&mut rng, &shape, count);
            let solutions = assert_solves(&grid.puzzle(&clues));
            let other = grid.other_solution(&clues, NEVER).unwrap();
            assert_eq!(other.is_some(), solutions > 1);
            assert!(other.is_none_or(|o| o != grid && o.puzzle(&clues) == grid.puzzle(&clues)));

            let mut altered = grid.puzzle(&clues).cells().to_vec();
            altered[rng.random_range(0..cells)] = Some(rng.random_range(0..shape.side() as u8));
            if let Ok(puzzle) = Puzzle::new(&shape, altered) {
                assert_solves(&puzzle);
            }
        }
    }
}

#[test]
fn empty_grids_have_the_known_counts() {
    let count = |shape: Shape| {
        let empty = Puzzle::new(&shape, vec![None; shape.cell_count()]).unwrap();
        empty.solutions(usize::MAX, NEVER).unwrap().len()
    };
    assert_eq!(count(Shape::standard(4).unwrap()), 288);
    assert_eq!(count(Shape::latin(4).unwrap()), 576);
    assert_eq!(count(Shape::latin(5).unwrap().with_diagonals()), 960);
}

#[test]
fn dropping_every_spare_clue_gives_a_minimal_puzzle() {
    for side in [6, 9, 12] {
        let grid = Grid::random(&Shape::standard(side).unwrap(), 3).unwrap();
        let mut clues = CellSet::full(side * side);
        for cell in 0..side * side {
            clues.remove(cell);
            if grid.other_solution(&clues, NEVER).unwrap().is_some() {
                clues.insert(cell);
            }
        }
        assert_eq!(grid.puzzle(&clues).solve(NEVER).as_ref(), Ok(&grid));
        assert_eq!(grid.is_minimal_puzzle(&clues, NEVER), Ok(true));
        clues.insert(0);
        assert_eq!(grid.is_minimal_puzzle(&clues, NEVER), Ok(false));
    }
}

#[test]
fn a_hard_search_can_be_stopped() {
    let shape = Shape::standard(25).unwrap();
    let clues = random_cells(&mut ChaCha8Rng::seed_from_u64(4), &shape, 250);
    let puzzle = Grid::random(&shape, 4).unwrap().puzzle(&clues);
    for polls in [0, 100, 1000] {
        let left = std::cell::Cell::new(polls);
        let stop = || left.replace(left.get() - 1) <= 0;
        assert_eq!(puzzle.solutions(usize::MAX, &stop), Err(Stopped));
    }
}

#[test]
fn random_grids_are_valid_at_every_size() {
    for side in 1..=Shape::MAX_SIDE {
        let shape = Shape::standard(side).unwrap();
        let grid = Grid::random(&shape, side as u64).unwrap();
        assert_eq!(Grid::new(&shape, grid.digits().to_vec()), Ok(grid));
    }
}

#[test]
fn random_grids_reach_every_small_grid() {
    let mut grids = RandomGrids::new(&Shape::standard(4).unwrap(), 5);
    let seen: HashSet<_> = (0..6000).map(|_| grids.next_grid(NEVER).unwrap()).collect();
    assert_eq!(seen.len(), 288);
}

#[test]
fn a_shape_without_grids_is_reported() {
    let shape = Shape::latin(3).unwrap().with_diagonals();
    assert_eq!(Grid::random(&shape, 0), Err(Error::NoSolution));
}

#[test]
fn sparse_puzzles_on_the_largest_grids_get_a_second_solution() {
    let mut rng = ChaCha8Rng::seed_from_u64(10);
    for (side, clue_count) in [(16, 60), (16, 100), (25, 80), (25, 200), (25, 260)] {
        let shape = Shape::standard(side).unwrap();
        let grid = Grid::random(&shape, 10).unwrap();
        let clues = random_cells(&mut rng, &shape, clue_count);
        let other = grid.other_solution(&clues, NEVER).unwrap().unwrap();
        assert!(other != grid && other.puzzle(&clues) == grid.puzzle(&clues));
        assert_eq!(Grid::new(&shape, other.digits().to_vec()), Ok(other));
    }
}

#[test]
fn deductions_settle_only_what_all_solutions_share_in_any_order_of_clues() {
    let mut rng = ChaCha8Rng::seed_from_u64(11);
    for shape in medium_shapes() {
        for seed in 0..20 {
            let grid = Grid::random(&shape, seed).unwrap();
            let clues = random_cells(&mut rng, &shape, shape.cell_count() * 4 / 9);
            let at_once = Deductions::new(&grid, &clues);
            let mut in_turn = Deductions::new(&grid, &CellSet::new());
            clues.iter().for_each(|cell| in_turn.reveal(cell));
            let open = at_once.open_cells();
            assert_eq!(
                (in_turn.surplus(), &in_turn.open_cells()),
                (at_once.surplus(), &open)
            );
            assert_eq!(at_once.surplus() == 0, open.is_empty());
            let solutions = all_solutions(&grid.puzzle(&clues));
            assert!(
                solutions
                    .iter()
                    .all(|other| grid.difference(other).is_subset(&open))
            );
        }
    }
}

/// The files were written by an earlier release, so this also holds the seeds to their grids.
#[test]
fn the_seeds_give_the_grids_in_the_instances_folder() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../instances");
    let read = |name: &str| {
        let text = std::fs::read_to_string(folder.join(name)).unwrap();
        Vec::from_iter(
            text.lines()
                .filter(|line| !line.starts_with('#'))
                .map(str::to_owned),
        )
    };
    let standard = |side| Shape::standard(side).unwrap();
    let mut files =
        Vec::from([4, 6, 8, 9, 12, 16, 25].map(|n| (format!("{n}x{n}.txt"), standard(n))));
    files.extend([
        ("latin-7x7.txt".to_owned(), Shape::latin(7).unwrap()),
        ("diagonal-9x9.txt".to_owned(), standard(9).with_diagonals()),
        (
            "jigsaw-7x7.txt".to_owned(),
            jigsaw(&read("jigsaw-7x7.regions").concat()),
        ),
    ]);
    for (name, shape) in files {
        let mut grids = RandomGrids::new(&shape, 1);
        let lines = read(&name);
        assert!(!lines.is_empty());
        for line in lines {
            assert_eq!(grids.next_grid(NEVER).unwrap().to_string(), line, "{name}");
        }
    }
}
