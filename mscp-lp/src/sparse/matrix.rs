//! The constraint matrix `[A I]`, with `A` stored both by rows and by columns.
//!
//! Variables `0..n` are the columns of `A`. Variable `n + i` is the slack of row `i`.

use super::{Entry, Lists, SparseVector};

#[derive(Clone, Debug, Default)]
pub(crate) struct Matrix {
    pub(crate) rows: Lists<Entry>,
    /// Out of date from an edit of the rows until `synchronize`.
    pub(crate) columns: Lists<Entry>,
    stale: bool,
}

impl Matrix {
    pub(crate) fn from_rows(rows: Lists<Entry>, column_count: usize) -> Self {
        let mut columns = Lists::default();
        columns.transpose(&rows, column_count, 0);
        Self {
            rows,
            columns,
            stale: false,
        }
    }

    #[inline]
    pub(crate) fn row_count(&self) -> usize {
        self.rows.len()
    }

    #[inline]
    pub(crate) fn column_count(&self) -> usize {
        self.columns.len()
    }

    /// The row whose slack this variable is, if it is one.
    #[inline]
    pub(crate) fn slack_row(&self, variable: usize) -> Option<usize> {
        variable.checked_sub(self.column_count())
    }

    pub(crate) fn add_row(&mut self, entries: impl IntoIterator<Item = Entry>) {
        let row = self.row_count();
        self.rows.append(entries);
        if !self.stale {
            for entry in &self.rows[row] {
                self.columns
                    .push(entry.index(), Entry::new(row, entry.value()));
            }
        }
    }

    pub(crate) fn add_column(&mut self, entries: impl IntoIterator<Item = Entry>) {
        let column = self.column_count();
        self.columns.append(entries);
        for entry in &self.columns[column] {
            self.rows
                .push(entry.index(), Entry::new(column, entry.value()));
        }
    }

    pub(crate) fn retain_rows(&mut self, keep: impl FnMut(usize) -> bool) {
        self.rows.retain(keep);
        self.stale = true;
    }

    /// Brings the columns up to date, with room for a few rows to come.
    pub(crate) fn synchronize(&mut self) {
        if std::mem::take(&mut self.stale) {
            let count = self.column_count();
            self.columns.transpose(&self.rows, count, 4);
        }
    }

    /// Adds `factor` times a variable's column to `target`.
    #[inline]
    pub(crate) fn add_column_to(&self, target: &mut SparseVector, variable: usize, factor: f64) {
        match self.slack_row(variable) {
            Some(row) => target.add(row, factor),
            None => {
                for entry in &self.columns[variable] {
                    target.add(entry.index(), factor * entry.value());
                }
            }
        }
    }
}
