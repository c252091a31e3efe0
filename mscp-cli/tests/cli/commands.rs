//! The commands that answer at once.

use std::collections::BTreeSet;

use serde_json::json;

use crate::support::{GRID, PUZZLE, SIX, SMALL, mscp};

#[test]
fn check_counts_solutions_and_shows_where_two_differ() {
    let puzzles = [
        "1..4.........32.",
        SMALL,
        "..343412..434321",
        "12....3....3....",
    ];
    let results = mscp(&["check", "--json", "-"])
        .stdin(puzzles.join("\n"))
        .run()
        .expect(0)
        .json();
    let facts: Vec<_> = results
        .iter()
        .map(|r| json!([r["solutions"], r["clues"], r["minimal"]]))
        .collect();
    assert_eq!(
        json!(facts),
        json!([[1, 4, true], [1, 16, false], [2, 12, false], [0, 4, false]])
    );
    assert_eq!(results[2]["differ"], json!([0, 1, 8, 9]));
    let shown = mscp(&["check", puzzles[2]]).run().expect(0).stdout;
    assert!(
        shown.contains("1/2") && shown.contains("r1c1,r1c2,r3c1,r3c2"),
        "{shown}"
    );
}

#[test]
fn enumerate_lists_what_check_accepts() {
    let puzzle = |mask: u16| {
        SMALL
            .chars()
            .enumerate()
            .map(move |(cell, digit)| if mask >> cell & 1 == 1 { digit } else { '.' })
    };
    let masks = (0..=u16::MAX).filter(|mask| mask.count_ones() == 5);
    let all: String = masks.flat_map(|mask| puzzle(mask).chain(['\n'])).collect();
    let checked = mscp(&["check", "--json", "--size", "4", "-"])
        .stdin(all)
        .run()
        .expect(0)
        .json();
    for minimal in [&[][..], &["--minimal"]] {
        let is_wanted = |result: &&serde_json::Value| {
            result["solutions"] == 1 && (minimal.is_empty() || result["minimal"] == true)
        };
        let expected: BTreeSet<_> = checked
            .iter()
            .filter(is_wanted)
            .map(|result| result["puzzle"].as_str().unwrap())
            .collect();
        let listed = mscp(&[&["enumerate", SMALL, "--clues", "5"], minimal].concat())
            .run()
            .expect(0)
            .stdout;
        let mut listed: Vec<_> = listed.lines().collect();
        listed.sort_unstable();
        assert_eq!(listed, Vec::from_iter(expected));
    }
}

#[test]
fn an_enumeration_that_is_cut_short_says_so() {
    let outcome = mscp(&["enumerate", GRID, "--clues", "20", "--time-limit", "0.05"])
        .run()
        .expect(3);
    assert!(outcome.stderr.contains("there may be more"));
}

#[test]
fn unavoidable_sets_come_smallest_first_with_their_witnesses() {
    let sets = mscp(&["unavoidable", "--json", PUZZLE, "--count", "30"])
        .run()
        .expect(0)
        .json();
    assert_eq!(sets.len(), 30);
    assert!(sets.is_sorted_by_key(|set| set["size"].as_u64()));
    for set in sets {
        let witness = set["witness"].as_str().unwrap().parse().unwrap();
        assert_eq!(
            json!(
                GRID.parse::<mscp_core::Grid>()
                    .unwrap()
                    .difference(&witness)
            ),
            set["cells"]
        );
    }
}

#[test]
fn both_generators_list_the_same_sets_and_draw_them() {
    let folder = tempfile::tempdir().unwrap();
    let [search, ilp] = ["search", "ilp"].map(|method| {
        let run = mscp(&[
            "unavoidable",
            SIX,
            "--max-size",
            "6",
            "--method",
            method,
            "--svg",
            "sets.svg",
        ]);
        run.within(&folder).run().expect(0).stdout
    });
    assert!(search.lines().count() > 2);
    assert_eq!(search, ilp);
    assert!(
        std::fs::read_to_string(folder.path().join("sets.svg"))
            .unwrap()
            .contains("unavoidable sets")
    );
    mscp(&["unavoidable", SIX]).run().refused("--max-size");
}

#[test]
fn minlex_gives_a_form_and_the_automorphisms() {
    let form = "123456789456789123789123456231564897564897231897231564312645978645978312978312645";
    let result = mscp(&["minlex", "--json", &form.chars().rev().collect::<String>()])
        .run()
        .expect(0)
        .only();
    assert_eq!(
        result,
        json!({"id": "1", "minlex": form, "automorphisms": 648})
    );
    let large = mscp(&["generate", "--size", "12"]).run().stdout;
    mscp(&["minlex", large.trim()]).run().refused("up to 9x9");
}

#[test]
fn generate_follows_its_seed() {
    let grids = |count, seed| {
        mscp(&["generate", "--count", count, "--seed", seed])
            .run()
            .expect(0)
            .stdout
    };
    assert_eq!(BTreeSet::from_iter(grids("5", "1").lines()).len(), 5);
    assert!(grids("5", "1").starts_with(&grids("2", "1")));
    assert_ne!(grids("1", "1"), grids("1", "2"));
    mscp(&["generate", "--regions", "AAABACBBCCDBCDDD"])
        .run()
        .refused("no such");
}

#[test]
fn each_command_has_examples_and_completions() {
    let help = mscp(&["--help"]).run().expect(0).stdout;
    let listing = help
        .split("Commands:\n")
        .nth(1)
        .unwrap()
        .split("\n\n")
        .next()
        .unwrap();
    let commands = listing
        .lines()
        .filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
    let completions = mscp(&["completions", "bash"]).run().expect(0).stdout;
    for command in commands.filter(|&command| !command.is_empty() && command != "help") {
        assert!(
            mscp(&[command, "--help"])
                .run()
                .expect(0)
                .stdout
                .contains("Examples:"),
            "{command}"
        );
        assert!(completions.contains(command), "{command}");
    }
}
