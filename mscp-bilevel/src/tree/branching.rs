//! Branching.

use mscp_core::CellSet;

use super::LiveSets;
use crate::node::Node;

/// Splits the node on a free cell, unless there is none.
pub(super) fn branch(node: &Node, free: &CellSet, live: &LiveSets) -> Vec<Node> {
    let smallest = live.iter().min_by_key(|set| set.intersection_len(free));
    let cell = smallest
        .and_then(|set| (set & free).first())
        .or(free.first());
    cell.map_or_else(Vec::new, |cell| {
        vec![node.choosing(cell), node.barring([cell])]
    })
}
