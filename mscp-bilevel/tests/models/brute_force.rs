//! The fewest clues by trying every set of them. Nothing here shares code with the solver.

use mscp_bilevel::{Follower, Separation, Settings, Status, Stop, solve};

/// Whether some set of `size` more clues hits all `sets`.
fn can_hit(sets: &[u64], chosen: u64, size: usize) -> bool {
    match sets.iter().find(|&&set| set & chosen == 0) {
        None => true,
        Some(set) => {
            let mut clues = (0..64).map(|clue| 1 << clue).filter(|clue| set & clue != 0);
            size > 0 && clues.any(|clue| can_hit(sets, chosen | clue, size - 1))
        }
    }
}

/// Checks the solver against `sets`, the clues that each other solution contradicts. Returns the
/// optimum, if there is one.
pub(crate) fn check(follower: &dyn Follower, mut sets: Vec<u64>, case: u64) -> Option<usize> {
    sets.sort_by_key(|set| set.count_ones());
    let optimum = (0..=follower.cells()).find(|&size| can_hit(&sets, 0, size));
    let strategies = [
        Separation::Lazy,
        Separation::Integer,
        Separation::Pool,
        Separation::Static,
    ];
    let settings = Settings::new()
        .separation(strategies[case as usize % 4])
        .kernel(!case.is_multiple_of(3));
    let report = solve(follower, &settings).unwrap();
    assert_eq!(report.clues(), optimum, "case {case}");
    assert_eq!(
        report.status,
        if optimum.is_some() {
            Status::Optimal
        } else {
            Status::None
        }
    );
    if let Some(puzzle) = report.puzzle {
        assert!(
            can_hit(&sets, puzzle.word(0), 0),
            "case {case}: the puzzle is not valid"
        );
    }
    optimum
}

/// Checks that the follower, asked for all its sets, gives just the minimal ones among `sets`.
pub(crate) fn check_generation(follower: &dyn Follower, mut sets: Vec<u64>) {
    sets.sort_by_key(|&set| (set.count_ones(), set));
    let mut minimal: Vec<u64> = Vec::new();
    for set in sets {
        if minimal.iter().all(|smaller| smaller & !set != 0) {
            minimal.push(set);
        }
    }
    let generated = follower.initial_sets(usize::MAX, &Stop::new());
    let mut generated: Vec<u64> = generated.iter().map(|set| set.word(0)).collect();
    generated.sort_by_key(|&set| (set.count_ones(), set));
    assert_eq!(generated, minimal);
}

/// The positions at which two lists differ.
pub(crate) fn difference<T: PartialEq>(a: &[T], b: &[T]) -> u64 {
    assert!(a.len() == b.len() && a.len() <= 64);
    (0..a.len())
        .filter(|&at| a[at] != b[at])
        .map(|at| 1 << at)
        .sum()
}
