//! Slitherlink and Kakuro against brute force.

use std::collections::BTreeSet;

use mscp_bilevel::fcp::Reveal;
use mscp_bilevel::puzzles::{Kakuro, LoopClues, Slitherlink};
use mscp_bilevel::{Follower, Stop};
use mscp_core::CellSet;

use super::brute_force::{check, difference};

/// A row and a column of a picture in which corners are at even places and cells at odd ones.
type Place = (usize, usize);

/// The edges of a board in reading order, and every loop on it, found by walking.
struct Loops {
    edges: Vec<Place>,
    cells: Vec<Place>,
    all: BTreeSet<Vec<bool>>,
}

impl Loops {
    fn new(rows: usize, columns: usize) -> Self {
        let places = || (0..=2 * rows).flat_map(|r| (0..=2 * columns).map(move |c| (r, c)));
        let with_odd = |odd| places().filter(move |&(r, c)| r % 2 + c % 2 == odd);
        let mut loops = Self {
            edges: with_odd(1).collect(),
            cells: with_odd(2).collect(),
            all: BTreeSet::new(),
        };
        with_odd(0).for_each(|corner| loops.walk(&mut vec![corner]));
        loops
    }

    /// Extends a path of corners and edges, through corners after its first.
    fn walk(&mut self, path: &mut Vec<Place>) {
        let here = path[path.len() - 1];
        for edge in self.edges.clone() {
            if !touch(edge, here) || path.contains(&edge) {
                continue;
            }
            let next = (2 * edge.0 - here.0, 2 * edge.1 - here.1);
            let is_new = next > path[0] && !path.contains(&next);
            path.extend([edge, next]);
            if next == path[0] {
                self.all
                    .insert(self.edges.iter().map(|edge| path.contains(edge)).collect());
            } else if is_new {
                self.walk(path);
            }
            path.truncate(path.len() - 2);
        }
    }

    fn numbers(&self, on_loop: &[bool]) -> Vec<usize> {
        let lines = || self.edges.iter().zip(on_loop).filter(|line| *line.1);
        self.cells
            .iter()
            .map(|&cell| lines().filter(|line| touch(*line.0, cell)).count())
            .collect()
    }
}

fn touch(a: Place, b: Place) -> bool {
    a.0.abs_diff(b.0) + a.1.abs_diff(b.1) == 1
}

#[test]
fn random_slitherlinks_agree_with_brute_force() {
    let mut optima = BTreeSet::new();
    for (rows, columns, count) in [
        (1, 1, 1),
        (1, 4, 10),
        (2, 2, 13),
        (3, 3, 213),
        (3, 4, 1049),
        (4, 4, 9349),
    ] {
        let loops = Loops::new(rows, columns);
        assert_eq!(loops.all.len(), count);
        let numbered: Vec<_> = loops
            .all
            .iter()
            .map(|lines| (lines, loops.numbers(lines)))
            .collect();
        for seed in 0..12 {
            let puzzle = Slitherlink::random(rows, columns, seed).unwrap();
            let drawing = puzzle.to_string();
            assert_eq!(
                Slitherlink::read(&drawing, &Stop::new()).as_ref(),
                Ok(&puzzle)
            );
            let letter = |&(r, c): &Place| {
                drawing
                    .lines()
                    .nth(r)
                    .unwrap()
                    .chars()
                    .nth(2 * c)
                    .unwrap_or(' ')
            };
            let intended: Vec<bool> = loops.edges.iter().map(|edge| letter(edge) != ' ').collect();
            assert!(loops.all.contains(&intended));
            let others = || numbered.iter().filter(|other| *other.0 != intended);

            let numbers = loops.numbers(&intended);
            let sets = others()
                .map(|other| difference(&other.1, &numbers))
                .collect();
            optima.insert(check(&puzzle.follower(LoopClues::Numbers), sets, seed));

            let given: Vec<usize> = (0..numbers.len())
                .filter(|&c| letter(&loops.cells[c]) != ' ')
                .collect();
            let rivals =
                || others().filter(|other| given.iter().all(|&c| other.1[c] == numbers[c]));
            for reveal in [Reveal::All, Reveal::Ones] {
                let clues =
                    || (0..intended.len()).filter(|&e| reveal == Reveal::All || intended[e]);
                let shown = |lines: &[bool]| clues().map(|edge| lines[edge]).collect::<Vec<_>>();
                let sets = rivals()
                    .map(|other| difference(&shown(other.0), &shown(&intended)))
                    .collect();
                optima.insert(check(
                    &puzzle.follower(LoopClues::Edges(reveal)),
                    sets,
                    seed,
                ));
            }
        }
    }
    assert!(optima.len() > 7, "{optima:?}");
}

