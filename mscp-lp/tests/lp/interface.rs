//! Building models, limits, and refusing bad edits.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use mscp_lp::sprs::CsMat;
use mscp_lp::{
    Basis, BasisStatus, Bounds, Column, Model, ModelError, Row, Sense, Settings, Solver, Status,
};

use crate::generate::{Shape, assert_same_answer, cases, is_close, solve};

/// Maximise `3 x + 5 y` with `x <= 4`, `2 y <= 12` and `3 x + 2 y <= 18`.
fn textbook() -> Model {
    let matrix = CsMat::new_csc(
        (3, 2),
        vec![0, 2, 4],
        vec![0, 2, 1, 2],
        vec![1.0, 3.0, 2.0, 2.0],
    );
    let rows = [4.0, 12.0, 18.0].map(|limit| Bounds::from(..=limit));
    let mut model =
        Model::from_matrix(matrix.view(), &[3.0, 5.0], &[Bounds::from(0.0..); 2], &rows).unwrap();
    assert_eq!(model.matrix(), matrix.to_csr());
    model.set_sense(Sense::Maximize);
    model
}

#[test]
fn a_textbook_model_gives_its_values_duals_and_basis() {
    let mut solver = Solver::new(textbook());
    assert_eq!(
        (solver.solution().status, solver.basis()),
        (Status::Unsolved, None)
    );
    assert_eq!(solver.solve(), Status::Optimal);
    let solution = solver.solution();
    let found = [
        &solution.values[..],
        &solution.activities,
        &solution.duals,
        &solution.reduced_costs,
    ]
    .concat();
    let expected = [2.0, 6.0, 2.0, 12.0, 18.0, 0.0, 1.5, 1.0, 0.0, 0.0];
    assert!(
        found.iter().zip(expected).all(|(&a, b)| is_close(a, b)),
        "{found:?}"
    );
    assert_eq!(
        solver.basis().unwrap().rows,
        [
            BasisStatus::Basic,
            BasisStatus::AtUpper,
            BasisStatus::AtUpper
        ]
    );
    assert_eq!(
        solver.column_status(Column::new(0)),
        Some(BasisStatus::Basic)
    );
    assert_eq!(
        (solver.row_status(Row::new(3)), solution.dual(Row::new(3))),
        (None, None)
    );
}

#[test]
fn bad_edits_are_refused_and_change_nothing() {
    let mut solver = Solver::new(textbook());
    solver.solve();
    let (x, stranger) = (Column::new(0), Column::new(2));
    assert_eq!(
        solver.add_row(1.0, [(stranger, 1.0)]),
        Err(ModelError::UnknownColumn(stranger))
    );
    assert_eq!(
        solver.add_column(0.0, .., [(Row::new(3), 1.0)]),
        Err(ModelError::UnknownRow(Row::new(3)))
    );
    assert!(matches!(
        solver.add_row(1.0, [(x, f64::NAN)]),
        Err(ModelError::NotFinite(_))
    ));
    assert!(matches!(
        solver.add_row(1.0, [(x, f64::MAX), (x, f64::MAX)]),
        Err(ModelError::NotFinite(_))
    ));
    assert!(matches!(
        solver.set_cost(x, f64::INFINITY),
        Err(ModelError::NotFinite(_))
    ));
    assert!(matches!(
        solver.set_column_bounds(x, f64::NAN),
        Err(ModelError::InvalidBounds(_))
    ));
    assert!(matches!(
        solver.set_row_bounds(Row::new(0), f64::INFINITY..),
        Err(ModelError::InvalidBounds(_))
    ));
    assert!(matches!(
        solver.set_basis(&Basis::default()),
        Err(ModelError::WrongLength { .. })
    ));
    assert_eq!(solver.model(), &textbook());
    assert_eq!(
        (solver.solve(), solver.solution().iterations),
        (Status::Optimal, 0)
    );
}

#[test]
fn repeated_entries_are_summed() {
    let mut model = textbook();
    let (x, y) = (Column::new(0), Column::new(1));
    let row = model
        .add_row(.., [(y, 1.0), (x, 2.0), (y, 3.0), (x, -2.0)])
        .unwrap();
    assert_eq!(model.rows()[row.index()].entries, [(y, 4.0)]);
}

