//! The steps of an iteration that the primal and the dual method share.

use super::{Simplex, State};
use crate::factor::{Exchange, Purpose};
use crate::sparse::{Entry, NOISE, scatter};

/// The pivot is computed by row and by column. A larger relative gap calls for a fresh factor.
const PIVOT_AGREEMENT: f64 = 1e-7;
/// With a fresh factor, a larger relative gap means that the pivot is noise.
const FRESH_PIVOT_AGREEMENT: f64 = 1e-3;

/// What to do about a pivot.
#[derive(PartialEq, Eq)]
pub(super) enum Trust {
    Accept,
    Refactor,
    Reject,
}

impl Simplex {
    /// Computes a position's row of the inverse.
    pub(super) fn solve_row(&mut self, position: usize) {
        let row = &mut self.scratch.row;
        row.clear();
        row.insert(position, 1.0);
        self.factor
            .solve_transposed(&self.matrix, row, Purpose::PivotRow);
    }

    /// Computes a variable's column of the tableau.
    pub(super) fn solve_column(&mut self, variable: usize) {
        let column = &mut self.scratch.column;
        column.clear();
        self.matrix.add_column_to(column, variable, 1.0);
        self.factor
            .solve(&self.matrix, column, Purpose::PivotColumn);
    }

    /// Multiplies the row of the inverse into the matrix, which gives the pivot row.
    pub(super) fn price(&mut self) {
        let (rows, first_slack) = (&self.matrix.rows, self.matrix.column_count());
        let scratch = &mut self.scratch;
        let (sums, entries) = (&mut scratch.sums[..], &mut scratch.pivot_entries[..]);
        let mut count = 0;
        // Writes every entry and counts only the wanted ones, because a branch would mispredict.
        let mut offer = |variable: usize, state: State, value: f64| {
            entries[count] = Entry::new(variable, value);
            count += usize::from(state.can_enter() & (value.abs() > NOISE));
        };
        let mut touched = 0;
        for (row, factor) in scratch.row.iter() {
            scatter(sums, factor, &rows[row]);
            touched += rows[row].len();
            offer(first_slack + row, self.states[first_slack + row], factor);
        }
        if 2 * touched < first_slack {
            for (row, _) in scratch.row.iter() {
                for column in rows[row].iter().map(|entry| entry.index()) {
                    offer(
                        column,
                        self.states[column],
                        std::mem::take(&mut sums[column]),
                    );
                }
            }
        } else {
            for (column, (sum, &state)) in sums.iter_mut().zip(&self.states).enumerate() {
                offer(column, state, std::mem::take(sum));
            }
        }
        scratch.pivot_count = count;
    }

    /// Compares the pivot as the row and as the column give it.
    pub(super) fn trust(&self, by_row: f64, by_column: f64) -> Trust {
        let gap = (by_row - by_column).abs() / by_row.abs().min(by_column.abs());
        if gap <= PIVOT_AGREEMENT {
            Trust::Accept
        } else if self.factor.updates() > 0 || self.factor.is_dense() {
            Trust::Refactor
        } else if gap <= FRESH_PIVOT_AGREEMENT {
            Trust::Accept
        } else {
            Trust::Reject
        }
    }

    /// Asks for a fresh factor, and for a more stable kind if this one did not last.
    pub(super) fn distrust_factor(&mut self) {
        self.factor.careful |= self.factor.updates() < 2 && self.factor.is_dense();
        self.factor.discard();
    }

    /// Moves the duals so that every reduced cost falls by `step` times its pivot row entry.
    pub(super) fn step_duals(&mut self, step: f64) {
        scatter(&mut self.reduced_costs, -step, self.scratch.pivot_row());
    }

    /// Moves the basic values as the entering variable rises by `step`.
    pub(super) fn step_values(&mut self, step: f64) {
        self.scratch.column.add_to(&mut self.basic.value, -step);
    }

    /// Swaps `entering`, moved by `step`, for the variable at `position`, which leaves to a bound.
    pub(super) fn exchange(&mut self, position: usize, entering: usize, step: f64, to_upper: bool) {
        let leaving = self.basic.variable[position] as usize;
        self.place(leaving, to_upper);
        self.basic.variable[position] = entering as u32;
        self.basic.value[position] = std::mem::take(&mut self.values[entering]) + step;
        self.basic.lower[position] = self.bounds[entering].lower;
        self.basic.upper[position] = self.bounds[entering].upper;
        self.states[entering] = State::Basic;
        self.reduced_costs[entering] = 0.0;
        let (column, row) = (&self.scratch.column, &self.scratch.row);
        let exchange = Exchange {
            position,
            entering,
            column,
            row,
        };
        if let Some(other) = self.factor.update(&self.matrix, exchange) {
            self.basic.swap(position, other);
        }
    }
}
