//! A linear program as the user states it.
//!
//! Every edit is validated, so a `Model` never holds a NaN or names a column that it lacks.

use sprs::{CsMat, CsMatView};

use crate::error::{expect_length, finite};
use crate::{Bounds, Column, ModelError, Row};

/// Whether the objective is to be made small or large.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
pub enum Sense {
    /// Seek the least objective.
    #[default]
    Minimize,
    /// Seek the greatest objective.
    Maximize,
}

impl Sense {
    /// The factor that turns the objective into one to minimise.
    pub(crate) fn sign(self) -> f64 {
        match self {
            Self::Minimize => 1.0,
            Self::Maximize => -1.0,
        }
    }
}

/// What a model holds about one column.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Variable {
    /// Its name, or the empty string.
    pub name: String,
    /// Its coefficient in the objective.
    pub cost: f64,
    /// The values it may take.
    pub bounds: Bounds,
    /// Whether it is marked as integer. Files keep the mark; the solver ignores it.
    pub integer: bool,
}

/// What a model holds about one row.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Constraint {
    /// Its name, or the empty string.
    pub name: String,
    /// The values its activity may take.
    pub bounds: Bounds,
    /// Its nonzero coefficients, in column order.
    pub entries: Vec<(Column, f64)>,
}

/// A linear program: optimise `c·x + offset` with bounds on each `x[j]` and each row of `A x`.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(
    feature = "serde",
    serde(
        try_from = "crate::stored::StoredModel",
        into = "crate::stored::StoredModel"
    )
)]
pub struct Model {
    pub(crate) name: String,
    pub(crate) sense: Sense,
    pub(crate) offset: f64,
    pub(crate) columns: Vec<Variable>,
    pub(crate) rows: Vec<Constraint>,
}

impl Model {
    /// An empty model, to be minimised.
    pub fn new() -> Self {
        Self::default()
    }

    /// A model to be minimised, from a matrix in either storage order.
    pub fn from_matrix(
        matrix: CsMatView<'_, f64>,
        costs: &[f64],
        column_bounds: &[Bounds],
        row_bounds: &[Bounds],
    ) -> Result<Self, ModelError> {
        expect_length("costs", matrix.cols(), costs.len())?;
        expect_length("column bounds", matrix.cols(), column_bounds.len())?;
        expect_length("row bounds", matrix.rows(), row_bounds.len())?;
        let mut model = Self::new();
        for (&cost, &bounds) in costs.iter().zip(column_bounds) {
            model.add_column(cost, bounds)?;
        }
        for (row, &bounds) in matrix.to_csr().outer_iterator().zip(row_bounds) {
            model.add_row(bounds, row.iter().map(|(j, &a)| (Column::new(j), a)))?;
        }
        Ok(model)
    }

    /// The constraint matrix, stored by rows.
    pub fn matrix(&self) -> CsMat<f64> {
        let mut starts = vec![0];
        let (mut indices, mut values) = (Vec::new(), Vec::new());
        for row in &self.rows {
            indices.extend(row.entries.iter().map(|(column, _)| column.index()));
            values.extend(row.entries.iter().map(|(_, value)| value));
            starts.push(indices.len());
        }
        let shape = (self.rows.len(), self.columns.len());
        CsMat::new(shape, starts, indices, values)
    }

    /// The model's name, or the empty string.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether the objective is minimised or maximised.
    pub fn sense(&self) -> Sense {
        self.sense
    }

    /// The objective's constant term.
    pub fn offset(&self) -> f64 {
        self.offset
    }

    /// The columns, in order.
    pub fn columns(&self) -> &[Variable] {
        &self.columns
    }

    /// The rows, in order.
    pub fn rows(&self) -> &[Constraint] {
        &self.rows
    }

    /// The first column with this name, found by a linear search.
    pub fn column_named(&self, name: &str) -> Option<Column> {
        let position = self.columns.iter().position(|column| column.name == name);
        position.map(Column::new)
    }

    /// The first row with this name, found by a linear search.
    pub fn row_named(&self, name: &str) -> Option<Row> {
        let position = self.rows.iter().position(|row| row.name == name);
        position.map(Row::new)
    }

    /// Adds a variable that is in no row yet.
    pub fn add_column(
        &mut self,
        cost: f64,
        bounds: impl Into<Bounds>,
    ) -> Result<Column, ModelError> {
        self.add_column_with_entries(cost, bounds, [])
    }

    /// Adds a variable with coefficients in existing rows. Repeated rows are summed.
    pub fn add_column_with_entries(
        &mut self,
        cost: f64,
        bounds: impl Into<Bounds>,
        entries: impl IntoIterator<Item = (Row, f64)>,
    ) -> Result<Column, ModelError> {
        let variable = Variable {
            name: String::new(),
            cost: finite(cost)?,
            bounds: bounds.into().validated()?,
            integer: false,
        };
        let end = Row::new(self.rows.len());
        let entries = normalized(entries.into_iter().collect(), end, ModelError::UnknownRow)?;
        let column = Column::new(self.columns.len());
        self.columns.push(variable);
        for (row, value) in entries {
            self.rows[row.index()].entries.push((column, value));
        }
        Ok(column)
    }

