//! The Netlib problems, with default settings.

use std::path::PathBuf;

use mscp_lp::{Model, Status};

use crate::generate::solve;

/// Each problem's name, model, status and objective.
fn problems() -> impl Iterator<Item = (String, Model, String, Option<f64>)> {
    let folder = PathBuf::from(std::env::var_os("MSCP_DATA").expect("MSCP_DATA is set")).join("lp");
    let table = std::fs::read_to_string(folder.join("expected.tsv")).unwrap();
    let lines: Vec<String> = table.lines().skip(1).map(String::from).collect();
    assert_eq!(lines.len(), 103);
    lines.into_iter().map(move |line| {
        let fields: Vec<&str> = line.split('\t').collect();
        let model = Model::read(folder.join(format!("{}.mps.gz", fields[0]))).unwrap();
        assert_eq!(
            model.columns().len().to_string(),
            fields[2],
            "{}",
            fields[0]
        );
        (
            fields[0].to_owned(),
            model,
            fields[3].to_owned(),
            fields[4].parse().ok(),
        )
    })
}

#[test]
#[ignore = "needs MSCP_DATA"]
fn every_problem_gets_its_answer_and_passes_the_checker() {
    for (name, model, status, objective) in problems() {
        let solution = solve(&model);
        assert_eq!(solution.status.to_string(), status, "{name}");
        assert_eq!(model.check(&solution), Ok(()), "{name}");
        if solution.status == Status::Optimal {
            let error = (solution.objective / objective.unwrap() - 1.0).abs();
            assert!(error <= 1e-6, "{name}: {}", solution.objective);
        }
    }
}

#[test]
#[ignore = "needs MSCP_DATA"]
fn every_problem_survives_writing_and_reading() {
    for (name, model, ..) in problems() {
        let mut text = Vec::new();
        model.write_fixed_mps(&mut text).unwrap();
        assert!(
            Model::from_mps(&text[..]).unwrap().matrix() == model.matrix(),
            "{name}"
        );
        text.clear();
        model.write_lp(&mut text).unwrap();
        let numbers = |model: &Model| {
            model
                .columns()
                .iter()
                .map(|c| (c.cost, c.bounds))
                .collect::<Vec<_>>()
        };
        assert!(
            numbers(&Model::from_lp(&text[..]).unwrap()) == numbers(&model),
            "{name}"
        );
    }
}
