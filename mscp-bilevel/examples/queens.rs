//! A new puzzle: how few of eight peaceful queens must be shown to force the others?

use mscp_bilevel::{Follower, Response, Settings, Stop, solve};
use mscp_core::CellSet;

/// The column of the queen in each row. Clue `r` shows the queen of row `r`.
struct Queens(Vec<usize>);

impl Queens {
    /// Extends `placed` to another solution that agrees with `clues`, if there is one.
    fn complete(&self, placed: &mut Vec<usize>, clues: &CellSet) -> bool {
        let row = placed.len();
        if row == self.0.len() {
            return *placed != self.0;
        }
        for column in (0..self.0.len()).filter(|&c| !clues.contains(row) || c == self.0[row]) {
            let attacks = |(r, &c): (usize, &usize)| c == column || c.abs_diff(column) == row - r;
            if !placed.iter().enumerate().any(attacks) {
                placed.push(column);
                if self.complete(placed, clues) {
                    return true;
                }
                placed.pop();
            }
        }
        false
    }
}

impl Follower for Queens {
    fn cells(&self) -> usize {
        self.0.len()
    }

    fn respond(&self, clues: &CellSet, _: &Stop) -> Response {
        let mut other = Vec::new();
        if !self.complete(&mut other, clues) {
            return Response::Unique;
        }
        Response::Unavoidable(
            (0..other.len())
                .filter(|&row| other[row] != self.0[row])
                .collect(),
        )
    }
}

fn main() -> Result<(), mscp_bilevel::Error> {
    let queens = Queens(vec![0, 4, 7, 5, 2, 6, 1, 3]);
    let report = solve(&queens, &Settings::new())?;
    println!(
        "{:?}: show the rows {:?}",
        report.status,
        report.puzzle.unwrap_or_default()
    );
    Ok(())
}
