//! Text forms, stored forms, and the messages for bad input.

use mscp_core::{Cell, Grid, NEVER, Puzzle, Shape, Symbols};

use crate::support::{medium_shapes, tiny_shapes};

#[test]
fn errors_name_the_place_and_the_cause() {
    let message = |text: &str| text.parse::<Grid>().unwrap_err().to_string();
    let two_fives = format!("{}5...5{}", ".".repeat(18), ".".repeat(58));
    assert_eq!(message(&two_fives), "two 5s in row 3 (r3c1 and r3c5)");
    assert_eq!(
        message("1....1.........."),
        "two 1s in box 1 (r1c1 and r2c2)"
    );
    assert_eq!(
        message("123434122143432."),
        "r4c4 is empty, but a complete grid is needed"
    );
    assert_eq!(
        message("1235341221434321"),
        "r1c4 holds \"5\", which is not a digit of this grid"
    );
    assert!(message("12345").starts_with("wrong length: 5 cells"));
    assert!(message("").starts_with("wrong length: 0 cells"));
    assert!(message(&"1".repeat(26 * 26)).starts_with("a side of 26"));
    let uneven = Shape::jigsaw(b"aaab").unwrap_err();
    assert_eq!(
        uneven.to_string(),
        "the region at r1c1 has 3 cells, but each needs 2"
    );
}

#[test]
fn a_puzzle_stands_for_a_grid_only_if_it_has_one_solution() {
    let solve = |text: &str| {
        text.parse::<Puzzle>()
            .unwrap()
            .solve(NEVER)
            .map_err(|e| e.to_string())
    };
    assert_eq!(
        solve("1.3434.221.3.321").unwrap().to_string(),
        "1234341221434321"
    );
    assert_eq!(
        solve("123....4........").unwrap_err(),
        "the puzzle has no solution"
    );
    assert!(
        solve("1...............")
            .unwrap_err()
            .contains("several solutions")
    );
}

#[test]
fn symbols_are_kept_as_typed() {
    let grid: Grid = "1221".parse().unwrap();
    let letters = Symbols::new(["x", "y"]).unwrap();
    assert_eq!(
        letters.write_puzzle(&grid.puzzle(&[0, 1].into_iter().collect())),
        "xy.."
    );
    assert_eq!(
        Symbols::new(["9", "10"]).unwrap().write_grid(&grid),
        "9 10 10 9"
    );
    let error = "22..".parse::<Puzzle>().unwrap_err().in_symbols(&letters);
    assert!(error.to_string().starts_with("two ys in row 1"));
    assert!(Symbols::new(["x", "x"]).is_err());
}

#[test]
fn cells_are_named_from_one() {
    assert_eq!("R2c10".parse(), Ok(Cell { row: 1, column: 9 }));
    assert!(
        ["r0c1", "r1", "c1r1", ""]
            .iter()
            .all(|text| text.parse::<Cell>().is_err())
    );
    assert_eq!(Shape::classic().index(Cell { row: 1, column: 9 }), None);
}

#[test]
fn standard_boxes_are_no_taller_than_wide() {
    let boxes = [6, 7, 8, 12, 25].map(|side| Shape::standard(side).unwrap().boxes());
    assert_eq!(
        boxes,
        [Some((2, 3)), None, Some((2, 4)), Some((3, 4)), Some((5, 5))]
    );
}

#[test]
fn grids_survive_being_written_and_stored() {
    for shape in tiny_shapes().into_iter().chain(medium_shapes()) {
        let grid = Grid::random(&shape, 1).unwrap();
        assert_eq!(Grid::parse(&shape, &grid.to_string()).unwrap(), grid);
        let stored = serde_json::to_string(&grid).unwrap();
        assert_eq!(serde_json::from_str::<Grid>(&stored).unwrap(), grid);
    }
}

#[test]
fn the_stored_form_of_a_grid_is_fixed_and_checked() {
    let stored = r#"{"shape":{"side":4,"regions":{"boxes":{"height":2,"width":2}},
        "diagonals":false},"digits":"1234341221434321"}"#;
    assert_eq!(
        serde_json::from_str::<Grid>(stored).unwrap().to_string(),
        "1234341221434321"
    );
    for (good, bad) in [
        ("4321", "4312"),
        ("\"side\":4", "\"side\":5"),
        ("false", "true"),
    ] {
        assert!(serde_json::from_str::<Grid>(&stored.replace(good, bad)).is_err());
    }
}
