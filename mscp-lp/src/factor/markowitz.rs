//! Elimination of the nucleus by Markowitz's rule with threshold pivoting.
//!
//! Among the entries that are large in their column, the pivot is one whose row and column are
//! short, as the product of their lengths bounds the fill. Once what remains is dense, `nalgebra`
//! finishes it with partial pivoting.

use nalgebra::{DMatrix, DVector};

use super::buckets::Buckets;
use super::elimination::{LEAST_PIVOT, Output, largest_magnitude};
use crate::sparse::{Entry, Lists, Matrix, NOISE, NONE, refill};

/// Rows and columns searched for each pivot. More finds less fill and takes longer.
const SEARCH_LIMIT: usize = 4;
/// From this share of nonzeros on, dense elimination is faster, though it fills in a little more.
const DENSE_SHARE: f64 = 0.6;
/// A smaller remainder is not worth a dense copy.
const LEAST_DENSE_SIZE: usize = 16;

#[derive(Clone, Copy)]
struct Choice {
    row: usize,
    column: usize,
    fill: usize,
}

/// The part of the basis still to be eliminated. Its columns are numbered from 0.
#[derive(Clone, Debug, Default)]
pub(super) struct Nucleus {
    /// The variable of each column, or `NONE` once it has been pivoted on.
    variables: Vec<u32>,
    columns: Lists<Entry>,
    /// The entries that each column has handed to `U`.
    finished: Lists<Entry>,
    /// The columns that have an entry in each row.
    rows: Lists<u32>,
    row_buckets: Buckets,
    column_buckets: Buckets,
    /// The largest magnitude in each column, or NaN while unknown.
    largest: Vec<f64>,
    entry_count: usize,
    /// The current pivot's row and its column of `L`, the latter also spread out by row.
    pivot_row: Vec<u32>,
    multipliers: Vec<Entry>,
    spread: Vec<f64>,
    /// For each row, the last column update that met an entry in it.
    met: Vec<usize>,
    stamp: usize,
    pub(super) work: usize,
}

impl Nucleus {
    pub(super) fn eliminate(
        &mut self,
        matrix: &Matrix,
        variables: &[u32],
        threshold: f64,
        output: &mut Output<'_>,
    ) {
        self.work = 0;
        if variables.is_empty() {
            return;
        }
        self.load(matrix, variables, output);
        let mut may_go_dense = true;
        for size in (1..=variables.len()).rev() {
            let is_dense = self.entry_count as f64 > DENSE_SHARE * (size * size) as f64;
            if may_go_dense && is_dense && size >= LEAST_DENSE_SIZE {
                if self.finish_densely(output) {
                    return;
                }
                may_go_dense = false;
            }
            match self.choose_pivot(threshold) {
                Some(choice) => self.pivot(choice, output),
                None => return,
            }
        }
    }

    fn load(&mut self, matrix: &Matrix, variables: &[u32], output: &Output<'_>) {
        let (height, width) = (matrix.row_count(), variables.len());
        variables.clone_into(&mut self.variables);
        let length = |&variable: &u32| matrix.columns[variable as usize].len() as u32;
        self.columns
            .reset(variables.iter().map(|variable| 2 * length(variable)));
        self.finished
            .reset(variables.iter().map(|variable| length(variable) + 4));
        self.rows
            .reset((0..height).map(|row| if output.slot(row).is_none() { 8 } else { 0 }));
        self.column_buckets.reset(width, height);
        self.entry_count = 0;
        for (column, &variable) in variables.iter().enumerate() {
            for &entry in &matrix.columns[variable as usize] {
                if let Some(slot) = output.slot(entry.index()) {
                    self.finished.push(column, Entry::new(slot, entry.value()));
                } else {
                    self.columns.push(column, entry);
                    self.rows.push(entry.index(), column as u32);
                }
            }
            self.column_buckets
                .insert(column, self.columns[column].len());
            self.entry_count += self.columns[column].len();
        }
        self.row_buckets.reset(height, width);
        for row in (0..height).filter(|&row| output.slot(row).is_none()) {
            self.row_buckets.insert(row, self.rows[row].len());
        }
        refill(&mut self.largest, width, f64::NAN);
        self.spread.resize(height, 0.0);
        self.met.resize(height, 0);
        self.work += 20 * self.entry_count;
    }

    fn choose_pivot(&mut self, threshold: f64) -> Option<Choice> {
        let Self {
            columns,
            rows,
            largest,
            ..
        } = self;
        let mut is_stable = |column: usize, value: f64| {
            if largest[column].is_nan() {
                largest[column] = largest_magnitude(&columns[column]);
            }
            value.abs() >= LEAST_PIVOT.max(threshold * largest[column])
        };
        let mut best: Option<Choice> = None;
        let improves = |best: Option<Choice>, fill| best.is_none_or(|best| fill < best.fill);
        let mut searched = 0;
        let mut is_enough = |best: Option<Choice>, least_fill: usize| {
            searched += 1;
            best.is_some_and(|best| searched >= SEARCH_LIMIT || best.fill <= least_fill)
        };
        for count in 1..=rows.len().max(columns.len()) {
            for column in self.column_buckets.with_count(count) {
                for entry in &columns[column] {
                    let row = entry.index();
                    let fill = (count - 1) * (rows[row].len() - 1);
                    if improves(best, fill) && is_stable(column, entry.value()) {
                        best = Some(Choice { row, column, fill });
                    }
                }
                if is_enough(best, (count - 1) * (count - 1)) {
                    return best;
                }
            }
            for row in self.row_buckets.with_count(count) {
                for column in rows[row].iter().map(|&column| column as usize) {
                    let fill = (count - 1) * (columns[column].len() - 1);
                    let mut entries = columns[column].iter().filter(|e| e.index() == row);
                    if improves(best, fill)
                        && entries.next().is_some_and(|e| is_stable(column, e.value()))
                    {
                        best = Some(Choice { row, column, fill });
                    }
                }
                if is_enough(best, (count - 1) * count) {
                    return best;
                }
            }
        }
        best
    }

