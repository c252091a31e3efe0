//! Loading a model, and following its edits without losing the basis.
//!
//! An edit touches only the true data and the list of basic variables. Values and duals are
//! computed afresh by the next solve, and the list may have any length until then.

use super::scale::Scaling;
use super::{Simplex, State, UNKNOWN_WEIGHT};
use crate::sparse::{Entry, Lists, Matrix, NONE};
use crate::{Basis, BasisStatus, Bounds, Column, Constraint, Model, Row, Variable};

impl Simplex {
    /// The simplex for a model, at the basis of all slacks.
    pub(crate) fn new(model: &Model, scale_matrix: bool) -> Self {
        let scaling = Scaling::new(model, scale_matrix);
        let mut rows = Lists::default();
        for (row, &scale) in model.rows.iter().zip(&scaling.rows) {
            rows.append(scaled_row(row, scale, &scaling.columns));
        }
        let matrix = Matrix::from_rows(rows, model.columns.len());
        let mut simplex = Self {
            matrix,
            scaling,
            ..Self::default()
        };
        for (index, column) in model.columns.iter().enumerate() {
            simplex.insert_column(index, column);
        }
        for (index, row) in model.rows.iter().enumerate() {
            simplex.push_slack(row.bounds, simplex.scaling.rows[index], 1.0);
        }
        simplex
    }

    fn insert_column(&mut self, index: usize, column: &Variable) {
        let scale = self.scaling.columns[index];
        let Bounds { lower, upper } = column.bounds;
        let state = if upper.abs() < lower.abs() {
            State::AtUpper
        } else {
            State::AtLower
        };
        self.true_costs
            .insert(index, column.cost * scale * self.scaling.cost);
        self.true_bounds
            .insert(index, column.bounds.times(scale.recip()));
        self.states.insert(index, state);
    }

    fn push_slack(&mut self, bounds: Bounds, scale: f64, weight: f64) {
        self.basic.variable.push(self.variable_count() as u32);
        self.basic.weight.push(weight);
        self.true_costs.push(0.0);
        self.true_bounds.push(bounds.times(-scale));
        self.states.push(State::Basic);
    }

    pub(crate) fn add_row(&mut self, row: &Constraint) {
        let scale = self.scaling.add_row(&row.entries);
        self.matrix
            .add_row(scaled_row(row, scale, &self.scaling.columns));
        self.push_slack(row.bounds, scale, UNKNOWN_WEIGHT);
        self.factor.add_row();
    }

    pub(crate) fn add_column(&mut self, column: &Variable, entries: &[(Row, f64)]) {
        let index = self.matrix.column_count();
        let scale = self.scaling.add_column(entries);
        let scaled = |&(row, value): &(Row, f64)| {
            Entry::new(row.index(), value * scale * self.scaling.rows[row.index()])
        };
        self.matrix.add_column(entries.iter().map(scaled));
        self.insert_column(index, column);
        for variable in &mut self.basic.variable {
            *variable += u32::from(*variable as usize >= index);
        }
        self.factor.add_column();
    }

    /// Keeps the rows that are marked in `kept`.
    pub(crate) fn retain_rows(&mut self, kept: &[bool]) {
        let first_slack = self.matrix.column_count();
        let names = &mut self.scratch.indices;
        names.clear();
        let mut next = 0;
        names.extend(kept.iter().map(|&keep| {
            next += u32::from(keep);
            if keep { next - 1 } else { NONE }
        }));
        let basic = &mut self.basic;
        let mut count = 0;
        for position in 0..basic.variable.len() {
            let variable = basic.variable[position];
            let renamed = match self.matrix.slack_row(variable as usize) {
                Some(row) => names[row].saturating_add(first_slack as u32),
                None => variable,
            };
            basic.variable[count] = renamed;
            basic.weight[count] = basic.weight[position];
            count += usize::from(renamed != NONE);
        }
        basic.variable.truncate(count);
        basic.weight.truncate(count);
        self.factor.rename_rows(names);
        self.matrix.retain_rows(|row| kept[row]);
        retain_tail(&mut self.scaling.rows, kept);
        retain_tail(&mut self.true_costs, kept);
        retain_tail(&mut self.true_bounds, kept);
        retain_tail(&mut self.states, kept);
    }

