//! Resuming, splitting and merging.

use mscp_bilevel::{
    Error, Follower, Pattern, Search, Settings, Snapshot, Split, Status, Sudoku, solve,
};
use mscp_core::{CellSet, Grid, Shape};
use rand::Rng;
use rand::seq::SliceRandom;
use serde_json::{Value, json};

use crate::cases::{Case, on_threads, random_techniques, seeds};

fn stored(snapshot: &Snapshot) -> Snapshot {
    serde_json::from_str(&serde_json::to_string(snapshot).unwrap()).unwrap()
}

fn search<'a>(follower: &'a dyn Follower, settings: &Settings) -> Search<'a> {
    Search::new(follower, settings).unwrap()
}

fn work(follower: &dyn Follower, settings: &Settings, part: &Snapshot) -> Snapshot {
    let (report, done) = search(follower, settings)
        .resume(&stored(part))
        .unwrap()
        .solve_with_snapshot();
    assert!(report.status != Status::Optimal || report.clues() == Some(report.lower_bound));
    done
}

#[test]
fn a_search_stopped_again_and_again_reaches_the_optimum() {
    for (seed, mut rng) in seeds(120) {
        let case = Case::any(&mut rng);
        let follower = &*case.follower;
        let mut saved: Option<Snapshot> = None;
        while !saved.as_ref().is_some_and(Snapshot::is_finished) {
            let settings =
                random_techniques(&case.settings, &mut rng).node_limit(rng.random_range(1..4));
            let resume =
                |search: Search<'_>, saved| search.resume(saved).unwrap().solve_with_snapshot();
            let (report, snapshot) = on_threads(seed, || match &saved {
                Some(saved) => resume(search(follower, &settings), saved),
                None => search(follower, &settings).solve_with_snapshot(),
            });
            case.check_bounds(&report, seed);
            if snapshot.is_finished() {
                case.check_answer(&report, seed);
            }
            saved = Some(stored(&snapshot));
        }
    }
}

#[test]
fn the_parts_of_a_split_merge_to_the_optimum() {
    for (seed, mut rng) in seeds(100) {
        let case = Case::any(&mut rng);
        let follower = &*case.follower;
        // The node limit cuts the hunt for a first puzzle short, which leaves the parts real work.
        let splitter = random_techniques(&case.settings, &mut rng)
            .local_search(false)
            .node_limit(1);
        let Split { parts, cuts, .. } = search(follower, &splitter).split(rng.random_range(1..6));
        let settings = random_techniques(&case.settings, &mut rng);
        let mut done = parts.clone();
        done.shuffle(&mut rng);
        for index in 0..done.len() {
            case.check_bounds(&search(follower, &settings).merge(&done).unwrap(), seed);
            case.check_bounds(
                &search(follower, &settings).merge(&done[..index]).unwrap(),
                seed,
            );
            case.check_bounds(
                &search(follower, &settings)
                    .resume(&done[index])
                    .unwrap()
                    .solve(),
                seed,
            );
            done[index] = if rng.random() {
                work(follower, &settings, &done[index])
            } else {
                let aided = search(follower, &settings).with_cuts(cuts.clone()).unwrap();
                aided.resume(&done[index]).unwrap().solve_with_snapshot().1
            };
            assert!(done[index].is_finished());
        }
        done.extend(parts);
        case.check_answer(&search(follower, &settings).merge(&done).unwrap(), seed);
    }
}

fn six_by_six(seed: u64) -> Sudoku {
    Sudoku::new(Grid::random(&Shape::standard(6).unwrap(), seed).unwrap())
}

#[test]
fn a_proof_needs_every_part_of_one_split() {
    let sudoku = six_by_six(1);
    let optimum = solve(&sudoku, &Settings::new()).unwrap().lower_bound;
    let settings = Settings::new().max_clues(optimum - 1);
    let finish = |count| -> Vec<_> {
        let parts = search(&sudoku, &settings).split(count).parts;
        parts
            .iter()
            .map(|part| work(&sudoku, &settings, part))
            .collect()
    };
    let (three, four) = (finish(3), finish(4));
    let merge = |parts: &[&Snapshot]| {
        let parts: Vec<_> = parts.iter().copied().cloned().collect();
        search(&sudoku, &settings)
            .merge(&parts)
            .map(|report| report.status)
    };
    assert_eq!(merge(&[&three[2], &three[0], &three[1]]), Ok(Status::None));
    assert_eq!(
        merge(&[&three[0], &three[1], &three[1]]),
        Ok(Status::Stopped)
    );
    assert_eq!(
        merge(&[&three[0], &three[1], &four[2]]),
        Err(Error::MixedParts)
    );
}

#[test]
fn the_cuts_of_another_grid_are_refused() {
    let (one, other) = (six_by_six(1), six_by_six(2));
    let cuts = search(&one, &Settings::new()).split(2).cuts;
    let refusal = search(&other, &Settings::new()).with_cuts(cuts).err();
    assert_eq!(refusal, Some(Error::SnapshotMismatch("the grid")));
}

#[test]
fn a_snapshot_of_another_question_is_refused() {
    let (sudoku, settings) = (six_by_six(1), Settings::new().node_limit(3));
    let (_, snapshot) = search(&sudoku, &settings).solve_with_snapshot();
    let refusal = |follower, settings| search(follower, &settings).resume(&snapshot).err();
    let one = || CellSet::from_iter([1]);
    let other = six_by_six(2);
    assert_eq!(
        refusal(&other, Settings::new()),
        Some(Error::SnapshotMismatch("the grid"))
    );
    for settings in [
        Settings::new().require(one()),
        Settings::new().forbid(one()),
        Settings::new().pattern(Pattern::Mirror),
        Settings::new().max_clues(9),
        Settings::new().assume_lower_bound(3),
    ] {
        assert!(matches!(
            refusal(&sudoku, settings),
            Some(Error::SnapshotMismatch(_))
        ));
    }
}

/// Part 0 of 2 of a 6x6 grid, stopped early, as format version 1 stores it.
const FIXTURE: &str = include_str!("fixtures/snapshot-1.json");

fn resume_fixture(edit: impl FnOnce(&mut Value)) -> Result<Snapshot, Error> {
    let mut value: Value = serde_json::from_str(FIXTURE).unwrap();
    let sudoku = Sudoku::new(serde_json::from_value(value["question"]["grid"].clone()).unwrap());
    edit(&mut value);
    let search =
        search(&sudoku, &Settings::new()).resume(&serde_json::from_value(value).unwrap())?;
    Ok(search.solve_with_snapshot().1)
}

#[test]
fn the_first_format_still_resumes() {
    let done = resume_fixture(|_| ()).unwrap();
    assert_eq!((done.part(), done.is_finished()), (Some(0), true));
}

#[test]
fn a_damaged_snapshot_is_refused() {
    assert_eq!(
        resume_fixture(|value| value["version"] = json!(2)),
        Err(Error::SnapshotVersion(2))
    );
    for (place, damage) in [
        ("/puzzle", json!([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11])),
        ("/lower_bound", json!(30)),
        ("/open/0/chosen", json!([36])),
        ("/part/roots/0/barred", json!([99])),
        ("/part/index", json!(2)),
        ("/seconds", json!(-1.0)),
    ] {
        let result = resume_fixture(|value| *value.pointer_mut(place).unwrap() = damage);
        assert!(matches!(result, Err(Error::SnapshotDamaged(_))), "{place}");
    }
}
