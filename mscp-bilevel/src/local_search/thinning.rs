//! A first puzzle for any follower: drop the incumbent's clues for as long as it stays valid.
//!
//! The walk builds its puzzle up from nothing, and on a large problem has none to show for a long
//! time. This has one at every moment. Clues go in blocks that double while that succeeds.

use std::time::Duration;

use mscp_core::CellSet;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

use crate::leader::Leader;
use crate::{Response, Stop};

/// The clues of a block stay if the follower takes longer than this to show that they can go.
const PATIENCE: Duration = Duration::from_millis(250);

pub(super) struct Thinning {
    clues: CellSet,
    untried: Vec<usize>,
    block: usize,
}

impl Thinning {
    /// Starts from the incumbent, or else from all the allowed cells.
    pub(super) fn start(leader: &Leader, rng: &mut ChaCha8Rng, stop: &Stop) -> Self {
        if leader.best().is_none() {
            leader.ask(leader.allowed(), stop);
        }
        let clues = leader.best().unwrap_or_default();
        let mut untried: Vec<_> = (&clues - leader.required()).iter().collect();
        untried.shuffle(rng);
        Self {
            clues,
            untried,
            block: 1,
        }
    }

    /// Tries to drop one block. Returns false once every clue has been tried.
    pub(super) fn step(&mut self, leader: &Leader, stop: &Stop) -> bool {
        if self.untried.is_empty() {
            return false;
        }
        let start = self.untried.len().saturating_sub(self.block);
        let block: CellSet = self.untried[start..].iter().copied().collect();
        let rest = &self.clues - &block;
        if leader.ask(&rest, &stop.within(PATIENCE)) == Response::Unique {
            self.clues = rest;
            self.untried.truncate(start);
            self.block = 2 * block.len();
        } else if block.len() == 1 {
            self.untried.pop();
        } else {
            self.block = block.len() / 2;
        }
        true
    }
}
