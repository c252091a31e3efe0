//! Depth-first search over the candidates: a digit goes in a cell, or it does not.
//!
//! It has no start-up cost and settles most puzzles, but it can get lost in a sparse one, so it
//! gives up after a run of dead ends.

use super::Wanted;
use super::candidates::Candidates;
use crate::bits::at_most_one;
use crate::{ShouldStop, Stopped};

/// Dead ends without a new solution before the search gives up: more saves building a SAT formula
/// for puzzles that are nearly settled, fewer wastes less on those that are not.
const PATIENCE: usize = 300;

/// Nodes between two tests of the stop condition.
const POLL_INTERVAL: usize = 64;

/// Adds solutions to `wanted`, and says whether it has all that were asked for or that exist.
pub(super) fn search(
    root: &Candidates,
    wanted: &mut Wanted,
    stop: ShouldStop,
) -> Result<bool, Stopped> {
    let mut current = root.clone();
    let mut untried = Vec::new();
    let mut dead_ends = 0;
    let mut alive = true;
    for node in 1.. {
        if node % POLL_INTERVAL == 0 && stop() {
            return Err(Stopped);
        }
        if !alive {
            let Some((state, cell, digit)) = untried.pop() else {
                break;
            };
            dead_ends += 1;
            if dead_ends > PATIENCE {
                return Ok(false);
            }
            current = state;
            alive = current.exclude(cell, digit).is_ok();
        } else if let Some((cell, digit)) = choose(&current, wanted.known) {
            untried.push((current.clone(), cell, digit));
            alive = current.place(cell, digit).is_ok();
        } else {
            wanted.add(current.solution());
            if wanted.is_met() {
                break;
            }
            (alive, dead_ends) = (false, 0);
        }
    }
    Ok(true)
}

/// A placement with few alternatives. It follows the known solution where it can, so that the
/// first other solution differs from it little.
fn choose(candidates: &Candidates, known: Option<&[u8]>) -> Option<(usize, usize)> {
    let digits = candidates.digits();
    let open = (0..digits.len()).filter(|&cell| !at_most_one(digits[cell]));
    let cell = open.min_by_key(|&cell| digits[cell].count_ones())?;
    let known_digit = |cell: usize| known.map(|known| usize::from(known[cell]));
    if digits[cell].count_ones() > 2
        && let Some((unit, digit)) = candidates.pairs().next()
    {
        let cells = candidates.cells_for(unit, digit);
        return Some((
            cells.min_by_key(|&cell| known_digit(cell) != Some(digit))?,
            digit,
        ));
    }
    let preferred = known_digit(cell).filter(|digit| digits[cell] >> digit & 1 != 0);
    Some((
        cell,
        preferred.unwrap_or(digits[cell].trailing_zeros() as usize),
    ))
}
