//! The rules of a grid: its size and the units that must hold each digit once.

use std::fmt;
use std::str::FromStr;
use std::sync::{Arc, LazyLock};

use serde::{Deserialize, Serialize};

use crate::Error;
use crate::solver::Links;

/// A cell by row and column, both from 0. It is written from 1, as in `r1c5`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cell {
    /// From the top.
    pub row: usize,
    /// From the left.
    pub column: usize,
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "r{}c{}", self.row + 1, self.column + 1)
    }
}

impl FromStr for Cell {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let from_one = |number: &str| number.parse::<usize>().ok()?.checked_sub(1);
        let parse = || {
            let (row, column) = text
                .trim()
                .strip_prefix(['r', 'R'])?
                .split_once(['c', 'C'])?;
            Some(Self {
                row: from_one(row)?,
                column: from_one(column)?,
            })
        };
        parse().ok_or_else(|| Error::CellName(text.to_owned()))
    }
}

/// Which unit is meant. The numbers are from 0, and written from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum UnitName {
    /// A row, from the top.
    Row(usize),
    /// A column, from the left.
    Column(usize),
    /// A rectangular box, in reading order.
    Box(usize),
    /// A jigsaw region, in the order of the regions' first cells.
    Region(usize),
    /// The diagonal from the top left.
    MainDiagonal,
    /// The diagonal from the top right.
    AntiDiagonal,
}

impl fmt::Display for UnitName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Row(index) => write!(f, "row {}", index + 1),
            Self::Column(index) => write!(f, "column {}", index + 1),
            Self::Box(index) => write!(f, "box {}", index + 1),
            Self::Region(index) => write!(f, "region {}", index + 1),
            Self::MainDiagonal => f.write_str("the main diagonal"),
            Self::AntiDiagonal => f.write_str("the anti-diagonal"),
        }
    }
}

/// Cells that hold each digit exactly once.
#[derive(Clone, Debug)]
pub struct Unit {
    name: UnitName,
    cells: Vec<usize>,
}

impl Unit {
    /// Which unit this is.
    pub fn name(&self) -> UnitName {
        self.name
    }

    /// Its cells in rising order.
    pub fn cells(&self) -> &[usize] {
        &self.cells
    }
}

/// What defines a shape, and how it is stored.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
struct Rules {
    side: usize,
    regions: Regions,
    diagonals: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Regions {
    None,
    Boxes { height: usize, width: usize },
    Jigsaw(Vec<usize>),
}

impl Rules {
    fn region_of(&self, cell: usize) -> Option<usize> {
        let (row, column) = (cell / self.side, cell % self.side);
        match &self.regions {
            Regions::None => None,
            Regions::Boxes { height, width } => Some(row / height * height + column / width),
            Regions::Jigsaw(regions) => regions.get(cell).copied(),
        }
    }

    fn unit_names(&self) -> Vec<UnitName> {
        let indices = || 0..self.side;
        let mut names: Vec<_> = indices().map(UnitName::Row).collect();
        names.extend(indices().map(UnitName::Column));
        match self.regions {
            Regions::None => {}
            Regions::Boxes { .. } => names.extend(indices().map(UnitName::Box)),
            Regions::Jigsaw(_) => names.extend(indices().map(UnitName::Region)),
        }
        if self.diagonals {
            names.extend([UnitName::MainDiagonal, UnitName::AntiDiagonal]);
        }
        names
    }

    fn unit(&self, name: UnitName) -> Unit {
        let side = self.side;
        let holds = |&cell: &usize| match name {
            UnitName::Row(row) => cell / side == row,
            UnitName::Column(column) => cell % side == column,
            UnitName::Box(index) | UnitName::Region(index) => self.region_of(cell) == Some(index),
            UnitName::MainDiagonal => cell / side == cell % side,
            UnitName::AntiDiagonal => cell / side + cell % side == side - 1,
        };
        Unit {
            name,
            cells: (0..side * side).filter(holds).collect(),
        }
    }
}

struct Layout {
    rules: Rules,
    units: Vec<Unit>,
    links: Links,
}

/// The size of a grid and its units. Cloning is cheap; building is not, so keep one for a batch.
#[derive(Clone, Serialize, Deserialize)]
#[serde(into = "Rules", try_from = "Rules")]
pub struct Shape(Arc<Layout>);

const CLASSIC: Rules = Rules {
    side: 9,
    regions: Regions::Boxes {
        height: 3,
        width: 3,
    },
    diagonals: false,
};

impl Shape {
    /// The longest side supported.
    pub const MAX_SIDE: usize = 25;

    /// Standard Sudoku: 9x9 with 3x3 boxes.
    pub fn classic() -> Self {
        static SHARED: LazyLock<Shape> = LazyLock::new(|| Shape::build(CLASSIC));
        SHARED.clone()
    }

    /// The usual shape for a side: boxes as nearly square as can be, and no taller than wide
    /// (2x3 for 6, 3x4 for 12). A prime side has no boxes and gives a Latin square.
    pub fn standard(side: usize) -> Result<Self, Error> {
        check_side(side)?;
        let height = (2..=side.isqrt())
            .rfind(|&height| side.is_multiple_of(height))
            .unwrap_or(1);
        Self::with_boxes(height, side / height)
    }

    /// The [`standard`](Self::standard) shape with this many cells.
    pub fn from_cell_count(cells: usize) -> Result<Self, Error> {
        Self::standard(side_of(cells)?)
    }

