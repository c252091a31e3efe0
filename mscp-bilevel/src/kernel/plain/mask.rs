//! Sets of a node's free cells in one or two machine words.

use std::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, Not};

/// A set of free cells, by their local numbers.
pub(super) trait Mask:
    Copy
    + Eq
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + Not<Output = Self>
    + BitAndAssign
    + BitOrAssign
{
    const EMPTY: Self;

    fn single(cell: usize) -> Self;

    fn len(self) -> usize;

    /// Removes and returns the least member.
    fn pop(&mut self) -> Option<usize>;

    #[inline(always)]
    fn is_empty(self) -> bool {
        self == Self::EMPTY
    }

    #[inline(always)]
    fn meets(self, other: Self) -> bool {
        !(self & other).is_empty()
    }

    #[inline(always)]
    fn members(mut self) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || self.pop())
    }

    fn of(cells: impl IntoIterator<Item = usize>) -> Self {
        cells
            .into_iter()
            .fold(Self::EMPTY, |mask, cell| mask | Self::single(cell))
    }
}

macro_rules! mask {
    ($word:ty) => {
        impl Mask for $word {
            const EMPTY: Self = 0;

            #[inline(always)]
            fn single(cell: usize) -> Self {
                1 << cell
            }

            #[inline(always)]
            fn len(self) -> usize {
                self.count_ones() as usize
            }

            #[inline(always)]
            fn pop(&mut self) -> Option<usize> {
                let before = *self;
                *self &= before.wrapping_sub(1);
                (before != 0).then(|| before.trailing_zeros() as usize)
            }
        }
    };
}

mask!(u64);
mask!(u128);
