//! Kernels: ways to close a whole subtree by enumeration, with no LP.

mod plain;

use std::ops::ControlFlow;

use mscp_core::CellSet;

use self::plain::Plain;
use crate::bands::Bands;
use crate::leader::Leader;
use crate::node::Node;
use crate::{Settings, Stop};

/// Which of a node's puzzles are wanted, given a number of clues.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    /// Any valid puzzle with at most that many clues.
    Any,
    /// Each valid puzzle with exactly that many clues, once.
    All,
    /// As `All`, but a puzzle that is not minimal may be skipped.
    Minimal,
}

/// Receives valid puzzles, and breaks to end the enumeration.
pub(crate) type Visit<'a> = &'a mut dyn FnMut(CellSet) -> ControlFlow<()>;

/// How an enumeration ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Closure {
    /// Whether the node was exhausted: neither the stop token nor the visitor cut it short.
    pub(crate) closed: bool,
    /// The steps taken.
    pub(crate) nodes: u64,
}

/// An enumeration that the tree hands nodes to.
///
/// The tree closes a node that is small, and else asks for a split. If there is none, it solves
/// an LP and branches by itself.
pub(crate) trait Kernel: Sync {
    /// Whether [`close`](Self::close) is the best way on. It should take well under a second.
    fn is_small(&self, node: &Node, clues: usize) -> bool;

    /// Whether to close a node that is not small, once its LP has failed to prune it.
    fn is_within_reach(&self, _node: &Node, _clues: usize) -> bool {
        false
    }

    /// Nodes that partition the node's sets of at most `clues` clues, most promising first.
    fn split(&self, node: &Node, clues: usize) -> Option<Vec<Node>>;

    /// Visits the puzzles of the node that `goal` asks for. For [`Goal::Any`] it may give up,
    /// and the tree then goes on as if it had not tried.
    fn close(&self, node: &Node, clues: usize, goal: Goal, stop: &Stop, visit: Visit) -> Closure;
}

/// The kernels of a search, in the order that a node is offered to them.
pub(crate) struct Kernels<'a> {
    /// A kernel made for this kind of puzzle, which needs no LP.
    special: Option<Bands>,
    plain: Option<Plain<'a>>,
}

impl<'a> Kernels<'a> {
    pub(crate) fn new(leader: &'a Leader<'a>, settings: &Settings) -> Self {
        let grid = leader.follower().grid();
        let classic = grid.filter(|_| settings.kernel && !leader.problem.has_pattern());
        Self {
            special: classic.and_then(Bands::new),
            plain: settings.kernel.then(|| Plain::new(leader)),
        }
    }

    /// Whether every node goes to a kernel, so that set generation and LPs would be wasted.
    pub(crate) fn replace_the_lp(&self) -> bool {
        self.special.is_some()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &dyn Kernel> {
        let special = self.special.iter().map(|kernel| kernel as &dyn Kernel);
        special.chain(self.plain.iter().map(|kernel| kernel as &dyn Kernel))
    }
}
