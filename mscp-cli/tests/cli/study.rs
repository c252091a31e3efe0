//! `mscp study`.

use std::fs;

use crate::support::{SIX, SMALL, copy_of_fixture, mscp};

const STUDY: [&str; 6] = ["study", "-", "--output", ".", "--sets", "20"];

#[test]
fn a_study_writes_a_csv_three_tables_and_five_figures() {
    let folder = tempfile::tempdir().unwrap();
    let run = mscp(&STUDY)
        .arg("--settings=static:10,lazy")
        .within(&folder);
    let tables = run
        .stdin(format!("=1+1 {SMALL}\n007 {SIX}"))
        .run()
        .expect(0)
        .stdout;
    assert_eq!(tables.matches("## ").count(), 3);
    let read = |name| fs::read_to_string(folder.path().join(name)).unwrap();
    assert_eq!(read("tables.md"), tables);
    let csv = read("runs.csv");
    let rows: Vec<Vec<_>> = csv.lines().map(|row| row.split(',').collect()).collect();
    assert_eq!(rows.len(), 1 + 4);
    assert_eq!(rows[1][..2], ["\"'=1+1\"", "static:10"]);
    assert_eq!(rows[1][3..7], ["0", "4", "4", "0.00"]);
    assert_eq!([rows[4][0], rows[4][10]], ["\"007\"", "Optimal"]);
    for figure in [
        "kth-set-time.svg",
        "sets-against-time.svg",
        "profile.svg",
        "profile-with-generation.svg",
        "seventeen-clues.svg",
    ] {
        assert!(read(figure).contains("<polyline"), "{figure}");
    }
}

#[test]
fn a_study_of_version_1_keeps_its_runs_and_gains_new_ones() {
    let folder = copy_of_fixture("study-v1");
    let run = |flag| mscp(&STUDY).arg(flag).within(&folder).stdin(SMALL).run();
    let csv = || fs::read_to_string(folder.path().join("runs.csv")).unwrap();
    let saved = || fs::read(folder.path().join("study.json")).unwrap();
    let fixture = saved();
    run("--time-limit=5").refused("another --time-limit");
    run("--settings=lazy").expect(0);
    assert_eq!(saved(), fixture);
    let before = csv();
    run("--settings=lazy,pool").expect(0);
    assert_eq!(csv().strip_prefix(&before).unwrap().lines().count(), 1);
}
