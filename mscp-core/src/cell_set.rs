//! Sets of cells, or of the possible clues of any other puzzle.
//!
//! The first 256 members lie inline, so sets on grids up to 16x16 never allocate.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, Sub, SubAssign};

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

const INLINE_WORDS: usize = 4;
const WORD_BITS: usize = u64::BITS as usize;

/// The largest member read from a file, so that a damaged one cannot exhaust memory.
const MAX_STORED_MEMBER: usize = 1 << 24;

/// A set of cells, numbered from 0 row by row. It grows as needed.
///
/// `|` is union, `&` intersection and `-` difference. Sets are ordered as their sorted lists of
/// members are, and are serialised as such lists.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct CellSet {
    inline: [u64; INLINE_WORDS],
    /// The words after the inline ones. The last is never zero, so equal sets are stored alike.
    spilled: Vec<u64>,
}

impl CellSet {
    /// The empty set.
    pub const fn new() -> Self {
        Self {
            inline: [0; INLINE_WORDS],
            spilled: Vec::new(),
        }
    }

    /// The set of the cells `0..count`.
    pub fn full(count: usize) -> Self {
        let rest = (1 << (count % WORD_BITS)) - 1;
        Self::from_words(std::iter::repeat_n(u64::MAX, count / WORD_BITS).chain([rest]))
    }

    /// The set that holds cell `i` where bit `i` is 1.
    #[inline]
    pub const fn from_bits(bits: u128) -> Self {
        Self {
            inline: [bits as u64, (bits >> WORD_BITS) as u64, 0, 0],
            spilled: Vec::new(),
        }
    }

    /// The inverse of [`from_bits`](Self::from_bits); `None` if a member is 128 or more.
    #[inline]
    pub fn to_bits(&self) -> Option<u128> {
        match self.inline {
            [low, high, 0, 0] if self.spilled.is_empty() => {
                Some(u128::from(high) << WORD_BITS | u128::from(low))
            }
            _ => None,
        }
    }

    /// The set whose cells `64 * i..64 * (i + 1)` are the bits of the `i`-th word.
    pub fn from_words(words: impl IntoIterator<Item = u64>) -> Self {
        let mut words = words.into_iter().fuse();
        let inline = std::array::from_fn(|_| words.next().unwrap_or(0));
        let mut set = Self {
            inline,
            spilled: words.collect(),
        };
        set.trim();
        set
    }

    /// The cells `64 * index..64 * (index + 1)` as bits.
    #[inline]
    pub fn word(&self, index: usize) -> u64 {
        self.stored_word(index).unwrap_or(0)
    }

    /// The number of members.
    #[inline]
    pub fn len(&self) -> usize {
        self.inline
            .iter()
            .chain(&self.spilled)
            .map(|word| word.count_ones() as usize)
            .sum()
    }

    /// Whether there is no member.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.inline == [0; INLINE_WORDS] && self.spilled.is_empty()
    }

    /// Whether `cell` is a member.
    #[inline]
    pub fn contains(&self, cell: usize) -> bool {
        self.word(cell / WORD_BITS) >> (cell % WORD_BITS) & 1 != 0
    }

    /// Adds `cell`, and says whether it was absent.
    #[inline]
    pub fn insert(&mut self, cell: usize) -> bool {
        let absent = !self.contains(cell);
        *self.word_mut(cell / WORD_BITS) |= 1 << (cell % WORD_BITS);
        absent
    }

    /// Removes `cell`, and says whether it was present.
    #[inline]
    pub fn remove(&mut self, cell: usize) -> bool {
        let present = self.contains(cell);
        if present {
            *self.word_mut(cell / WORD_BITS) &= !(1 << (cell % WORD_BITS));
            self.trim();
        }
        present
    }

    /// Whether the two sets have no member in common.
    #[inline]
    pub fn is_disjoint(&self, other: &Self) -> bool {
        self.word_pairs(other)
            .fold(0, |common, (a, b)| common | a & b)
            == 0
    }

    /// Whether every member is also in `other`.
    #[inline]
    pub fn is_subset(&self, other: &Self) -> bool {
        self.spilled.len() <= other.spilled.len()
            && self
                .word_pairs(other)
                .fold(0, |outside, (a, b)| outside | a & !b)
                == 0
    }

    /// The number of members in common.
    #[inline]
    pub fn intersection_len(&self, other: &Self) -> usize {
        self.word_pairs(other)
            .map(|(a, b)| (a & b).count_ones() as usize)
            .sum()
    }

    /// The least member.
    #[inline]
    pub fn first(&self) -> Option<usize> {
        self.iter().next()
    }

    /// The greatest member.
    pub fn last(&self) -> Option<usize> {
        let index = (0..INLINE_WORDS + self.spilled.len()).rfind(|&index| self.word(index) != 0)?;
        Some(index * WORD_BITS + self.word(index).ilog2() as usize)
    }

    /// The members in rising order.
    #[inline]
    pub fn iter(&self) -> Cells<'_> {
        Cells {
            set: self,
            index: 0,
            word: self.inline[0],
        }
    }

    #[inline]
    fn stored_word(&self, index: usize) -> Option<u64> {
        self.inline
            .get(index)
            .or_else(|| self.spilled.get(index - INLINE_WORDS))
            .copied()
    }

    #[inline]
    fn word_mut(&mut self, index: usize) -> &mut u64 {
        let Some(spilled) = index.checked_sub(INLINE_WORDS) else {
            return &mut self.inline[index];
        };
        if self.spilled.len() <= spilled {
            self.spilled.resize(spilled + 1, 0);
        }
        &mut self.spilled[spilled]
    }

    /// The words that both sets store, side by side.
    #[inline]
    fn word_pairs<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = (&'a u64, &'a u64)> {
        self.inline
            .iter()
            .zip(&other.inline)
            .chain(self.spilled.iter().zip(&other.spilled))
    }

    /// Applies `operation` to the words that both sets store.
    #[inline]
    fn combine(&mut self, other: &Self, operation: impl Fn(u64, u64) -> u64) {
        let inline = self.inline.iter_mut().zip(&other.inline);
        let spilled = self.spilled.iter_mut().zip(&other.spilled);
        inline
            .chain(spilled)
            .for_each(|(a, &b)| *a = operation(*a, b));
        self.trim();
    }

    #[inline]
    fn trim(&mut self) {
        while self.spilled.last() == Some(&0) {
            self.spilled.pop();
        }
    }
}

