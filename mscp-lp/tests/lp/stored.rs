//! The stored forms of a model, a basis and a solution.

use mscp_lp::{Basis, Model, Solution, Solver, Status};

const MODEL: &str = include_str!("../fixtures/model-v1.json");
const BASIS: &str = include_str!("../fixtures/basis-v1.json");

#[test]
fn version_1_loads_and_is_what_is_written() {
    let (model, basis): (Model, Basis) = (
        serde_json::from_str(MODEL).unwrap(),
        serde_json::from_str(BASIS).unwrap(),
    );
    assert_eq!(serde_json::to_string(&model).unwrap(), MODEL.trim());
    assert_eq!(serde_json::to_string(&basis).unwrap(), BASIS.trim());
    let mut solver = Solver::new(model);
    solver.set_basis(&basis).unwrap();
    assert_eq!(solver.solve(), Status::Optimal);
    let solution: Solution =
        serde_json::from_str(&serde_json::to_string(solver.solution()).unwrap()).unwrap();
    assert_eq!((solution.objective, solution.iterations), (6.0, 0));
    assert_eq!(solver.model().check(&solution), Ok(()));
}

#[test]
fn a_later_version_or_a_damaged_model_is_refused() {
    let later = serde_json::from_str::<Basis>(&BASIS.replace(":1,", ":2,"));
    assert!(later.unwrap_err().to_string().contains("version 2"));
    let damaged = serde_json::from_str::<Model>(&MODEL.replace("[1,1.0]", "[7,1.0]"));
    assert!(damaged.unwrap_err().to_string().contains("no column 7"));
}
