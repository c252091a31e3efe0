//! `mscp generate`: seeded random grids.

use std::hash::{BuildHasher, RandomState};
use std::io::Write;

use anyhow::Result;
use mscp_core::{NEVER, RandomGrids};

use crate::exit::{Status, bad_input};
use crate::input::ShapeArgs;
use crate::output;

const EXAMPLES: &str = "\
Examples:
  mscp generate --count 100 --seed 1 > grids.txt
  mscp generate --boxes 2x3 | mscp solve -
  mscp generate --size 7 --boxes none              a Latin square";

/// Print random grids, one a line
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The number of grids
    #[arg(long, value_name = "N", default_value_t = 1)]
    count: u64,

    /// The same seed gives the same grids [default: a new one, shown on standard error]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,

    /// Print one JSON object a line
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    shape: ShapeArgs,
}

pub(super) fn run(args: &Args) -> Result<Status> {
    let shape = args.shape.shape()?;
    let mut grids = RandomGrids::new(&shape, args.seed.unwrap_or_else(new_seed));
    let mut out = output::stdout();
    for position in 1..=args.count {
        let grid = grids.next_grid(NEVER);
        let grid = grid.map_err(|_| bad_input(format!("no such {shape} exists")))?;
        if args.json {
            let line = serde_json::json!({"id": position.to_string(), "grid": grid.to_string()});
            output::json_line(&mut out, &line)?;
        } else {
            writeln!(out, "{grid}")?;
        }
    }
    out.flush()?;
    Ok(Status::Answered)
}

/// A seed that is short enough to type again.
fn new_seed() -> u64 {
    let seed = RandomState::new().hash_one(()) >> u32::BITS;
    output::note(format_args!("Seed: {seed}"));
    seed
}
