//! A simplex basis as plain data, to be saved and restored.

/// Where a variable or a row's activity stands in a basic solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum BasisStatus {
    /// In the basis. A basic row has a dual of zero and can be removed at no cost.
    Basic,
    /// Held at its lower bound.
    AtLower,
    /// Held at its upper bound.
    AtUpper,
    /// Without bounds, and held at zero.
    Free,
}

/// A status for each column and each row.
///
/// Any statuses are a valid start: the solver repairs a basis that is singular or has the wrong
/// number of basic entries.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(
    feature = "serde",
    serde(
        try_from = "crate::stored::StoredBasis",
        into = "crate::stored::StoredBasis"
    )
)]
#[non_exhaustive]
pub struct Basis {
    /// The status of each column.
    pub columns: Vec<BasisStatus>,
    /// The status of each row.
    pub rows: Vec<BasisStatus>,
}

impl Basis {
    /// A basis with these statuses.
    pub fn new(columns: Vec<BasisStatus>, rows: Vec<BasisStatus>) -> Self {
        Self { columns, rows }
    }
}
