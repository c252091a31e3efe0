//! A sparse simplex solver whose answers can be checked.
