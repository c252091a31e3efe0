//! Bounds from duals that hold despite rounding, after Neumaier and Shcherbina.
//!
//! Weak duality holds for any multipliers at all, so only the evaluation of the bound can go
//! wrong. A sum of `k` rounded products is off by less than `k` epsilons times the sum of their
//! magnitudes, and that much is given away at each step.

use crate::Model;
use crate::check::cheapest;

impl Model {
    /// A bound on the optimum from any row multipliers, with no tolerance: a lower bound when
    /// minimising and an upper bound when maximising. Prune a search with this.
    ///
    /// It is tight for optimal duals if every column has two finite bounds. Otherwise it may be
    /// infinite. Missing multipliers count as zero.
    pub fn dual_bound(&self, duals: &[f64]) -> f64 {
        let sign = self.sense.sign();
        sign * self.least_value(sign, sign, duals)
    }

    /// Whether these row multipliers prove, with no tolerance, that the model is infeasible.
    ///
    /// A true Farkas ray may fail this test if some column lacks a bound.
    pub fn is_refuted_by(&self, farkas_ray: &[f64]) -> bool {
        self.has_crossed_bounds() || self.least_value(0.0, 1.0, farkas_ray) > 0.0
    }

    /// A number that `cost_weight` times the objective is never below at a feasible point.
    fn least_value(&self, cost_weight: f64, sign: f64, multipliers: &[f64]) -> f64 {
        let relative_error = (self.rows.len() + self.columns.len() + 4) as f64 * f64::EPSILON;
        let mut sums = Vec::new();
        let mut total = self.combine(cost_weight, sign, multipliers, &mut sums);
        total.add(cost_weight * self.offset);
        for (column, reduced) in self.columns.iter().zip(&sums) {
            if !reduced.size.is_finite() {
                return f64::NEG_INFINITY;
            }
            let least = |weight: f64| {
                if weight == 0.0 {
                    0.0
                } else {
                    weight * cheapest(column.bounds, weight)
                }
            };
            let error = relative_error * reduced.size;
            total.add(least(reduced.value - error).min(least(reduced.value + error)));
        }
        let bound = total.value - relative_error * total.size;
        if bound.is_finite() {
            bound
        } else {
            f64::NEG_INFINITY
        }
    }
}
