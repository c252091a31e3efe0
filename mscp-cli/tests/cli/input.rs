//! Arguments, files and pipes. The forms of a grid are tested with the reader.

use std::fs;
use std::io::{BufRead, BufReader, Write};

use crate::support::{GRID, Outcome, PUZZLE, SMALL, mscp};

#[test]
fn inputs_of_every_kind_are_answered_in_order() {
    let folder = tempfile::tempdir().unwrap();
    let text = format!("\u{FEFF}name;grid\r\nmüller;{PUZZLE}\r\n");
    let utf16: Vec<_> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(&utf16).unwrap();
    fs::write(folder.path().join("a.csv.gz"), gzip.finish().unwrap()).unwrap();
    let dashes = SMALL.replacen("12", "--", 1);
    let run = mscp(&["check", "--json", SMALL, "a.csv.gz", "-", "--", &dashes]);
    let results = run.within(&folder).stdin(GRID).run().expect(0).json();
    let read: Vec<_> = results
        .iter()
        .map(|result| [&result["id"], &result["grid"]])
        .collect();
    assert_eq!(
        read,
        [["1", SMALL], ["müller", GRID], ["3", GRID], ["4", SMALL]]
    );
}

#[test]
fn a_typed_puzzle_may_start_with_dashes() {
    let dashes = SMALL.replacen("12", "--", 1);
    assert_eq!(
        mscp(&["check", &dashes, "--json"]).run().expect(0).only()["grid"],
        SMALL
    );
}

#[test]
fn bad_lines_are_reported_in_their_place() {
    let lines = [
        SMALL,
        "a 1234341221434322",
        "1...............",
        "12....3....3....",
        "123434122143432",
        SMALL,
    ];
    let outcome = mscp(&["solve", "--json", "-", "missing.txt"])
        .stdin(lines.join("\n"))
        .run();
    let results = outcome.refused("line 2: two 2s in row 4").json();
    let causes = [
        "",
        "two 2s",
        "several solutions",
        "no solution",
        "wrong length",
        "",
        "missing.txt",
    ];
    assert_eq!(results.len(), causes.len());
    for (result, cause) in results.iter().zip(causes) {
        assert_eq!(
            result["status"],
            if cause.is_empty() { "optimal" } else { "error" }
        );
        assert!(
            result["error"].as_str().unwrap_or("").contains(cause),
            "{result}"
        );
    }
    assert_eq!([&results[1]["id"], &results[5]["id"]], ["a", "6"]);
}

#[test]
fn unusable_inputs_and_flags_are_refused() {
    mscp(&["solve", "-"]).run().refused("holds no grid");
    mscp(&["solve", "-"])
        .stdin("just words\n")
        .run()
        .refused("no grid");
    mscp(&["solve", "-"])
        .stdin(b"\x7FELF\x02\0\0\0".to_vec())
        .run()
        .refused("not a text file");
    mscp(&["solve", "."]).run().refused("cannot read");
    for (flags, cause) in [
        (["--boxes", "2x3"], "has 36"),
        (["--boxes", "9x9"], "--boxes"),
        (["--regions", "AAAA"], "--regions"),
        (["--require", "r5c5"], "outside"),
        (["--forbid", "a1"], "not a cell"),
        (["--threads", "0"], "from 1"),
        (["--time-limit", "nan"], "seconds"),
        (["--svg", "no/such/folder.svg"], "no folder"),
    ] {
        mscp(&["solve", SMALL, flags[0], flags[1]])
            .run()
            .refused(cause);
    }
}

#[test]
fn results_stream_while_the_input_is_open() {
    for command in ["solve", "check", "minlex"] {
        let mut child = mscp(&[command, "--json", "-"]).spawn();
        let mut results = BufReader::new(child.stdout.take().unwrap()).lines();
        for _ in 0..2 {
            writeln!(child.stdin.as_ref().unwrap(), "{SMALL}").unwrap();
            assert!(results.next().unwrap().unwrap().contains("\"id\""));
        }
        Outcome::of(child).expect(0);
    }
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    for args in [
        &["generate", "--count", "1000000000000", "--seed", "1"][..],
        &["enumerate", GRID, "--clues", "50"],
        &["minlex", "-"],
        &["solve", "-"],
    ] {
        let mut child = mscp(args).spawn();
        let mut input = child.stdin.take().unwrap();
        std::thread::spawn(move || while writeln!(input, "{SMALL}").is_ok() {});
        BufReader::new(child.stdout.take().unwrap())
            .lines()
            .next()
            .unwrap()
            .unwrap();
        assert_eq!(Outcome::of(child).expect(0).stderr, "", "{args:?}");
    }
}

#[test]
fn our_own_output_is_input() {
    let args = ["solve", GRID, SMALL, "--max-clues", "30", "--threads", "1"];
    for json in [&[][..], &["--json"]] {
        let solved = mscp(&[&args, json].concat()).run().expect(0);
        assert!(!solved.stdout.contains('\x1B') && solved.stderr.is_empty());
        let checked = mscp(&["check", "--json", "-"])
            .stdin(solved.stdout)
            .run()
            .expect(0)
            .json();
        let read: Vec<_> = checked
            .iter()
            .map(|result| [&result["id"], &result["grid"]])
            .collect();
        assert_eq!(read, [["1", GRID], ["2", SMALL]]);
        assert!(checked[0]["clues"].as_u64().unwrap() <= 30);
    }
}
