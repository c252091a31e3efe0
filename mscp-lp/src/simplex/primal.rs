//! The primal simplex method with Devex pricing and Harris's ratio test.
//!
//! It keeps the values feasible and improves the objective, which suits re-solving after a new
//! column or a change of costs. Its first phase is the same loop on another problem: each violated
//! bound is turned around, and the cost is the distance to it.

use super::driver::{Outcome, STALL_LIMIT};
use super::dual::Step;
use super::pivot::Trust;
use super::{Budget, Simplex, UNKNOWN_WEIGHT};
use crate::Bounds;
use crate::sparse::refill;

/// A Devex weight above this has drifted too far from its reference, and all start again.
const MAX_DEVEX_WEIGHT: f64 = 1e8;

/// The state of one run of the method.
struct Run {
    weights: Vec<f64>,
    first_phase: bool,
    /// The number of iterations since the last step of any length.
    stalled: usize,
}

impl Simplex {
    /// Minimises the sum of the bound violations.
    pub(super) fn primal_first_phase(&mut self, budget: &mut Budget<'_>) -> Outcome {
        self.costs.fill(0.0);
        for position in self.violated_positions().collect::<Vec<_>>() {
            let variable = self.basic.variable[position] as usize;
            let Bounds { lower, upper } = self.bounds[variable];
            (self.costs[variable], self.bounds[variable]) = if self.basic.value[position] < lower {
                (-1.0, Bounds::from(..=lower))
            } else {
                (1.0, Bounds::from(upper..))
            };
        }
        self.compute_duals();
        self.compute_values();
        let outcome = self.run_primal(budget, true);
        self.ray.clear();
        let remains = |(&variable, &value): (&u32, &f64)| {
            let Bounds { lower, upper } = self.true_bounds[variable as usize];
            let violation = (lower - value).max(value - upper);
            self.costs[variable as usize] != 0.0 && violation > self.care.primal_tolerance()
        };
        match outcome {
            Outcome::Finished
                if self
                    .basic
                    .variable
                    .iter()
                    .zip(&self.basic.value)
                    .any(remains) =>
            {
                self.compute_duals();
                let slacks = self.matrix.column_count()..self.variable_count();
                self.ray
                    .extend(slacks.map(|slack| self.costs[slack] - self.reduced_costs[slack]));
                Outcome::Infeasible
            }
            Outcome::Unbounded => Outcome::Stuck,
            outcome => outcome,
        }
    }

    /// Iterates from feasible values until no variable improves the objective.
    pub(super) fn primal(&mut self, budget: &mut Budget<'_>) -> Outcome {
        self.run_primal(budget, false)
    }

    fn run_primal(&mut self, budget: &mut Budget<'_>, first_phase: bool) -> Outcome {
        let weights = vec![1.0; self.variable_count()];
        let mut run = Run {
            weights,
            first_phase,
            stalled: 0,
        };
        for _ in 0..self.patience() {
            if self.factor.is_due() {
                self.refactor();
                self.compute_duals();
                self.compute_values();
            }
            let Some(entering) = self.choose_improving(&run.weights) else {
                return Outcome::Finished;
            };
            if let Some(status) = budget.exhausted() {
                return Outcome::Stopped(status);
            }
            match self.primal_iteration(entering, &mut run) {
                Step::Taken => budget.iterations += 1,
                Step::Retry => {}
                Step::Unbounded => return Outcome::Unbounded,
            }
            if run.stalled == STALL_LIMIT {
                self.perturb_bounds();
                run.stalled = 0;
            }
        }
        Outcome::Stuck
    }

    fn choose_improving(&self, weights: &[f64]) -> Option<usize> {
        let tolerance = self.care.final_dual_tolerance();
        let (mut best, mut best_merit) = (None, 0.0);
        let variables = self.states.iter().zip(&self.reduced_costs).zip(weights);
        for (variable, ((state, &reduced_cost), &weight)) in variables.enumerate() {
            let gain = state.gain(reduced_cost);
            if (gain > tolerance) & (gain * gain > best_merit * weight) {
                (best, best_merit) = (Some(variable), gain * gain / weight);
            }
        }
        best
    }

