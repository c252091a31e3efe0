//! Criterion benchmarks of the parts of a 9x9 solve, on the first grids of `instances/9x9.txt`.
#![allow(missing_docs, reason = "criterion's macros make public functions")]

use std::hint::black_box;
use std::time::Duration;

use criterion::{Criterion, SamplingMode, criterion_group, criterion_main};
use mscp_bilevel::{Follower, Response, Separation, Settings, Status, Stop, Sudoku, solve};
use mscp_core::{CellSet, Grid, NEVER, UnavoidableSets};
use mscp_lp::{Column, Model, Solver};

/// The strategies prove that no puzzle has this many clues, which takes each two seconds or less.
const FIXED_WORK: usize = 13;

fn grids() -> Vec<Grid> {
    let lines = include_str!("../../instances/9x9.txt").lines();
    let grids = lines.filter_map(|line| line.split_whitespace().find_map(|word| word.parse().ok()));
    grids
        .filter(|grid: &Grid| grid.shape().is_classic())
        .collect()
}

/// A follower whose sets were generated beforehand, so that only the search is timed.
struct Prepared {
    sudoku: Sudoku,
    sets: Vec<CellSet>,
}

impl Follower for Prepared {
    fn cells(&self) -> usize {
        self.sudoku.cells()
    }

    fn respond(&self, clues: &CellSet, stop: &Stop) -> Response {
        self.sudoku.respond(clues, stop)
    }

    fn initial_sets(&self, count: usize, _: &Stop) -> Vec<CellSet> {
        self.sets.iter().take(count).cloned().collect()
    }

    fn violated_sets(&self, point: &[f64], stop: &Stop) -> Vec<CellSet> {
        self.sudoku.violated_sets(point, stop)
    }
}

fn strategies(criterion: &mut Criterion) {
    let sudoku = Sudoku::new(grids().remove(0));
    let sets = sudoku.initial_sets(5000, &Stop::new());
    let follower = Prepared { sudoku, sets };
    let one_thread = rayon::ThreadPoolBuilder::new()
        .num_threads(1)
        .build()
        .unwrap();
    let lp_only = Settings::new()
        .kernel(false)
        .local_search(false)
        .rank_inequalities(false)
        .max_clues(FIXED_WORK);
    let mut group = criterion.benchmark_group("separation");
    group.sample_size(10).sampling_mode(SamplingMode::Flat);
    for (name, strategy, sets) in [
        ("lazy", Separation::Lazy, 1000),
        ("pool", Separation::Pool, 1000),
        ("integer", Separation::Integer, 0),
        ("static-500", Separation::Static, 500),
        ("static-1000", Separation::Static, 1000),
        ("static-3000", Separation::Static, 3000),
        ("static-5000", Separation::Static, 5000),
    ] {
        let settings = lp_only.clone().separation(strategy).initial_cuts(sets);
        let run = || one_thread.install(|| solve(&follower, &settings).unwrap().status);
        group.bench_function(name, |bencher| {
            bencher.iter(|| assert_eq!(run(), Status::None))
        });
    }
}

fn set_generation(criterion: &mut Criterion) {
    let grid = grids().remove(0);
    let mut group = criterion.benchmark_group("unavoidable");
    group.sample_size(10).sampling_mode(SamplingMode::Flat);
    for size in [12, 14, 16] {
        group.bench_function(format!("up-to-{size}"), |bencher| {
            bencher.iter(|| UnavoidableSets::new(&grid).up_to_size(size, NEVER));
        });
    }
}

fn uniqueness(criterion: &mut Criterion) {
    let grid = grids().remove(0);
    let is_unique = |clues: &CellSet| grid.other_solution(clues, NEVER).unwrap().is_none();
    let mut minimal = CellSet::full(81);
    for cell in 0..81 {
        minimal.remove(cell);
        if !is_unique(&minimal) {
            minimal.insert(cell);
        }
    }
    let one_short: CellSet = minimal.iter().skip(1).collect();
    let mut group = criterion.benchmark_group("uniqueness");
    for (name, clues) in [
        ("one-solution", &minimal),
        ("several-solutions", &one_short),
    ] {
        group.bench_function(name, |bencher| bencher.iter(|| is_unique(black_box(clues))));
    }
}

fn minlex(criterion: &mut Criterion) {
    let grids = grids();
    let mut next = grids.iter().cycle();
    criterion.bench_function("minlex", |bencher| {
        bencher.iter(|| next.next().map(Grid::minlex))
    });
}

/// Fixes each cell in turn to 1 and to 0, as the two children of a node would.
fn lp_resolves(criterion: &mut Criterion) {
    let sets = UnavoidableSets::new(&grids()[0])
        .smallest(150, NEVER)
        .unwrap();
    let mut model = Model::new();
    let columns: Vec<Column> = (0..81)
        .map(|_| model.add_column(1.0, 0.0..=1.0).unwrap())
        .collect();
    for set in &sets {
        let entries = set.cells().iter().map(|cell| (columns[cell], 1.0));
        model.add_row(1.0.., entries).unwrap();
    }
    let mut solver = Solver::new(model);
    solver.solve();
    criterion.bench_function("lp/162-resolves", |bencher| {
        bencher.iter(|| {
            for &column in &columns {
                for value in [1.0, 0.0] {
                    solver.set_column_bounds(column, value).unwrap();
                    assert_eq!(solver.solve(), mscp_lp::Status::Optimal);
                }
                solver.set_column_bounds(column, 0.0..=1.0).unwrap();
            }
        });
    });
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .warm_up_time(Duration::from_millis(500))
        .measurement_time(Duration::from_secs(2));
    targets = strategies, set_generation, uniqueness, minlex, lp_resolves
}
criterion_main!(benches);
