//! Plain subtree enumeration, for any follower: the hitting sets of the pool, word by word.
//!
//! An LP costs as much as thousands of its steps, so it takes over where few clues are left to
//! choose. How few is learned during the search, from the time that subtrees have taken.

mod frame;
mod mask;
mod table;
mod walk;

use std::cmp::Reverse;
use std::time::{Duration, Instant};

use mscp_core::CellSet;
use parking_lot::Mutex;

use self::frame::Frame;
use self::mask::Mask;
use self::table::MAX_CELLS;
use self::walk::Walk;
use super::{Closure, Goal, Kernel, Visit};
use crate::leader::Leader;
use crate::node::Node;
use crate::{Stop, tune};

/// The clues left at which subtrees are small before any has been timed.
const FIRST_REACH: usize = 5;

/// The weight of the latest subtree in the running mean of their times.
const SMOOTHING: f64 = 1.0 / 16.0;

/// The most clues left at which a subtree counts as small.
#[derive(Debug)]
struct Reach {
    budget: usize,
    /// The running mean time of the subtrees with just that many clues left.
    mean: f64,
}

pub(super) struct Plain<'a> {
    leader: &'a Leader<'a>,
    reach: Mutex<Reach>,
    vectors: bool,
}

impl<'a> Plain<'a> {
    pub(super) fn new(leader: &'a Leader<'a>) -> Self {
        let reach = Mutex::new(Reach {
            budget: FIRST_REACH,
            mean: 0.0,
        });
        Self {
            leader,
            reach,
            vectors: true,
        }
    }

    fn budget(&self, node: &Node, clues: usize) -> Option<usize> {
        clues.checked_sub(self.leader.size(&node.chosen))
    }

    fn record_time(&self, budget: usize, time: Duration) {
        let mut reach = self.reach.lock();
        if budget + 1 < reach.budget || budget > reach.budget {
            return;
        }
        if budget < reach.budget && !self.leader.problem.has_pattern() {
            return;
        }
        let target = tune!("TARGET", 2000) as f64 * 1e-6;
        let time = time.as_secs_f64();
        reach.mean += if reach.mean == 0.0 {
            time
        } else {
            (time - reach.mean) * SMOOTHING
        };
        if reach.mean < target / 3.0 {
            *reach = Reach {
                budget: reach.budget + 1,
                mean: reach.mean * 3.0,
            };
        } else if reach.mean > target * 3.0 && reach.budget > 1 {
            *reach = Reach {
                budget: reach.budget - 1,
                mean: reach.mean / 3.0,
            };
        }
    }

    fn enumerate<M: Mask>(
        &self,
        node: &Node,
        budget: usize,
        goal: Goal,
        stop: &Stop,
        visit: Visit,
    ) -> Closure {
        let leader = self.leader;
        let free = node.free(leader.cells());
        let (frame, sets) = leader.pool.with_sets(|pool| {
            let live: Vec<_> = pool
                .iter()
                .filter(|set| set.is_disjoint(&node.chosen))
                .collect();
            let frame = Frame::<M>::new(leader, &node.chosen, by_usefulness(&free, &live));
            let sets: Vec<_> = live.iter().map(|set| frame.mask(set)).collect();
            (frame, sets)
        });
        let mut walk = Walk {
            frame: &frame,
            goal,
            stop,
            visit,
            learned: Vec::new(),
            steps: 0,
            t: [
                tune!("REINDEX", 6),
                tune!("WINDOW", 64),
                tune!("PACK", 3),
                tune!("WINDOW2", 8),
            ],
        };
        let closed = walk.run(&sets, budget, self.vectors).is_continue();
        Closure {
            closed,
            nodes: walk.steps,
        }
    }
}

impl Kernel for Plain<'_> {
    fn is_small(&self, node: &Node, clues: usize) -> bool {
        node.counts.is_empty()
            && node.free(self.leader.cells()).len() <= MAX_CELLS
            && self.budget(node, clues)
                <= Some(if tune!("REACH", 0) > 0 {
                    tune!("REACH", 0)
                } else {
                    self.reach.lock().budget
                })
    }

    fn split(&self, _: &Node, _: usize) -> Option<Vec<Node>> {
        None
    }

    fn close(&self, node: &Node, clues: usize, goal: Goal, stop: &Stop, visit: Visit) -> Closure {
        let Some(budget) = self.budget(node, clues) else {
            return Closure {
                closed: true,
                nodes: 0,
            };
        };
        let start = Instant::now();
        let closure = if node.free(self.leader.cells()).len() <= u64::BITS as usize {
            self.enumerate::<u64>(node, budget, goal, stop, visit)
        } else {
            self.enumerate::<u128>(node, budget, goal, stop, visit)
        };
        if closure.closed {
            self.record_time(budget, start.elapsed());
        }
        closure
    }
}

/// The `free` cells, those in many small sets first. Trying them first bars them from the later
/// branches, which shrinks those most.
fn by_usefulness(free: &CellSet, live: &[&CellSet]) -> Vec<usize> {
    let mut scores = vec![0_u64; free.last().map_or(0, |cell| cell + 1)];
    for &set in live {
        let set = set & free;
        let score = (1_u64 << 40).unbounded_shr((set.len() * tune!("DECAY", 2) / 4) as u32);
        set.iter().for_each(|cell| scores[cell] += score);
    }
    let mut cells: Vec<_> = free.iter().collect();
    cells.sort_by_key(|&cell| Reverse(scores[cell]));
    cells
}
