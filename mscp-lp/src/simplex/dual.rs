//! The dual simplex method with steepest-edge pricing.
//!
//! It keeps the reduced costs feasible and removes one bound violation at a time, so its objective
//! only rises and bounds the optimum throughout. That suits re-solving after a cut or a branch.

use super::driver::{Outcome, STALL_LIMIT};
use super::pivot::Trust;
use super::{Budget, Scratch, Simplex};
use crate::Bounds;
use crate::factor::Purpose;
use crate::sparse::{Entry, refill};

/// No updated weight falls below this, so that rounding cannot make a row look irresistible.
const LEAST_WEIGHT: f64 = 1e-4;
/// A row is priced again if its stored weight was below this share of the true one.
const WEIGHT_SHARE: f64 = 0.25;
/// The box of a free variable in the first phase. A wide one drives it into the basis early.
const FREE_BOX: f64 = 1000.0;

impl Simplex {
    /// Seeks a dual feasible basis by solving the problem with all bounds replaced by small boxes
    /// around zero. That problem's optimum is minus the least total of dual violations.
    pub(super) fn dual_first_phase(&mut self, budget: &mut Budget<'_>) -> Outcome {
        for bounds in &mut self.bounds {
            *bounds = match (bounds.lower.is_finite(), bounds.upper.is_finite()) {
                (true, true) => Bounds::from(0.0),
                (true, false) => Bounds::new(0.0, 1.0),
                (false, true) => Bounds::new(-1.0, 0.0),
                (false, false) => Bounds::new(-FREE_BOX, FREE_BOX),
            };
        }
        self.place_nonbasic();
        self.compute_values();
        let outcome = self.dual(budget, f64::INFINITY);
        self.ray.clear();
        self.bounds.clone_from(&self.true_bounds);
        if self.factor.is_missing() {
            self.refactor();
        }
        self.compute_duals();
        self.place_nonbasic();
        self.compute_values();
        outcome
    }

    /// Iterates until the values are feasible, or the working objective exceeds `cutoff`.
    pub(super) fn dual(&mut self, budget: &mut Budget<'_>, cutoff: f64) -> Outcome {
        if self.force_dual_feasibility() {
            self.compute_values();
        }
        self.complete_weights();
        self.leaving.forget();
        let mut stalled = 0;
        for _ in 0..self.patience() {
            if self.factor.is_due() {
                self.refactor();
                self.compute_duals();
                self.force_dual_feasibility();
                self.compute_values();
                self.complete_weights();
                self.leaving.forget();
            }
            let Some(position) = self
                .leaving
                .choose(&self.basic, self.care.primal_tolerance())
            else {
                return Outcome::Finished;
            };
            if self.objective > cutoff {
                return Outcome::CutOff;
            }
            if let Some(status) = budget.exhausted() {
                return Outcome::Stopped(status);
            }
            let before = self.objective;
            match self.dual_iteration(position) {
                Step::Taken => budget.iterations += 1,
                Step::Retry => continue,
                Step::Unbounded => return Outcome::Infeasible,
            }
            stalled = if self.objective > before + f64::EPSILON * before.abs() {
                0
            } else {
                stalled + 1
            };
            if stalled == STALL_LIMIT {
                self.perturb_costs();
                stalled = 0;
            }
        }
        Outcome::Stuck
    }

    fn dual_iteration(&mut self, position: usize) -> Step {
        self.solve_row(position);
        let weight = self.scratch.row.squared_norm();
        if std::mem::replace(&mut self.basic.weight[position], weight) < WEIGHT_SHARE * weight {
            return Step::Retry;
        }
        let to_upper = self.basic.value[position] > self.basic.upper[position];
        let bound = if to_upper {
            self.basic.upper[position]
        } else {
            self.basic.lower[position]
        };
        let excess = self.basic.value[position] - bound;
        self.price();
        let Some(entering) = self.choose_entering(excess) else {
            return self.conclude_unbounded(excess);
        };
        self.solve_column_and_weights(entering.index());
        let pivot = self.scratch.column.values[position];
        match self.trust(entering.value(), pivot) {
            Trust::Accept => {}
            Trust::Refactor => {
                self.distrust_factor();
                return Step::Retry;
            }
            Trust::Reject => {
                // The row is excused until the driver restores the bounds.
                let value = self.basic.value[position];
                self.widen(position, value, value);
                return Step::Retry;
            }
        }
        self.apply_flips();
        let step = (self.basic.value[position] - bound) / pivot;
        self.update_duals(position, entering, excess, step);
        self.update_weights(position, pivot);
        self.step_values(step);
        self.leaving.touch(&self.scratch.column);
        self.exchange(position, entering.index(), step, to_upper);
        Step::Taken
    }

