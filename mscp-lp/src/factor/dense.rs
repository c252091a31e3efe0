//! The explicit inverse of the basis's kernel.
//!
//! Each basic slack stands at the position of its own row, so the basic columns stand at the
//! positions of the tight rows. Slot `s` is one such row together with the column at its position.
//! A solve with `B` is a product with the inverse, then one pass over the basic columns for the
//! slacks. A basis change is a rank-one update that may add or drop a slot.

use nalgebra::DMatrix;

use super::Exchange;
use super::dense_loops::{LANES, Term, add_combination, add_outer_product};
use crate::sparse::{Matrix, NONE, SparseVector, refill, scatter};

/// Updates between inversions. More saves time and lets rounding errors grow.
const MAX_UPDATES: usize = 1000;
/// An inverse with a larger entry is too ill-conditioned to update; the sparse LU takes over.
const MAX_ENTRY: f64 = 1e7;

#[derive(Clone, Debug, Default)]
pub(super) struct KernelInverse {
    /// The inverse in its top left corner, and zeros elsewhere.
    inverse: DMatrix<f64>,
    rows: Vec<u32>,
    columns: Vec<u32>,
    slot_of_row: Vec<u32>,
    slot_of_column: Vec<u32>,
    work: Vec<f64>,
    product: Vec<f64>,
    terms: Vec<Term>,
    pairs: Vec<[f64; 2]>,
}

impl KernelInverse {
    /// Inverts the kernel, unless it is not square or is close to singular.
    pub(super) fn build(
        &mut self,
        matrix: &Matrix,
        candidates: &[u32],
        basic: &mut Vec<u32>,
    ) -> bool {
        if candidates.len() != matrix.row_count() {
            return false;
        }
        self.assign_slots(matrix, candidates);
        let size = self.rows.len();
        let mut kernel = DMatrix::zeros(size, size);
        for (slot, &column) in self.columns.iter().enumerate() {
            for entry in &matrix.columns[column as usize] {
                let row_slot = self.slot_of_row[entry.index()];
                if row_slot != NONE {
                    kernel[(row_slot as usize, slot)] = entry.value();
                }
            }
        }
        let is_tame = |inverse: &DMatrix<f64>| inverse.iter().all(|x| x.abs() < MAX_ENTRY);
        let Some(inverse) = kernel.lu().try_inverse().filter(is_tame) else {
            return false;
        };
        let room = self.padded_size();
        self.inverse = inverse.resize(room, room, 0.0);
        basic.clear();
        basic.extend((0..matrix.row_count()).map(|row| (matrix.column_count() + row) as u32));
        for (&row, &column) in self.rows.iter().zip(&self.columns) {
            basic[row as usize] = column;
        }
        true
    }

    fn assign_slots(&mut self, matrix: &Matrix, candidates: &[u32]) {
        refill(&mut self.slot_of_row, matrix.row_count(), 0);
        refill(&mut self.slot_of_column, matrix.column_count(), NONE);
        self.rows.clear();
        self.columns.clear();
        for &variable in candidates {
            if let Some(row) = matrix.slack_row(variable as usize) {
                self.slot_of_row[row] = NONE;
            } else {
                self.slot_of_column[variable as usize] = self.columns.len() as u32;
                self.columns.push(variable);
            }
        }
        for (row, slot) in self.slot_of_row.iter_mut().enumerate() {
            if *slot != NONE {
                *slot = self.rows.len() as u32;
                self.rows.push(row as u32);
            }
        }
    }

    fn padded_size(&self) -> usize {
        (self.rows.len() + 1).next_multiple_of(LANES)
    }

    pub(super) fn is_worn(&self, updates: usize, largest: usize) -> bool {
        updates >= MAX_UPDATES || self.rows.len() > largest
    }

    /// Lists the inverse's columns whose row has a nonzero in `values`, with that times `factor`.
    fn select(&mut self, values: &[f64], factor: f64) {
        self.terms.resize(self.rows.len(), Term::default());
        let (terms, stride) = (&mut self.terms[..], self.inverse.nrows());
        let mut count = 0;
        for (slot, &row) in self.rows.iter().enumerate() {
            terms[count] = (slot * stride, factor * values[row as usize]);
            count += usize::from(values[row as usize] != 0.0);
        }
        self.terms.truncate(count);
    }

    /// Multiplies the tight rows' part of `values` by the inverse, into `product`.
    fn multiply(&mut self, values: &[f64]) {
        self.select(values, 1.0);
        let size = self.padded_size();
        refill(&mut self.product, size, 0.0);
        add_combination(&mut self.product, self.inverse.as_slice(), &self.terms);
    }

    pub(super) fn solve(&mut self, matrix: &Matrix, vector: &mut SparseVector) {
        self.multiply(&vector.values);
        for (&column, &value) in self.columns.iter().zip(&self.product) {
            if value != 0.0 {
                scatter(&mut vector.values, -value, &matrix.columns[column as usize]);
            }
        }
        self.place(&self.product, vector);
        vector.list_all();
    }

