//! Branch-and-cut for the Minimum Sudoku Clue and Fewest Clue problems.
