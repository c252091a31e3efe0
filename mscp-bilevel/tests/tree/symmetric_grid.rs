//! The band kernel under orbital branching, snapshots and splits, on the most symmetric 9x9 grid.

use std::ops::ControlFlow;

use mscp_bilevel::{Puzzles, Search, Settings, Status, Sudoku};
use mscp_core::CellSet;

/// It has 648 automorphisms.
const GRID: &str =
    "123456789456789123789123456231564897564897231897231564312645978645978312978312645";

/// Two cells that some automorphisms keep, and few enough to leave the grid to the band kernel.
fn constrained() -> (Sudoku, Settings) {
    let settings = Settings::new()
        .require(CellSet::from_iter([0, 40]))
        .local_search(false);
    (Sudoku::new(GRID.parse().unwrap()), settings)
}

#[test]
fn symmetry_does_not_change_the_list() {
    let (sudoku, settings) = constrained();
    let [on, off] = [true, false].map(|symmetry| {
        let mut found = Vec::new();
        let search = Search::new(&sudoku, &settings.clone().symmetry(symmetry)).unwrap();
        let report = search.enumerate(20, Puzzles::All, |puzzle| {
            found.push(puzzle.clone());
            ControlFlow::Continue(())
        });
        assert_eq!(report.status, Status::Found);
        found.sort();
        found
    });
    assert_eq!(on, off);
}

#[test]
fn parts_that_are_stopped_and_resumed_give_the_same_optimum() {
    let (sudoku, settings) = constrained();
    let search = |settings: &Settings| Search::new(&sudoku, settings).unwrap();
    let whole = search(&settings).solve();
    let brief = settings.clone().node_limit(1000);
    // One clue more than the optimum leaves the parts a puzzle to find.
    let mut known = whole.puzzle.clone().unwrap();
    known.insert((0..81).find(|&cell| !known.contains(cell)).unwrap());
    let mut parts = search(&settings.clone().node_limit(1))
        .known_puzzle(known)
        .split(2)
        .parts;
    for part in &mut parts {
        while !part.is_finished() {
            *part = search(&brief).resume(part).unwrap().solve_with_snapshot().1;
        }
    }
    let merged = search(&settings).merge(&parts).unwrap();
    assert_eq!(
        (merged.status, merged.clues()),
        (Status::Optimal, whole.clues())
    );
}
