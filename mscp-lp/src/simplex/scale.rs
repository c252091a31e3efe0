//! Scaling of rows, columns and the objective by powers of two, which rounds nothing.
//!
//! A few passes bring the geometric mean of each row and column to one, and a last pass brings the
//! largest entry of each row there. The absolute tolerances of the simplex then mean much the same
//! everywhere.

use crate::{Column, Model, Row};

/// A matrix whose magnitudes all lie within this factor of one is left as it is.
const WELL_SCALED: f64 = 5.0;
/// Passes of geometric scaling. More evens the matrix out a little further.
const PASSES: usize = 4;
/// No factor is further from one than two to this power, which keeps bounds and costs in range.
const MAX_EXPONENT: f64 = 30.0;
/// Costs are scaled down to this, so that their rounding errors stay below the dual tolerance.
const LARGEST_COST: f64 = 1e4;

/// The working matrix is `rows[i] * a[i][j] * columns[j]`.
#[derive(Clone, Debug, Default)]
pub(super) struct Scaling {
    pub(super) rows: Vec<f64>,
    pub(super) columns: Vec<f64>,
    /// The factor on the objective. It is negative when maximising.
    pub(super) cost: f64,
}

/// The least and greatest of some magnitudes.
#[derive(Clone, Copy)]
struct Spread(f64, f64);

impl Spread {
    const EMPTY: Self = Self(f64::INFINITY, 0.0);

    fn of(values: impl Iterator<Item = f64>) -> Self {
        values.fold(Self::EMPTY, Self::with)
    }

    fn with(self, value: f64) -> Self {
        let size = value.abs();
        let least = if size < self.0 { size } else { self.0 };
        Self(least, if size > self.1 { size } else { self.1 })
    }

    fn is_near_one(self) -> bool {
        self.0 >= WELL_SCALED.recip() && self.1 <= WELL_SCALED
    }

    /// The factor that centres the magnitudes on one.
    fn centring(self) -> f64 {
        if self.1 > 0.0 {
            (self.0.sqrt() * self.1.sqrt()).recip()
        } else {
            1.0
        }
    }

    /// The power of two that brings the greatest magnitude close to one.
    fn levelling(self) -> f64 {
        if self.1 > 0.0 {
            power_of_two(self.1.recip())
        } else {
            1.0
        }
    }
}

impl Scaling {
    pub(super) fn new(model: &Model, scale_matrix: bool) -> Self {
        let mut scaling = Self {
            rows: vec![1.0; model.rows.len()],
            columns: vec![1.0; model.columns.len()],
            cost: model.sense.sign(),
        };
        let entries = model.rows.iter().flat_map(|row| &row.entries);
        if scale_matrix && !Spread::of(entries.map(|entry| entry.1)).is_near_one() {
            scaling.balance(model);
        }
        let costs = model.columns.iter().zip(&scaling.columns);
        let largest = Spread::of(costs.map(|(column, scale)| column.cost * scale)).1;
        if largest > 0.0 {
            scaling.cost *= power_of_two(largest.clamp(1.0, LARGEST_COST) / largest);
        }
        scaling
    }

    fn balance(&mut self, model: &Model) {
        let mut spreads = Vec::new();
        for _ in 0..PASSES {
            crate::sparse::refill(&mut spreads, self.columns.len(), Spread::EMPTY);
            for row in &model.rows {
                let scale = self.row_spread(&row.entries).centring();
                for &(column, value) in &row.entries {
                    spreads[column.index()] = spreads[column.index()].with(value * scale);
                }
            }
            for (scale, spread) in self.columns.iter_mut().zip(&spreads) {
                *scale = spread.centring();
            }
        }
        for scale in &mut self.columns {
            *scale = power_of_two(*scale);
        }
        let rows = model.rows.iter();
        self.rows = rows
            .map(|row| self.row_spread(&row.entries).levelling())
            .collect();
    }

    fn row_spread(&self, entries: &[(Column, f64)]) -> Spread {
        Spread::of(
            entries
                .iter()
                .map(|&(column, value)| value * self.columns[column.index()]),
        )
    }

    /// Chooses and records the factor of a new row.
    pub(super) fn add_row(&mut self, entries: &[(Column, f64)]) -> f64 {
        let spread = self.row_spread(entries);
        let scale = if spread.is_near_one() {
            1.0
        } else {
            spread.levelling()
        };
        self.rows.push(scale);
        scale
    }

    /// Chooses and records the factor of a new column, from its entries by row.
    pub(super) fn add_column(&mut self, entries: &[(Row, f64)]) -> f64 {
        let spread = Spread::of(
            entries
                .iter()
                .map(|&(row, value)| value * self.rows[row.index()]),
        );
        let scale = if spread.is_near_one() {
            1.0
        } else {
            spread.levelling()
        };
        self.columns.push(scale);
        scale
    }
}

fn power_of_two(value: f64) -> f64 {
    2.0_f64.powi(value.log2().round().clamp(-MAX_EXPONENT, MAX_EXPONENT) as i32)
}