    /// Two solves that share their pass over the basic columns.
    pub(super) fn solve_pair(
        &mut self,
        matrix: &Matrix,
        first: &mut SparseVector,
        second: &mut SparseVector,
    ) {
        self.multiply(&first.values);
        std::mem::swap(&mut self.work, &mut self.product);
        self.multiply(&second.values);
        self.pairs.clear();
        self.pairs.extend(
            first
                .values
                .iter()
                .zip(&second.values)
                .map(|(&a, &b)| [a, b]),
        );
        let pairs = &mut self.pairs[..];
        for ((&column, &a), &b) in self.columns.iter().zip(&self.work).zip(&self.product) {
            for entry in &matrix.columns[column as usize] {
                let pair = &mut pairs[entry.index()];
                *pair = [pair[0] - a * entry.value(), pair[1] - b * entry.value()];
            }
        }
        for ((a, b), pair) in first.values.iter_mut().zip(&mut second.values).zip(pairs) {
            [*a, *b] = *pair;
        }
        for (solved, vector) in [(&self.work, first), (&self.product, second)] {
            self.place(solved, vector);
            vector.list_all();
        }
    }

    /// Copies one value for each slot to the slots' positions.
    fn place(&self, by_slot: &[f64], vector: &mut SparseVector) {
        let values = &mut vector.values[..];
        for (&row, &value) in self.rows.iter().zip(by_slot) {
            values[row as usize] = value;
        }
    }

    pub(super) fn solve_transposed(&mut self, matrix: &Matrix, vector: &mut SparseVector) {
        let (size, stride) = (self.rows.len(), self.inverse.nrows());
        // The extra last entry collects the terms of nonbasic columns, which saves a branch.
        refill(&mut self.work, size + 1, 0.0);
        for (position, value) in vector.iter() {
            match self.slot_of_row[position] {
                NONE => {
                    for entry in &matrix.rows[position] {
                        let slot = (self.slot_of_column[entry.index()] as usize).min(size);
                        self.work[slot] -= value * entry.value();
                    }
                }
                slot => self.work[slot as usize] += value,
            }
        }
        self.terms.clear();
        self.terms.extend(
            self.work[..size]
                .iter()
                .copied()
                .enumerate()
                .filter(|term| term.1 != 0.0),
        );
        let columns = self.inverse.as_slice().chunks_exact(stride);
        for (&row, column) in self.rows.iter().zip(columns) {
            let products = self
                .terms
                .iter()
                .map(|&(slot, factor)| factor * column[slot]);
            vector.values[row as usize] = products.sum();
        }
        vector.reindex();
    }

    /// Returns the position that an entering slack must be swapped to.
    pub(super) fn update(&mut self, matrix: &Matrix, exchange: Exchange<'_>) -> Option<usize> {
        let slot = match self.slot_of_row[exchange.position] {
            NONE => self.add_slot(exchange.position),
            slot => {
                self.slot_of_column[self.columns[slot as usize] as usize] = NONE;
                slot as usize
            }
        };
        self.eliminate(slot, exchange);
        let Some(row) = matrix.slack_row(exchange.entering) else {
            self.seat(exchange.entering as u32, slot);
            return None;
        };
        let freed = self.slot_of_row[row] as usize;
        self.move_column(freed, slot);
        self.drop_slot(freed);
        Some(row)
    }

    /// One Gauss-Jordan step on the inverse, with the pivot in `slot`.
    fn eliminate(&mut self, slot: usize, exchange: Exchange<'_>) {
        let size = self.padded_size();
        let pivot_column = &exchange.column.values;
        self.work.clear();
        self.work
            .extend(self.rows.iter().map(|&row| pivot_column[row as usize]));
        self.work.resize(size, 0.0);
        self.select(
            &exchange.row.values,
            -pivot_column[exchange.position].recip(),
        );
        self.inverse.fill_row(slot, 0.0);
        self.work[slot] = -1.0;
        add_outer_product(self.inverse.as_mut_slice(), &self.work, &self.terms);
    }

    fn add_slot(&mut self, row: usize) -> usize {
        let slot = self.rows.len();
        self.slot_of_row[row] = slot as u32;
        self.rows.push(row as u32);
        self.columns.push(NONE);
        if self.padded_size() > self.inverse.nrows() {
            let room = self.padded_size() + 2 * LANES;
            self.inverse.resize_mut(room, room, 0.0);
        }
        slot
    }

    fn seat(&mut self, column: u32, slot: usize) {
        self.columns[slot] = column;
        self.slot_of_column[column as usize] = slot as u32;
    }

    /// Moves a basic column to another slot. It owns a row of the inverse.
    fn move_column(&mut self, from: usize, to: usize) {
        if from != to {
            self.seat(self.columns[from], to);
            self.inverse.swap_rows(from, to);
        }
    }

    fn drop_slot(&mut self, slot: usize) {
        let last = self.rows.len() - 1;
        self.move_column(last, slot);
        self.inverse.swap_columns(last, slot);
        self.inverse.fill_row(last, 0.0);
        self.inverse.fill_column(last, 0.0);
        self.slot_of_row[self.rows[last] as usize] = slot as u32;
        self.slot_of_row[self.rows.swap_remove(slot) as usize] = NONE;
        self.columns.pop();
    }

    pub(super) fn add_row(&mut self) {
        self.slot_of_row.push(NONE);
    }

    pub(super) fn add_column(&mut self) {
        self.slot_of_column.push(NONE);
    }

    /// Returns whether the inverse still holds, which it does if no tight row was removed.
    pub(super) fn rename_rows(&mut self, names: &[u32]) -> bool {
        let mut kept = names.iter().map(|&name| name != NONE);
        self.slot_of_row.retain(|_| kept.next() == Some(true));
        for row in &mut self.rows {
            *row = names[*row as usize];
        }
        !self.rows.contains(&NONE)
    }
}
