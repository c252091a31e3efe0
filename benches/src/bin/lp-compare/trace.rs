//! A recorded sequence of a branch-and-cut's calls to its LP, and its replay.
//!
//! The LP minimises the sum of columns in `[0, 1]`. Each line is one call:
//!
//! | line | call |
//! | --- | --- |
//! | `version 1`, then `columns N` | start with N columns and no rows |
//! | `row J...` | add a row: these columns sum to at least one |
//! | `drop I...` | remove rows, numbered in the order in which they were added |
//! | `bounds J L U` | change a column's bounds |
//! | `solve LIMIT` | solve, but stop once the optimum is known to exceed the limit |
//!
//! The search dropped only slack rows. A solver that has reached another optimal vertex may hold
//! one of them tight, and removing it would spoil its basis. So with `Drops::WhenSlack` such a row
//! stays until it is slack; with `Drops::Exactly` all solvers see the same LPs.

use std::time::{Duration, Instant};

use mscp_lp::{BasisStatus, Column, Model, Row, Solver, Status};

use crate::Result;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Drops {
    Exactly,
    WhenSlack,
}

enum Call {
    Row(Vec<usize>),
    Drop(Vec<usize>),
    Bounds(usize, f64, f64),
    Solve(f64),
}

pub(crate) struct Trace {
    columns: usize,
    calls: Vec<Call>,
}

#[derive(Default)]
pub(crate) struct Replay {
    pub(crate) time: Duration,
    pub(crate) iterations: u64,
    /// The optimum of each solve, or its limit if the optimum lies beyond that.
    pub(crate) objectives: Vec<f64>,
}

impl Trace {
    pub(crate) fn parse(text: &str) -> Result<Self> {
        let mut lines = text
            .strip_prefix("version 1\ncolumns ")
            .ok_or("not a trace of version 1")?
            .lines();
        let columns = lines.next().unwrap_or_default().parse()?;
        let calls = lines.map(parse_call).collect::<Result<_>>()?;
        Ok(Self { columns, calls })
    }

    /// Replays the calls on `mscp-lp`. The time includes the edits.
    pub(crate) fn replay(&self, drops: Drops) -> Result<Replay> {
        let mut model = Model::new();
        for _ in 0..self.columns {
            model.add_column(1.0, 0.0..=1.0)?;
        }
        let mut solver = Solver::new(model);
        let mut replay = Replay::default();
        // The number of each row in the LP, and for each number whether the row is to go.
        let (mut numbers, mut doomed) = (Vec::new(), Vec::new());
        let start = Instant::now();
        for call in &self.calls {
            match *call {
                Call::Row(ref columns) => {
                    solver.add_row(
                        1.0..,
                        columns.iter().map(|&column| (Column::new(column), 1.0)),
                    )?;
                    numbers.push(doomed.len());
                    doomed.push(false);
                }
                Call::Drop(ref rows) => {
                    for &row in rows {
                        *doomed.get_mut(row).ok_or("an unknown row is dropped")? = true;
                    }
                    drop_rows(&mut solver, &mut numbers, &doomed, drops);
                }
                Call::Bounds(column, lower, upper) => {
                    solver.set_column_bounds(Column::new(column), lower..=upper)?
                }
                Call::Solve(limit) => {
                    solver.settings_mut().objective_limit = Some(limit);
                    replay.objectives.push(match solver.solve() {
                        Status::Optimal => solver.solution().objective.min(limit),
                        Status::Infeasible | Status::ObjectiveLimit => limit,
                        status => return Err(format!("a solve ended as {status}").into()),
                    });
                    replay.iterations += solver.solution().iterations;
                }
            }
        }
        replay.time = start.elapsed();
        Ok(replay)
    }
}

fn drop_rows(solver: &mut Solver, numbers: &mut Vec<usize>, doomed: &[bool], drops: Drops) {
    let may_go = |row| {
        drops == Drops::Exactly || solver.row_status(Row::new(row)) == Some(BasisStatus::Basic)
    };
    let kept: Vec<bool> = (0..numbers.len())
        .map(|row| !(doomed[numbers[row]] && may_go(row)))
        .collect();
    solver.retain_rows(|row| kept[row.index()]);
    let mut kept = kept.into_iter();
    numbers.retain(|_| kept.next() == Some(true));
}

fn parse_call(line: &str) -> Result<Call> {
    let words: Vec<&str> = line.split(' ').collect();
    let indices = || {
        words[1..]
            .iter()
            .map(|word| word.parse())
            .collect::<std::result::Result<_, _>>()
    };
    Ok(match words[..] {
        ["row", ..] => Call::Row(indices()?),
        ["drop", ..] => Call::Drop(indices()?),
        ["bounds", column, lower, upper] => {
            Call::Bounds(column.parse()?, lower.parse()?, upper.parse()?)
        }
        ["solve", limit] => Call::Solve(limit.parse()?),
        _ => return Err(format!("cannot read {line:?}").into()),
    })
}
