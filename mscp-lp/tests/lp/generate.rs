//! Seeded random models, and helpers that the other tests share.

use mscp_lp::{Algorithm, Bounds, Column, Model, Sense, Solution, Solver, Status};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
pub(crate) use rand_chacha::ChaCha8Rng as Random;

const INFINITY: f64 = f64::INFINITY;

/// One generator for each case, with its seed.
pub(crate) fn cases(count: u64) -> impl Iterator<Item = (u64, Random)> {
    let effort = std::env::var("MSCP_LP_EFFORT").map_or(1, |text| text.parse().unwrap());
    (0..count * effort).map(|seed| (seed, Random::seed_from_u64(seed)))
}

/// What a random model looks like.
#[derive(Clone, Copy)]
pub(crate) struct Shape {
    pub(crate) max_rows: usize,
    pub(crate) max_columns: usize,
    /// The mean number of entries in a row.
    pub(crate) row_length: f64,
    /// Coefficients range from 10 to minus this power up to 10 to this power. With 0 they are
    /// small integers, which makes for degenerate models.
    pub(crate) decades: f64,
    /// The size of some of the bounds.
    pub(crate) wide_bound: f64,
    /// Whether the rows are placed around a point within the column bounds.
    pub(crate) is_feasible: bool,
}

impl Shape {
    pub(crate) const SMALL: Self = Self {
        max_rows: 12,
        max_columns: 12,
        row_length: 3.0,
        decades: 0.0,
        wide_bound: 10.0,
        is_feasible: true,
    };
    /// Large enough for the sparse factor.
    pub(crate) const LARGE: Self = Self {
        max_rows: 300,
        max_columns: 300,
        row_length: 5.0,
        ..Self::SMALL
    };

    pub(crate) fn number(self, random: &mut Random) -> f64 {
        let sign = *[-1.0, 1.0].choose(random).unwrap();
        if self.decades == 0.0 {
            sign * f64::from(random.random_range(1..=3))
        } else {
            sign * 10_f64.powf(random.random_range(-self.decades..self.decades))
        }
    }

    /// Bounds of any kind that contain `centre`, often at one end.
    pub(crate) fn bounds_around(self, centre: f64, random: &mut Random) -> Bounds {
        let mut reach = || {
            *[0.0, 0.0, 1.0, 3.0, self.wide_bound, INFINITY, INFINITY]
                .choose(random)
                .unwrap()
        };
        Bounds::new(centre - reach(), centre + reach())
    }

    pub(crate) fn entries(self, width: usize, random: &mut Random) -> Vec<(Column, f64)> {
        let density = (self.row_length / width as f64).min(0.8);
        let entry = |index| {
            random
                .random_bool(density)
                .then(|| (Column::new(index), self.number(random)))
        };
        (0..width).filter_map(entry).collect()
    }

    pub(crate) fn model(self, random: &mut Random) -> Model {
        let mut model = Model::new();
        model.set_sense(*[Sense::Minimize, Sense::Maximize].choose(random).unwrap());
        model
            .set_offset(f64::from(random.random_range(-2..=2)))
            .unwrap();
        let is_boxed = random.random_bool(0.6);
        let mut point = Vec::new();
        for _ in 0..random.random_range(0..=self.max_columns) {
            let value = f64::from(random.random_range(-2..=2));
            let mut bounds = self.bounds_around(value, random);
            if is_boxed {
                bounds = Bounds::new(
                    bounds.lower.max(-self.wide_bound),
                    bounds.upper.min(self.wide_bound),
                );
            }
            let cost = if random.random_bool(0.3) {
                0.0
            } else {
                self.number(random)
            };
            model.add_column(cost, bounds).unwrap();
            point.push(value);
        }
        for _ in 0..random.random_range(0..=self.max_rows) {
            let entries = self.entries(point.len(), random);
            let mut centre = entries
                .iter()
                .map(|(column, a)| a * point[column.index()])
                .sum();
            if !self.is_feasible && random.random_bool(0.3) {
                centre += self.number(random);
            }
            model
                .add_row(self.bounds_around(centre, random), entries)
                .unwrap();
        }
        model
    }
}

/// Every way to run a cold solve.
pub(crate) const METHODS: [(Algorithm, bool); 4] = [
    (Algorithm::Auto, true),
    (Algorithm::Dual, false),
    (Algorithm::Primal, false),
    (Algorithm::Primal, true),
];

pub(crate) fn solve_by(model: &Model, (algorithm, presolve): (Algorithm, bool)) -> Solution {
    let mut solver = Solver::new(model.clone());
    solver.settings_mut().algorithm = algorithm;
    solver.settings_mut().presolve = presolve;
    solver.solve();
    solver.solution().clone()
}

pub(crate) fn solve(model: &Model) -> Solution {
    solve_by(model, METHODS[0])
}

pub(crate) fn is_close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-6 * (1.0 + b.abs())
}

#[track_caller]
pub(crate) fn assert_same_answer(a: &Solution, b: &Solution, seed: u64) {
    assert_eq!(a.status, b.status, "seed {seed}");
    let agree = a.status != Status::Optimal || is_close(a.objective, b.objective);
    assert!(agree, "seed {seed}: {} and {}", a.objective, b.objective);
}
