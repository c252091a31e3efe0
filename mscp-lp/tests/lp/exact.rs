//! Compares the solver with Fourier-Motzkin elimination in exact integers, on tiny models.

use std::collections::BTreeSet;

use mscp_lp::{Bounds, Model, Sense, Status};

use crate::generate::{METHODS, Shape, cases, is_close, solve_by};

/// `a·x + b t <= c`, stored as `[a.., b, c]`. The variable `t` bounds the objective from above.
type Inequality = Vec<i128>;

fn inequalities(model: &Model, sign: f64) -> BTreeSet<Inequality> {
    let width = model.columns().len();
    let mut all = BTreeSet::new();
    let mut add = |terms: Vec<(usize, f64)>, bounds: Bounds| {
        for (side, bound) in [(-1.0, bounds.lower), (1.0, bounds.upper)] {
            if bound.is_finite() {
                let mut row = vec![0; width + 2];
                for &(index, value) in terms.iter().chain(&[(width + 1, bound)]) {
                    row[index] = (side * value) as i128;
                }
                all.insert(row);
            }
        }
    };
    for (index, column) in model.columns().iter().enumerate() {
        add(vec![(index, 1.0)], column.bounds);
    }
    for row in model.rows() {
        add(
            row.entries
                .iter()
                .map(|&(column, a)| (column.index(), a))
                .collect(),
            row.bounds,
        );
    }
    let costs = model.columns().iter().map(|column| sign * column.cost);
    add(
        costs.chain([-1.0]).enumerate().collect(),
        Bounds::from(..=0.0),
    );
    all
}

fn eliminate(rows: &BTreeSet<Inequality>, index: usize) -> BTreeSet<Inequality> {
    let with_sign = |sign| rows.iter().filter(move |row| row[index].signum() == sign);
    let combine = |up: &Inequality, down: &Inequality| {
        up.iter()
            .zip(down)
            .map(|(u, d)| d * up[index] - u * down[index])
            .collect()
    };
    let pairs = with_sign(1).flat_map(|up| with_sign(-1).map(move |down| combine(up, down)));
    pairs.chain(with_sign(0).cloned()).collect()
}

fn solve_exactly(model: &Model) -> (Status, f64) {
    let sign = if model.sense() == Sense::Minimize {
        1.0
    } else {
        -1.0
    };
    let width = model.columns().len();
    let rows = (0..width).fold(inequalities(model, sign), |rows, index| {
        eliminate(&rows, index)
    });
    if rows.iter().any(|row| row[width] == 0 && row[width + 1] < 0) {
        return (Status::Infeasible, 0.0);
    }
    let floors = rows
        .iter()
        .filter(|row| row[width] < 0)
        .map(|row| row[width + 1] as f64 / row[width] as f64);
    match floors.reduce(f64::max) {
        Some(least) => (Status::Optimal, sign * least + model.offset()),
        None => (Status::Unbounded, 0.0),
    }
}

#[test]
fn every_method_agrees_with_exact_arithmetic() {
    let mut seen = std::collections::HashSet::new();
    for (seed, mut random) in cases(3000) {
        let wide_bound = if seed % 2 == 0 { 10.0 } else { 1e9 };
        let shape = Shape {
            max_rows: 4,
            max_columns: 3,
            wide_bound,
            is_feasible: false,
            ..Shape::SMALL
        };
        let model = shape.model(&mut random);
        let (status, objective) = solve_exactly(&model);
        seen.insert(status);
        for method in METHODS {
            let solution = solve_by(&model, method);
            assert_eq!(solution.status, status, "seed {seed}, {method:?}");
            assert!(
                status != Status::Optimal || is_close(solution.objective, objective),
                "seed {seed}"
            );
        }
    }
    assert_eq!(seen.len(), 3);
}
