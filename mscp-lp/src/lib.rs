//! A sparse simplex solver whose answers can be checked.

mod basis;
mod bounds;
mod error;
mod index;
mod model;
mod settings;
mod solution;
mod solver;

pub use basis::{Basis, BasisStatus};
pub use bounds::Bounds;
pub use error::ModelError;
pub use index::{Column, Row};
pub use model::{Constraint, Model, Sense, Variable};
pub use settings::{Algorithm, Settings};
pub use solution::{Solution, Status};
pub use solver::Solver;
/// The version of `sprs` whose matrices [`Model`] takes and gives.
pub use sprs;