    fn primal_iteration(&mut self, entering: usize, run: &mut Run) -> Step {
        let direction = -self.reduced_costs[entering].signum();
        self.solve_column(entering);
        let (longest, blocking) = self.choose_blocking(direction);
        let range = self.range(entering);
        if range.is_finite() && range <= longest {
            let change = self.flip(entering);
            self.step_values(change);
            return Step::Taken;
        }
        let Some(position) = blocking else {
            return self.conclude_improving_ray(entering, direction);
        };
        self.solve_row(position);
        self.price();
        let pivot = self.scratch.column.values[position];
        let by_row = self
            .scratch
            .pivot_row()
            .iter()
            .find(|entry| entry.index() == entering);
        match self.trust(by_row.map_or(0.0, |entry| entry.value()), pivot) {
            Trust::Accept => self.primal_pivot(position, entering, direction, run),
            Trust::Refactor => {
                self.distrust_factor();
                return Step::Retry;
            }
            Trust::Reject => {
                // The column is excused until the driver restores the costs.
                self.shift_cost(entering, -self.reduced_costs[entering]);
                return Step::Retry;
            }
        }
        Step::Taken
    }

    /// Harris's two passes: the longest step within the tolerance, then the largest pivot among the
    /// positions that reach a bound by then.
    fn choose_blocking(&self, direction: f64) -> (f64, Option<usize>) {
        let least_pivot = self.care.least_pivot(self.factor.updates());
        let limits = || {
            let pivots = self
                .scratch
                .column
                .iter()
                .filter(|(_, entry)| entry.abs() > least_pivot);
            pivots.map(|(position, entry)| {
                let basic = &self.basic;
                let room = if entry * direction > 0.0 {
                    basic.value[position] - basic.lower[position]
                } else {
                    basic.upper[position] - basic.value[position]
                };
                (position, room.max(0.0), entry.abs())
            })
        };
        let slack = 0.5 * self.care.primal_tolerance();
        let steps = limits().map(|(_, room, pivot)| (room + slack) / pivot);
        let longest = steps.fold(f64::INFINITY, f64::min);
        let reached =
            limits().filter(|&(_, room, pivot)| room.is_finite() && room / pivot <= longest);
        let best = reached.max_by(|a, b| a.2.total_cmp(&b.2));
        (longest, best.map(|(position, ..)| position))
    }

    fn conclude_improving_ray(&mut self, entering: usize, direction: f64) -> Step {
        if self.factor.updates() > 0 {
            self.factor.discard();
            return Step::Retry;
        }
        refill(&mut self.ray, self.states.len(), 0.0);
        self.ray[entering] = direction;
        for (position, entry) in self.scratch.column.iter() {
            self.ray[self.basic.variable[position] as usize] = -direction * entry;
        }
        self.ray.truncate(self.matrix.column_count());
        Step::Unbounded
    }

    fn primal_pivot(&mut self, position: usize, entering: usize, direction: f64, run: &mut Run) {
        let pivot = self.scratch.column.values[position];
        let leaving = self.basic.variable[position] as usize;
        let value = self.basic.value[position];
        // A value already past its bound takes the bound along, which avoids stepping backwards.
        self.widen(position, value, value);
        let mut to_upper = pivot * direction < 0.0;
        let bound = if to_upper {
            self.basic.upper[position]
        } else {
            self.basic.lower[position]
        };
        let step = (value - bound) / pivot;
        run.stalled = if step.abs() > self.care.primal_tolerance() {
            0
        } else {
            run.stalled + 1
        };

        let dual_step = self.reduced_costs[entering] / pivot;
        self.step_duals(dual_step);
        self.reduced_costs[leaving] = -dual_step;
        if run.first_phase && self.costs[leaving] != 0.0 {
            // The variable has reached the bound it violated, and is an ordinary one again.
            self.shift_cost(leaving, -self.costs[leaving]);
            to_upper = !to_upper;
            let Bounds { lower, upper } = self.true_bounds[leaving];
            self.bounds[leaving] = match to_upper {
                true => Bounds::new(lower.min(bound), bound),
                false => Bounds::new(bound, upper.max(bound)),
            };
        }
        self.update_devex(&mut run.weights, entering, leaving, pivot);
        for (changed, _) in self.scratch.column.iter().filter(|entry| entry.1 != 0.0) {
            self.basic.weight[changed] = UNKNOWN_WEIGHT;
        }
        self.step_values(step);
        self.exchange(position, entering, step, to_upper);
    }

    fn update_devex(&self, weights: &mut [f64], entering: usize, leaving: usize, pivot: f64) {
        let unit = weights[entering] / (pivot * pivot);
        if unit > MAX_DEVEX_WEIGHT {
            return weights.fill(1.0);
        }
        for entry in self.scratch.pivot_row() {
            let weight = &mut weights[entry.index()];
            *weight = weight.max(unit * entry.value() * entry.value());
        }
        weights[leaving] = unit.max(1.0);
    }
}
