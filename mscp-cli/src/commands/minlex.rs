//! `mscp minlex`: the least grid that each grid is equivalent to.

use std::io::Write;

use anyhow::Result;
use mscp_bilevel::Stop;
use serde::Serialize;

use crate::batch::{Batch, Pace, ThreadArgs};
use crate::exit::Status;
use crate::input::{GridArgs, Item, Rejected};

const EXAMPLES: &str = "\
Examples:
  mscp minlex puzzles.txt.gz | sort -u | wc -l     count the essentially different grids
  mscp minlex grid.txt --json                      with the number of automorphisms";

/// Print the minlex form of each grid, which equivalent grids share
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Print one JSON object a line
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    threads: ThreadArgs,

    #[command(flatten)]
    input: GridArgs,
}

#[derive(Serialize)]
struct JsonResult {
    id: String,
    minlex: String,
    automorphisms: usize,
}

pub(super) fn run(args: &Args) -> Result<Status> {
    let batch = Batch {
        threads: args.threads,
        pace: Pace::Quick,
        stop: &Stop::new(),
    };
    let work = |item| line(&item, args.json);
    batch.print_each(&args.input, args.json, work, |out, line| {
        Ok(writeln!(out, "{}", line?)?)
    })
}

fn line(item: &Item, json: bool) -> Result<serde_json::Result<String>, Rejected> {
    let form = item.grid()?.minlex().map_err(|error| item.reject(error))?;
    let minlex = form.grid().to_string();
    Ok(match json {
        true => serde_json::to_string(&JsonResult {
            id: item.id(),
            minlex,
            automorphisms: form.automorphism_count(),
        }),
        false => Ok(minlex),
    })
}
