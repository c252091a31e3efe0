//! Triangular solves, in a dense and a hyper-sparse form.
//!
//! The factors are indexed in pivot order, so a solve is one sweep up or down the slots. With
//! `SPARSE` a bit marks each slot that was touched and the sweep jumps from bit to bit. That gives
//! the topological order without a depth-first search, at 64 empty slots a step.

use crate::sparse::{Entry, Lists, NOISE, scatter};

/// The vector being solved for. It is all zero between solves.
#[derive(Clone, Debug, Default)]
pub(super) struct Sweep {
    pub(super) values: Vec<f64>,
    marks: Vec<u64>,
}

impl Sweep {
    pub(super) fn resize(&mut self, len: usize) {
        self.values.resize(len, 0.0);
        self.marks.resize(len.div_ceil(64), 0);
    }

    #[inline]
    pub(super) fn set<const SPARSE: bool>(&mut self, slot: usize, value: f64) {
        self.values[slot] = value;
        if SPARSE {
            self.marks[slot / 64] |= 1 << (slot % 64);
        }
    }

    #[inline]
    pub(super) fn add<const SPARSE: bool>(&mut self, factor: f64, entries: &[Entry]) {
        if SPARSE {
            let (values, marks) = (&mut self.values[..], &mut self.marks[..]);
            for entry in entries {
                let slot = entry.index();
                values[slot] += factor * entry.value();
                marks[slot / 64] |= 1 << (slot % 64);
            }
        } else {
            scatter(&mut self.values, factor, entries);
        }
    }

    /// Solves with a lower triangle from slot `first` on, and keeps the result. `settle` turns
    /// what has gathered in a slot into its final value.
    #[inline]
    pub(super) fn ascend<const SPARSE: bool>(
        &mut self,
        triangle: &Lists<Entry>,
        first: usize,
        mut settle: impl FnMut(usize, f64) -> f64,
    ) {
        let mut step = |sweep: &mut Self, slot: usize| {
            let gathered = std::mem::take(&mut sweep.values[slot]);
            if gathered.abs() > NOISE {
                let value = settle(slot, gathered);
                if value != 0.0 {
                    sweep.values[slot] = value;
                    sweep.add::<SPARSE>(-value, &triangle[slot]);
                }
            }
        };
        if !SPARSE {
            return (first..triangle.len()).for_each(|slot| step(self, slot));
        }
        let mut ahead = u64::MAX << (first % 64);
        for word in first / 64..triangle.len().div_ceil(64) {
            while self.marks[word] & ahead != 0 {
                let bit = (self.marks[word] & ahead).trailing_zeros();
                ahead = (u64::MAX - 1) << bit;
                step(self, word * 64 + bit as usize);
            }
            ahead = u64::MAX;
        }
    }

    /// Solves with an upper triangle. Only `settle` sees the result, and the vector ends as zero.
    #[inline]
    pub(super) fn descend<const SPARSE: bool>(
        &mut self,
        triangle: &Lists<Entry>,
        mut settle: impl FnMut(usize, f64) -> f64,
    ) {
        let mut step = |sweep: &mut Self, slot: usize| {
            let gathered = std::mem::take(&mut sweep.values[slot]);
            if gathered.abs() > NOISE {
                let value = settle(slot, gathered);
                if value != 0.0 {
                    sweep.add::<SPARSE>(-value, &triangle[slot]);
                }
            }
        };
        if !SPARSE {
            return (0..triangle.len()).rev().for_each(|slot| step(self, slot));
        }
        for word in (0..self.marks.len()).rev() {
            while let Some(bit) = self.marks[word].checked_ilog2() {
                self.marks[word] ^= 1 << bit;
                step(self, word * 64 + bit as usize);
            }
        }
    }

    /// Lists the nonzeros in `entries`.
    pub(super) fn gather<const SPARSE: bool>(&self, entries: &mut Vec<Entry>) {
        entries.clear();
        let entry = |slot: usize| Entry::new(slot, self.values[slot]);
        if SPARSE {
            for (word, mut marks) in self.marks.iter().copied().enumerate() {
                while marks != 0 {
                    entries.push(entry(word * 64 + marks.trailing_zeros() as usize));
                    marks &= marks - 1;
                }
            }
            entries.retain(|entry| entry.value().abs() > NOISE);
        } else {
            entries.resize(self.values.len(), Entry::default());
            let mut count = 0;
            for (slot, value) in self.values.iter().enumerate() {
                entries[count] = entry(slot);
                count += usize::from(value.abs() > NOISE);
            }
            entries.truncate(count);
        }
    }
}
