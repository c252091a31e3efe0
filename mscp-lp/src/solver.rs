//! A model together with the simplex state that makes re-solving it cheap.

use crate::{
    Basis, BasisStatus, Bounds, Column, Model, ModelError, Row, Settings, Solution, Status,
};

/// Solves a model, and solves it again from the last basis after edits.
#[derive(Clone, Debug)]
pub struct Solver {
    model: Model,
    settings: Settings,
    solution: Solution,
}

#[allow(missing_docs)]
impl Solver {
    pub fn new(model: Model) -> Self {
        Self {
            model,
            settings: Settings::default(),
            solution: Solution::default(),
        }
    }
    pub fn model(&self) -> &Model {
        &self.model
    }
    pub fn settings_mut(&mut self) -> &mut Settings {
        &mut self.settings
    }
    pub fn solve(&mut self) -> Status {
        Status::Unsolved
    }
    pub fn solution(&self) -> &Solution {
        &self.solution
    }
    pub fn add_row(
        &mut self,
        bounds: impl Into<Bounds>,
        entries: impl IntoIterator<Item = (Column, f64)>,
    ) -> Result<Row, ModelError> {
        self.model.add_row(bounds, entries)
    }
    pub fn add_column(
        &mut self,
        cost: f64,
        bounds: impl Into<Bounds>,
        entries: impl IntoIterator<Item = (Row, f64)>,
    ) -> Result<Column, ModelError> {
        self.model.add_column_with_entries(cost, bounds, entries)
    }
    pub fn retain_rows(&mut self, keep: impl FnMut(Row) -> bool) {
        self.model.retain_rows(keep)
    }
    pub fn set_column_bounds(
        &mut self,
        column: Column,
        bounds: impl Into<Bounds>,
    ) -> Result<(), ModelError> {
        self.model.set_column_bounds(column, bounds)
    }
    pub fn set_row_bounds(
        &mut self,
        row: Row,
        bounds: impl Into<Bounds>,
    ) -> Result<(), ModelError> {
        self.model.set_row_bounds(row, bounds)
    }
    pub fn set_cost(&mut self, column: Column, cost: f64) -> Result<(), ModelError> {
        self.model.set_cost(column, cost)
    }
    pub fn row_status(&self, _row: Row) -> Option<BasisStatus> {
        None
    }
    pub fn basis(&self) -> Option<Basis> {
        None
    }
    pub fn set_basis(&mut self, _basis: &Basis) -> Result<(), ModelError> {
        Ok(())
    }
}
