//! Shrinks a model before a cold solve, and expands the reduced model's duals and basis again.
//!
//! The expanded basis is only a start: the simplex then runs on the original model, usually for no
//! iterations, and its answer is checked there. So a reduction spoilt by rounding costs time and
//! never correctness, and rows that prove infeasibility are simply left for the simplex to find.

mod columns;
mod dominance;
mod postsolve;
mod problem;
mod rows;

use crate::simplex::{Budget, Care, Simplex};
use crate::{Basis, Model, Solution};
use postsolve::Trail;
use problem::Problem;

/// Passes over what has changed. Later ones rarely find enough to pay for themselves.
const MAX_PASSES: usize = 30;
/// The share of rows and columns that must go to make up for loading a second model.
const LEAST_GAIN: f64 = 0.03;
/// Bounds this close, relative to one plus their size, count as equal.
const TOLERANCE: f64 = 1e-10;

/// The problem as reduced so far, with the steps that led to it.
struct Presolver {
    problem: Problem,
    trail: Trail,
}

/// Solves a reduced form of the model and returns the basis that this gives, unless too little
/// can be reduced.
pub(crate) fn starting_basis(model: &Model, budget: &mut Budget<'_>) -> Option<Basis> {
    let mut presolver = Presolver {
        problem: Problem::new(model),
        trail: Trail::default(),
    };
    presolver.reduce(budget);
    let Presolver { problem, trail } = presolver;
    let (rows, columns) = (problem.live_rows(), problem.live_columns());
    let size = (model.rows.len() + model.columns.len()) as f64;
    if (rows.len() + columns.len()) as f64 > (1.0 - LEAST_GAIN) * size {
        return None;
    }
    let reduced = problem.to_model(&rows, &columns)?;
    let limit = budget.settings.objective_limit;
    let limit = limit.map(|limit| model.sense.sign() * (limit - model.offset) - reduced.offset);
    let mut simplex = Simplex::new(&reduced, true);
    let status = simplex.optimize(budget, limit, Care::Normal);
    let mut solution = Solution::default();
    simplex.extract(&reduced, status, &mut solution);
    Some(trail.undo(model, (&rows, &columns), &simplex.basis(), &solution))
}

impl Presolver {
    /// Applies the reductions that cause no fill until they run dry, and then the others too.
    fn reduce(&mut self, budget: &Budget<'_>) {
        let mut may_fill = false;
        for _ in 0..MAX_PASSES {
            let before = self.trail.len();
            self.reduce_rows();
            self.reduce_columns(may_fill);
            if self.trail.len() == before {
                self.use_dual_bounds();
                if may_fill && self.trail.len() == before {
                    break;
                }
                if !std::mem::replace(&mut may_fill, true) {
                    self.problem.touch_all_columns();
                }
            }
            if budget.interrupted().is_some() {
                break;
            }
        }
    }
}

/// Whether `a <= b` within the tolerance.
fn at_most(a: f64, b: f64) -> bool {
    a <= b || (a - b) / (1.0 + a.abs().min(b.abs())) <= TOLERANCE
}

#[cfg(test)]
mod tests {
    use rand::seq::IndexedRandom;
    use rand::{Rng, SeedableRng};

    use super::*;
    use crate::{Bounds, Column, Settings, Status};

    /// A sparse model for which zero is feasible, with many ties and tight bounds.
    fn random_model(random: &mut impl Rng) -> Model {
        let mut pick = |choices: &[f64]| *choices.choose(random).unwrap();
        let (reach, values) = (
            [0.0, 0.0, 1.0, 5.0, f64::INFINITY],
            [-2.0, -1.0, 0.0, 1.0, 3.0],
        );
        let mut model = Model::new();
        for _ in 0..16 {
            model
                .add_column(pick(&values), Bounds::new(-pick(&reach), pick(&reach)))
                .unwrap();
        }
        let columns: Vec<f64> = (0..16).map(f64::from).collect();
        for _ in 0..10 {
            let entries = [(); 4].map(|()| (Column::new(pick(&columns) as usize), pick(&values)));
            model
                .add_row(Bounds::new(-pick(&reach), pick(&reach)), entries)
                .unwrap();
        }
        model
    }

    /// The simplex would mend a faulty postsolve unnoticed, so it is allowed no iteration here.
    #[test]
    fn the_expanded_basis_is_already_optimal() {
        let settings = Settings::default();
        let mut optimal = 0;
        for seed in 0..5000 {
            let model = random_model(&mut rand_chacha::ChaCha8Rng::seed_from_u64(seed));
            let Some(basis) = starting_basis(&model, &mut Budget::start(&settings)) else {
                continue;
            };
            let (mut simplex, mut budget) = (Simplex::new(&model, true), Budget::start(&settings));
            simplex.set_basis(&basis);
            if simplex.optimize(&mut budget, None, Care::Normal) == Status::Optimal {
                assert_eq!(budget.iterations, 0, "seed {seed}");
                optimal += 1;
            }
        }
        assert!(optimal > 1000);
    }
}
