//! The checker refuses answers that have been tampered with.

use mscp_lp::{Column, Model, Row, Solution, Status, Violation};

use crate::generate::solve;

fn solved(text: &str, status: Status) -> (Model, Solution) {
    let model = Model::from_lp(text.as_bytes()).unwrap();
    let solution = solve(&model);
    assert_eq!((solution.status, model.check(&solution)), (status, Ok(())));
    (model, solution)
}

fn tampered(
    (model, solution): &(Model, Solution),
    change: impl FnOnce(&mut Solution),
) -> Violation {
    let mut solution = solution.clone();
    change(&mut solution);
    model.check(&solution).unwrap_err()
}

#[test]
fn a_false_optimum() {
    let answer = solved("min x + 2 y\nst\nx + y >= 2\nx <= 1\nend", Status::Optimal);
    assert_eq!(
        tampered(&answer, |s| s.values[0] = -1.0),
        Violation::ColumnBound(Column::new(0), 1.0)
    );
    assert_eq!(
        tampered(&answer, |s| s.values[1] = 0.5),
        Violation::RowBound(Row::new(0), 0.5)
    );
    assert_eq!(
        tampered(&answer, |s| s.objective = 2.0),
        Violation::Gap(1.0)
    );
    assert_eq!(
        tampered(&answer, |s| (s.values, s.objective) = (vec![0.0, 2.0], 4.0)),
        Violation::Gap(1.0)
    );
    assert_eq!(
        tampered(&answer, |s| s.duals[1] = 0.0),
        Violation::ReducedCost(Column::new(0), -1.0)
    );
    assert_eq!(
        tampered(&answer, |s| s.values[0] = f64::NAN),
        Violation::Malformed("values")
    );
    assert_eq!(
        tampered(&answer, |s| s.duals.clear()),
        Violation::Malformed("duals")
    );
    assert_eq!(
        tampered(&answer, |s| s.status = Status::TimeLimit),
        Violation::NoClaim(Status::TimeLimit)
    );
    assert_eq!(
        tampered(&answer, |s| (s.status, s.objective) =
            (Status::ObjectiveLimit, 5.0)),
        Violation::Gap(2.0)
    );
}

#[test]
fn a_false_farkas_ray() {
    let answer = solved("min x\nst\nx + y >= 2\nx + y <= 1\nend", Status::Infeasible);
    assert_eq!(
        tampered(&answer, |s| s.farkas_ray = vec![0.0, 0.0]),
        Violation::UselessRay
    );
    assert_eq!(
        tampered(&answer, |s| s.farkas_ray = vec![1.0, -2.0]),
        Violation::UselessRay
    );
    assert!(matches!(
        tampered(&answer, |s| s.farkas_ray = vec![1.0, -0.9]),
        Violation::ReducedCost(..)
    ));
}

#[test]
fn a_tiny_coefficient_on_a_huge_bound_is_not_ignored() {
    let answer = solved(
        "min x\nst\n1e-9 x + y >= 2\nbounds\nx <= 1e9\ny <= 1\nend",
        Status::Optimal,
    );
    let claim = |s: &mut Solution| (s.status, s.farkas_ray) = (Status::Infeasible, vec![1.0]);
    assert_eq!(tampered(&answer, claim), Violation::UselessRay);
}

#[test]
fn a_false_improving_ray() {
    let answer = solved("max x\nst\nx - y <= 1\nend", Status::Unbounded);
    assert_eq!(
        tampered(&answer, |s| s.unbounded_ray = vec![0.0, 1.0]),
        Violation::UselessRay
    );
    assert_eq!(
        tampered(&answer, |s| s.unbounded_ray = vec![1.0, 0.0]),
        Violation::RowBound(Row::new(0), 1.0)
    );
    assert_eq!(
        tampered(&answer, |s| s.values = vec![3.0, 0.0]),
        Violation::RowBound(Row::new(0), 2.0)
    );
}
