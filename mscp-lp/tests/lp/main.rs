//! Tests of the public interface. `MSCP_LP_EFFORT=100` runs 100 times as many random cases.

mod checker;
mod exact;
mod formats;
mod fuzz;
mod generate;
mod interface;
mod netlib;
mod properties;
#[cfg(feature = "serde")]
mod stored;
mod warm;