#[test]
fn on_a_large_board_the_other_solution_is_one_loop_too() {
    let stop = &Stop::new();
    for seed in 0..10 {
        let puzzle = Slitherlink::random(15, 15, seed).unwrap();
        let clues = (0..225).step_by(4).collect();
        let other = puzzle
            .other_solution(LoopClues::Numbers, &clues, stop)
            .unwrap()
            .unwrap();
        assert_eq!(Slitherlink::read(&other.to_string(), stop), Ok(other));
    }
}

#[test]
fn two_loops_can_share_all_their_numbers() {
    let puzzle = Slitherlink::read("xx\nx.", &Stop::new()).unwrap();
    assert_eq!(
        check(&puzzle.follower(LoopClues::Numbers), vec![0], 0),
        None
    );
    let other = puzzle.other_solution(LoopClues::Numbers, &CellSet::full(4), &Stop::new());
    assert_eq!(
        other.unwrap(),
        Slitherlink::read("23\n32\n\n.x\nxx", &Stop::new()).ok()
    );
}

/// Every filling of the white squares from `filled.len()` on. A run is its sum and its squares.
fn fillings(runs: &[(u8, Vec<usize>)], count: usize, filled: &mut Vec<u8>, all: &mut Vec<Vec<u8>>) {
    let is_sound = |(sum, squares): &(u8, Vec<usize>)| {
        let digits: Vec<u8> = squares
            .iter()
            .filter_map(|&s| filled.get(s).copied())
            .collect();
        let (total, left) = (
            digits.iter().sum::<u8>(),
            (squares.len() - digits.len()) as u8,
        );
        BTreeSet::from_iter(&digits).len() == digits.len()
            && (total + left..=total + 9 * left).contains(sum)
    };
    if !runs.iter().all(is_sound) {
        return;
    } else if filled.len() == count {
        return all.push(filled.clone());
    }
    for digit in 1..=9 {
        filled.push(digit);
        fillings(runs, count, filled, all);
        filled.pop();
    }
}

#[test]
fn random_kakuros_agree_with_brute_force() {
    let mut optima = BTreeSet::new();
    for seed in 0..60 {
        let (rows, columns) = [(3, 3), (3, 6), (4, 4), (4, 5), (5, 4)][seed as usize % 5];
        let puzzle = Kakuro::random(rows, columns, seed).unwrap();
        let drawing = puzzle.to_string();
        assert_eq!(Kakuro::read(&drawing, &Stop::new()).as_ref(), Ok(&puzzle));
        let fields: Vec<&str> = drawing
            .split('|')
            .map(str::trim)
            .filter(|f| !f.contains('+'))
            .collect();
        let whites: Vec<usize> = (0..fields.len())
            .filter(|&s| fields[s].len() == 1)
            .collect();
        let intended: Vec<u8> = whites
            .iter()
            .map(|&square| fields[square].parse().unwrap())
            .collect();

        let mut runs = Vec::new();
        for (head, sums) in fields
            .iter()
            .enumerate()
            .filter(|field| field.1.contains('\\'))
        {
            for (sum, step) in sums
                .split('\\')
                .zip([columns, 1])
                .filter(|run| !run.0.is_empty())
            {
                let squares = (1..).map_while(|n| whites.binary_search(&(head + n * step)).ok());
                runs.push((sum.parse().unwrap(), squares.collect()));
            }
        }
        let mut all = Vec::new();
        fillings(&runs, whites.len(), &mut Vec::new(), &mut all);
        assert!(all.contains(&intended));
        let sets = all
            .iter()
            .map(|other| difference(other, &intended))
            .filter(|&set| set != 0);
        let follower = puzzle.follower();
        assert_eq!(follower.cells(), whites.len());
        optima.insert(check(&follower, sets.collect(), seed));
    }
    assert!(optima.len() > 3, "{optima:?}");
}
