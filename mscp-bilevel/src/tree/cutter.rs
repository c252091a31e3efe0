//! The cutting-plane loop of one node: solve, separate, add rows, and solve again.

use mscp_core::CellSet;

use super::LiveSets;
use crate::leader::Leader;
use crate::node::Node;
use crate::problem::Problem;
use crate::relaxation::{Relaxation, SafeBound, Separator};
use crate::{Counters, Separation, Stop, tune};

/// An LP with its sources of cuts.
pub(super) struct Cutter {
    pub(super) live: LiveSets,
    relaxation: Relaxation,
    separator: Separator,
}

impl Cutter {
    pub(super) fn new(problem: &Problem, strategy: Separation, static_rows: &[CellSet]) -> Self {
        Self {
            live: LiveSets::default(),
            relaxation: Relaxation::new(problem, static_rows),
            separator: Separator::new(strategy),
        }
    }

    /// The solution of the last LP.
    pub(super) fn point(&self) -> &[f64] {
        self.relaxation.point()
    }

    /// Adds cuts until the bound passes `clues`, or is unlikely to. The live sets must be focused
    /// on `node`.
    pub(super) fn bound(
        &mut self,
        leader: &Leader,
        node: &Node,
        clues: usize,
        stop: &Stop,
        counters: &mut Counters,
    ) -> SafeBound {
        let is_root = *node == leader.problem.root();
        let mut before = f64::NEG_INFINITY;
        let mut rounds = 0;
        let bound = loop {
            let bound = self
                .relaxation
                .solve(node, clues, stop, &mut counters.lp_iterations);
            let objective = self.relaxation.objective();
            let gap = clues as f64 - objective;
            let hopeless =
                !is_root && (objective - before) * (tune!("TAIL", 30) as f64 / 10.0) < gap;
            rounds += 1;
            if bound.clues() > clues
                || !self.relaxation.is_optimal()
                || hopeless
                || rounds > tune!("ROUNDS", 100)
                || stop.is_requested()
            {
                break bound;
            }
            let cuts =
                self.separator
                    .separate(self.relaxation.point(), leader, &mut self.live, stop);
            if cuts.is_empty() {
                break bound;
            }
            counters.lazy_cuts += cuts.len() as u64;
            counters.cuts_below_root += if is_root { 0 } else { cuts.len() as u64 };
            self.relaxation.age_rows();
            self.relaxation.add(cuts);
            before = objective;
        };
        if is_root {
            leader.raise_lower_bound(bound.clues());
        }
        self.relaxation.age_rows();
        bound
    }
}
