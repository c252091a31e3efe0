//! The choice of the cell to branch on.

use mscp_core::CellSet;

use super::LiveSets;
use crate::tune;

/// The free cell to branch on, unless there is none.
pub(super) fn branching_cell(free: &CellSet, live: &LiveSets, point: &[f64]) -> Option<usize> {
    let mut scores = vec![0.0; point.len()];
    let base = tune!("BASE", 20) as f64 / 10.0;
    let powers: [f64; 32] = std::array::from_fn(|i| base.powi(-(i as i32)));
    let mut least = (usize::MAX, CellSet::new());
    for set in live.iter() {
        let size = set.intersection_len(free);
        if size < least.0 {
            least = (size, set & free);
        }
        if size <= least.0 + tune!("SPAN", 6) {
            let score = powers[size.min(31)];
            for cell in &(set & free) {
                scores[cell] += score;
            }
        }
    }
    let rule = tune!("RULE", 0);
    let score = |cell: usize| {
        let y: f64 = point[cell];
        match rule {
            0 => scores[cell],
            1 => scores[cell] * (0.1 + y),
            2 => scores[cell] * (0.05 + y * (1.0 - y)),
            3 => y * (1.0 - y),
            4 => scores[cell] * f64::from(least.1.contains(cell)),
            5 => (0.01 + y) * f64::from(least.1.contains(cell)),
            6 => scores[cell] * (1.1 - y),
            _ => scores[cell] * (0.5 + y),
        }
    };
    free.iter().max_by(|&a, &b| score(a).total_cmp(&score(b)))
}
