//! The regions of a grid that are rich in unavoidable sets: all cells of a few digits, and a few
//! parallel lines.

use mscp_core::{CellSet, Grid};

/// The most cells in a region. Larger ones give stronger inequalities, but their ranks take far
/// longer to prove.
const MAX_CELLS: usize = 64;

pub(super) fn of(grid: &Grid) -> Vec<CellSet> {
    let shape = grid.shape();
    let side = shape.side();
    let most = (MAX_CELLS / side).min(side / 2);
    let cells_by = |group_of: &dyn Fn(usize) -> usize| {
        let mut groups = vec![CellSet::new(); side];
        for cell in 0..shape.cell_count() {
            groups[group_of(cell)].insert(cell);
        }
        groups
    };
    let mut regions = unions(&cells_by(&|cell| grid.digits()[cell].into()), most);
    let (height, width) = shape.boxes().unwrap_or((side, side));
    for (lines, run) in [
        (cells_by(&|c| c / side), height),
        (cells_by(&|c| c % side), width),
    ] {
        regions.extend(
            lines
                .chunks(run)
                .flat_map(|band| unions(band, most.min(run))),
        );
    }
    regions
}

/// The union of each choice of `count` groups.
fn unions(groups: &[CellSet], count: usize) -> Vec<CellSet> {
    if count == 0 {
        return vec![CellSet::new()];
    }
    let ending_with = |last| {
        unions(&groups[..last], count - 1)
            .into_iter()
            .map(move |u| u | &groups[last])
    };
    (0..groups.len()).flat_map(ending_with).collect()
}
