//! Computing the factor, the values and the duals afresh, which sheds the errors of updating them.

use super::{Simplex, State, UNKNOWN_WEIGHT};
use crate::factor::Purpose;
use crate::sparse::{Entry, refill, scatter};

/// With a sparse factor, more unknown weights than this are guessed, as each one costs a solve.
const MAX_MEASURED_WEIGHTS: usize = 200;

impl Simplex {
    /// Sizes the working vectors for the model as it now is.
    pub(super) fn prepare(&mut self) {
        self.matrix.synchronize();
        let (count, scratch) = (self.states.len(), &mut self.scratch);
        for vector in [
            &mut scratch.column,
            &mut scratch.row,
            &mut scratch.products,
            &mut scratch.spare,
        ] {
            vector.resize(self.matrix.row_count());
        }
        scratch.sums.resize(self.matrix.column_count(), 0.0);
        scratch.pivot_entries.resize(count + 1, Entry::default());
        refill(&mut self.values, count, 0.0);
        self.ray.clear();
    }

    /// Puts the true costs and bounds back, and computes everything from them.
    pub(super) fn restore(&mut self) {
        self.costs.clone_from(&self.true_costs);
        self.bounds.clone_from(&self.true_bounds);
        if self.factor.is_due() {
            self.refactor();
        }
        self.compute_duals();
        self.place_nonbasic();
        self.compute_values();
    }

    /// Puts each nonbasic variable on a working bound: the side it was on, if it had one.
    pub(super) fn place_nonbasic(&mut self) {
        for variable in 0..self.variable_count() {
            match self.states[variable] {
                State::Basic => {}
                State::AtLower => self.place(variable, false),
                State::AtUpper => self.place(variable, true),
                _ => self.place(variable, self.reduced_costs[variable] < 0.0),
            }
        }
    }

    /// Factors the basis, and swaps slacks in for any variables that make it singular.
    pub(super) fn refactor(&mut self) {
        let mut candidates = std::mem::take(&mut self.scratch.indices);
        std::mem::swap(&mut candidates, &mut self.basic.variable);
        let weights = &mut self.scratch.numbers;
        refill(weights, self.states.len(), UNKNOWN_WEIGHT);
        for (&variable, &weight) in candidates.iter().zip(&self.basic.weight) {
            weights[variable as usize] = weight;
            self.states[variable as usize] = State::Free;
        }
        self.factor
            .build(&self.matrix, &candidates, &mut self.basic.variable);
        self.basic.weight.clear();
        for &variable in &self.basic.variable {
            self.basic.weight.push(weights[variable as usize]);
            self.states[variable as usize] = State::Basic;
            self.values[variable as usize] = 0.0;
        }
        for variable in candidates.iter().map(|&variable| variable as usize) {
            if self.states[variable] != State::Basic {
                let bounds = self.bounds[variable];
                self.place(variable, bounds.upper.abs() < bounds.lower.abs());
            }
        }
        self.scratch.indices = candidates;
    }

    /// Solves for the basic values, and sums the objective.
    pub(super) fn compute_values(&mut self) {
        let (columns, slacks) = self.values.split_at(self.matrix.column_count());
        let target = &mut self.scratch.spare;
        for (sum, slack) in target.values.iter_mut().zip(slacks) {
            *sum = -slack;
        }
        for (column, &value) in columns.iter().enumerate() {
            if value != 0.0 {
                scatter(&mut target.values, -value, &self.matrix.columns[column]);
            }
        }
        target.reindex();
        self.factor.solve(&self.matrix, target, Purpose::Refresh);
        let basic = &mut self.basic;
        basic.value.clone_from(&target.values);
        let bounds = basic
            .variable
            .iter()
            .map(|&variable| self.bounds[variable as usize]);
        basic.lower.clear();
        basic
            .lower
            .extend(bounds.clone().map(|bounds| bounds.lower));
        basic.upper.clear();
        basic.upper.extend(bounds.map(|bounds| bounds.upper));
        if self.care.refines() {
            self.refine_values();
        }
        let terms = self.basic.variable.iter().zip(&self.basic.value);
        self.objective = terms
            .map(|(&j, value)| self.costs[j as usize] * value)
            .sum::<f64>()
            + self
                .costs
                .iter()
                .zip(&self.values)
                .map(|(cost, value)| cost * value)
                .sum::<f64>();
    }

    /// One step of iterative refinement, with the residual summed in twice the precision.
    fn refine_values(&mut self) {
        let values = &mut self.scratch.numbers;
        values.clone_from(&self.values);
        for (&variable, &value) in self.basic.variable.iter().zip(&self.basic.value) {
            values[variable as usize] = value;
        }
        let residual = &mut self.scratch.spare;
        let slacks = &values[self.matrix.column_count()..];
        for (row, entries) in self.matrix.rows.iter().enumerate() {
            residual.values[row] = -precise_dot(slacks[row], entries, values);
        }
        residual.reindex();
        self.factor.solve(&self.matrix, residual, Purpose::Refresh);
        for (position, correction) in residual.iter() {
            self.basic.value[position] += correction;
        }
    }

    /// Solves for the duals, and from them the reduced costs.
    pub(super) fn compute_duals(&mut self) {
        self.reduced_costs.clone_from(&self.costs);
        // What is left on the basic variables after one pass is the residual for the next.
        for _ in 0..=usize::from(self.care.refines()) {
            let duals = &mut self.scratch.spare;
            for (dual, &variable) in duals.values.iter_mut().zip(&self.basic.variable) {
                *dual = self.reduced_costs[variable as usize];
            }
            duals.reindex();
            self.factor
                .solve_transposed(&self.matrix, duals, Purpose::Refresh);
            let (columns, slacks) = self.reduced_costs.split_at_mut(self.matrix.column_count());
            for (row, dual) in duals.iter() {
                scatter(columns, -dual, &self.matrix.rows[row]);
                slacks[row] -= dual;
            }
        }
        for &variable in &self.basic.variable {
            self.reduced_costs[variable as usize] = 0.0;
        }
    }

    /// Gives every position a steepest-edge weight: the exact one where that is cheap.
    pub(super) fn complete_weights(&mut self) {
        let unknown = self
            .basic
            .weight
            .iter()
            .filter(|&&w| w == UNKNOWN_WEIGHT)
            .count();
        let measures = self.factor.is_dense() || unknown <= MAX_MEASURED_WEIGHTS;
        for position in 0..self.basic.weight.len() {
            if self.basic.weight[position] == UNKNOWN_WEIGHT {
                self.basic.weight[position] = if measures {
                    self.solve_row(position);
                    self.scratch.row.squared_norm()
                } else {
                    1.0
                };
            }
        }
    }
}

/// `start + entries · dense`, with the rounding error of every product and sum carried along.
fn precise_dot(start: f64, entries: &[Entry], dense: &[f64]) -> f64 {
    let (mut sum, mut error) = (start, 0.0);
    for entry in entries {
        let (a, b) = (entry.value(), dense[entry.index()]);
        let product = a * b;
        let next = sum + product;
        let taken = next - sum;
        error += a.mul_add(b, -product) + (sum - (next - taken)) + (product - taken);
        sum = next;
    }
    sum + error
}
