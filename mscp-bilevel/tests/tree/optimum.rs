//! The optimum, under every technique and constraint.

use mscp_bilevel::{Error, Pattern, Reason, Search, Settings, Status, Sudoku, solve};
use mscp_core::{CellSet, Grid, Shape, Transformation};
use rand::Rng;
use rand::seq::SliceRandom;

use crate::cases::{Case, Family, STRATEGIES, is_valid, on_threads, random_techniques, seeds};

fn family(cells: usize, sets: &[&[usize]]) -> Family {
    let sets = sets
        .iter()
        .map(|set| set.iter().copied().collect())
        .collect();
    Family {
        cells,
        sets,
        symmetries: Vec::new(),
    }
}

#[test]
fn every_technique_gives_the_optimum_of_brute_force() {
    for (seed, mut rng) in seeds(150) {
        let case = Case::any(&mut rng);
        let without_kernel = STRATEGIES.map(|strategy| {
            random_techniques(&case.settings, &mut rng)
                .kernel(false)
                .separation(strategy)
        });
        for settings in without_kernel.iter().chain([&case.settings]) {
            let follower = &*case.follower;
            case.check_answer(
                &on_threads(seed, || solve(follower, settings).unwrap()),
                seed,
            );
        }
    }
}

#[test]
fn a_clue_limit_is_met_just_when_brute_force_meets_it() {
    for (seed, mut rng) in seeds(100) {
        let case = Case::any(&mut rng);
        let Some(optimum) = case.optimum() else {
            continue;
        };
        for limit in [optimum.saturating_sub(1), optimum, optimum + 2, usize::MAX] {
            let settings = random_techniques(&case.settings, &mut rng).max_clues(limit);
            let report = solve(&*case.follower, &settings).unwrap();
            case.check_bounds(&report, seed);
            if limit < optimum {
                assert_eq!(report.status, Status::None, "seed {seed}");
                assert_eq!(
                    (report.lower_bound, report.reason),
                    (optimum, Some(Reason::TooFewClues))
                );
            } else {
                assert_eq!(report.status, Status::Found, "seed {seed}");
                assert!(report.clues().unwrap() <= limit, "seed {seed}");
            }
        }
    }
}

/// Whether `budget` more clues hit all the sets.
fn can_hit(sets: &[CellSet], clues: &CellSet, budget: usize) -> bool {
    let missed = sets
        .iter()
        .filter(|set| set.is_disjoint(clues))
        .min_by_key(|set| set.len());
    missed.is_none_or(|set| {
        budget > 0
            && set
                .iter()
                .any(|cell| can_hit(sets, &(clues | &CellSet::from_iter([cell])), budget - 1))
    })
}

#[test]
fn problems_of_one_two_and_many_words_match_a_plain_recursion() {
    for (seed, mut rng) in seeds(12) {
        let cells = [60, 100, 140, 300][seed as usize % 4];
        // Sets so large that few clues hit them all, and more than the kernel indexes at once.
        let planted: CellSet = (0..4).map(|_| rng.random_range(0..cells)).collect();
        let random_set = |_| {
            (0..rng.random_range(6..30))
                .map(|_| rng.random_range(0..cells))
                .collect()
        };
        let sets = (0..4000)
            .map(random_set)
            .filter(|set| !planted.is_disjoint(set))
            .collect();
        let family = Family {
            cells,
            sets,
            symmetries: Vec::new(),
        };
        let optimum = (0..).find(|&budget| can_hit(&family.sets, &CellSet::new(), budget));
        for kernel in [true, false] {
            let settings = Settings::new()
                .kernel(kernel)
                .local_search(false)
                .initial_cuts(1000);
            assert_eq!(
                solve(&family, &settings).unwrap().clues(),
                optimum,
                "seed {seed}"
            );
        }
    }
}

#[test]
fn kernel_on_and_off_agree_on_constrained_9x9_grids() {
    for (seed, mut rng) in seeds(10) {
        let sudoku = Sudoku::new(Grid::random(&Shape::classic(), seed).unwrap());
        let mut cells: Vec<_> = (0..81).collect();
        cells.shuffle(&mut rng);
        let settings = Settings::new()
            .require(cells[..16].iter().copied().collect())
            .forbid(cells[16..30].iter().copied().collect());
        let settings = if seed % 2 == 0 {
            settings
        } else {
            Settings::new()
                .require(cells[..7].iter().copied().collect())
                .pattern(Pattern::Rotate180)
        };
        let [on, off] =
            [true, false].map(|kernel| solve(&sudoku, &settings.clone().kernel(kernel)).unwrap());
        assert_ne!(on.status, Status::Stopped);
        assert_eq!(
            (on.status, on.clues()),
            (off.status, off.clues()),
            "seed {seed}"
        );
    }
}

