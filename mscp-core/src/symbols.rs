//! How digits are written, so that a result can be given in the input's own symbols.

use serde::{Deserialize, Serialize};

use crate::{Error, Grid, Puzzle, Shape};

const STANDARD: &str = "123456789ABCDEFGHIJKLMNOP";

/// The standard symbol of a digit counted from 0.
pub(crate) fn standard_symbol(digit: u8) -> char {
    STANDARD
        .as_bytes()
        .get(usize::from(digit))
        .map_or('?', |&symbol| char::from(symbol))
}

/// The digit, from 0, that a standard symbol of either case stands for.
pub(crate) fn standard_digit(symbol: char) -> Option<u8> {
    Some(
        symbol
            .to_digit(Shape::MAX_SIDE as u32 + 1)?
            .checked_sub(1)? as u8,
    )
}

/// The symbol of each digit of a grid.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(into = "Vec<String>", try_from = "Vec<String>")]
pub struct Symbols(Vec<String>);

impl Symbols {
    /// The given symbols, in the order of their digits. They must all differ.
    pub fn new<S: Into<String>>(symbols: impl IntoIterator<Item = S>) -> Result<Self, Error> {
        let symbols: Vec<String> = symbols.into_iter().map(Into::into).collect();
        if symbols.len() > Shape::MAX_SIDE {
            return Err(Error::Side(symbols.len()));
        }
        match (0..symbols.len()).find(|&digit| symbols[..digit].contains(&symbols[digit])) {
            Some(digit) => Err(Error::AmbiguousSymbol(symbols[digit].clone())),
            None => Ok(Self(symbols)),
        }
    }

    /// The first `side` of 1 to 9 and then A to P.
    pub fn standard(side: usize) -> Self {
        Self(STANDARD.chars().take(side).map(String::from).collect())
    }

    /// The symbol of a digit counted from 0; `?` if there is none.
    pub fn symbol(&self, digit: u8) -> &str {
        self.0.get(usize::from(digit)).map_or("?", String::as_str)
    }

    /// The digit, from 0, that `symbol` stands for.
    pub fn digit(&self, symbol: &str) -> Option<u8> {
        self.0
            .iter()
            .position(|known| known == symbol)
            .map(|digit| digit as u8)
    }

    /// The number of characters in the longest symbol.
    pub fn width(&self) -> usize {
        self.0
            .iter()
            .map(|symbol| symbol.chars().count())
            .max()
            .unwrap_or(1)
    }

    /// A grid on one line. Spaces part the cells if a symbol has more than one character.
    pub fn write_grid(&self, grid: &Grid) -> String {
        self.write(grid.digits().iter().copied().map(Some))
    }

    /// A puzzle on one line as by [`write_grid`](Self::write_grid), with `.` for an empty cell.
    pub fn write_puzzle(&self, puzzle: &Puzzle) -> String {
        self.write(puzzle.cells().iter().copied())
    }

    fn write(&self, cells: impl ExactSizeIterator<Item = Option<u8>>) -> String {
        let spaced = self.width() > 1;
        let mut line = String::with_capacity(cells.len());
        for cell in cells {
            if spaced && !line.is_empty() {
                line.push(' ');
            }
            line.push_str(cell.map_or(".", |digit| self.symbol(digit)));
        }
        line
    }
}

impl From<Symbols> for Vec<String> {
    fn from(symbols: Symbols) -> Self {
        symbols.0
    }
}

impl TryFrom<Vec<String>> for Symbols {
    type Error = Error;

    fn try_from(symbols: Vec<String>) -> Result<Self, Error> {
        Self::new(symbols)
    }
}
