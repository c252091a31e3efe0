//! The follower of any puzzle that is written as a 0/1 program.
//!
//! Each possible clue is a literal that the intended solution makes true, and the program forbids
//! that solution. Clues are assumed. If the program is still feasible, the clue literals that its
//! solution makes false are an unavoidable set, and that solution is the witness.

use std::collections::BTreeSet;
use std::fmt;

use mscp_core::{CellSet, Stopped};
use parking_lot::Mutex;
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{Lit, Outcome, Query, Solver};
use crate::{Follower, Response, Stop};

/// Conflicts spent on a search that may be given up: more gives smaller sets on hard programs, and
/// gives them later.
const OPTIONAL_CONFLICTS: u64 = 300;
/// Sampling ends after this many tries in a row bring no new set: more finds rarer sets.
const FRUITLESS_SAMPLES: usize = 30;
/// A set is worth a cut only if the point gives it less weight than this.
const VIOLATED_BELOW: f64 = 0.99;

/// A [`Follower`] that solves a 0/1 program.
///
/// [`Problem::follower`](crate::fcp::Problem::follower) and the [`puzzles`](crate::puzzles) make one.
pub struct BinaryFollower {
    /// What each thread's solver is a copy of.
    prototype: Solver,
    clues: Vec<Lit>,
    idle: Mutex<Vec<Worker>>,
}

/// A solver that one thread uses at a time, with all it has learned.
struct Worker {
    solver: Solver,
    rng: ChaCha8Rng,
}

impl BinaryFollower {
    /// Looks for solutions of `solver` in which some literal of `intended` is false.
    pub(crate) fn new(mut solver: Solver, intended: &[Lit], clues: Vec<Lit>) -> Self {
        intended
            .iter()
            .chain(&clues)
            .for_each(|&lit| solver.set_hint(lit));
        solver.add_clause(&intended.iter().map(|&lit| !lit).collect::<Vec<_>>());
        Self {
            prototype: solver,
            clues,
            idle: Mutex::default(),
        }
    }

    /// The values of the first `variables` variables in another solution that agrees with `clues`.
    pub(crate) fn other_solution(
        &self,
        clues: &CellSet,
        variables: usize,
        stop: &Stop,
    ) -> Result<Option<Vec<bool>>, Stopped> {
        self.with_worker(|Worker { solver, .. }| {
            let assumptions = &self.literals(clues);
            match solver.solve(
                &Query {
                    assumptions,
                    ..Query::default()
                },
                &|| stop.is_requested(),
            ) {
                Outcome::Feasible => Ok(Some(solver.values(variables))),
                Outcome::Infeasible => Ok(None),
                Outcome::Stopped => Err(Stopped),
            }
        })
    }

    fn with_worker<T>(&self, work: impl FnOnce(&mut Worker) -> T) -> T {
        let spare = self.idle.lock().pop();
        let mut worker = spare.unwrap_or_else(|| Worker {
            solver: self.prototype.clone(),
            rng: ChaCha8Rng::seed_from_u64(0),
        });
        let result = work(&mut worker);
        self.idle.lock().push(worker);
        result
    }

    fn literals(&self, clues: &CellSet) -> Vec<Lit> {
        clues
            .iter()
            .filter_map(|clue| self.clues.get(clue).copied())
            .collect()
    }

    /// The clues that the solution just found contradicts.
    fn contradicted(&self, solver: &Solver) -> CellSet {
        (0..self.clues.len())
            .filter(|&clue| !solver.is_true(self.clues[clue]))
            .collect()
    }

    /// A minimal unavoidable set that avoids `assumptions`, and as early `preferences` as it can.
    /// Together they must be all the clues. `None` if there is none, or none is found quickly.
    fn minimal_set(
        &self,
        solver: &mut Solver,
        assumptions: &[Lit],
        preferences: &[Lit],
        stop: &Stop,
    ) -> Option<CellSet> {
        let query = Query {
            assumptions,
            preferences,
            conflict_limit: Some(OPTIONAL_CONFLICTS),
        };
        let outcome = solver.solve(&query, &|| stop.is_requested());
        (outcome == Outcome::Feasible).then(|| self.contradicted(solver))
    }
}

impl Follower for BinaryFollower {
    fn cells(&self) -> usize {
        self.clues.len()
    }

    fn respond(&self, clues: &CellSet, stop: &Stop) -> Response {
        self.with_worker(|Worker { solver, rng }| {
            let mut assumptions = self.literals(clues);
            let query = Query {
                assumptions: &assumptions,
                ..Query::default()
            };
            match solver.solve(&query, &|| stop.is_requested()) {
                Outcome::Infeasible => return Response::Unique,
                Outcome::Stopped => return Response::Stopped,
                Outcome::Feasible => {}
            }
            let set = self.contradicted(solver);
            let agreed = &(&CellSet::full(self.cells()) - clues) - &set;
            assumptions.extend(self.literals(&agreed));
            let mut preferences = self.literals(&set);
            preferences.shuffle(rng);
            let minimal = self.minimal_set(solver, &assumptions, &preferences, stop);
            Response::Unavoidable(minimal.unwrap_or(set))
        })
    }

    /// Samples minimal sets by keeping the clues in random orders, which favours small sets.
    fn initial_sets(&self, count: usize, stop: &Stop) -> Vec<CellSet> {
        let mut sets = BTreeSet::new();
        self.with_worker(|Worker { solver, rng }| {
            let mut order = self.clues.clone();
            let mut fruitless = 0;
            while sets.len() < count && fruitless < FRUITLESS_SAMPLES && !stop.is_requested() {
                order.shuffle(rng);
                let set = self.minimal_set(solver, &[], &order, stop);
                let is_new = set.is_some_and(|set| sets.insert((set.len(), set)));
                fruitless = if is_new { 0 } else { fruitless + 1 };
            }
        });
        sets.into_iter().map(|(_, set)| set).collect()
    }

    /// Keeps the heaviest clues first, so that the set is made of light ones.
    fn violated_sets(&self, point: &[f64], stop: &Stop) -> Vec<CellSet> {
        let weight = |clue: usize| point.get(clue).copied().unwrap_or(0.0);
        let set = self.with_worker(|Worker { solver, rng }| {
            let mut order: Vec<usize> = (0..self.cells()).collect();
            order.rotate_left(rng.random_range(0..=self.cells()));
            order.sort_by(|&a, &b| weight(b).total_cmp(&weight(a)));
            let whole = order.partition_point(|&clue| weight(clue) >= VIOLATED_BELOW);
            let order: Vec<Lit> = order.into_iter().map(|clue| self.clues[clue]).collect();
            self.minimal_set(solver, &order[..whole], &order[whole..], stop)
        });
        set.into_iter()
            .filter(|set| set.iter().map(weight).sum::<f64>() < VIOLATED_BELOW)
            .collect()
    }
}

impl fmt::Debug for BinaryFollower {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("BinaryFollower")
            .field("cells", &self.cells())
            .finish_non_exhaustive()
    }
}
