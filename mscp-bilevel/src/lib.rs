//! Branch-and-cut for the Minimum Sudoku Clue and Fewest Clue problems.
//!
//! The search knows a puzzle only through a [`Follower`], which looks for a second solution.
//! [`Settings`] go in, and a [`Report`] comes out: the best puzzle, and a proved lower bound.
//!
//! ```
//! use mscp_bilevel::{Follower, Response, Settings, Status, Stop, solve};
//! use mscp_core::CellSet;
//!
//! /// Which letters tell the first word from the others?
//! struct Words([&'static [u8; 4]; 4]);
//!
//! impl Follower for Words {
//!     fn cells(&self) -> usize {
//!         4
//!     }
//!
//!     fn respond(&self, clues: &CellSet, _: &Stop) -> Response {
//!         let [word, others @ ..] = self.0;
//!         others
//!             .iter()
//!             .map(|other| (0..4).filter(|&i| word[i] != other[i]).collect())
//!             .find(|difference| clues.is_disjoint(difference))
//!             .map_or(Response::Unique, Response::Unavoidable)
//!     }
//! }
//!
//! let report = solve(&Words([b"clue", b"blue", b"club", b"glum"]), &Settings::new())?;
//! assert_eq!(report.status, Status::Optimal);
//! assert_eq!(report.puzzle, Some(CellSet::from_iter([0, 3])));
//! # Ok::<(), mscp_bilevel::Error>(())
//! ```
//!
//! [`Search`] adds a stop token, progress, enumeration, snapshots and splitting into parts.

mod bands;
mod binary;
mod error;
pub mod fcp;
mod follower;
mod kernel;
mod leader;
mod local_search;
mod node;
pub mod paper;
mod pattern;
mod pool;
mod problem;
pub mod puzzles;
mod rank;
mod relaxation;
mod report;
mod search;
mod settings;
mod snapshot;
mod stop;
mod sudoku;
mod symmetry;
mod tree;

pub use binary::BinaryFollower;
pub use error::Error;
pub use follower::{Follower, Response};
pub use pattern::Pattern;
pub use report::{Counters, Reason, Report, Status};
pub use search::{Progress, Puzzles, Search, Split, solve};
pub use settings::{Separation, Settings};
pub use snapshot::{Cuts, Snapshot};
pub use stop::Stop;
pub use sudoku::Sudoku;
