//! The tables that propagation reads: where a cell lies in its units, and where units overlap.

use crate::Unit;

/// A cell's place in one unit.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    pub(crate) unit: usize,
    /// The cell's position in the unit, as a mask.
    pub(crate) bit: u32,
}

/// The cells that one unit shares with another.
#[derive(Clone, Copy, Default)]
pub(crate) struct Overlap {
    /// The shared cells as positions in the first unit.
    pub(crate) here: u32,
    pub(crate) other_unit: usize,
    /// The shared cells as positions in the other unit.
    pub(crate) there: u32,
}

/// One position of one unit.
#[derive(Clone, Copy)]
pub(crate) struct Slot {
    pub(crate) cell: usize,
    /// The two largest overlaps that hold this cell: for a box, those with its row and its column.
    pub(crate) overlaps: [Overlap; 2],
}

pub(crate) struct Links {
    pub(crate) side: usize,
    /// By cell.
    pub(crate) places: Vec<Vec<Place>>,
    /// By `unit * side + position`.
    pub(crate) slots: Vec<Slot>,
}

impl Links {
    pub(crate) fn new(side: usize, units: &[Unit]) -> Self {
        let mut places = vec![Vec::new(); side * side];
        for (unit, members) in units.iter().enumerate() {
            for (position, &cell) in members.cells().iter().enumerate() {
                places[cell].push(Place {
                    unit,
                    bit: 1 << position,
                });
            }
        }
        let mut slots = Vec::new();
        for (unit, members) in units.iter().enumerate() {
            let slot = |&cell| Slot {
                cell,
                overlaps: overlaps(units, &places, unit, cell),
            };
            slots.extend(members.cells().iter().map(slot));
        }
        Self {
            side,
            places,
            slots,
        }
    }

    #[inline]
    pub(crate) fn slot(&self, unit: usize, position: usize) -> &Slot {
        &self.slots[unit * self.side + position]
    }
}

fn overlaps(units: &[Unit], places: &[Vec<Place>], unit: usize, cell: usize) -> [Overlap; 2] {
    let bit_in = |unit, cell: usize| places[cell].iter().find(|p| p.unit == unit).map(|p| p.bit);
    let overlap = |other_unit| {
        let mut shared = Overlap {
            other_unit,
            ..Overlap::default()
        };
        for (position, &member) in units[unit].cells().iter().enumerate() {
            if let Some(bit) = bit_in(other_unit, member) {
                shared.here |= 1 << position;
                shared.there |= bit;
            }
        }
        shared
    };
    let others = places[cell]
        .iter()
        .map(|place| place.unit)
        .filter(|&other| other != unit);
    let mut all: Vec<_> = others.map(overlap).collect();
    all.sort_by_key(|overlap| std::cmp::Reverse(overlap.here.count_ones()));
    // Every cell has a row and a column, so there is at least one other unit.
    [all[0], all[1.min(all.len() - 1)]]
}
