//! The depth-first enumeration of hitting sets.
//!
//! It branches on the cells of a small live set, and bars each cell once it is tried, so the
//! branches share no puzzle and miss none. Disjoint sets need a clue each, which prunes; the last
//! clue must lie in all the live sets. Clues that hit every known set go to the follower, whose
//! answer is a puzzle or a new set.

use std::ops::ControlFlow::{self, Break, Continue};

use super::frame::Frame;
use super::mask::Mask;
use super::table::{Bits, Table};
use crate::kernel::{Closure, Goal, Visit};
use crate::{Response, Stop};

/// The steps between two looks at the stop token.
const STEPS_PER_POLL: u64 = 1 << 10;

/// The fewest clues left for which a subtree gets a table of its own. With fewer, making the table
/// takes longer than it saves.
const REINDEX_BUDGET: usize = 8;

/// A place in the subtree.
#[derive(Clone, Copy)]
struct Place<M> {
    /// The indexed sets that `chosen` hits.
    hit: Bits,
    chosen: M,
    free: M,
    /// The clues still to spend.
    budget: usize,
}

pub(super) struct Walk<'a, M> {
    frame: &'a Frame<'a, M>,
    goal: Goal,
    stop: &'a Stop,
    visit: Visit<'a>,
    /// The sets that the follower has given, which outlive the table they were found under.
    learned: Vec<M>,
    steps: u64,
}

impl<'a, M: Mask> Walk<'a, M> {
    pub(super) fn new(
        frame: &'a Frame<'a, M>,
        goal: Goal,
        stop: &'a Stop,
        visit: Visit<'a>,
    ) -> Self {
        Self {
            frame,
            goal,
            stop,
            visit,
            learned: Vec::new(),
            steps: 0,
        }
    }

    /// Visits the puzzles that spend `budget` on cells that hit `sets`. The answer is the same
    /// with `vectors` as without, which only allows the processor's wider instructions.
    pub(super) fn run(mut self, sets: &[M], budget: usize, vectors: bool) -> Closure {
        let table = &mut Table::new(sets);
        let start = Place {
            hit: Bits::default(),
            chosen: M::EMPTY,
            free: self.frame.affordable(budget),
            budget,
        };
        let end = if vectors && has_avx2() {
            self.descend::<true>(table, &start)
        } else {
            self.descend::<false>(table, &start)
        };
        Closure {
            closed: end.is_continue(),
            nodes: self.steps,
        }
    }

