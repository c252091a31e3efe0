//! The choices and limits of a solve.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

/// Which simplex method does the work.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algorithm {
    /// The primal method from a feasible basis that is not dual feasible, else the dual.
    #[default]
    Auto,
    /// The dual method. The primal one may still remove a perturbation at the end.
    Dual,
    /// The primal method. The dual one may still remove a perturbation at the end.
    Primal,
}

/// How to solve, and when to give up. Each limit counts from the start of a solve.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// The simplex method.
    pub algorithm: Algorithm,
    /// Whether to shrink the model before a solve that has no basis to start from. On by default.
    pub presolve: bool,
    /// Stop after this long.
    pub time_limit: Option<Duration>,
    /// Stop after this many iterations.
    pub iteration_limit: Option<u64>,
    /// Stop once the dual method proves that the optimum is worse than this.
    pub objective_limit: Option<f64>,
    /// Stop soon after this flag is set.
    pub cancel: Option<Arc<AtomicBool>>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            algorithm: Algorithm::Auto,
            presolve: true,
            time_limit: None,
            iteration_limit: None,
            objective_limit: None,
            cancel: None,
        }
    }
}
