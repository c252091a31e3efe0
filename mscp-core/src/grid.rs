//! Completed grids.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::puzzle::check_cells;
use crate::symbols::standard_symbol;
use crate::{CellSet, Error, Puzzle, Shape};

/// A grid that is complete and obeys its shape.
///
/// Its text form is one line of the symbols 1 to 9 and A to P. When read, `0` may stand for the
/// last digit of a grid larger than 9x9.
#[derive(Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(into = "StoredGrid", try_from = "StoredGrid")]
pub struct Grid {
    shape: Shape,
    digits: Vec<u8>,
}

impl Grid {
    /// Checks and wraps the digits, given from 0, row by row.
    pub fn new(shape: &Shape, digits: Vec<u8>) -> Result<Self, Error> {
        check_cells(shape, digits.len(), |cell| Some(digits[cell]))?;
        Ok(Self {
            shape: shape.clone(),
            digits,
        })
    }

    /// Wraps digits that a search of this crate produced.
    pub(crate) fn from_valid(shape: &Shape, digits: Vec<u8>) -> Self {
        debug_assert_eq!(
            check_cells(shape, digits.len(), |cell| Some(digits[cell])),
            Ok(())
        );
        Self {
            shape: shape.clone(),
            digits,
        }
    }

    /// Reads the text form for a given shape. [`FromStr`] takes the standard shape of that size.
    pub fn parse(shape: &Shape, text: &str) -> Result<Self, Error> {
        let puzzle = if shape.side() > 9 {
            let last = standard_symbol(shape.side() as u8 - 1);
            Puzzle::parse(shape, &text.replace('0', &last.to_string()))?
        } else {
            Puzzle::parse(shape, text)?
        };
        Self::try_from(&puzzle)
    }

    /// The rules.
    pub fn shape(&self) -> &Shape {
        &self.shape
    }

    /// The digit of each cell, from 0, row by row.
    pub fn digits(&self) -> &[u8] {
        &self.digits
    }

    /// The puzzle that reveals just `clues`.
    pub fn puzzle(&self, clues: &CellSet) -> Puzzle {
        let reveal = |(cell, &digit)| clues.contains(cell).then_some(digit);
        Puzzle::from_valid(
            &self.shape,
            self.digits.iter().enumerate().map(reveal).collect(),
        )
    }

    /// The cells in which the two grids differ.
    pub fn difference(&self, other: &Self) -> CellSet {
        let pairs = self.digits.iter().zip(&other.digits);
        pairs
            .enumerate()
            .filter(|(_, (a, b))| a != b)
            .map(|(cell, _)| cell)
            .collect()
    }
}

/// Succeeds if the puzzle has no empty cell.
impl TryFrom<&Puzzle> for Grid {
    type Error = Error;

    fn try_from(puzzle: &Puzzle) -> Result<Self, Error> {
        let shape = puzzle.shape();
        match puzzle.cells().iter().position(Option::is_none) {
            Some(cell) => Err(Error::EmptyCell(shape.cell(cell))),
            None => Ok(Self::from_valid(
                shape,
                puzzle.cells().iter().flatten().copied().collect(),
            )),
        }
    }
}

impl FromStr for Grid {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::parse(&Shape::from_cell_count(text.trim().chars().count())?, text)
    }
}

impl fmt::Display for Grid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(
            &self
                .digits
                .iter()
                .map(|&digit| standard_symbol(digit))
                .collect::<String>(),
        )
    }
}

impl fmt::Debug for Grid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Grid({self})")
    }
}

#[derive(Serialize, Deserialize)]
struct StoredGrid {
    shape: Shape,
    digits: String,
}

impl From<Grid> for StoredGrid {
    fn from(grid: Grid) -> Self {
        Self {
            digits: grid.to_string(),
            shape: grid.shape,
        }
    }
}

impl TryFrom<StoredGrid> for Grid {
    type Error = Error;

    fn try_from(stored: StoredGrid) -> Result<Self, Error> {
        Self::parse(&stored.shape, &stored.digits)
    }
}