    /// Adds a constraint that keeps a weighted sum within `bounds`. Repeated columns are summed.
    pub fn add_row(
        &mut self,
        bounds: impl Into<Bounds>,
        entries: impl IntoIterator<Item = (Column, f64)>,
    ) -> Result<Row, ModelError> {
        let end = Column::new(self.columns.len());
        let entries = entries.into_iter().collect();
        self.rows.push(Constraint {
            name: String::new(),
            bounds: bounds.into().validated()?,
            entries: normalized(entries, end, ModelError::UnknownColumn)?,
        });
        Ok(Row::new(self.rows.len() - 1))
    }

    /// Removes the rows that `keep` refuses. It is asked once about each, in order, and the rows
    /// that stay keep their order.
    pub fn retain_rows(&mut self, mut keep: impl FnMut(Row) -> bool) {
        let mut rows = (0..).map(Row::new);
        self.rows.retain(|_| rows.next().is_some_and(&mut keep));
    }

    /// Names the model.
    pub fn set_name(&mut self, name: impl Into<String>) {
        self.name = name.into();
    }

    /// Chooses between minimising and maximising.
    pub fn set_sense(&mut self, sense: Sense) {
        self.sense = sense;
    }

    /// Sets the objective's constant term.
    pub fn set_offset(&mut self, offset: f64) -> Result<(), ModelError> {
        self.offset = finite(offset)?;
        Ok(())
    }

    /// Sets a variable's coefficient in the objective.
    pub fn set_cost(&mut self, column: Column, cost: f64) -> Result<(), ModelError> {
        self.column_mut(column)?.cost = finite(cost)?;
        Ok(())
    }

    /// Sets a variable's bounds.
    pub fn set_column_bounds(
        &mut self,
        column: Column,
        bounds: impl Into<Bounds>,
    ) -> Result<(), ModelError> {
        self.column_mut(column)?.bounds = bounds.into().validated()?;
        Ok(())
    }

    /// Sets a constraint's bounds.
    pub fn set_row_bounds(
        &mut self,
        row: Row,
        bounds: impl Into<Bounds>,
    ) -> Result<(), ModelError> {
        self.row_mut(row)?.bounds = bounds.into().validated()?;
        Ok(())
    }

    /// Marks a variable as integer or continuous.
    pub fn set_integer(&mut self, column: Column, integer: bool) -> Result<(), ModelError> {
        self.column_mut(column)?.integer = integer;
        Ok(())
    }

    /// Names a variable.
    pub fn set_column_name(
        &mut self,
        column: Column,
        name: impl Into<String>,
    ) -> Result<(), ModelError> {
        self.column_mut(column)?.name = name.into();
        Ok(())
    }

    /// Names a constraint.
    pub fn set_row_name(&mut self, row: Row, name: impl Into<String>) -> Result<(), ModelError> {
        self.row_mut(row)?.name = name.into();
        Ok(())
    }

    pub(crate) fn has_crossed_bounds(&self) -> bool {
        self.columns.iter().any(|column| column.bounds.is_crossed())
            || self.rows.iter().any(|row| row.bounds.is_crossed())
    }

    fn column_mut(&mut self, column: Column) -> Result<&mut Variable, ModelError> {
        let found = self.columns.get_mut(column.index());
        found.ok_or(ModelError::UnknownColumn(column))
    }

    fn row_mut(&mut self, row: Row) -> Result<&mut Constraint, ModelError> {
        let found = self.rows.get_mut(row.index());
        found.ok_or(ModelError::UnknownRow(row))
    }
}

/// Sorts the entries, sums repeated ones, drops zeros, and checks that all lie before `end`.
pub(crate) fn normalized<I: Copy + Ord>(
    mut entries: Vec<(I, f64)>,
    end: I,
    unknown: fn(I) -> ModelError,
) -> Result<Vec<(I, f64)>, ModelError> {
    if !entries.is_sorted_by(|a, b| a.0 < b.0) {
        entries.sort_by_key(|entry| entry.0);
        entries.dedup_by(|next, kept| {
            let repeated = next.0 == kept.0;
            if repeated {
                kept.1 += next.1;
            }
            repeated
        });
    }
    if let Some(&(last, _)) = entries.last().filter(|last| last.0 >= end) {
        return Err(unknown(last));
    }
    for &(_, value) in &entries {
        finite(value)?;
    }
    entries.retain(|entry| entry.1 != 0.0);
    Ok(entries)
}