    pub(crate) fn set_cost(&mut self, column: Column, cost: f64) {
        let scale = self.scaling.columns[column.index()];
        self.true_costs[column.index()] = cost * scale * self.scaling.cost;
    }

    pub(crate) fn set_column_bounds(&mut self, column: Column, bounds: Bounds) {
        let scale = self.scaling.columns[column.index()];
        self.true_bounds[column.index()] = bounds.times(scale.recip());
    }

    pub(crate) fn set_row_bounds(&mut self, row: Row, bounds: Bounds) {
        let slack = self.matrix.column_count() + row.index();
        self.true_bounds[slack] = bounds.times(-self.scaling.rows[row.index()]);
    }

    pub(crate) fn column_status(&self, column: usize) -> BasisStatus {
        match self.states[column] {
            State::Basic => BasisStatus::Basic,
            State::Free => BasisStatus::Free,
            State::AtLower | State::Fixed => BasisStatus::AtLower,
            State::AtUpper => BasisStatus::AtUpper,
        }
    }

    /// A slack is the negated activity, so its bounds are the row's, swapped.
    pub(crate) fn row_status(&self, row: usize) -> BasisStatus {
        match self.states[self.matrix.column_count() + row] {
            State::Basic => BasisStatus::Basic,
            State::Free => BasisStatus::Free,
            State::AtUpper | State::Fixed => BasisStatus::AtLower,
            State::AtLower => BasisStatus::AtUpper,
        }
    }

    pub(crate) fn basis(&self) -> Basis {
        Basis::new(
            (0..self.matrix.column_count())
                .map(|j| self.column_status(j))
                .collect(),
            (0..self.matrix.row_count())
                .map(|i| self.row_status(i))
                .collect(),
        )
    }

    /// Takes a basis with one status for each column and row. The factor and the weights are kept
    /// if the same variables are basic.
    pub(crate) fn set_basis(&mut self, basis: &Basis) {
        let state = |status: &BasisStatus, lower, upper| match status {
            BasisStatus::Basic => State::Basic,
            BasisStatus::Free => State::Free,
            BasisStatus::AtLower => lower,
            BasisStatus::AtUpper => upper,
        };
        let columns = basis
            .columns
            .iter()
            .map(|s| state(s, State::AtLower, State::AtUpper));
        let slacks = basis
            .rows
            .iter()
            .map(|s| state(s, State::AtUpper, State::AtLower));
        let mut changed = false;
        for (old, new) in self.states.iter_mut().zip(columns.chain(slacks)) {
            changed |= (*old == State::Basic) != (new == State::Basic);
            *old = new;
        }
        if changed {
            let variables = 0..self.states.len() as u32;
            let is_basic = |&variable: &u32| self.states[variable as usize] == State::Basic;
            self.basic.variable.clear();
            self.basic.variable.extend(variables.filter(is_basic));
            self.basic.weight = vec![UNKNOWN_WEIGHT; self.basic.variable.len()];
            self.factor.discard();
        }
    }
}

fn scaled_row(row: &Constraint, scale: f64, column_scales: &[f64]) -> impl Iterator<Item = Entry> {
    row.entries.iter().map(move |&(column, value)| {
        Entry::new(
            column.index(),
            value * scale * column_scales[column.index()],
        )
    })
}

/// Filters the last `kept.len()` items of a list.
fn retain_tail<T: Copy>(list: &mut Vec<T>, kept: &[bool]) {
    let first = list.len() - kept.len();
    let mut count = first;
    for (offset, &keep) in kept.iter().enumerate() {
        list[count] = list[first + offset];
        count += usize::from(keep);
    }
    list.truncate(count);
}
