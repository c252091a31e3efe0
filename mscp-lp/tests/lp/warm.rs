//! Warm solves after random edits give what a cold solve of the edited model gives.

use mscp_lp::{Basis, BasisStatus, Column, Model, Row, Solver, Status};
use rand::Rng;
use rand::seq::{IndexedRandom, index};

use crate::generate::{Random, Shape, assert_same_answer, cases, solve};

fn edit(solver: &mut Solver, shape: Shape, random: &mut Random) {
    let (height, width) = (solver.model().rows().len(), solver.model().columns().len());
    let column = Column::new(random.random_range(0..width.max(1)));
    let row = Row::new(random.random_range(0..height.max(1)));
    let bounds = shape.bounds_around(f64::from(random.random_range(-1..=1)), random);
    match random.random_range(0..8) {
        0 => {
            _ = solver
                .add_row(bounds, shape.entries(width, random))
                .unwrap()
        }
        1 => {
            let entries = shape.entries(height, random).into_iter();
            let entries = entries.map(|(place, value)| (Row::new(place.index()), value));
            solver
                .add_column(shape.number(random), bounds, entries)
                .unwrap();
        }
        2 => solver.retain_rows(|_| random.random_bool(0.85)),
        3 if width > 0 => solver.set_column_bounds(column, bounds).unwrap(),
        4 if width > 0 => solver.set_cost(column, shape.number(random)).unwrap(),
        5 if height > 0 => solver.set_row_bounds(row, bounds).unwrap(),
        6 if random.random_bool(0.3) => {
            let all = [
                BasisStatus::Basic,
                BasisStatus::Basic,
                BasisStatus::AtLower,
                BasisStatus::AtUpper,
                BasisStatus::Free,
            ];
            let mut statuses = |count| (0..count).map(|_| *all.choose(random).unwrap()).collect();
            solver
                .set_basis(&Basis::new(statuses(width), statuses(height)))
                .unwrap();
        }
        _ => *solver = solver.clone(),
    }
}

fn assert_warm_matches_cold(shape: Shape, count: u64) {
    for (seed, mut random) in cases(count) {
        let mut solver = Solver::new(shape.model(&mut random));
        for _ in 0..12 {
            solver.solve();
            assert_eq!(
                solver.model().check(solver.solution()),
                Ok(()),
                "seed {seed}"
            );
            assert_same_answer(solver.solution(), &solve(solver.model()), seed);
            for _ in 0..random.random_range(1..4) {
                edit(&mut solver, shape, &mut random);
            }
        }
    }
}

#[test]
fn small_models_under_every_edit() {
    assert_warm_matches_cold(Shape::SMALL, 1000);
}

#[test]
fn large_models_under_every_edit() {
    assert_warm_matches_cold(Shape::LARGE, 15);
}

/// Adds covering rows, drops slack ones and fixes columns, as a branch-and-cut does.
fn run_covering_search(width: usize, nodes: usize, seed: u64, random: &mut Random) {
    let mut model = Model::new();
    for _ in 0..width {
        model.add_column(1.0, 0.0..=1.0).unwrap();
    }
    let mut solver = Solver::new(model);
    for _ in 0..nodes {
        for _ in 0..width / 3 {
            let size = random.random_range(4..14);
            let cells = index::sample(random, width, size).into_iter();
            solver
                .add_row(1.0.., cells.map(|cell| (Column::new(cell), 1.0)))
                .unwrap();
        }
        for column in (0..width).map(Column::new) {
            let choices = [(0.0..=1.0, 30), (0.0..=0.0, 4), (1.0..=1.0, 1)];
            let (bounds, _) = choices.choose_weighted(random, |choice| choice.1).unwrap();
            solver.set_column_bounds(column, bounds.clone()).unwrap();
        }
        let cold = solve(solver.model());
        let limit = cold.objective + random.random_range(-1.0..1.0);
        solver.settings_mut().objective_limit = Some(limit);
        if solver.solve() == Status::ObjectiveLimit {
            let bound = solver.model().dual_bound(&solver.solution().duals);
            assert!(bound > limit, "seed {seed}");
            assert!(
                cold.status == Status::Infeasible || bound <= cold.objective,
                "seed {seed}"
            );
        } else {
            assert_same_answer(solver.solution(), &cold, seed);
        }
        let rows = solver.basis().unwrap().rows;
        solver
            .retain_rows(|row| rows[row.index()] != BasisStatus::Basic || random.random_bool(0.8));
    }
}

#[test]
fn covering_searches_with_a_cut_off() {
    for (seed, mut random) in cases(4) {
        run_covering_search(81, 80, seed, &mut random);
        run_covering_search(256, 12, seed, &mut random);
    }
}
