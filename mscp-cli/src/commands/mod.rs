//! The commands, one a file. Each has an `Args` and a `run` that returns the exit status.

mod completions;

use anyhow::Result;
use clap::{Parser, Subcommand};

use crate::exit::Status;

/// Finds the fewest clues that make a Sudoku grid the only solution, and proves it.
#[derive(Parser)]
#[command(name = "mscp", version, max_term_width = 100)]
pub(crate) struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Completions(completions::Args),
}

impl Cli {
    pub(crate) fn run(self) -> Result<Status> {
        match self.command {
            Command::Completions(args) => completions::run(&args),
        }
    }
}
