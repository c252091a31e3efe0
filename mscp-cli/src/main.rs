//! Finds the fewest clues that make a Sudoku grid the only solution.

fn main() {}