    /// No variable can enter, so the row of the inverse is a Farkas ray, if the factor is exact
    /// enough. The checker has the last word on that.
    fn conclude_unbounded(&mut self, excess: f64) -> Step {
        if self.factor.updates() > 0 && !self.factor.is_dense() {
            self.factor.discard();
            return Step::Retry;
        }
        refill(&mut self.ray, self.matrix.row_count(), 0.0);
        self.scratch.row.add_to(&mut self.ray, excess.signum());
        Step::Unbounded
    }

    /// Computes the entering column, and the product of the inverse with the leaving row of it.
    fn solve_column_and_weights(&mut self, entering: usize) {
        let Scratch {
            column,
            row,
            products,
            ..
        } = &mut self.scratch;
        column.clear();
        self.matrix.add_column_to(column, entering, 1.0);
        products.copy_from(row);
        self.factor.solve_pair(&self.matrix, column, products);
    }

    fn apply_flips(&mut self) {
        if self.ratio_test.flips().next().is_none() {
            return;
        }
        let test = std::mem::take(&mut self.ratio_test);
        self.scratch.spare.clear();
        for variable in test.flips() {
            let change = self.flip(variable);
            self.objective += change * self.reduced_costs[variable];
            self.matrix
                .add_column_to(&mut self.scratch.spare, variable, change);
        }
        self.ratio_test = test;
        self.factor
            .solve(&self.matrix, &mut self.scratch.spare, Purpose::BoundFlips);
        self.scratch.spare.add_to(&mut self.basic.value, -1.0);
        self.leaving.touch(&self.scratch.spare);
    }

    fn update_duals(&mut self, position: usize, entering: Entry, excess: f64, primal_step: f64) {
        let reduced_cost = self.reduced_costs[entering.index()];
        let leaving = self.basic.variable[position] as usize;
        let step = reduced_cost / entering.value();
        if step * excess > 0.0 {
            self.objective += reduced_cost * primal_step;
            self.step_duals(step);
            self.reduced_costs[leaving] = -step;
        } else if reduced_cost != 0.0 {
            // Harris's test let a slightly wrong sign in. A shift avoids stepping backwards.
            self.shift_cost(entering.index(), -reduced_cost);
        }
    }

    /// Forrest and Goldfarb's update of the squared norms of the inverse's rows.
    fn update_weights(&mut self, position: usize, pivot: f64) {
        let scratch = &self.scratch;
        let weights = &mut self.basic.weight;
        let (pivot_weight, cross) = (weights[position] / (pivot * pivot), -2.0 / pivot);
        let update = |weight: &mut f64, entry: f64, product: f64| {
            let updated = *weight + entry * (entry * pivot_weight + cross * product);
            *weight = if updated > LEAST_WEIGHT {
                updated
            } else {
                LEAST_WEIGHT
            };
        };
        if scratch.column.is_dense() {
            let terms = scratch.column.values.iter().zip(&scratch.products.values);
            for (weight, (&entry, &product)) in weights.iter_mut().zip(terms) {
                update(weight, entry, product);
            }
        } else {
            for (other, entry) in scratch.column.iter() {
                update(&mut weights[other], entry, scratch.products.values[other]);
            }
        }
        weights[position] = pivot_weight.max(LEAST_WEIGHT);
    }
}

/// How an iteration ended.
pub(super) enum Step {
    Taken,
    /// Nothing moved, but the next choice will be better informed.
    Retry,
    /// Nothing limits the step, and the ray has been stored.
    Unbounded,
}
