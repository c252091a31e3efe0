//! The node loop.

use std::ops::ControlFlow;
use std::time::Instant;

use mscp_core::{CellSet, Stopped};

use super::branching::branching_cell;
use super::cutter::Cutter;
use super::propagation::propagate;
use super::{Round, Task, Tree};
use crate::kernel::{Goal, Kernel};
use crate::node::Node;
use crate::{Counters, Response};

/// The smallest orbit worth branching on in place of the usual rule.
const MIN_ORBIT: usize = 2;

/// What one thread keeps from node to node.
#[derive(Default)]
pub(crate) struct Worker {
    /// Made at the first node that needs an LP.
    cutter: Option<Cutter>,
    counters: Counters,
}

impl Worker {
    /// Returns the nodes that replace `node`: none if it is closed.
    pub(crate) fn process(
        &mut self,
        tree: &Tree,
        node: Node,
        round: &Round,
    ) -> Result<Vec<Node>, Stopped> {
        self.counters.nodes += 1;
        let children = self.dispatch(tree, node, round);
        tree.leader.count(std::mem::take(&mut self.counters));
        children
    }

    fn dispatch(&mut self, tree: &Tree, node: Node, round: &Round) -> Result<Vec<Node>, Stopped> {
        let leader = tree.leader;
        if leader.size(&node.chosen) > round.clues {
            return Ok(Vec::new());
        }
        if let Some(children) = leader
            .group
            .branch(&node, &node.free(leader.cells()), MIN_ORBIT)
        {
            return Ok(children);
        }
        if !tree.kernels.replace_the_lp() {
            tree.initial_sets();
        }
        for kernel in tree.kernels.iter() {
            if kernel.is_small(&node, round.clues) {
                return self.close(tree, kernel, &node, round).map(|()| Vec::new());
            }
            if let Some(children) = kernel.split(&node, round.clues) {
                return Ok(children);
            }
        }
        let start = Instant::now();
        let cutter = self.cutter.get_or_insert_with(|| tree.cutter());
        let children = bound_and_branch(tree, cutter, node, round, &mut self.counters);
        self.counters.lp_seconds += start.elapsed().as_secs_f64();
        children
    }

    /// Hands the node to a kernel, and has the follower check each puzzle that comes back.
    fn close(
        &mut self,
        tree: &Tree,
        kernel: &dyn Kernel,
        node: &Node,
        round: &Round,
    ) -> Result<(), Stopped> {
        let start = Instant::now();
        let goal = tree.task.goal();
        let mut found = false;
        let mut visit = |puzzle: CellSet| {
            let accepted = accept_from_kernel(tree, &puzzle, round).is_ok();
            found = accepted && goal == Goal::Any;
            if accepted && !found {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        };
        let closure = kernel.close(node, round.clues, goal, &round.stop, &mut visit);
        self.counters.kernel_nodes += closure.nodes;
        self.counters.kernel_seconds += start.elapsed().as_secs_f64();
        if closure.closed || found {
            Ok(())
        } else {
            Err(Stopped)
        }
    }
}

/// Propagates, bounds by the LP, fixes by reduced cost, and prunes or branches.
fn bound_and_branch(
    tree: &Tree,
    cutter: &mut Cutter,
    mut node: Node,
    round: &Round,
    counters: &mut Counters,
) -> Result<Vec<Node>, Stopped> {
    let leader = tree.leader;
    cutter.live.refresh(&leader.pool);
    let mut bounded = false;
    while propagate(&mut node, round.clues, &leader.problem, &mut cutter.live) {
        let free = node.free(leader.cells());
        if cutter.live.iter().next().is_none() {
            match leader.ask(&node.chosen, &round.stop) {
                Response::Stopped => return Err(Stopped),
                Response::Unavoidable(set) => cutter.live.add(set),
                Response::Unique => return valid_node(tree, &node, round),
            }
        } else if bounded {
            let cell = branching_cell(&free, &cutter.live, cutter.point());
            return Ok(cell.map_or_else(Vec::new, |cell| node.branches(cell)));
        } else {
            let bound = cutter.bound(leader, &node, round.clues, &round.stop, counters);
            if bound.clues() > round.clues {
                break;
            }
            let (needed, out) = bound.fixings(&free, round.clues);
            node.chosen |= &needed;
            node.barred |= &out;
            bounded = true;
        }
    }
    Ok(Vec::new())
}

fn accept_from_kernel(tree: &Tree, puzzle: &CellSet, round: &Round) -> Result<(), Stopped> {
    let leader = tree.leader;
    match leader.ask(puzzle, &round.stop) {
        Response::Stopped => return Err(Stopped),
        response => assert!(
            response == Response::Unique
                && leader.size(puzzle) <= round.clues
                && leader.problem.root().admits(puzzle),
            "the kernel's puzzle {puzzle:?} does not answer the question"
        ),
    }
    match tree.task {
        Task::Enumerate(harvest) => harvest.accept(puzzle, leader, &round.stop),
        Task::Minimise | Task::Decide(_) => Ok(()),
    }
}

/// The children of a node whose chosen cells are a valid puzzle by themselves.
fn valid_node(tree: &Tree, node: &Node, round: &Round) -> Result<Vec<Node>, Stopped> {
    let Task::Enumerate(harvest) = tree.task else {
        return Ok(Vec::new());
    };
    let leader = tree.leader;
    if leader.size(&node.chosen) == round.clues {
        if node.admits(&node.chosen) {
            harvest.accept(&node.chosen, leader, &round.stop)?;
        }
    } else if let (Goal::All, Some(cell)) = (harvest.goal, node.free(leader.cells()).first()) {
        return Ok(node.branches(cell));
    }
    Ok(Vec::new())
}
