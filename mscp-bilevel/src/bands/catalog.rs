//! The unavoidable sets known for one layout, sorted by how they reach into the third band.

use super::layout::{BAND_CELLS, Cells, bits};
use super::list::{SetList, missed};
use super::pairs::{cells_of, pair_of};
use super::vectors::{Vectors, WORDS};

/// Sets with any cells in the third band, as two parallel lists.
#[derive(Clone, Default)]
pub(super) struct WideSets {
    fronts: SetList,
    thirds: SetList,
}

impl WideSets {
    /// The front's and the third band's cells of eight sets at a time, and of the padding.
    #[inline(always)]
    pub(super) fn chunks(&self) -> impl Iterator<Item = (&[u64; WORDS], &[u64; WORDS])> {
        self.fronts.chunks().iter().zip(self.thirds.chunks())
    }

    fn iter(&self) -> impl Iterator<Item = Cells> {
        let sets = self.fronts.as_slice().iter().zip(self.thirds.as_slice());
        sets.map(|(&front, &third)| Cells {
            front,
            third: third as u32,
        })
    }
}

impl FromIterator<Cells> for WideSets {
    fn from_iter<I: IntoIterator<Item = Cells>>(sets: I) -> Self {
        let (fronts, thirds): (Vec<_>, Vec<_>) = sets
            .into_iter()
            .map(|set| (set.front, u64::from(set.third)))
            .unzip();
        Self {
            fronts: SetList::from_iter(fronts),
            thirds: SetList::from_iter(thirds),
        }
    }
}

/// Each list has its most useful sets first.
#[derive(Clone, Default)]
pub(super) struct Catalog {
    /// The sets inside the front.
    pub(super) front: SetList,
    /// For each pair, the front's cells of the sets that have just that pair in the third band.
    pub(super) pairs: [SetList; BAND_CELLS],
    /// All others.
    pub(super) wide: WideSets,
}

impl Catalog {
    pub(super) fn push(&mut self, set: Cells) {
        if set.third == 0 {
            self.front.push(set.front);
        } else if let Some(pair) = pair_of(set.third) {
            self.pairs[pair].push(set.front);
        } else {
            self.wide.fronts.push(set.front);
            self.wide.thirds.push(set.third.into());
        }
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = Cells> {
        let pairs = self
            .pairs
            .iter()
            .enumerate()
            .map(|(pair, sets)| (cells_of(pair), sets));
        let narrow = std::iter::once((0, &self.front)).chain(pairs);
        narrow
            .flat_map(|(third, sets)| {
                sets.as_slice()
                    .iter()
                    .map(move |&front| Cells { front, third })
            })
            .chain(self.wide.iter())
    }

    /// The sets that `clues` miss.
    pub(super) fn missed_by(&self, vectors: impl Vectors, clues: Cells) -> Self {
        let mut kept = Self {
            wide: self
                .wide
                .iter()
                .filter(|set| set.is_disjoint(clues))
                .collect(),
            ..Self::default()
        };
        vectors.run(
            #[inline(always)]
            || {
                kept.front.keep_missed(vectors, &self.front, clues.front);
                for pair in (0..BAND_CELLS).filter(|&pair| cells_of(pair) & clues.third == 0) {
                    kept.pairs[pair].keep_missed(vectors, &self.pairs[pair], clues.front);
                }
            },
        );
        kept
    }

    /// Lists the third band's cells of each set that the clues in `front` miss.
    pub(super) fn thirds_missed_by(
        &self,
        vectors: impl Vectors,
        front: u64,
        thirds: &mut Vec<u32>,
    ) {
        thirds.clear();
        vectors.run(
            #[inline(always)]
            || {
                if self.front.has_missed(vectors, front) {
                    return thirds.push(0);
                }
                for (pair, sets) in self.pairs.iter().enumerate() {
                    if sets.has_missed(vectors, front) {
                        thirds.push(cells_of(pair));
                    }
                }
                for (chunk, cells) in self.wide.chunks() {
                    for place in bits(missed(vectors, chunk, front)) {
                        thirds.push(cells[place] as u32);
                    }
                }
            },
        );
    }
}
