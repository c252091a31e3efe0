//! Enumeration gives each puzzle once.

use std::ops::ControlFlow;

use mscp_bilevel::{Follower, Puzzles, Search, Settings, Status, Sudoku};
use mscp_core::{CellSet, Grid, Shape};
use rand::Rng;

use crate::cases::{Case, on_threads, random_techniques, seeds};

fn list(follower: &dyn Follower, settings: &Settings, clues: usize, kind: Puzzles) -> Vec<CellSet> {
    let mut found = Vec::new();
    let report = Search::new(follower, settings)
        .unwrap()
        .enumerate(clues, kind, |puzzle| {
            found.push(puzzle.clone());
            ControlFlow::Continue(())
        });
    assert_eq!(
        report.status,
        if found.is_empty() {
            Status::None
        } else {
            Status::Found
        }
    );
    found.sort();
    found
}

#[test]
fn the_lists_are_those_of_brute_force() {
    for (seed, mut rng) in seeds(150) {
        let case = Case::any(&mut rng);
        let is_minimal = |puzzle: &CellSet| {
            let needed = |orbit: &CellSet| {
                !orbit.is_subset(puzzle) || !case.puzzles.contains(&(puzzle - orbit))
            };
            case.free.iter().all(needed)
        };
        for kind in [Puzzles::All, Puzzles::Minimal] {
            let clues = (case.optimum().unwrap_or(3) + rng.random_range(0..4)).saturating_sub(1);
            let wanted = |puzzle: &&CellSet| {
                puzzle.len() == clues && (kind == Puzzles::All || is_minimal(puzzle))
            };
            let expected: Vec<_> = case.puzzles.iter().filter(wanted).cloned().collect();
            for settings in [&case.settings, &random_techniques(&case.settings, &mut rng)] {
                let follower = &*case.follower;
                let found = on_threads(seed, || list(follower, settings, clues, kind));
                assert_eq!(found, expected, "seed {seed}");
            }
        }
    }
}

#[test]
fn symmetry_and_kernel_do_not_change_the_list_of_a_symmetric_grid() {
    let shape = Shape::latin(5).unwrap();
    let sudoku = Sudoku::new(Grid::parse(&shape, "1234523451345124512351234").unwrap());
    let plain = list(&sudoku, &Settings::new().symmetry(false), 7, Puzzles::All);
    assert!(!plain.is_empty());
    for kernel in [true, false] {
        assert_eq!(
            list(&sudoku, &Settings::new().kernel(kernel), 7, Puzzles::All),
            plain
        );
    }
}

#[test]
fn the_visitor_can_end_the_enumeration() {
    let sudoku = Sudoku::new("1234341221434321".parse().unwrap());
    let mut visits = 0;
    let report = Search::new(&sudoku, &Settings::new())
        .unwrap()
        .enumerate(6, Puzzles::All, |_| {
            visits += 1;
            if visits == 3 {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
    assert_eq!((report.status, visits), (Status::Stopped, 3));
}

#[test]
fn no_puzzle_has_more_clues_than_cells() {
    let sudoku = Sudoku::new("1234341221434321".parse().unwrap());
    for kernel in [true, false] {
        let settings = Settings::new().kernel(kernel);
        assert_eq!(
            list(&sudoku, &settings, 16, Puzzles::All),
            [CellSet::full(16)]
        );
        assert_eq!(list(&sudoku, &settings, usize::MAX, Puzzles::All), []);
    }
}
