//! The ways to allot clues to disjoint regions, less those that are refuted.
//!
//! A refutation says that no puzzle has at most so many clues in each of some regions. Every puzzle
//! therefore has at least as many clues as the least allotment that escapes all refutations.

/// A number of clues for each region.
pub(super) type Allotment = Vec<usize>;

pub(super) struct Allotments {
    /// The number of cells in each region.
    sizes: Vec<usize>,
    /// The allotments that escape all refutations, but not with a clue less anywhere.
    minimal: Vec<Allotment>,
}

impl Allotments {
    pub(super) fn new(sizes: Vec<usize>) -> Self {
        Self {
            minimal: vec![vec![0; sizes.len()]],
            sizes,
        }
    }

    /// An allotment with the fewest clues. Of those it is the most even, whose refutation tends
    /// to cover the most others. `None` if there is no puzzle at all.
    pub(super) fn least(&self) -> Option<&Allotment> {
        let sums =
            |counts: &&Allotment| (total(counts), counts.iter().map(|c| c * c).sum::<usize>());
        self.minimal.iter().min_by_key(sums)
    }

    /// The number of allotments that must be kept track of.
    pub(super) fn len(&self) -> usize {
        self.minimal.len()
    }

    /// Records that no puzzle stays within `limits` in all of the `regions` at once.
    pub(super) fn refute(&mut self, regions: &[usize], limits: &[usize]) {
        let is_refuted = |counts: &mut Allotment| regions.iter().all(|&r| counts[r] <= limits[r]);
        let refuted: Vec<_> = self.minimal.extract_if(.., is_refuted).collect();
        let mut raised = Vec::new();
        for &region in regions
            .iter()
            .filter(|&&region| limits[region] < self.sizes[region])
        {
            for mut counts in refuted.iter().cloned() {
                counts[region] = limits[region] + 1;
                raised.push(counts);
            }
        }
        raised.sort_by_key(|counts| total(counts));
        for counts in raised {
            let is_below = |other: &Allotment| other.iter().zip(&counts).all(|(a, b)| a <= b);
            if !self.minimal.iter().any(is_below) {
                self.minimal.push(counts);
            }
        }
    }
}

pub(super) fn total(counts: &[usize]) -> usize {
    counts.iter().sum()
}
