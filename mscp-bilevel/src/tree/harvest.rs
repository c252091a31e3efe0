//! Collects the puzzles of an enumeration.
//!
//! Orbital branching keeps at least one image of each puzzle, and maybe several. So the first
//! image found is handed on with its whole orbit, and the orbit is remembered.

use std::collections::{BTreeSet, HashSet};
use std::ops::ControlFlow;

use mscp_core::{CellSet, Stopped};
use parking_lot::Mutex;

use crate::kernel::Goal;
use crate::leader::Leader;
use crate::{Response, Stop};

type Receiver<'a> = &'a (dyn Fn(&CellSet) -> ControlFlow<()> + Sync);

#[derive(Default)]
struct Outlet {
    /// Whether the receiver has asked for no more.
    shut: bool,
    /// The least member of each orbit handed on. Unused without symmetry.
    orbits: HashSet<CellSet>,
    any: bool,
}

/// The puzzles wanted, and where they go.
pub(crate) struct Harvest<'a> {
    pub(crate) clues: usize,
    pub(crate) goal: Goal,
    receiver: Receiver<'a>,
    outlet: Mutex<Outlet>,
}

impl<'a> Harvest<'a> {
    pub(crate) fn new(clues: usize, goal: Goal, receiver: Receiver<'a>) -> Self {
        Self {
            clues,
            goal,
            receiver,
            outlet: Mutex::default(),
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        !self.outlet.lock().any
    }

    /// Hands on a valid puzzle of the right size, if it is of the kind wanted.
    pub(crate) fn accept(
        &self,
        puzzle: &CellSet,
        leader: &Leader,
        stop: &Stop,
    ) -> Result<(), Stopped> {
        if self.goal == Goal::Minimal && !is_minimal(puzzle, leader, stop)? {
            return Ok(());
        }
        let orbit: BTreeSet<_> = leader
            .group
            .images(puzzle)
            .chain([puzzle.clone()])
            .collect();
        let mut outlet = self.outlet.lock();
        let least = orbit.first().unwrap_or(puzzle);
        if leader.group.order() > 1 && !outlet.orbits.insert(least.clone()) {
            return Ok(());
        }
        outlet.any = true;
        for image in &orbit {
            if outlet.shut || (self.receiver)(&leader.problem.unfold(image)).is_break() {
                outlet.shut = true;
                return Err(Stopped);
            }
        }
        Ok(())
    }
}

/// Whether each clue that the constraints let go is needed.
fn is_minimal(puzzle: &CellSet, leader: &Leader, stop: &Stop) -> Result<bool, Stopped> {
    for cell in &(puzzle - leader.required()) {
        let mut fewer = puzzle.clone();
        fewer.remove(cell);
        match leader.ask_unfolded(&fewer, stop) {
            Response::Unique => return Ok(false),
            Response::Unavoidable(_) => {}
            Response::Stopped => return Err(Stopped),
        }
    }
    Ok(true)
}
