//! Cold solves of random models: every answer proves itself, and all methods agree.

use mscp_lp::{BasisStatus, Model, Solver, Status};
use rand::Rng;

use crate::generate::{METHODS, Shape, assert_same_answer, cases, is_close, solve, solve_by};

fn assert_methods_agree(shape: Shape, count: u64) {
    for (seed, mut random) in cases(count) {
        let model = shape.model(&mut random);
        let solutions = METHODS.map(|method| solve_by(&model, method));
        for solution in &solutions {
            assert_eq!(model.check(solution), Ok(()), "seed {seed}");
            assert!(
                !shape.is_feasible || solution.status != Status::Infeasible,
                "seed {seed}"
            );
            assert_same_answer(solution, &solutions[0], seed);
        }
    }
}

#[test]
fn degenerate_models_with_empty_rows_and_columns() {
    assert_methods_agree(Shape::SMALL, 2000);
    assert_methods_agree(
        Shape {
            row_length: 1.5,
            ..Shape::SMALL
        },
        2000,
    );
}

#[test]
fn models_that_may_be_infeasible() {
    assert_methods_agree(
        Shape {
            is_feasible: false,
            ..Shape::SMALL
        },
        2000,
    );
    assert_methods_agree(
        Shape {
            is_feasible: false,
            ..Shape::LARGE
        },
        30,
    );
}

#[test]
fn models_large_enough_for_the_sparse_factor() {
    assert_methods_agree(Shape::LARGE, 40);
    assert_methods_agree(
        Shape {
            decades: 1.0,
            ..Shape::LARGE
        },
        20,
    );
    assert_methods_agree(
        Shape {
            row_length: 40.0,
            ..Shape::LARGE
        },
        6,
    );
}

#[test]
fn bounds_of_a_billion() {
    assert_methods_agree(
        Shape {
            wide_bound: 1e9,
            ..Shape::SMALL
        },
        2000,
    );
    assert_methods_agree(
        Shape {
            wide_bound: 1e9,
            ..Shape::LARGE
        },
        20,
    );
}

/// Such models can be too ill-conditioned for any answer to pass, but the solver must say so.
#[test]
fn coefficients_over_twelve_decades() {
    let (mut solves, mut inaccurate) = (0, 0);
    for (seed, mut random) in cases(3000) {
        let wide_bound = if seed % 2 == 0 { 10.0 } else { 1e9 };
        let model = Shape {
            decades: 6.0,
            wide_bound,
            ..Shape::SMALL
        }
        .model(&mut random);
        for solution in METHODS.map(|method| solve_by(&model, method)) {
            solves += 1;
            if solution.status == Status::Inaccurate {
                inaccurate += 1;
            } else {
                assert_eq!(model.check(&solution), Ok(()), "seed {seed}");
                assert_ne!(solution.status, Status::Infeasible, "seed {seed}");
            }
        }
    }
    println!("{inaccurate} of {solves} solves were inaccurate");
    assert!(inaccurate * 1000 <= solves);
}

/// With room around a feasible point, the answer no longer hangs on the last bit of the data.
#[test]
fn coefficients_over_twelve_decades_with_an_interior() {
    let (mut solves, mut answered) = (0, 0);
    for (seed, mut random) in cases(2000) {
        let mut model = Shape {
            decades: 6.0,
            ..Shape::SMALL
        }
        .model(&mut random);
        for (index, row) in model.rows().to_vec().into_iter().enumerate() {
            let room = 1e-3 * row.entries.iter().map(|entry| entry.1.abs()).sum::<f64>();
            let bounds = row.bounds.lower - room..=row.bounds.upper + room;
            model
                .set_row_bounds(mscp_lp::Row::new(index), bounds)
                .unwrap();
        }
        let solutions = METHODS.map(|method| solve_by(&model, method));
        let answers: Vec<_> = solutions
            .iter()
            .filter(|s| s.status != Status::Inaccurate)
            .collect();
        for solution in &answers {
            assert_same_answer(solution, answers[0], seed);
        }
        solves += solutions.len();
        answered += answers.len();
    }
    assert!((solves - answered) * 1000 <= solves);
}

