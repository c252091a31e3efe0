//! Sudoku grids, uniqueness, unavoidable sets and minlex forms.
