//! A lower bound on the cells that a changed set must still gain.
//!
//! A row cannot change in just one cell, so a row with one changed cell needs another. Rows are
//! disjoint, so each needy row costs a cell of its own. The same holds for columns, for regions and
//! for the cells of each digit; the four are counted side by side, in the lanes of one vector.

use crate::Grid;

/// Rows, columns, regions and digits.
pub(super) const LANES: usize = 4;

/// The first so many lanes stand for units.
pub(super) const UNIT_LANES: usize = 3;

/// A set of rows, one of columns, one of regions and one of digits.
pub(super) type Lanes = [u32; LANES];

/// The row, column, region and digit of a cell. In a Latin square the rows stand in for regions.
pub(super) fn lanes_of(grid: &Grid, cell: usize) -> Lanes {
    let place = grid.shape().cell(cell);
    let region = grid.shape().region_of(cell).unwrap_or(place.row);
    [place.row, place.column, region, grid.digits()[cell].into()].map(|index| 1 << index)
}

#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    /// Those with a changed cell.
    touched: Lanes,
    /// Those that are known to need another.
    needy: Lanes,
}

impl Tally {
    /// Counts a cell if it `is_new`, without branching on that.
    #[inline]
    pub(super) fn add(&mut self, cell: &Lanes, is_new: bool) {
        let mask = u32::from(is_new).wrapping_neg();
        for (lane, bit) in cell.iter().enumerate() {
            let bit = bit & mask;
            self.needy[lane] = self.needy[lane] & !bit | bit & !self.touched[lane];
            self.touched[lane] |= bit;
        }
    }

    /// Marks those units of a cell as needy in which none of its `digits` has been `released`.
    #[inline]
    pub(super) fn note_needs(&mut self, cell: &Lanes, digits: u32, released: &Lanes) {
        for lane in 0..LANES {
            self.needy[lane] |= if digits & released[lane] == 0 {
                cell[lane]
            } else {
                0
            };
        }
    }

    /// Whether `slack` more cells could meet all needs.
    #[inline]
    pub(super) fn fits(&self, slack: usize) -> bool {
        self.needy.iter().fold(true, |fits, needy| {
            fits & (needy.count_ones() <= slack as u32)
        })
    }
}
