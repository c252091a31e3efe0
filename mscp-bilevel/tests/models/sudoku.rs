//! The paper's programs against the native Sudoku code.

use std::collections::BTreeSet;

use mscp_bilevel::fcp::{Problem, Program, Reveal};
use mscp_bilevel::paper::{BilevelModel, IlpFollower, IlpSets};
use mscp_bilevel::{Follower, Response, Settings, Stop, Sudoku, solve};
use mscp_core::{CellSet, Grid, NEVER, Shape, UnavoidableSets};
use mscp_lp::Model;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::fcp::binary_model;

fn small_shapes() -> [Shape; 5] {
    let jigsaw = Shape::jigsaw(b"AAAABBCCBBCCDDDD").unwrap();
    let [four, six] = [4, 6].map(|side| Shape::standard(side).unwrap());
    [
        four,
        jigsaw,
        Shape::latin(5).unwrap(),
        six.with_diagonals(),
        six,
    ]
}

fn optimum(follower: &dyn Follower) -> usize {
    solve(follower, &Settings::new()).unwrap().clues().unwrap()
}

fn assert_same_sets(grid: &Grid, max_size: usize) {
    let mut generator = IlpSets::new(grid);
    let witnesses = std::iter::from_fn(|| generator.next_witness(max_size, &Stop::new()).unwrap());
    let found: Vec<CellSet> = witnesses.map(|witness| grid.difference(&witness)).collect();
    let expected = UnavoidableSets::new(grid)
        .up_to_size(max_size, NEVER)
        .unwrap();
    assert!(found.is_sorted_by_key(CellSet::len));
    assert_eq!(found.len(), expected.len());
    assert_eq!(
        BTreeSet::from_iter(&found),
        expected.iter().map(|set| set.cells()).collect()
    );
}

#[test]
fn the_generator_finds_the_sets_of_the_closure_search() {
    for (seed, shape) in (0..).zip(small_shapes()) {
        assert_same_sets(&Grid::random(&shape, seed).unwrap(), 10);
    }
    assert_same_sets(&Grid::random(&Shape::classic(), 1).unwrap(), 6);
}

#[test]
#[ignore = "needs MSCP_DATA"]
fn the_generator_agrees_on_three_of_the_papers_grids() {
    let folder = std::path::PathBuf::from(std::env::var_os("MSCP_DATA").unwrap());
    let text = std::fs::read_to_string(folder.join("paper-9x9.txt")).unwrap();
    let words = text
        .split(|c: char| !c.is_ascii_digit())
        .filter(|word| word.len() == 81);
    let grids: Vec<Grid> = words.map(|word| word.parse().unwrap()).collect();
    [0, 22, 39]
        .iter()
        .for_each(|&position| assert_same_sets(&grids[position], 8));
}

#[test]
fn the_ilp_follower_gives_the_native_optimum() {
    for (seed, shape) in (0..).zip(small_shapes()) {
        let grid = Grid::random(&shape, seed).unwrap();
        assert_eq!(
            optimum(&IlpFollower::new(grid.clone())),
            optimum(&Sudoku::new(grid))
        );
    }
}

#[test]
fn the_ilp_follower_judges_9x9_puzzles_as_the_native_solver_does() {
    let grid = Grid::random(&Shape::classic(), 2).unwrap();
    let (follower, mut rng) = (IlpFollower::new(grid.clone()), ChaCha8Rng::seed_from_u64(0));
    let is_valid = |clues: &CellSet| grid.other_solution(clues, NEVER).unwrap().is_none();
    let mut valid = 0;
    for _ in 0..500 {
        let clues: CellSet = (0..81).filter(|_| rng.random_bool(0.45)).collect();
        match follower.respond(&clues, &Stop::new()) {
            Response::Unavoidable(set) => {
                assert!(set.is_disjoint(&clues) && !is_valid(&(&CellSet::full(81) - &set)));
            }
            response => {
                assert!(matches!(response, Response::Unique) && is_valid(&clues));
                valid += 1;
            }
        }
    }
    assert!((50..450).contains(&valid), "{valid}");
}

#[test]
fn a_6x6_sudoku_has_the_same_optimum_as_mps_and_as_cnf() {
    let grid = Grid::random(&Shape::standard(6).unwrap(), 3).unwrap();
    let bilevel = BilevelModel::sudoku(&grid);
    let (mut model, mut clauses) = (binary_model(216), Vec::new());
    for row in bilevel
        .relaxation()
        .rows()
        .iter()
        .filter(|row| row.name.starts_with('G'))
    {
        model
            .add_row(row.bounds, row.entries.iter().copied())
            .unwrap();
        let numbers: Vec<usize> = row
            .entries
            .iter()
            .map(|entry| entry.0.index() + 1)
            .collect();
        clauses.push(
            numbers
                .iter()
                .map(|number| format!("{number} "))
                .collect::<String>()
                + "0\n",
        );
        for (at, first) in numbers.iter().enumerate() {
            clauses.extend(
                numbers[..at]
                    .iter()
                    .map(|second| format!("-{first} -{second} 0\n")),
            );
        }
    }
    let mut mps = Vec::new();
    model.write_mps(&mut mps).unwrap();
    let cnf = format!("p cnf 216 {}\n{}", clauses.len(), clauses.concat());

    let solution: Vec<bool> = (0..216)
        .map(|v| usize::from(grid.digits()[v / 6]) == v % 6)
        .collect();
    let native = optimum(&Sudoku::new(grid));
    for program in [
        Program::new(Model::from_mps(&mps[..]).unwrap()),
        Program::from_dimacs(&cnf),
    ] {
        let problem = Problem::new(
            program.unwrap(),
            solution.clone(),
            &CellSet::full(216),
            Reveal::Ones,
        );
        assert_eq!(optimum(&problem.unwrap().follower()), native);
    }
}
