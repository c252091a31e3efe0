//! What some clues of a grid give away without any search.

use super::Candidates;
use crate::{CellSet, Grid};

/// The candidates that singles and locked candidates leave, given some clues of a grid.
///
/// Clues that leave no other candidate than the grid's own are a valid puzzle, and the surplus
/// measures how far other clues are from that. Cloning with `clone_from` does not allocate.
pub struct Deductions<'a> {
    grid: &'a Grid,
    candidates: Candidates<'a>,
}

const NO_CONTRADICTION: &str = "the grid itself agrees with its clues";

impl<'a> Deductions<'a> {
    /// What follows from `clues`.
    pub fn new(grid: &'a Grid, clues: &CellSet) -> Self {
        let clue = |cell| clues.contains(cell).then(|| grid.digits()[cell]);
        Self {
            grid,
            candidates: Candidates::new(grid.shape(), clue).expect(NO_CONTRADICTION),
        }
    }

    /// Adds a clue. A cell outside the grid adds nothing.
    pub fn reveal(&mut self, cell: usize) {
        if let Some(&digit) = self.grid.digits().get(cell) {
            self.candidates
                .place(cell, digit.into())
                .expect(NO_CONTRADICTION);
        }
    }

    /// The cells that have more than one candidate.
    pub fn open_cells(&self) -> CellSet {
        self.candidates.open_cells()
    }

    /// The number of candidates other than the grid's own digits.
    pub fn surplus(&self) -> usize {
        let digits = self.candidates.digits();
        digits.iter().map(|digits| digits.count_ones()).sum::<u32>() as usize - digits.len()
    }
}

impl Clone for Deductions<'_> {
    fn clone(&self) -> Self {
        Self {
            grid: self.grid,
            candidates: self.candidates.clone(),
        }
    }

    fn clone_from(&mut self, source: &Self) {
        self.grid = source.grid;
        self.candidates.clone_from(&source.candidates);
    }
}
