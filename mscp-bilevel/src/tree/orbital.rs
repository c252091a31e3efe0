//! Orbital branching.
//!
//! If a symmetry of the problem maps a node onto itself, it maps the node's valid puzzles to valid
//! puzzles of the node. A puzzle that holds any cell of an orbit of such symmetries then has an
//! image that holds the orbit's first cell. So the node may be split into "that cell is a clue"
//! and "no cell of the orbit is", and still keeps an image of every puzzle. Nothing is assumed
//! about how the node came to be.

use std::cmp::Reverse;

use mscp_core::CellSet;

use super::Tree;
use crate::node::Node;
use crate::tune;

/// Branches on the largest orbit that meets the smallest live set, if the node has symmetry that
/// is worth it. Barring orbits soon empties that set, which keeps the second children few.
pub(super) fn orbital_branches(tree: &Tree, node: &Node, clues: usize) -> Option<Vec<Node>> {
    let leader = tree.leader;
    if leader.group.order() == 1 || tree.kernels.replace_the_lp() && tune!("BANDORBIT", 0) == 0 {
        return None;
    }
    if clues - leader.size(&node.chosen) < tune!("ORBUDGET", 0) {
        return None;
    }
    let stabiliser = leader.group.stabiliser(node);
    if stabiliser.is_empty() {
        return None;
    }
    let free = node.free(leader.cells());
    let smallest = leader.pool.with_sets(|sets| {
        let live = sets.iter().filter(|set| set.is_disjoint(&node.chosen));
        live.min_by_key(|set| set.intersection_len(&free))
            .map(|set| set & &free)
    });
    let orbit_of = |cell| {
        stabiliser
            .iter()
            .map(|element| element[cell])
            .chain([cell])
            .collect()
    };
    let smallest = smallest.filter(|set| tune!("ORBSET", 1) == 1 || set.is_empty());
    let orbit: CellSet = smallest
        .unwrap_or(free)
        .iter()
        .map(orbit_of)
        .min_by_key(|orbit: &CellSet| Reverse(orbit.len()))?;
    let first = orbit
        .first()
        .filter(|_| orbit.len() >= tune!("MINORBIT", 2))?;
    Some(vec![node.choosing(first), node.barring(&orbit)])
}
