//! Small changes to the working costs and bounds, against stalling and rounding.
//!
//! Random perturbation breaks the ties that make a degenerate problem stall. A shift absorbs a
//! small infeasibility that rounding has caused. The driver undoes both.

use super::{Simplex, State};

/// The relative size of a perturbation. Larger breaks ties better and leaves more to clean up.
const PERTURBATION: f64 = 2e-6;

/// A fixed pseudo-random sequence, so that every solve can be repeated.
#[derive(Clone, Debug, Default)]
pub(super) struct Noise(u64);

impl Noise {
    /// A number from 1 to 2, by Knuth's linear congruential generator.
    fn next(&mut self) -> f64 {
        self.0 = self
            .0
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1_442_695_040_888_963_407);
        1.0 + (self.0 >> 32) as f64 / (1_u64 << 32) as f64
    }
}

impl Simplex {
    /// Makes the nonbasic variables a little less attractive, which keeps the duals feasible.
    pub(super) fn perturb_costs(&mut self) {
        let columns = &self.true_costs[..self.matrix.column_count()];
        let mean = columns.iter().map(|cost| cost.abs()).sum::<f64>() / columns.len() as f64;
        let floor = if mean > 0.0 {
            mean.clamp(0.1, 10.0)
        } else {
            1.0
        };
        for variable in 0..self.variable_count() {
            let direction = self.states[variable].direction();
            if direction != 0.0 {
                let size = PERTURBATION * (floor + self.true_costs[variable].abs());
                let change = direction * size * self.noise.next();
                self.shift_cost(variable, change);
            }
        }
    }

    /// Changes the working cost of a nonbasic variable.
    pub(super) fn shift_cost(&mut self, variable: usize, change: f64) {
        self.costs[variable] += change;
        self.reduced_costs[variable] += change;
        self.objective += change * self.values[variable];
    }

    /// Makes the duals feasible: a variable with two bounds flips, and any other has its cost
    /// shifted. Returns whether any flipped, which leaves the basic values out of date.
    pub(super) fn force_dual_feasibility(&mut self) -> bool {
        let tolerance = self.care.dual_tolerance();
        let mut flipped = false;
        for variable in 0..self.variable_count() {
            if self.gain(variable) <= tolerance {
                continue;
            }
            if self.range(variable).is_finite() {
                self.flip(variable);
                flipped = true;
            } else {
                let margin = self.states[variable].direction() * tolerance * self.noise.next();
                self.shift_cost(variable, margin - self.reduced_costs[variable]);
            }
        }
        flipped
    }

    /// Widens the bounds of the basic variables a little.
    pub(super) fn perturb_bounds(&mut self) {
        for position in 0..self.basic.variable.len() {
            let (lower, upper) = (self.basic.lower[position], self.basic.upper[position]);
            let size = PERTURBATION * self.noise.next();
            let widened = |bound: f64, sign: f64| bound + sign * size * (1.0 + bound.abs());
            self.widen(position, widened(lower, -1.0), widened(upper, 1.0));
        }
    }

    /// Widens a basic variable's working bounds to take in this interval.
    pub(super) fn widen(&mut self, position: usize, lower: f64, upper: f64) {
        let variable = self.basic.variable[position] as usize;
        debug_assert_eq!(self.states[variable], State::Basic);
        let bounds = &mut self.bounds[variable];
        bounds.lower = bounds.lower.min(lower);
        bounds.upper = bounds.upper.max(upper);
        self.basic.lower[position] = bounds.lower;
        self.basic.upper[position] = bounds.upper;
    }
}
