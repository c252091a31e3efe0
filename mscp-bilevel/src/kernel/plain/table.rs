//! The live sets of a subtree, indexed by cell.
//!
//! The smallest sets get one bit each, and each cell a vector of the sets that hold it. Choosing
//! a clue is then one vector OR. The other sets wait in a list for the few candidates that hit
//! all the indexed ones.

use std::ops::ControlFlow;

use super::mask::Mask;

/// The words of a vector. More leave fewer candidates for the list, but slow each step.
const WORDS: usize = 8;
const WORD_BITS: usize = u64::BITS as usize;

/// The number of sets that can be indexed.
const WIDTH: usize = WORDS * WORD_BITS;

/// The live sets compared for the one to branch on. More find smaller ones, but slow each step.
const WINDOW: usize = 12;

/// The most cells that a table can have.
pub(super) const MAX_CELLS: usize = 128;

/// One bit for each indexed set. The loops over its words compile to vector instructions.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub(super) struct Bits([u64; WORDS]);

impl Bits {
    #[inline(always)]
    pub(super) fn or(self, other: &Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i] | other.0[i]))
    }

    #[inline(always)]
    fn insert(&mut self, index: usize) {
        self.0[index / WORD_BITS] |= 1 << (index % WORD_BITS);
    }
}

pub(super) struct Table<M> {
    /// All the sets. The first [`WIDTH`] are indexed.
    sets: Vec<M>,
    /// The bits that stand for a set.
    present: Bits,
    /// For each cell, the indexed sets that hold it.
    holding: Box<[Bits; MAX_CELLS]>,
}

impl<M: Mask> Table<M> {
    /// Indexes `sets`, smallest first.
    #[inline(always)]
    pub(super) fn new(sets: &[M]) -> Self {
        let mut table = Self {
            sets: sorted_by_size(sets),
            present: Bits::default(),
            holding: Box::new([Bits::default(); MAX_CELLS]),
        };
        for index in 0..sets.len().min(WIDTH) {
            table.index(index);
        }
        table
    }

    /// A table of the sets that avoid `chosen`, cut down to the `free` cells.
    #[inline(always)]
    pub(super) fn narrowed(&self, chosen: M, free: M) -> Self {
        let mut live = vec![M::EMPTY; self.sets.len()];
        let mut count = 0;
        for &set in &self.sets {
            live[count] = set & free;
            count += usize::from(!set.meets(chosen));
        }
        Self::new(&live[..count])
    }

    /// Adds a set. It counts as live under each vector of hits made so far, so it must avoid the
    /// clues of all those that are still in use.
    pub(super) fn push(&mut self, set: M) {
        self.sets.push(set);
        if self.sets.len() <= WIDTH {
            self.index(self.sets.len() - 1);
        }
    }

    #[inline(always)]
    fn index(&mut self, index: usize) {
        self.present.insert(index);
        for cell in self.sets[index].members() {
            self.holding[cell].insert(index);
        }
    }

    /// The indexed sets that hold `cell`.
    #[inline(always)]
    pub(super) fn holding(&self, cell: usize) -> &Bits {
        &self.holding[cell % MAX_CELLS]
    }

    /// The sets that are not indexed.
    #[inline(always)]
    pub(super) fn waiting(&self) -> &[M] {
        self.sets.get(WIDTH..).unwrap_or_default()
    }

    /// Visits the indexed sets that are not `hit`, smallest first.
    #[inline(always)]
    fn scan<B>(&self, hit: &Bits, mut visit: impl FnMut(M) -> ControlFlow<B>) -> ControlFlow<B> {
        for word in 0..WORDS {
            for bit in (self.present.0[word] & !hit.0[word]).members() {
                visit(self.sets[word * WORD_BITS + bit])?;
            }
        }
        ControlFlow::Continue(())
    }

    /// The first indexed set that is not `hit`.
    #[inline(always)]
    pub(super) fn first_live(&self, hit: &Bits) -> Option<M> {
        self.scan(hit, ControlFlow::Break).break_value()
    }

    /// The `free` cells of the set that has fewest, among the first live ones.
    #[inline(always)]
    pub(super) fn smallest_live(&self, hit: &Bits, free: M) -> Option<M> {
        let mut window = WINDOW;
        let (mut smallest, mut least) = (M::EMPTY, usize::MAX);
        let _ = self.scan(hit, |set| {
            let size = (set & free).len();
            smallest = std::hint::select_unpredictable(size < least, set, smallest);
            least = least.min(size);
            window -= 1;
            if window == 0 {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
        (least != usize::MAX).then_some(smallest & free)
    }

    /// The `free` cells that lie in all the live indexed sets. `None` if there are such sets but
    /// no such cells.
    #[inline(always)]
    pub(super) fn common(&self, hit: &Bits, mut free: M) -> Option<M> {
        let scan = self.scan(hit, |set| {
            free &= set;
            if free.is_empty() {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
        scan.is_continue().then_some(free)
    }
}

/// A counting sort.
#[inline(always)]
fn sorted_by_size<M: Mask>(sets: &[M]) -> Vec<M> {
    let mut starts = [0; MAX_CELLS + 2];
    for set in sets {
        starts[set.len() + 1] += 1;
    }
    for size in 0..MAX_CELLS {
        starts[size + 1] += starts[size];
    }
    let mut sorted = vec![M::EMPTY; sets.len()];
    for &set in sets {
        sorted[starts[set.len()]] = set;
        starts[set.len()] += 1;
    }
    sorted
}
