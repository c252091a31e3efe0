//! Rows of a few words, stored column by column, so that eight rows load as one vector a column.
//!
//! The searches keep their nodes this way. A step reads eight nodes, decides for all at once, and
//! appends the ones that go on, with no branch that depends on a single node.

use super::vectors::{Vectors, WORDS, Words};

/// A list of rows of `N` words.
pub(super) struct Rows<const N: usize> {
    /// Equally long, and at least a vector longer than the list.
    columns: [Vec<u64>; N],
    len: usize,
}

impl<const N: usize> Default for Rows<N> {
    fn default() -> Self {
        Self {
            columns: std::array::from_fn(|_| vec![0; 2 * WORDS]),
            len: 0,
        }
    }
}

impl<const N: usize> Rows<N> {
    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub(super) fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }

    #[inline(always)]
    pub(super) fn column(&self, column: usize) -> &[u64] {
        &self.columns[column][..self.len]
    }

    /// The eight rows from `start`, which is at most a vector beyond the end, and which of them exist.
    #[inline(always)]
    pub(super) fn load<V: Vectors>(&self, vectors: V, start: usize) -> ([Words<V>; N], u8) {
        let mut words = [vectors.splat(0); N];
        for (words, column) in words.iter_mut().zip(&self.columns) {
            *words = vectors.load(column[start..].first_chunk().expect("a vector's room"));
        }
        (
            words,
            !(u32::MAX << self.len.saturating_sub(start).min(WORDS)) as u8,
        )
    }

    /// A way to add up to `most` rows.
    #[inline(always)]
    pub(super) fn append(&mut self, most: usize) -> Appender<'_, N> {
        let needed = self.len + most + 2 * WORDS;
        if self.columns[0].len() < needed {
            self.grow(2 * needed);
        }
        let columns = self.columns.each_mut().map(
            #[inline(always)]
            |column| &mut column[..needed],
        );
        Appender {
            columns,
            len: self.len,
            final_len: &mut self.len,
        }
    }

    #[cold]
    fn grow(&mut self, words: usize) {
        self.columns
            .iter_mut()
            .for_each(|column| column.resize(words, 0));
    }
}

/// Adds rows, with the length in a register until it is dropped.
pub(super) struct Appender<'a, const N: usize> {
    columns: [&'a mut [u64]; N],
    len: usize,
    final_len: &'a mut usize,
}

impl<const N: usize> Appender<'_, N> {
    #[inline(always)]
    pub(super) fn push(&mut self, row: [u64; N]) {
        for (column, word) in self.columns.iter_mut().zip(row) {
            column[self.len] = word;
        }
        self.len += 1;
    }

    /// Adds the `chosen` ones of eight rows.
    #[inline(always)]
    pub(super) fn push_chosen<V: Vectors>(&mut self, rows: [Words<V>; N], chosen: u8) {
        for (column, words) in self.columns.iter_mut().zip(&rows) {
            words.pack(chosen, column, self.len);
        }
        self.len += chosen.count_ones() as usize;
    }
}

impl<const N: usize> Drop for Appender<'_, N> {
    #[inline(always)]
    fn drop(&mut self) {
        *self.final_len = self.len;
    }
}
