//! The general problem against brute force.

use std::collections::BTreeSet;

use mscp_bilevel::fcp::{Problem, Program, Reveal};
use mscp_bilevel::{Stop, paper::BilevelModel};
use mscp_core::CellSet;
use mscp_lp::{Bounds, Column, Model};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::brute_force;

fn bit(point: u32, variable: usize) -> bool {
    point >> variable & 1 == 1
}

/// Poses the problem for one of `points`, the solutions, with random variables counting.
fn check(program: Program, points: &[u32], rng: &mut ChaCha8Rng, case: u64) -> Option<usize> {
    let variables = program.variables().len();
    let intended = points[rng.random_range(0..points.len())];
    let share = [1.0, 0.7][rng.random_range(0..2)];
    let counted: CellSet = (0..variables).filter(|_| rng.random_bool(share)).collect();
    let reveal = [Reveal::All, Reveal::Ones][rng.random_range(0..2)];
    let clues = || {
        counted
            .iter()
            .filter(|&v| reveal == Reveal::All || bit(intended, v))
    };
    let shown = |point| {
        clues()
            .map(|variable| bit(point, variable))
            .collect::<Vec<_>>()
    };
    let others = points
        .iter()
        .filter(|&&point| u64::from(point ^ intended) & counted.word(0) != 0);
    let sets: Vec<u64> = others
        .map(|&point| brute_force::difference(&shown(point), &shown(intended)))
        .collect();

    let values = |point| {
        (0..variables)
            .map(|variable| bit(point, variable))
            .collect::<Vec<_>>()
    };
    let stray = rng.random_range(0..1 << variables);
    let accepted = Problem::new(program.clone(), values(stray), &counted, reveal).is_ok();
    assert_eq!(accepted, points.contains(&stray), "case {case}");

    let problem = Problem::new(program, values(intended), &counted, reveal).unwrap();
    let optimum = brute_force::check(&problem.follower(), sets.clone(), case);
    brute_force::check_generation(&problem.follower(), sets);
    let other = problem
        .other_solution(&CellSet::full(clues().count()), &Stop::new())
        .unwrap();
    assert_eq!(other.is_some(), optimum.is_none());
    if let Some(other) = other {
        let point = other
            .iter()
            .rev()
            .fold(0, |point, entry| point << 1 | u32::from(entry.1));
        assert!(points.contains(&point) && point != intended && shown(point) == shown(intended));
    }
    optimum
}

fn assert_varied(optima: &BTreeSet<Option<usize>>) {
    assert!(
        optima.contains(&None) && optima.contains(&Some(0)) && optima.len() > 7,
        "{optima:?}"
    );
}

#[test]
fn random_formulas_agree_with_brute_force() {
    let mut optima = BTreeSet::new();
    for case in 0..300 {
        let rng = &mut ChaCha8Rng::seed_from_u64(case);
        let variables = rng.random_range(1..13);
        let mut points: Vec<u32> = (0..1 << variables).collect();
        let mut clauses = Vec::new();
        for _ in 0..rng.random_range(0..5 * variables) {
            let literal = |_| (rng.random_range(0..variables), rng.random::<bool>());
            let clause: Vec<(usize, bool)> = (0..3).map(literal).collect();
            let holds = |point: &u32| clause.iter().any(|&(v, value)| bit(*point, v) == value);
            if points.iter().any(holds) {
                points.retain(holds);
                let word = |&(v, value): &(usize, bool)| {
                    format!("{}{} ", if value { "" } else { "-" }, v + 1)
                };
                clauses.push(clause.iter().map(word).collect::<String>() + "0\n");
            }
        }
        let text = format!("p cnf {variables} {}\n{}", clauses.len(), clauses.concat());
        optima.insert(check(
            Program::from_dimacs(&text).unwrap(),
            &points,
            rng,
            case,
        ));
    }
    assert_varied(&optima);
}

