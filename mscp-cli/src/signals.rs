//! Turns SIGINT and SIGTERM into a request to stop, so that a search can report its bounds.
//!
//! A command that never calls [`catch`] keeps the default behaviour and dies at once.

use std::sync::OnceLock;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::iterator::Signals;

use crate::exit::Status;

/// A repeated signal ends the program outright, but only after this long: `timeout` and Slurm
/// signal both a process and its group, and that must count as one request.
const GRACE: Duration = Duration::from_secs(1);

static RECEIVED: OnceLock<Status> = OnceLock::new();

/// Calls `stop` when a signal arrives. The program's exit status is then 130 or 143.
pub(crate) fn catch(stop: impl Fn() + Send + 'static) -> Result<()> {
    let mut signals = Signals::new([SIGINT, SIGTERM]).context("cannot catch signals")?;
    std::thread::spawn(move || {
        let mut first = None;
        for signal in signals.forever() {
            let status = *RECEIVED.get_or_init(|| match signal {
                SIGINT => Status::Interrupted,
                _ => Status::Terminated,
            });
            stop();
            if first.get_or_insert_with(Instant::now).elapsed() > GRACE {
                std::process::exit(status.code().into());
            }
        }
    });
    Ok(())
}

/// The status that a caught signal calls for, if one has arrived.
pub(crate) fn received() -> Option<Status> {
    RECEIVED.get().copied()
}
