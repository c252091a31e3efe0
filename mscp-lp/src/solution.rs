//! The outcome of a solve, with what is needed to check it.

use std::fmt;

use crate::{Column, Model, Row};

/// How a solve ended.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Status {
    /// Nothing has been solved yet.
    #[default]
    Unsolved,
    /// The values are optimal, and the duals prove it.
    Optimal,
    /// No point meets the bounds and rows. The Farkas ray or a pair of crossed bounds proves it.
    Infeasible,
    /// The values are feasible, and the objective improves for ever along the ray.
    Unbounded,
    /// The duals prove that no feasible point is as good as the objective limit.
    ObjectiveLimit,
    /// The iteration limit came first.
    IterationLimit,
    /// The time limit came first.
    TimeLimit,
    /// The cancellation flag was set.
    Cancelled,
    /// Rounding errors kept the solver from any answer that passes the checker.
    Inaccurate,
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Unsolved => "unsolved",
            Self::Optimal => "optimal",
            Self::Infeasible => "infeasible",
            Self::Unbounded => "unbounded",
            Self::ObjectiveLimit => "objective limit",
            Self::IterationLimit => "iteration limit",
            Self::TimeLimit => "time limit",
            Self::Cancelled => "cancelled",
            Self::Inaccurate => "inaccurate",
        })
    }
}

/// The last basic solution of a solve, in terms of the model as it was then.
///
/// A dual is the objective's rate of change with the row's active bound. So when minimising it is
/// at least zero on a row at its lower bound, and at most zero on one at its upper bound.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Solution {
    /// How the solve ended, and so what the other fields prove.
    pub status: Status,
    /// The objective at `values`. At [`Status::ObjectiveLimit`], the bound that the duals prove.
    pub objective: f64,
    /// The value of each column.
    pub values: Vec<f64>,
    /// The activity of each row: `A x`.
    pub activities: Vec<f64>,
    /// The dual value `y` of each row.
    pub duals: Vec<f64>,
    /// The reduced cost of each column: `c - Aᵀy`.
    pub reduced_costs: Vec<f64>,
    /// If infeasible, a multiplier for each row; else empty. Take each row at its lower bound if
    /// the multiplier is positive and at its upper bound if negative: the weighted sum is a `≥`
    /// inequality that no point within the column bounds meets.
    pub farkas_ray: Vec<f64>,
    /// If unbounded, a direction with an entry for each column; else empty.
    pub unbounded_ray: Vec<f64>,
    /// The simplex iterations of this solve.
    pub iterations: u64,
}

impl Solution {
    /// The value of a column, if the model had it.
    pub fn value(&self, column: Column) -> Option<f64> {
        self.values.get(column.index()).copied()
    }

    /// The dual value of a row, if the model had it.
    pub fn dual(&self, row: Row) -> Option<f64> {
        self.duals.get(row.index()).copied()
    }

    /// A solution of the right shape whose values and duals are all zero.
    pub(crate) fn at_origin(model: &Model, status: Status) -> Self {
        let mut solution = Self {
            status,
            values: vec![0.0; model.columns.len()],
            duals: vec![0.0; model.rows.len()],
            ..Self::default()
        };
        solution.derive_from(model);
        solution
    }

    /// Computes the objective, the activities and the reduced costs from the values and duals.
    pub(crate) fn derive_from(&mut self, model: &Model) {
        let costs = model.columns.iter().map(|column| column.cost);
        let terms = costs
            .clone()
            .zip(&self.values)
            .map(|(cost, value)| cost * value);
        self.objective = model.offset + terms.sum::<f64>();
        self.reduced_costs.clear();
        self.reduced_costs.extend(costs);
        self.activities.clear();
        for (row, &dual) in model.rows.iter().zip(&self.duals) {
            let terms = row
                .entries
                .iter()
                .map(|&(column, a)| a * self.values[column.index()]);
            self.activities.push(terms.sum::<f64>() + 0.0);
            if dual != 0.0 {
                for &(column, a) in &row.entries {
                    self.reduced_costs[column.index()] -= dual * a;
                }
            }
        }
    }
}
