//! Local numbers for a node's free cells, so that a set of them fits in a word or two.

use mscp_core::CellSet;

use super::mask::Mask;
use crate::leader::Leader;

/// The greatest weight of a cell: an orbit of a quarter turn.
const MAX_WEIGHT: usize = 4;

/// The translation between a node's cells and their local numbers.
pub(super) struct Frame<'a, M> {
    pub(super) leader: &'a Leader<'a>,
    chosen: &'a CellSet,
    /// The cell of each local number.
    cells: Vec<usize>,
    /// The local form of each cell; empty unless it is free.
    masks: Vec<M>,
    weights: Vec<usize>,
    /// For each weight, the cells that weigh no more.
    affordable: [M; MAX_WEIGHT + 1],
}

impl<'a, M: Mask> Frame<'a, M> {
    /// Numbers `cells` in the order given.
    pub(super) fn new(leader: &'a Leader<'a>, chosen: &'a CellSet, cells: Vec<usize>) -> Self {
        let mut masks = vec![M::EMPTY; leader.cells()];
        for (local, &cell) in cells.iter().enumerate() {
            masks[cell] = M::single(local);
        }
        let weights: Vec<_> = cells.iter().map(|&cell| leader.weight(cell)).collect();
        let within = |most| M::of((0..cells.len()).filter(|&local| weights[local] <= most));
        let affordable = std::array::from_fn(within);
        Self {
            leader,
            chosen,
            cells,
            masks,
            weights,
            affordable,
        }
    }

    /// The free cells of `set`.
    pub(super) fn mask(&self, set: &CellSet) -> M {
        set.iter()
            .fold(M::EMPTY, |mask, cell| mask | self.masks[cell])
    }

    /// The node's clues, and `more`.
    pub(super) fn puzzle(&self, more: M) -> CellSet {
        let mut puzzle = self.chosen.clone();
        puzzle.extend(more.members().map(|local| self.cells[local]));
        puzzle
    }

    #[inline(always)]
    pub(super) fn weight(&self, local: usize) -> usize {
        self.weights[local]
    }

    /// The cells that weigh at most `budget`.
    #[inline(always)]
    pub(super) fn affordable(&self, budget: usize) -> M {
        self.affordable[budget.min(MAX_WEIGHT)]
    }

    /// The least that it costs to hit `set`, unless it is empty.
    #[inline(always)]
    pub(super) fn least_weight(&self, set: M) -> Option<usize> {
        (1..=MAX_WEIGHT).find(|&weight| set.meets(self.affordable[weight]))
    }
}
