//! Solves puzzles of every shape: propagation, then backtracking, then clause learning.

mod backtrack;
mod candidates;
mod deductions;
mod links;
mod sat;

pub(crate) use candidates::Candidates;
pub use deductions::Deductions;
pub(crate) use links::Links;

use crate::{CellSet, Error, Grid, Puzzle, Shape, Stop, Stopped, classic};

/// Standard 9x9 puzzles with this many clues go to the bit-parallel solver, which cannot be
/// stopped. Sparser ones can hide a contradiction deep in the search.
const MIN_CLASSIC_CLUES: usize = 17;

/// The solutions that a search is asked for, and those it has found.
struct Wanted<'a> {
    /// A solution that does not count.
    known: Option<&'a [u8]>,
    limit: usize,
    found: Vec<Vec<u8>>,
}

impl Wanted<'_> {
    fn add(&mut self, solution: Vec<u8>) {
        if self.known != Some(&solution) {
            self.found.push(solution);
        }
    }

    fn is_met(&self) -> bool {
        self.found.len() >= self.limit
    }
}

/// Up to `limit` solutions that agree with the clues, leaving out `known`, which must be one.
fn solutions(
    shape: &Shape,
    clue: impl Fn(usize) -> Option<u8>,
    known: Option<&[u8]>,
    limit: usize,
    stop: Stop,
) -> Result<Vec<Grid>, Stopped> {
    let mut wanted = Wanted {
        known,
        limit,
        found: Vec::new(),
    };
    if let Ok(root) = Candidates::new(shape, clue)
        && !wanted.is_met()
        && !backtrack::search(&root, &mut wanted, stop)?
    {
        sat::search(shape, &root, &mut wanted, stop)?;
    }
    Ok(wanted
        .found
        .into_iter()
        .map(|digits| Grid::from_valid(shape, digits))
        .collect())
}

impl Puzzle {
    /// The solutions, or `limit` of them if there are more.
    pub fn solutions(&self, limit: usize, stop: Stop) -> Result<Vec<Grid>, Stopped> {
        let shape = self.shape();
        if shape.is_classic()
            && limit <= 2
            && self.cells().iter().flatten().count() >= MIN_CLASSIC_CLUES
            && let Ok(cells) = self.cells().try_into()
        {
            let found = classic::solutions(cells, limit).into_iter();
            return Ok(found
                .map(|digits| Grid::from_valid(shape, digits.to_vec()))
                .collect());
        }
        solutions(shape, |cell| self.cells()[cell], None, limit, stop)
    }

    /// The only solution. It is an error if there is none, or more than one.
    pub fn solve(&self, stop: Stop) -> Result<Grid, Error> {
        let mut solutions = self.solutions(2, stop)?;
        let grid = solutions.pop().ok_or(Error::NoSolution)?;
        match solutions
            .pop()
            .and_then(|other| grid.difference(&other).first())
        {
            Some(cell) => Err(Error::SeveralSolutions(self.shape().cell(cell))),
            None => Ok(grid),
        }
    }
}

impl Grid {
    /// Another grid that agrees with this one on `clues`; `None` if they make a valid puzzle.
    pub fn other_solution(&self, clues: &CellSet, stop: Stop) -> Result<Option<Grid>, Stopped> {
        if self.shape().is_classic()
            && let (Ok(digits), Some(clues)) = (self.digits().try_into(), clues.to_bits())
        {
            let other = classic::Solver::new(digits).other_solution(clues);
            return Ok(other.map(|digits| Grid::from_valid(self.shape(), digits.to_vec())));
        }
        let clue = |cell| clues.contains(cell).then(|| self.digits()[cell]);
        Ok(solutions(self.shape(), clue, Some(self.digits()), 1, stop)?.pop())
    }

    /// Whether `clues` leave this grid the only solution, and none of them can be spared.
    pub fn is_minimal_puzzle(&self, clues: &CellSet, stop: Stop) -> Result<bool, Stopped> {
        for spared in clues {
            if stop() {
                return Err(Stopped);
            }
            let rest = clues.iter().filter(|&clue| clue != spared).collect();
            if self.other_solution(&rest, stop)?.is_none() {
                return Ok(false);
            }
        }
        Ok(self.other_solution(clues, stop)?.is_none())
    }
}