pub(crate) fn binary_model(variables: usize) -> Model {
    let mut model = Model::new();
    for _ in 0..variables {
        let column = model.add_column(0.0, 0.0..=1.0).unwrap();
        model.set_integer(column, true).unwrap();
    }
    model
}

/// The rows are drawn in integers and handed over in tenths or thousandths, which no double holds.
#[test]
fn random_programs_agree_with_brute_force() {
    let mut optima = BTreeSet::new();
    for case in 0..300 {
        let rng = &mut ChaCha8Rng::seed_from_u64(case);
        let variables = rng.random_range(1..13);
        let mut points: Vec<u32> = (0..1 << variables).collect();
        let mut model = binary_model(variables);
        for _ in 0..rng.random_range(0..7) {
            let largest = [1, 3, 40, 1_000_000_000_000_i64][rng.random_range(0..4)];
            let weights: Vec<i64> = (0..variables)
                .map(|_| rng.random_range(-largest..=largest))
                .collect();
            let sum = |point| {
                (0..variables)
                    .filter(|&v| bit(point, v))
                    .map(|v| weights[v])
                    .sum::<i64>()
            };
            let lower = sum(points[rng.random_range(0..points.len())]);
            let width = [0, largest, 100 * largest][rng.random_range(0..3)];
            points.retain(|&point| (lower..=lower + width).contains(&sum(point)));

            let unit = [1.0, 10.0, 1000.0][rng.random_range(0..3)];
            let entries = (0..variables).map(|v| (Column::new(v), weights[v] as f64 / unit));
            let bounds = Bounds::new(lower as f64 / unit, (lower + width) as f64 / unit);
            model.add_row(bounds, entries).unwrap();
        }
        optima.insert(check(Program::new(model).unwrap(), &points, rng, case));
    }
    assert_varied(&optima);
}

#[test]
fn a_tiny_coefficient_still_counts() {
    let mut model = binary_model(2);
    model
        .add_row(..=1e9, [(Column::new(0), 1e9), (Column::new(1), 1e-9)])
        .unwrap();
    let program = Program::new(model).unwrap();
    let pose = |values| Problem::new(program.clone(), values, &program.variables(), Reveal::All);
    assert!(pose(vec![true, true]).is_err());
    assert_eq!(
        brute_force::check(&pose(vec![true, false]).unwrap().follower(), vec![1, 3], 0),
        Some(1)
    );
}

#[test]
fn thirds_add_up_and_each_end_of_a_range_keeps_its_digits() {
    let holds = |bounds: Bounds, weights: &[f64]| {
        let mut model = binary_model(weights.len());
        let entries = weights
            .iter()
            .enumerate()
            .map(|(v, &a)| (Column::new(v), a));
        model.add_row(bounds, entries).unwrap();
        let (program, ones) = (Program::new(model).unwrap(), vec![true; weights.len()]);
        Problem::new(program.clone(), ones, &program.variables(), Reveal::All).is_ok()
    };
    assert!(holds(Bounds::from(1.0), &[1.0 / 3.0; 3]));
    assert!(holds(Bounds::from(2.0), &[2.0 / 3.0; 3]));
    assert!(!holds(Bounds::from(1.0), &[0.333333; 3]));
    assert!(!holds(Bounds::new(0.125, 1e13), &[0.12]));
}

#[test]
fn the_general_model_links_only_the_ones_in_the_papers_reading() {
    let program = Program::from_dimacs("p cnf 3 1\n1 2 3 0\n").unwrap();
    let rows = |reveal| {
        let counted = program.variables();
        let problem = Problem::new(program.clone(), vec![true, false, true], &counted, reveal);
        let model = BilevelModel::general(&problem.unwrap());
        model
            .relaxation()
            .rows()
            .iter()
            .map(|row| row.name.clone())
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(rows(Reveal::All), "Q_1 F1_1 F1_2 F1_3 NG V1");
    assert_eq!(rows(Reveal::Ones), "Q_1 F1_1 F1_3 NG V1");
}
