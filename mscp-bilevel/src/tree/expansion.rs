//! Grows the top of a tree without closing its subtrees, so that they can be shared out.

use super::{Tree, Worker};
use crate::node::Node;

impl Tree<'_> {
    /// Branches until there are about `target` leaves, or all are small enough for a kernel.
    /// Returns them in depth-first order. They hold an image of every puzzle within the round's
    /// number of clues.
    pub(crate) fn expand(&self, target: usize) -> Vec<Node> {
        let round = self.frontier.round();
        let mut leaves = self.roots.to_vec();
        if self.next_question().is_none() {
            return leaves;
        }
        self.stock_pool();
        let mut worker = Worker::default();
        let is_small = |node: &Node| {
            self.kernel.get().is_some_and(|k| {
                k.is_within_reach(node, round.clues) || k.is_small(node, round.clues)
            })
        };
        let mut grown = true;
        while grown && leaves.len() < target && !round.stop.is_requested() {
            grown = false;
            let mut next = Vec::new();
            let mut left = leaves.len();
            for node in leaves {
                let wanted = next.len() + left < target && !is_small(&node);
                left -= 1;
                match wanted.then(|| worker.process(self, node.clone(), &round)) {
                    // A node that is closed because it holds a puzzle may hold a better one.
                    Some(Ok(children)) if !self.is_settled(round.clues) => {
                        next.extend(children);
                        grown = true;
                    }
                    _ => next.push(node),
                }
            }
            leaves = next;
        }
        leaves
    }
}
