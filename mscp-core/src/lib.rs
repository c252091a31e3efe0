//! Sudoku grids, uniqueness, unavoidable sets and minlex forms.

mod cell_set;
pub mod classic;
mod error;
mod grid;
mod puzzle;
mod shape;
mod symbols;

pub use cell_set::{CellSet, Cells};
pub use error::{Error, NEVER, Stop, Stopped};
pub use grid::Grid;
pub use puzzle::Puzzle;
pub use shape::{Cell, Shape, Unit, UnitName};
pub use symbols::Symbols;
