//! The dual ratio test, with bound flipping and Harris's tolerance.
//!
//! As the dual step grows, the dual objective rises with a slope that starts at the leaving
//! variable's violation. Each variable whose reduced cost changes sign is a breakpoint. One with
//! two bounds can be passed by flipping it, which lowers the slope, and the step goes on while the
//! slope is positive. Breakpoints within the tolerance of each other form a group, and the largest
//! pivot of the last group enters.

use super::{Simplex, State};
use crate::sparse::Entry;

/// A group is passed over for an earlier one if its pivot is below this share of the best.
const PIVOT_SHARE: f64 = 0.1;
/// The growth of the step from one coarse pass to the next. More passes sort out more candidates.
const COARSE_GROWTH: f64 = 8.0;
/// Of a long run of flips, about this many are grouped. More offers more pivots to fall back on.
const GROUPED: usize = 16;

#[derive(Clone, Copy, Debug, Default)]
struct Breakpoint {
    variable: u32,
    /// The magnitude of the pivot row's entry.
    pivot: f64,
    /// How far the reduced cost is from changing sign.
    room: f64,
}

#[derive(Clone, Debug, Default)]
pub(super) struct RatioTest {
    breakpoints: Vec<Breakpoint>,
    /// Where each group of breakpoints ends.
    group_ends: Vec<usize>,
    /// How many of the breakpoints the chosen step passes.
    passed: usize,
}

impl RatioTest {
    /// The variables that the chosen step flips.
    pub(super) fn flips(&self) -> impl Iterator<Item = usize> {
        self.breakpoints[..self.passed]
            .iter()
            .map(|point| point.variable as usize)
    }
}

impl Simplex {
    /// The entering variable and its pivot row entry, for a leaving variable that exceeds its bound
    /// by the signed amount `excess`. `None` means that the dual step is unbounded.
    pub(super) fn choose_entering(&mut self, excess: f64) -> Option<Entry> {
        let mut test = std::mem::take(&mut self.ratio_test);
        let count = self.collect_breakpoints(&mut test.breakpoints, excess.signum());
        let points = &mut test.breakpoints[..count];
        let within_reach = self.select_within_reach(points, excess.abs());
        let (skipped, slope) = self.skip_surely_passed(&mut points[..within_reach], excess.abs());
        let points = &mut points[skipped..within_reach];
        self.group(points, slope, &mut test.group_ends);
        let choice = choose_group(points, &test.group_ends);
        test.passed = choice.map_or(0, |(passed, _)| skipped + passed);
        self.ratio_test = test;
        let (_, point) = choice?;
        let variable = point.variable as usize;
        let sign = match self.states[variable] {
            State::Free => {
                let row = self.scratch.pivot_row();
                return row.iter().copied().find(|entry| entry.index() == variable);
            }
            state => state.direction() * excess.signum(),
        };
        Some(Entry::new(variable, sign * point.pivot))
    }

    fn collect_breakpoints(&self, points: &mut Vec<Breakpoint>, sign: f64) -> usize {
        let row = self.scratch.pivot_row();
        if points.len() < row.len() {
            points.resize(row.len(), Breakpoint::default());
        }
        let least_pivot = self.care.least_pivot(self.factor.updates());
        let mut count = 0;
        for entry in row {
            let (variable, rate) = (entry.index(), sign * entry.value());
            let direction = match self.states[variable] {
                State::Free => rate.signum(),
                state => state.direction(),
            };
            let (pivot, room) = (direction * rate, direction * self.reduced_costs[variable]);
            points[count] = Breakpoint {
                variable: variable as u32,
                pivot,
                room,
            };
            count += usize::from(pivot > least_pivot);
        }
        count
    }

    /// The longest step that keeps all these reduced costs within the tolerance.
    fn harris_step(&self, points: &[Breakpoint]) -> f64 {
        let tolerance = self.care.dual_tolerance();
        points.iter().fold(f64::INFINITY, |step, point| {
            let limit = (point.room + tolerance) / point.pivot;
            if limit < step { limit } else { step }
        })
    }