#[test]
fn presolve_gives_back_an_optimal_basis_and_the_duals() {
    for (seed, mut random) in cases(2000) {
        let model = Shape {
            row_length: 2.0,
            max_rows: 25,
            max_columns: 25,
            ..Shape::SMALL
        }
        .model(&mut random);
        let mut solver = Solver::new(model.clone());
        if solver.solve() != Status::Optimal {
            continue;
        }
        let basis = solver.basis().unwrap();
        let statuses = basis.columns.iter().chain(&basis.rows);
        assert_eq!(
            statuses
                .filter(|&&status| status == BasisStatus::Basic)
                .count(),
            model.rows().len()
        );
        let mut again = Solver::new(model);
        again.set_basis(&basis).unwrap();
        again.settings_mut().iteration_limit = Some(0);
        again.solve();
        assert_same_answer(again.solution(), solver.solution(), seed);
    }
}

#[test]
fn safe_bounds_are_valid_and_tight() {
    let is_boxed = |model: &Model| {
        model
            .columns()
            .iter()
            .all(|c| (c.bounds.upper - c.bounds.lower).is_finite())
    };
    for (seed, mut random) in cases(2000) {
        let shape = Shape {
            is_feasible: false,
            ..Shape::SMALL
        };
        let mut model = shape.model(&mut random);
        model.set_sense(mscp_lp::Sense::Minimize);
        let solution = solve(&model);
        let junk: Vec<f64> = model
            .rows()
            .iter()
            .map(|_| shape.number(&mut random))
            .collect();
        match solution.status {
            Status::Optimal => {
                let bound = model.dual_bound(&solution.duals);
                assert!(
                    bound.max(model.dual_bound(&junk)) <= solution.objective + 1e-12,
                    "seed {seed}"
                );
                assert!(
                    !is_boxed(&model) || is_close(bound, solution.objective),
                    "seed {seed}"
                );
                assert!(!model.is_refuted_by(&junk), "seed {seed}");
            }
            Status::Infeasible => {
                assert!(!is_boxed(&model) || model.is_refuted_by(&solution.farkas_ray))
            }
            _ => assert_eq!(model.dual_bound(&junk), f64::NEG_INFINITY, "seed {seed}"),
        }
    }
}

/// A continuous knapsack is one long run of bound flips, and the greedy answer is exact.
#[test]
fn a_long_step_passes_the_right_breakpoints() {
    for (seed, mut random) in cases(20) {
        let mut items: Vec<(f64, f64)> = (0..2000)
            .map(|_| (random.random(), 0.1 + random.random::<f64>()))
            .collect();
        let mut need = random.random_range(1.0..1000.0);
        let mut model = Model::new();
        let entries: Vec<_> = items
            .iter()
            .map(|&(cost, size)| (model.add_column(cost, 0.0..=1.0).unwrap(), size))
            .collect();
        model.add_row(need.., entries).unwrap();
        items.sort_by(|a, b| (a.0 / a.1).total_cmp(&(b.0 / b.1)));
        let mut greedy = 0.0;
        for (cost, size) in items {
            let share = (need / size).clamp(0.0, 1.0);
            (greedy, need) = (greedy + share * cost, need - size);
        }
        let solution = solve(&model);
        assert!(
            is_close(solution.objective, greedy) && solution.iterations <= 3,
            "seed {seed}"
        );
    }
}

/// Large and very sparse, so that the solves jump by marks and the pricing remembers blocks.
#[test]
fn hyper_sparse_models() {
    assert_methods_agree(
        Shape {
            max_rows: 2500,
            max_columns: 2500,
            row_length: 2.0,
            ..Shape::SMALL
        },
        6,
    );
}