#[test]
fn a_transformation_keeps_the_optimum() {
    let shape = Shape::standard(6).unwrap();
    for (seed, _) in seeds(6) {
        let grid = Grid::random(&shape, seed).unwrap();
        let image = Transformation::random(&shape, seed).apply(&grid).unwrap();
        let [a, b] = [grid, image].map(|grid| solve(&Sudoku::new(grid), &Settings::new()).unwrap());
        assert_eq!((a.status, a.clues()), (Status::Optimal, b.clues()));
    }
}

#[test]
fn symmetry_keeps_the_optimum_of_a_cyclic_square_and_saves_nodes() {
    let shape = Shape::latin(5).unwrap();
    let sudoku = Sudoku::new(Grid::parse(&shape, "1234523451345124512351234").unwrap());
    let settings = Settings::new()
        .kernel(false)
        .local_search(false)
        .rank_inequalities(false)
        .max_clues(5);
    let [on, off] = [true, false].map(|on| solve(&sudoku, &settings.clone().symmetry(on)).unwrap());
    assert_eq!((on.status, off.status), (Status::None, Status::None));
    assert!(on.counters.nodes <= off.counters.nodes);
}

#[test]
fn cuts_are_separated_below_the_root() {
    let sudoku = Sudoku::new(Grid::random(&Shape::standard(6).unwrap(), 1).unwrap());
    let report = solve(&sudoku, &Settings::new().kernel(false)).unwrap();
    assert!(report.counters.cuts_below_root > 0 && report.counters.lp_iterations > 0);
    assert_eq!(report.counters.kernel_nodes, 0);
}

#[test]
fn an_impossible_request_comes_with_its_reason() {
    let family = family(4, &[&[0, 1], &[2, 3]]);
    let cells = |cells: &[usize]| cells.iter().copied().collect::<CellSet>();
    let reason = |settings| solve(&family, &settings).unwrap().reason;
    let forbid = |set| Settings::new().forbid(cells(set));
    assert_eq!(
        reason(forbid(&[2, 3])),
        Some(Reason::Forbidden(cells(&[2, 3])))
    );
    assert_eq!(
        reason(forbid(&[2]).pattern(Pattern::Mirror)),
        Some(Reason::Forbidden(cells(&[2, 3])))
    );
    let clash = forbid(&[0])
        .require(cells(&[1, 3]))
        .pattern(Pattern::Rotate180);
    assert_eq!(reason(clash), Some(Reason::Conflict(cells(&[3]))));
    assert_eq!(
        reason(Settings::new().require(cells(&[0, 1, 2])).max_clues(2)),
        Some(Reason::TooFewClues)
    );
}

#[test]
fn degenerate_problems_are_answered() {
    for kernel in [true, false] {
        let settings = Settings::new().kernel(kernel);
        for cells in [0, 3] {
            let report = solve(&family(cells, &[]), &settings).unwrap();
            assert_eq!((report.status, report.clues()), (Status::Optimal, Some(0)));
            let report = solve(&family(cells, &[&[]]), &settings).unwrap();
            assert_eq!(report.reason, Some(Reason::Forbidden(CellSet::new())));
        }
    }
}

#[test]
fn bad_settings_are_refused() {
    let family = family(5, &[]);
    let outside = Settings::new().forbid(CellSet::from_iter([5]));
    assert_eq!(
        solve(&family, &outside),
        Err(Error::CellOutOfRange { cell: 5, cells: 5 })
    );
    assert_eq!(
        solve(&family, &Settings::new().pattern(Pattern::Mirror)),
        Err(Error::NotSquare(5))
    );
}

#[test]
fn an_assumed_bound_is_used_and_recorded() {
    let family = family(4, &[&[0, 1], &[2, 3]]);
    let report = solve(&family, &Settings::new().assume_lower_bound(2).max_clues(1)).unwrap();
    assert_eq!(
        (report.status, report.assumed_lower_bound),
        (Status::None, Some(2))
    );
    assert_eq!(report.counters.nodes, 0);
}

#[test]
fn a_known_puzzle_counts_only_if_valid_and_allowed() {
    let family = family(4, &[&[0, 1], &[2, 3]]);
    let settings = Settings::new().forbid(CellSet::from_iter([0])).max_clues(3);
    for (known, taken) in [
        (vec![1, 3], true),
        (vec![1], false),
        (vec![0, 2], false),
        (vec![1, 9], false),
    ] {
        let known = CellSet::from_iter(known);
        let search = Search::new(&family, &settings).unwrap();
        let puzzle = search.known_puzzle(known.clone()).solve().puzzle.unwrap();
        assert!(is_valid(&family, &puzzle));
        assert_eq!(puzzle == known, taken);
    }
}