    /// Calls the copy of [`step`](Self::step) that was compiled for this processor.
    #[inline(always)]
    fn descend<const AVX2: bool>(
        &mut self,
        table: &mut Table<M>,
        place: &Place<M>,
    ) -> ControlFlow<()> {
        #[cfg(target_arch = "x86_64")]
        if AVX2 {
            #[allow(unsafe_code)]
            // SAFETY: `run` alone sets `AVX2`, and only if `has_avx2` found all these features.
            return unsafe { self.step_avx2(table, place) };
        }
        self.step_portable(table, place)
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
    fn step_avx2(&mut self, table: &mut Table<M>, place: &Place<M>) -> ControlFlow<()> {
        self.step::<true>(table, place)
    }

    fn step_portable(&mut self, table: &mut Table<M>, place: &Place<M>) -> ControlFlow<()> {
        self.step::<false>(table, place)
    }

    #[inline(always)]
    fn step<const AVX2: bool>(
        &mut self,
        table: &mut Table<M>,
        place: &Place<M>,
    ) -> ControlFlow<()> {
        self.steps += 1;
        if self.steps.is_multiple_of(STEPS_PER_POLL) && self.stop.is_requested() {
            return Break(());
        }
        let set = match table.smallest_live(&place.hit, place.free) {
            Some(set) => set,
            None => match self.set_beyond_index(table, place)? {
                Some(set) => set & place.free,
                None => return self.valid(place.chosen, place.free, place.budget),
            },
        };
        let Some(mut free) = self.pack(table, place, set) else {
            return Continue(());
        };
        for cell in set.members() {
            free &= !M::single(cell);
            let budget = place.budget - self.frame.weight(cell);
            let mut child = Place {
                hit: place.hit.or(table.holding(cell)),
                chosen: place.chosen | M::single(cell),
                free: free & self.frame.affordable(budget),
                budget,
            };
            if !child.free.meets(self.frame.affordable(budget / 2)) {
                // No two more cells fit.
                let Some(common) = table.common(&child.hit, child.free) else {
                    continue;
                };
                child.free = common;
                if !narrow_last_cell(table, &mut child) {
                    continue;
                }
            } else if budget >= REINDEX_BUDGET && !table.waiting().is_empty() {
                self.reindex::<AVX2>(table, child)?;
                continue;
            }
            self.descend::<AVX2>(table, &child)?;
        }
        Continue(())
    }

    /// Packs disjoint live sets, from `first` on. Returns the free cells that the clues left over
    /// can pay for, or that are packed; `None` if the packing costs more than there is.
    #[inline(always)]
    fn pack(&self, table: &Table<M>, place: &Place<M>, first: M) -> Option<M> {
        let (mut blocked, mut packed, mut spare) = (place.hit, M::EMPTY, place.budget);
        let mut next = Some(first);
        while let Some(set) = next {
            let set = set & place.free;
            spare = spare.checked_sub(self.frame.least_weight(set)?)?;
            packed |= set;
            for cell in set.members() {
                blocked = blocked.or(table.holding(cell));
            }
            next = table.first_live(&blocked);
        }
        Some(place.free & (packed | self.frame.affordable(spare)))
    }

    /// Descends under a table of just the sets that are live at `place`.
    #[inline(always)]
    fn reindex<const AVX2: bool>(
        &mut self,
        table: &mut Table<M>,
        mut place: Place<M>,
    ) -> ControlFlow<()> {
        let known = self.learned.len();
        place.hit = Bits::default();
        self.descend::<AVX2>(&mut table.narrowed(place.chosen, place.free), &place)?;
        for &set in &self.learned[known..] {
            table.push(set);
        }
        Continue(())
    }

    /// A set that avoids the chosen cells, which hit all the indexed ones; `None` if they are a
    /// valid puzzle.
    #[inline(always)]
    fn set_beyond_index(
        &mut self,
        table: &mut Table<M>,
        place: &Place<M>,
    ) -> ControlFlow<(), Option<M>> {
        let live = table
            .waiting()
            .iter()
            .copied()
            .filter(|set| !set.meets(place.chosen));
        match live.min_by_key(|&set| (set & place.free).len()) {
            Some(set) => Continue(Some(set)),
            None => self.ask(table, place.chosen),
        }
    }

    fn ask(&mut self, table: &mut Table<M>, chosen: M) -> ControlFlow<(), Option<M>> {
        if self.stop.is_requested() {
            return Break(());
        }
        match self.frame.leader.ask(&self.frame.puzzle(chosen), self.stop) {
            Response::Stopped => Break(()),
            Response::Unique => Continue(None),
            Response::Unavoidable(set) => {
                let set = self.frame.mask(&set);
                self.learned.push(set);
                table.push(set);
                Continue(Some(set))
            }
        }
    }

    /// Visits a valid puzzle, or those that add `free` cells to it, as the goal asks.
    fn valid(&mut self, chosen: M, mut free: M, budget: usize) -> ControlFlow<()> {
        if budget == 0 || self.goal == Goal::Any {
            return (self.visit)(self.frame.puzzle(chosen));
        }
        if self.stop.is_requested() {
            return Break(());
        }
        free &= self.frame.affordable(budget);
        let weight = |cells: M| {
            cells
                .members()
                .map(|cell| self.frame.weight(cell))
                .sum::<usize>()
        };
        while self.goal == Goal::All
            && weight(free) >= budget
            && let Some(cell) = free.pop()
        {
            self.valid(
                chosen | M::single(cell),
                free,
                budget - self.frame.weight(cell),
            )?;
        }
        Continue(())
    }
}

/// Cuts the free cells, of which at most one more is chosen, down to those in all the live sets
/// that are not indexed. Returns false if there are such sets but no such cells.
#[inline(always)]
fn narrow_last_cell<M: Mask>(table: &Table<M>, place: &mut Place<M>) -> bool {
    for &set in table.waiting() {
        if !set.meets(place.chosen) {
            place.free &= set;
            if place.free.is_empty() {
                return false;
            }
        }
    }
    true
}

fn has_avx2() -> bool {
    #[cfg(target_arch = "x86_64")]
    return is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("bmi2")
        && is_x86_feature_detected!("popcnt");
    #[cfg(not(target_arch = "x86_64"))]
    false
}