    fn pivot(&mut self, Choice { row, column, .. }: Choice, output: &mut Output<'_>) {
        let pivot = self
            .columns
            .take(column, |entry| entry.index() == row)
            .unwrap_or_default();
        self.column_buckets.remove(column);
        self.row_buckets.remove(row);
        self.multipliers.clear();
        for entry in &self.columns[column] {
            let multiplier = entry.value() / pivot.value();
            self.multipliers.push(Entry::new(entry.index(), multiplier));
            self.spread[entry.index()] = multiplier;
            self.rows
                .take(entry.index(), |other| other as usize == column);
        }
        self.entry_count -= self.multipliers.len() + 1;
        let variable = std::mem::replace(&mut self.variables[column], NONE);
        let (lower, upper) = (self.multipliers.iter(), self.finished[column].iter());
        let slot = output.pivot(variable, pivot, lower.copied(), upper.copied());

        self.rows[row].clone_into(&mut self.pivot_row);
        for place in 0..self.pivot_row.len() {
            let other = self.pivot_row[place] as usize;
            if other != column {
                self.update_column(other, row, slot);
            }
        }
        for entry in &self.multipliers {
            self.spread[entry.index()] = 0.0;
            self.row_buckets
                .relocate(entry.index(), self.rows[entry.index()].len());
        }
    }

    /// Hands the column's entry in the pivot row to `U`, and eliminates with it.
    fn update_column(&mut self, column: usize, pivot_row: usize, slot: usize) {
        self.entry_count -= self.columns[column].len();
        let taken = self
            .columns
            .take(column, |entry| entry.index() == pivot_row);
        let factor = taken.unwrap_or_default().value();
        self.finished.push(column, Entry::new(slot, factor));
        self.stamp += 1;
        let mut cancelled = false;
        for entry in &mut self.columns[column] {
            let value = entry.value() - factor * self.spread[entry.index()];
            *entry = Entry::new(entry.index(), value);
            self.met[entry.index()] = self.stamp;
            cancelled |= value.abs() < NOISE;
        }
        for multiplier in &self.multipliers {
            let row = multiplier.index();
            if self.met[row] != self.stamp {
                self.columns
                    .push(column, Entry::new(row, -factor * multiplier.value()));
                self.rows.push(row, column as u32);
            }
        }
        if cancelled {
            self.drop_noise(column);
        }
        let count = self.columns[column].len();
        self.column_buckets.relocate(column, count);
        self.largest[column] = f64::NAN;
        self.entry_count += count;
        self.work += 2 * count + 10;
    }

    fn drop_noise(&mut self, column: usize) {
        self.columns.retain_in(column, |entry| {
            let (row, is_noise) = (entry.index(), entry.value().abs() < NOISE);
            if is_noise {
                self.rows.take(row, |other| other as usize == column);
                self.row_buckets.relocate(row, self.rows[row].len());
            }
            !is_noise
        });
    }

    /// Factors all that remains as a dense matrix, unless it is not square or is singular.
    fn finish_densely(&mut self, output: &mut Output<'_>) -> bool {
        let is_open = |&row: &usize| output.slot(row).is_none();
        let rows: Vec<usize> = (0..self.rows.len()).filter(is_open).collect();
        let is_left = |&column: &usize| self.variables[column] != NONE;
        let mut columns: Vec<usize> = (0..self.variables.len()).filter(is_left).collect();
        let size = rows.len();
        if columns.len() != size {
            return false;
        }
        columns.sort_by_key(|&column| self.columns[column].len());
        let mut dense = DMatrix::zeros(size, size);
        for (place, &column) in columns.iter().enumerate() {
            for entry in &self.columns[column] {
                self.spread[entry.index()] = entry.value();
            }
            for (target, &row) in dense.column_mut(place).iter_mut().zip(&rows) {
                *target = std::mem::take(&mut self.spread[row]);
            }
        }
        let (permutation, lower, upper) = dense.lu().unpack();
        if !upper
            .diagonal()
            .iter()
            .all(|pivot| pivot.abs() >= LEAST_PIVOT)
        {
            return false;
        }
        let mut rows = DVector::from_vec(rows);
        permutation.permute_rows(&mut rows);
        let first_slot = self.rows.len() - size;
        let is_signal = |entry: &Entry| entry.value().abs() > NOISE;
        for (place, &column) in columns.iter().enumerate() {
            let below = (place + 1..size).map(|i| Entry::new(rows[i], lower[(i, place)]));
            let above = (0..place).map(|i| Entry::new(first_slot + i, upper[(i, place)]));
            let above = self.finished[column]
                .iter()
                .copied()
                .chain(above.filter(is_signal));
            let pivot = Entry::new(rows[place], upper[(place, place)]);
            output.pivot(
                self.variables[column],
                pivot,
                below.filter(is_signal),
                above,
            );
        }
        self.work += size * size * size / 8;
        true
    }
}
