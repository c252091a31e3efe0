//! Benchmarks of mscp.