    /// Moves the breakpoints up to `step` to the front. Returns their number and the loss of slope.
    fn pass(&self, points: &mut [Breakpoint], step: f64) -> (usize, f64) {
        let (mut count, mut loss) = (0, 0.0);
        for at in 0..points.len() {
            let point = points[at];
            if point.room <= step * point.pivot {
                loss += point.pivot * self.range(point.variable as usize);
                points.swap(count, at);
                count += 1;
            }
        }
        (count, loss)
    }

    /// Moves enough breakpoints to the front to use up the slope, and returns their number.
    fn select_within_reach(&self, points: &mut [Breakpoint], mut slope: f64) -> usize {
        let mut step = self.harris_step(points).max(0.0);
        let mut selected = 0;
        while selected < points.len() && slope > 0.0 && step.is_finite() {
            let (count, loss) = self.pass(&mut points[selected..], step);
            selected += count;
            slope -= loss;
            if slope > 0.0 {
                step = (COARSE_GROWTH * step)
                    .max(self.harris_step(&points[selected..]))
                    .max(f64::EPSILON);
            }
        }
        selected
    }

    /// Grouping is quadratic, so a long run of flips is found by bisection instead. Moves all but
    /// the last few of them to the front, and returns their number and the slope after them.
    fn skip_surely_passed(&self, points: &mut [Breakpoint], slope: f64) -> (usize, f64) {
        let by_ratio =
            |a: &Breakpoint, b: &Breakpoint| (a.room / a.pivot).total_cmp(&(b.room / b.pivot));
        let loss = |points: &[Breakpoint]| -> f64 {
            points
                .iter()
                .map(|point| point.pivot * self.range(point.variable as usize))
                .sum()
        };
        if points.len() <= 2 * GROUPED
            || points
                .iter()
                .filter(|point| loss(&[**point]) < slope)
                .count()
                <= 2 * GROUPED
        {
            return (0, slope);
        }
        let (mut start, mut end, mut left) = (0, points.len(), slope);
        while end - start > GROUPED {
            let half = (end - start) / 2;
            let lost = loss(points[start..end].select_nth_unstable_by(half, by_ratio).0);
            if lost < left {
                (start, left) = (start + half, left - lost);
            } else {
                end = start + half;
            }
        }
        if start <= GROUPED {
            return (0, slope);
        }
        let (skipped, last_few) = (start - GROUPED, start - GROUPED..start);
        points[..start].select_nth_unstable_by(skipped, by_ratio);
        (skipped, left + loss(&points[last_few]))
    }

    fn group(&self, points: &mut [Breakpoint], mut slope: f64, ends: &mut Vec<usize>) {
        ends.clear();
        let mut end = 0;
        while end < points.len() && slope > 0.0 {
            let rest = &mut points[end..];
            let (count, loss) = self.pass(rest, self.harris_step(rest).max(0.0).next_up());
            end += count.max(1);
            slope -= loss;
            ends.push(end);
        }
    }
}

/// The largest pivot of the last group that has a good one, and where that group starts.
fn choose_group(points: &[Breakpoint], ends: &[usize]) -> Option<(usize, Breakpoint)> {
    let largest = |points: &[Breakpoint]| {
        points
            .iter()
            .copied()
            .max_by(|a, b| a.pivot.total_cmp(&b.pivot))
    };
    let good_enough = (PIVOT_SHARE * largest(&points[..*ends.last()?])?.pivot).min(1.0);
    (0..ends.len()).rev().find_map(|group| {
        let start = group.checked_sub(1).map_or(0, |previous| ends[previous]);
        let best = largest(&points[start..ends[group]])?;
        (best.pivot >= good_enough).then_some((start, best))
    })
}