#[test]
fn crossed_bounds_are_infeasible_until_mended() {
    let mut solver = Solver::new(textbook());
    solver
        .set_column_bounds(Column::new(0), Bounds::new(2.0, 1.0))
        .unwrap();
    assert_eq!(solver.solve(), Status::Infeasible);
    assert_eq!(solver.model().check(solver.solution()), Ok(()));
    solver.set_column_bounds(Column::new(0), 0.0..).unwrap();
    assert_eq!(solver.solve(), Status::Optimal);
    solver
        .set_row_bounds(Row::new(0), Bounds::new(2.0, 1.0))
        .unwrap();
    assert_eq!(solver.solve(), Status::Infeasible);
}

#[test]
fn a_solve_stops_at_each_limit_and_then_carries_on() {
    type Limit = (fn(&mut Settings), Status);
    let limits: [Limit; 3] = [
        (
            |settings| settings.iteration_limit = Some(5),
            Status::IterationLimit,
        ),
        (
            |settings| settings.time_limit = Some(Duration::ZERO),
            Status::TimeLimit,
        ),
        (
            |settings| settings.cancel = Some(Arc::new(AtomicBool::new(true))),
            Status::Cancelled,
        ),
    ];
    for (seed, mut random) in cases(10) {
        let model = Shape::LARGE.model(&mut random);
        let unlimited = solve(&model);
        for (limit, status) in limits.into_iter().filter(|_| unlimited.iterations > 20) {
            let mut solver = Solver::new(model.clone());
            limit(solver.settings_mut());
            assert_eq!(solver.solve(), status, "seed {seed}");
            assert!(solver.solution().iterations <= 5);
            *solver.settings_mut() = Settings::default();
            solver.solve();
            assert_same_answer(solver.solution(), &unlimited, seed);
        }
    }
}

#[test]
fn an_objective_limit_stops_only_solves_that_cannot_reach_it() {
    let mut stops = 0;
    for (seed, mut random) in cases(500) {
        let model = Shape::SMALL.model(&mut random);
        let best = solve(&model);
        let worse = if model.sense() == Sense::Minimize {
            1.0
        } else {
            -1.0
        };
        for shift in [-1.0, 0.0, 1.0] {
            let mut solver = Solver::new(model.clone());
            let limit = best.objective + worse * shift;
            solver.settings_mut().objective_limit = Some(limit);
            if solver.solve() == Status::ObjectiveLimit {
                stops += 1;
                assert!(shift < 0.0 && best.status == Status::Optimal, "seed {seed}");
                assert!(
                    worse * (solver.solution().objective - limit) > 0.0,
                    "seed {seed}"
                );
            } else {
                assert_same_answer(solver.solution(), &best, seed);
            }
        }
    }
    assert!(stops > 0);
}

#[test]
fn beales_cycling_example_ends() {
    let text = "min -0.75 a + 150 b - 0.02 c + 6 d\nst\n0.25 a - 60 b - 0.04 c + 9 d <= 0\n\
                0.5 a - 90 b - 0.02 c + 3 d <= 0\nc <= 1\nend";
    let model = Model::from_lp(text.as_bytes()).unwrap();
    for method in crate::generate::METHODS {
        assert!(is_close(
            crate::generate::solve_by(&model, method).objective,
            -0.05
        ));
    }
}

/// The reduced cost of `y` is 7e-16, which any absolute tolerance would take for zero.
#[test]
fn a_minute_but_real_gain_is_followed() {
    let text = "min -1.8e-6 x + 18 z\nst\n-370000 x - 0.00013 y + 0.01 z = 720000\nbounds\nx free\n-inf <= y <= 1\nend";
    let model = Model::from_lp(text.as_bytes()).unwrap();
    for method in crate::generate::METHODS {
        assert_eq!(
            crate::generate::solve_by(&model, method).status,
            Status::Unbounded
        );
    }
}
