//! Equivalent grids: transformations, the minlex form and automorphisms.

mod automorphisms;
mod minlex;
mod top_rows;
mod transformation;

pub use minlex::Minlex;
pub use transformation::Transformation;
