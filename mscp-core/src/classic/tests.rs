//! The bit-parallel solver against plain backtracking.

use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{Solver, solutions};

fn fits(puzzle: &[Option<u8>; 81], cell: usize, digit: u8) -> bool {
    let sees = |other: usize| {
        other / 9 == cell / 9
            || other % 9 == cell % 9
            || (other / 27 == cell / 27 && other % 9 / 3 == cell % 9 / 3)
    };
    !(0..81).any(|other| other != cell && puzzle[other] == Some(digit) && sees(other))
}

fn backtrack(puzzle: &mut [Option<u8>; 81], found: &mut Vec<[u8; 81]>) {
    let options = |cell| {
        (0..9)
            .filter(|&digit| fits(puzzle, cell, digit))
            .collect::<Vec<_>>()
    };
    let open = (0..81).filter(|&cell| puzzle[cell].is_none());
    let Some((cell, digits)) = open
        .map(|cell| (cell, options(cell)))
        .min_by_key(|(_, digits)| digits.len())
    else {
        return found.push(puzzle.map(Option::unwrap));
    };
    for digit in digits {
        puzzle[cell] = Some(digit);
        backtrack(puzzle, found);
    }
    puzzle[cell] = None;
}

fn all_solutions(mut puzzle: [Option<u8>; 81]) -> Vec<[u8; 81]> {
    let mut found = Vec::new();
    if (0..81).all(|cell| puzzle[cell].is_none_or(|digit| fits(&puzzle, cell, digit))) {
        backtrack(&mut puzzle, &mut found);
    }
    found.sort_unstable();
    found
}

/// A grid, and a puzzle of 30 to 44 of its cells.
fn random_puzzle(random: &mut ChaCha8Rng) -> ([u8; 81], [Option<u8>; 81]) {
    let mut cells: Vec<usize> = (0..81).collect();
    cells.shuffle(random);
    let mut puzzle = [None; 81];
    for digit in 0..8 {
        puzzle[cells[usize::from(digit)]] = Some(digit);
    }
    let grid = solutions(&puzzle, 1)[0];
    cells.shuffle(random);
    let mut puzzle = [None; 81];
    for &cell in &cells[..random.random_range(30..45)] {
        puzzle[cell] = Some(grid[cell]);
    }
    (grid, puzzle)
}

#[test]
fn finds_the_solutions_that_backtracking_finds_even_with_a_wrong_clue() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for round in 0..300 {
        let (_, mut puzzle) = random_puzzle(&mut random);
        if round % 2 == 1 {
            puzzle[random.random_range(0..81)] = Some(random.random_range(0..9));
        }
        let mut found = solutions(&puzzle, usize::MAX);
        found.sort_unstable();
        assert_eq!(found, all_solutions(puzzle));
    }
}

#[test]
fn another_solution_is_found_exactly_when_there_is_one() {
    let mut random = ChaCha8Rng::seed_from_u64(2);
    let mask = |has: &dyn Fn(usize) -> bool| {
        (0..81)
            .filter(|&cell| has(cell))
            .map(|cell| 1u128 << cell)
            .sum()
    };
    for _ in 0..200 {
        let (grid, puzzle) = random_puzzle(&mut random);
        let (solver, clues) = (Solver::new(&grid), mask(&|cell| puzzle[cell].is_some()));
        let all = all_solutions(puzzle);
        match solver.other_solution(clues) {
            None => assert_eq!(all, [grid]),
            Some(other) => {
                assert!(other != grid && all.contains(&other));
                assert_eq!(
                    solver.difference(clues),
                    Some(mask(&|cell| other[cell] != grid[cell]))
                );
            }
        }
    }
}
