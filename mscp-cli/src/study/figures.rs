//! The paper's five figures.

use super::chart::{Chart, Point, Scale, Series};
use super::measurements::Run;
use super::{Instance, Results, Setting, geometric_mean};

/// The most points on a curve of generation times: smoothness against file size.
const MAX_POINTS: usize = 500;

pub(super) fn all(results: &Results) -> [(&'static str, Chart); 5] {
    let set_times = results.set_times();
    let running_total = |times: &Vec<f64>| {
        let add = |total: &mut f64, time: &f64| {
            *total += time;
            Some(*total)
        };
        times.iter().scan(0.0, add).collect()
    };
    let totals: Vec<_> = set_times.iter().map(running_total).collect();
    let kth_set = Chart {
        title: "Time to generate the k-th unavoidable set",
        x: ("k", Scale::Logarithmic),
        y: ("time for the k-th set [s]", Scale::Logarithmic),
        series: spread(&set_times, |k, time| (k, time)),
    };
    let sets_by_time = Chart {
        title: "Unavoidable sets generated against time",
        x: ("time [s]", Scale::Logarithmic),
        y: ("sets generated", Scale::Logarithmic),
        series: spread(&totals, |k, time| (time, k)),
    };
    [
        ("kth-set-time.svg", kth_set),
        ("sets-against-time.svg", sets_by_time),
        (
            "profile.svg",
            profile(
                results,
                "Performance profile, without generation time",
                Run::search_seconds,
            ),
        ),
        (
            "profile-with-generation.svg",
            profile(
                results,
                "Performance profile, with generation time",
                Run::total_seconds,
            ),
        ),
        ("seventeen-clues.svg", seventeen_against_others(results)),
    ]
}

/// The mean and the extremes over the grids of the k-th time, as far as every grid has one.
fn spread(times: &[Vec<f64>], point: fn(f64, f64) -> Point) -> Vec<Series> {
    let count = times
        .iter()
        .map(Vec::len)
        .filter(|&count| count > 0)
        .min()
        .unwrap_or(0);
    let mut ranks: Vec<_> = (0..=MAX_POINTS)
        .map(|step| (count as f64).powf(step as f64 / MAX_POINTS as f64).round() as usize)
        .filter(|k| (1..=count).contains(k))
        .collect();
    ranks.dedup();
    let series = |name: &str, summarise: fn(Vec<f64>) -> Option<f64>| {
        let at = |&k: &usize| {
            let time = summarise(
                times
                    .iter()
                    .filter_map(|times| times.get(k - 1))
                    .copied()
                    .collect(),
            )?;
            Some(point(k as f64, time))
        };
        Series {
            name: name.to_owned(),
            points: ranks.iter().filter_map(at).collect(),
        }
    };
    vec![
        series("geometric mean", |times| geometric_mean(times.into_iter())),
        series("slowest grid", |times| times.into_iter().reduce(f64::max)),
        series("fastest grid", |times| times.into_iter().reduce(f64::min)),
    ]
}

/// The percentage of `total` whose value is at most x, as a staircase from `from` to `to`.
fn staircase(name: String, mut values: Vec<f64>, total: usize, (from, to): (f64, f64)) -> Series {
    values.sort_by(f64::total_cmp);
    let percent = |count: usize| 100.0 * count as f64 / total.max(1) as f64;
    let mut points = vec![(from, 0.0)];
    for (before, &value) in values.iter().enumerate() {
        points.extend([(value, percent(before)), (value, percent(before + 1))]);
    }
    points.push((to, percent(values.len())));
    Series { name, points }
}

/// For each setting, the share of grids that it solves within a factor of the fastest setting.
fn profile(results: &Results, title: &'static str, seconds: fn(&Run) -> f64) -> Chart {
    let ratios = |&setting: &Setting| -> Vec<f64> {
        let ratio = |instance| {
            let run = results
                .run(instance, setting)
                .filter(|run| run.is_solved())?;
            let solved = results
                .runs_of_instance(instance)
                .filter(|run| run.is_solved());
            Some(seconds(run) / solved.map(seconds).reduce(f64::min)?)
        };
        results.instances.iter().filter_map(ratio).collect()
    };
    let ratios: Vec<_> = results.settings.iter().map(ratios).collect();
    let end = 1.2 * ratios.iter().flatten().copied().fold(2.0, f64::max);
    let curve = |(setting, ratios): (&Setting, _)| {
        staircase(
            setting.to_string(),
            ratios,
            results.instances.len(),
            (1.0, end),
        )
    };
    Chart {
        title,
        x: (
            "time, as a multiple of the fastest setting's",
            Scale::Logarithmic,
        ),
        y: ("grids solved [%]", Scale::Percent),
        series: results.settings.iter().zip(ratios).map(curve).collect(),
    }
}

fn seventeen_against_others(results: &Results) -> Chart {
    let has_seventeen = |instance: &&Instance| {
        let found = |run: &Run| run.report.clues() == Some(17);
        instance.known_puzzle == Some(17) || results.runs_of_instance(instance).any(found)
    };
    let (seventeen, others): (Vec<_>, Vec<_>) = results.instances.iter().partition(has_seventeen);
    let all_runs = || {
        results
            .instances
            .iter()
            .flat_map(|instance| results.runs_of_instance(instance))
    };
    let times = || all_runs().map(Run::total_seconds);
    let range = (
        times().reduce(f64::min).unwrap_or(1.0) / 1.2,
        times().reduce(f64::max).unwrap_or(1.0) * 1.2,
    );
    let curve = |(name, instances): (&str, Vec<&Instance>)| {
        let runs: Vec<_> = instances
            .iter()
            .flat_map(|instance| results.runs_of_instance(instance))
            .collect();
        let solved = runs
            .iter()
            .filter(|run| run.is_solved())
            .map(|run| run.total_seconds());
        staircase(
            format!("{name} ({})", instances.len()),
            solved.collect(),
            runs.len(),
            range,
        )
    };
    Chart {
        title: "Grids with a known 17-clue puzzle against the others",
        x: ("time, with generation [s]", Scale::Logarithmic),
        y: ("runs solved, over all settings [%]", Scale::Percent),
        series: [("17-clue grids", seventeen), ("other grids", others)]
            .into_iter()
            .filter(|(_, instances)| !instances.is_empty())
            .map(curve)
            .collect(),
    }
}