impl BitOrAssign<&CellSet> for CellSet {
    #[inline]
    fn bitor_assign(&mut self, other: &Self) {
        if self.spilled.len() < other.spilled.len() {
            self.spilled.resize(other.spilled.len(), 0);
        }
        self.combine(other, |a, b| a | b);
    }
}

impl BitAndAssign<&CellSet> for CellSet {
    #[inline]
    fn bitand_assign(&mut self, other: &Self) {
        self.spilled.truncate(other.spilled.len());
        self.combine(other, |a, b| a & b);
    }
}

impl SubAssign<&CellSet> for CellSet {
    #[inline]
    fn sub_assign(&mut self, other: &Self) {
        self.combine(other, |a, b| a & !b);
    }
}

/// Derives `set op &set` and `&set op &set` from the assigning form.
macro_rules! binary_operator {
    ($operator:ident, $method:ident, $assign:ident) => {
        impl $operator<&CellSet> for CellSet {
            type Output = CellSet;

            #[inline]
            fn $method(mut self, other: &CellSet) -> CellSet {
                self.$assign(other);
                self
            }
        }

        impl $operator<&CellSet> for &CellSet {
            type Output = CellSet;

            #[inline]
            fn $method(self, other: &CellSet) -> CellSet {
                self.clone().$method(other)
            }
        }
    };
}

binary_operator!(BitOr, bitor, bitor_assign);
binary_operator!(BitAnd, bitand, bitand_assign);
binary_operator!(Sub, sub, sub_assign);

impl Ord for CellSet {
    fn cmp(&self, other: &Self) -> Ordering {
        self.iter().cmp(other)
    }
}

impl PartialOrd for CellSet {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Debug for CellSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self).finish()
    }
}

impl Extend<usize> for CellSet {
    fn extend<I: IntoIterator<Item = usize>>(&mut self, cells: I) {
        for cell in cells {
            self.insert(cell);
        }
    }
}

impl FromIterator<usize> for CellSet {
    fn from_iter<I: IntoIterator<Item = usize>>(cells: I) -> Self {
        let mut set = Self::new();
        set.extend(cells);
        set
    }
}

impl<'a> IntoIterator for &'a CellSet {
    type Item = usize;
    type IntoIter = Cells<'a>;

    #[inline]
    fn into_iter(self) -> Cells<'a> {
        self.iter()
    }
}

/// The members of a [`CellSet`] in rising order.
#[derive(Clone, Debug)]
pub struct Cells<'a> {
    set: &'a CellSet,
    index: usize,
    word: u64,
}

impl Iterator for Cells<'_> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        while self.word == 0 {
            self.word = self.set.stored_word(self.index + 1)?;
            self.index += 1;
        }
        let bit = self.word.trailing_zeros() as usize;
        self.word &= self.word - 1;
        Some(self.index * WORD_BITS + bit)
    }
}

impl Serialize for CellSet {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.iter().collect::<Vec<_>>().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for CellSet {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let cells = Vec::<usize>::deserialize(deserializer)?;
        match cells.iter().find(|&&cell| cell > MAX_STORED_MEMBER) {
            Some(cell) => Err(de::Error::custom(format!("cell {cell} is out of range"))),
            None => Ok(cells.into_iter().collect()),
        }
    }
}
