//! The node loop.

use std::ops::ControlFlow;
use std::time::Instant;

use mscp_core::{CellSet, Stopped};

use super::branching::branch;
use super::propagation::propagate;
use super::{LiveSets, Round, Task, Tree};
use crate::kernel::{Goal, Kernel};
use crate::node::Node;
use crate::{Counters, Response};

/// The smallest orbit worth branching on in place of the usual rule.
const MIN_ORBIT: usize = 2;

/// What one thread keeps from node to node.
#[derive(Default)]
pub(crate) struct Worker {
    live: LiveSets,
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
        for kernel in tree.kernels.iter() {
            if kernel.is_small(&node, round.clues) {
                return self.close(tree, kernel, &node, round).map(|()| Vec::new());
            }
            if let Some(children) = kernel.split(&node, round.clues) {
                return Ok(children);
            }
        }
        tree.initial_sets.call_once(|| {});
        self.bound_and_branch(tree, node, round)
    }

    fn bound_and_branch(
        &mut self,
        tree: &Tree,
        mut node: Node,
        round: &Round,
    ) -> Result<Vec<Node>, Stopped> {
        let leader = tree.leader;
        self.live.refresh(&leader.pool);
        loop {
            if !propagate(&mut node, round.clues, &leader.problem, &mut self.live) {
                return Ok(Vec::new());
            }
            if self.live.iter().next().is_some() {
                break;
            }
            match leader.ask(&node.chosen, &round.stop) {
                Response::Stopped => return Err(Stopped),
                Response::Unavoidable(set) => self.live.add(set),
                Response::Unique => return valid_node(tree, &node, round),
            }
        }
        Ok(branch(&node, &node.free(leader.cells()), &self.live))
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
        return Ok(vec![node.choosing(cell), node.barring([cell])]);
    }
    Ok(Vec::new())
}
