//! Small sets held in one word.

/// The positions of the ones in `mask`, lowest first.
#[inline]
pub(crate) fn ones(mut mask: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let position = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        position
    })
}

/// Whether `mask` has no more than one one.
#[inline]
pub(crate) fn at_most_one(mask: u32) -> bool {
    mask & mask.wrapping_sub(1) == 0
}

/// The mask of the positions `0..count`, for a `count` below 32.
#[inline]
pub(crate) fn first_ones(count: usize) -> u32 {
    (1 << count) - 1
}
