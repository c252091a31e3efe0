//! `mscp lp`.

use crate::support::{Invocation, mscp};

const PLAN: &str =
    "Maximize\n 3 x + 5 y\nSubject To\n hours: 3 x + 2 y <= 18\nBounds\n x <= 4\n y <= 6\nEnd\n";

fn lp(text: &str, flags: &[&str]) -> Invocation {
    mscp(&[&["lp", "-"], flags].concat()).stdin(text)
}

#[test]
fn an_optimum_comes_with_its_values_and_duals() {
    let result = lp(PLAN, &["--json", "--solution"]).run().expect(0).only();
    assert_eq!(
        (result["status"].as_str(), result["objective"].as_f64()),
        (Some("optimal"), Some(36.0))
    );
    assert!(result["iterations"].is_u64() && result["seconds"].is_f64());
    assert_eq!(result["columns"][1]["value"], 6.0);
    assert_eq!(
        result["rows"][0],
        serde_json::json!({ "name": "hours", "value": 18.0, "dual": 1.0 })
    );
    assert!(
        lp(PLAN, &[])
            .run()
            .expect(0)
            .stdout
            .contains("objective   36\n")
    );
}

#[test]
fn infeasible_and_unbounded_are_answers() {
    let infeasible = lp(&PLAN.replace("<= 18", ">= 99"), &["--json", "--solution"])
        .run()
        .expect(0)
        .only();
    assert_eq!(infeasible["status"], "infeasible");
    assert!(infeasible["objective"].is_null() && infeasible["rows"][0]["ray"].as_f64() > Some(0.0));
    assert_eq!(
        lp("max x\nst\nx >= 1\nend", &["--json"])
            .run()
            .expect(0)
            .only()["status"],
        "unbounded"
    );
}

#[test]
fn a_limit_stops_with_status_3() {
    let result = lp(
        PLAN,
        &["--json", "--iteration-limit", "0", "--presolve", "off"],
    )
    .run()
    .expect(3)
    .only();
    assert_eq!(
        [&result["status"], &result["reason"]],
        ["stopped", "iteration limit"]
    );
}

#[test]
fn relaxed_integers_are_announced() {
    let outcome = lp(&PLAN.replace("End", "Generals\n x\nEnd"), &["--json"])
        .run()
        .expect(0);
    assert!(outcome.stderr.contains("relaxed 1 integer variable"));
    assert_eq!(outcome.only()["relaxed_integers"], 1);
}

#[test]
fn bad_input_names_its_line() {
    let outcome = lp(&PLAN.replace("18", "NaN"), &["--json"])
        .run()
        .refused("line 4");
    assert_eq!(outcome.only()["status"], "error");
    lp(PLAN, &["--max-bytes", "20"])
        .run()
        .refused("limit of 20 bytes");
    mscp(&["lp", "no-such-file.mps"])
        .run()
        .refused("no-such-file.mps");
}