    /// Boxes of `height` rows and `width` columns. A box that is one line gives a Latin square.
    pub fn with_boxes(height: usize, width: usize) -> Result<Self, Error> {
        let side = check_side(height.saturating_mul(width))?;
        Ok(match (height, width) {
            (3, 3) => Self::classic(),
            (1, _) | (_, 1) => Self::latin(side)?,
            _ => Self::plain(side, Regions::Boxes { height, width }),
        })
    }

    /// A Latin square: rows and columns only.
    pub fn latin(side: usize) -> Result<Self, Error> {
        Ok(Self::plain(check_side(side)?, Regions::None))
    }

    /// Irregular regions, given by a label for each cell, row by row.
    pub fn jigsaw<Label: PartialEq>(labels: &[Label]) -> Result<Self, Error> {
        let side = side_of(labels.len())?;
        let mut seen = Vec::new();
        let mut regions = Vec::new();
        for (cell, label) in labels.iter().enumerate() {
            let region = seen
                .iter()
                .position(|&other| other == label)
                .unwrap_or(seen.len());
            if region == seen.len() {
                let found = labels.iter().filter(|&other| other == label).count();
                if found != side {
                    let cell = Cell {
                        row: cell / side,
                        column: cell % side,
                    };
                    return Err(Error::RegionSize {
                        cell,
                        expected: side,
                        found,
                    });
                }
                seen.push(label);
            }
            regions.push(region);
        }
        Ok(Self::plain(side, Regions::Jigsaw(regions)))
    }

    /// The same shape, in which both long diagonals must also hold each digit once.
    #[must_use]
    pub fn with_diagonals(&self) -> Self {
        Self::build(Rules {
            diagonals: true,
            ..self.0.rules.clone()
        })
    }

    /// The number of rows, of columns and of digits.
    pub fn side(&self) -> usize {
        self.0.rules.side
    }

    /// The number of cells.
    pub fn cell_count(&self) -> usize {
        self.side() * self.side()
    }

    /// The height and width of the boxes; `None` for Latin squares and jigsaws.
    pub fn boxes(&self) -> Option<(usize, usize)> {
        match self.0.rules.regions {
            Regions::Boxes { height, width } => Some((height, width)),
            _ => None,
        }
    }

    /// The box or jigsaw region of a cell; `None` in a Latin square.
    pub fn region_of(&self, cell: usize) -> Option<usize> {
        self.0.rules.region_of(cell)
    }

    /// Whether the long diagonals are units.
    pub fn has_diagonals(&self) -> bool {
        self.0.rules.diagonals
    }

    /// Whether this is standard 9x9 Sudoku.
    pub fn is_classic(&self) -> bool {
        self.0.rules == CLASSIC
    }

    /// The rows, then the columns, then any boxes or regions, then any diagonals.
    pub fn units(&self) -> &[Unit] {
        &self.0.units
    }

    /// The row and column of the cell numbered `index`.
    pub fn cell(&self, index: usize) -> Cell {
        Cell {
            row: index / self.side(),
            column: index % self.side(),
        }
    }

    /// The number of `cell`; `None` if it lies outside the grid.
    pub fn index(&self, cell: Cell) -> Option<usize> {
        let side = self.side();
        (cell.row < side && cell.column < side).then(|| cell.row * side + cell.column)
    }

    /// The tables that searches read.
    pub(crate) fn links(&self) -> &Links {
        &self.0.links
    }

    fn plain(side: usize, regions: Regions) -> Self {
        Self::build(Rules {
            side,
            regions,
            diagonals: false,
        })
    }

    fn build(rules: Rules) -> Self {
        let units: Vec<_> = rules
            .unit_names()
            .into_iter()
            .map(|name| rules.unit(name))
            .collect();
        let links = Links::new(rules.side, &units);
        Self(Arc::new(Layout {
            rules,
            units,
            links,
        }))
    }
}

fn check_side(side: usize) -> Result<usize, Error> {
    if (1..=Shape::MAX_SIDE).contains(&side) {
        Ok(side)
    } else {
        Err(Error::Side(side))
    }
}

fn side_of(cells: usize) -> Result<usize, Error> {
    let side = cells.isqrt();
    if side * side == cells && cells > 0 {
        check_side(side)
    } else {
        Err(Error::NotSquare(cells))
    }
}

impl PartialEq for Shape {
    fn eq(&self, other: &Self) -> bool {
        self.0.rules == other.0.rules
    }
}

impl Eq for Shape {}

impl std::hash::Hash for Shape {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.0.rules.hash(state);
    }
}

impl fmt::Debug for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.rules.fmt(f)
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{0}x{0} ", self.side())?;
        if self.has_diagonals() {
            f.write_str("diagonal ")?;
        }
        match self.0.rules.regions {
            Regions::None => f.write_str("Latin square"),
            Regions::Boxes { height, width } => write!(f, "grid with {height}x{width} boxes"),
            Regions::Jigsaw(_) => f.write_str("jigsaw grid"),
        }
    }
}

impl From<Shape> for Rules {
    fn from(shape: Shape) -> Self {
        shape.0.rules.clone()
    }
}

impl TryFrom<Rules> for Shape {
    type Error = Error;

    fn try_from(rules: Rules) -> Result<Self, Error> {
        let shape = match rules.regions {
            Regions::None => Self::latin(rules.side)?,
            Regions::Boxes { height, width } => Self::with_boxes(height, width)?,
            Regions::Jigsaw(labels) => Self::jigsaw(&labels)?,
        };
        if shape.side() != rules.side {
            let found = rules.side.saturating_mul(rules.side);
            return Err(Error::Length {
                expected: shape.cell_count(),
                found,
            });
        }
        Ok(if rules.diagonals {
            shape.with_diagonals()
        } else {
            shape
        })
    }
}
