//! Runs the two methods in turn until the true problem is solved.
//!
//! Each round starts from the true costs and bounds and from freshly computed values. Feasible
//! values call for the primal method and others for the dual one, so each cleans up after the
//! other's perturbations. The status that comes out is a claim, which the checker then tests.

use super::{Budget, Simplex};
use crate::{Algorithm, Status};

/// Iterations without progress before a perturbation. Fewer escapes sooner and cleans up more.
pub(super) const STALL_LIMIT: usize = 30;
/// Rounds before the checker is left to judge what there is.
const MAX_ROUNDS: usize = 12;
/// The objective must pass its limit by this relative margin, so that the duals prove it.
const CUTOFF_MARGIN: f64 = 1e-8;
/// A smaller relative violation is put down to rounding. Lower polishes more optima.
const ROUNDING: f64 = 1e-11;
/// A variable that can gain less than this over its whole range is not worth a polish.
const NEGLIGIBLE_GAIN: f64 = 1e-9;

/// How hard to fight rounding errors. A claim that fails the check is tried again with more care.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Care {
    #[default]
    Normal,
    /// A stable factor, iterative refinement and tight tolerances.
    Tight,
    /// The same with tolerances near the precision of the arithmetic.
    Extreme,
    /// Loose bounds, for values so large that their rounding errors look like violations.
    Lenient,
}

impl Care {
    /// A basic value may lie this far outside its bounds.
    pub(super) fn primal_tolerance(self) -> f64 {
        [1e-7, 1e-9, 1e-12, 9e-7][self as usize]
    }

    /// During the dual method a reduced cost may have the wrong sign by this much.
    pub(super) fn dual_tolerance(self) -> f64 {
        [1e-7, 1e-10, 1e-13, 1e-10][self as usize]
    }

    /// At an optimum a reduced cost may have the wrong sign by this much.
    pub(super) fn final_dual_tolerance(self) -> f64 {
        [1e-9, 1e-11, 1e-14, 1e-11][self as usize]
    }

    /// Smaller entries are not pivoted on. An older factor is trusted less.
    pub(super) fn least_pivot(self, updates: usize) -> f64 {
        match updates {
            0 => [1e-9, 1e-11, 1e-14, 1e-11][self as usize],
            1..20 => 1e-8,
            _ => 1e-7,
        }
    }

    pub(super) fn refines(self) -> bool {
        self != Self::Normal
    }
}

/// How a run of one method ended, for the working costs and bounds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Outcome {
    Finished,
    Infeasible,
    Unbounded,
    CutOff,
    Stopped(Status),
    Stuck,
}

impl Simplex {
    /// Solves from the current basis. `limit` bounds the objective without its constant.
    pub(crate) fn optimize(
        &mut self,
        budget: &mut Budget<'_>,
        limit: Option<f64>,
        care: Care,
    ) -> Status {
        self.care = care;
        self.factor.careful = care != Care::Normal;
        if self.factor.careful {
            self.factor.discard();
        }
        self.prepare();
        let cutoff = limit.map_or(f64::INFINITY, |limit| {
            let scaled = limit * self.scaling.cost;
            scaled + CUTOFF_MARGIN * (1.0 + scaled.abs().min(f64::MAX))
        });
        let is_cold = self
            .basic
            .variable
            .iter()
            .all(|&j| j as usize >= self.matrix.column_count());
        let mut improving_ray = None;
        let mut outcome = Outcome::Finished;
        for round in 0.. {
            self.restore();
            let is_feasible = self.violated_positions().next().is_none();
            match outcome {
                Outcome::Infeasible => return Status::Infeasible,
                Outcome::Stopped(status) => return status,
                Outcome::Stuck => break,
                Outcome::Unbounded => improving_ray = Some(std::mem::take(&mut self.ray)),
                Outcome::Finished | Outcome::CutOff => {}
            }
            if is_feasible && let Some(ray) = improving_ray.take() {
                self.ray = ray;
                return Status::Unbounded;
            }
            if self.is_dual_feasible() {
                if is_feasible {
                    return Status::Optimal;
                } else if self.objective > cutoff {
                    return Status::ObjectiveLimit;
                }
            }
            if round == MAX_ROUNDS {
                break;
            }
            outcome = match (round, budget.settings.algorithm) {
                (0, Algorithm::Primal) if !is_feasible => self.primal_first_phase(budget),
                (0, Algorithm::Dual) => self.start_dual(budget, cutoff, is_cold),
                (0, Algorithm::Auto) if is_cold || !is_feasible => {
                    self.start_dual(budget, cutoff, is_cold)
                }
                _ if is_feasible => self.primal(budget),
                (1, _) => self.dual(budget, cutoff),
                _ => self.dual(budget, f64::INFINITY),
            };
        }
        Status::Inaccurate
    }

    /// The dual method from any basis.
    fn start_dual(&mut self, budget: &mut Budget<'_>, cutoff: f64, perturbs: bool) -> Outcome {
        if perturbs {
            self.perturb_costs();
        }
        let tolerance = self.care.dual_tolerance();
        let cannot_flip = |j| self.gain(j) > tolerance && self.range(j).is_infinite();
        if (0..self.variable_count()).any(cannot_flip)
            && let stopped @ Outcome::Stopped(_) = self.dual_first_phase(budget)
        {
            return stopped;
        }
        self.dual(budget, cutoff)
    }

    pub(super) fn violated_positions(&self) -> impl Iterator<Item = usize> {
        let tolerance = self.care.primal_tolerance();
        (0..self.basic.value.len())
            .filter(move |&position| self.basic.violation(position) > tolerance)
    }

    /// Whether a value or a reduced cost is infeasible by more than rounding explains, if within
    /// the tolerance.
    pub(crate) fn leans_on_tolerance(&self) -> bool {
        let mut values = self.basic.value.iter().enumerate();
        values.any(|(position, value)| {
            self.basic.violation(position) > ROUNDING * (1.0 + value.abs())
        }) || (0..self.variable_count()).any(|variable| self.hides_gain(variable))
    }

    /// Whether moving the variable could matter, and its reduced cost is not mere cancellation.
    fn hides_gain(&self, variable: usize) -> bool {
        let gain = self.gain(variable);
        if gain <= Care::Extreme.final_dual_tolerance() {
            return false;
        }
        if let Some(row) = self.matrix.slack_row(variable) {
            let ranges = self.matrix.rows[row]
                .iter()
                .map(|entry| entry.value().abs() * self.range(entry.index()));
            return gain * ranges.sum::<f64>() > NEGLIGIBLE_GAIN;
        }
        let duals = &self.reduced_costs[self.matrix.column_count()..];
        let terms = self.matrix.columns[variable]
            .iter()
            .map(|entry| (entry.value() * duals[entry.index()]).abs());
        gain * self.range(variable) > NEGLIGIBLE_GAIN && gain > ROUNDING * terms.sum::<f64>()
    }

    fn is_dual_feasible(&self) -> bool {
        let tolerance = self.care.final_dual_tolerance();
        (0..self.variable_count()).all(|variable| self.gain(variable) <= tolerance)
    }

    /// The number of steps after which a run is taken to be cycling. Real runs need far fewer.
    pub(super) fn patience(&self) -> usize {
        2000 + 100 * self.variable_count()
    }
}
