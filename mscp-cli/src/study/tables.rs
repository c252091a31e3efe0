//! The CSV of all runs, and the paper's three tables in Markdown.

use mscp_bilevel::Status;

use super::measurements::Run;
use super::{Instance, Results, Setting, geometric_mean, label, rounded};
use crate::output::{self, counted};

/// The columns of the authors' own CSV, but for their memory limit, and then ours.
const CSV_HEADER: &str = "instance,parameter,cut_count,known_puzzle,best_solution,lower bound,gap,\
runtime,node_count,remaining_nodes,status,cpu_type,time_limit,generation_time,lp_iterations,lazy_cuts\n";

pub(super) fn csv(results: &Results) -> String {
    let time_limit = results.measurements.conditions.time_limit.as_secs_f64();
    let mut csv = String::from(CSV_HEADER);
    for instance in results.instances {
        csv.extend(
            results
                .runs_of_instance(instance)
                .map(|run| csv_row(instance, run, time_limit)),
        );
    }
    csv
}

fn csv_row(instance: &Instance, run: &Run, time_limit: f64) -> String {
    let (report, counters) = (&run.report, run.report.counters);
    let gap = |clues: usize| {
        100.0 * clues.saturating_sub(report.lower_bound) as f64 / clues.max(1) as f64
    };
    let status = match report.status {
        Status::Optimal => "Optimal",
        Status::Found => "Found",
        Status::None => "None",
        Status::Stopped => "Time Limit",
    };
    let fields = [
        csv_text(&instance.task.id),
        run.setting.to_string(),
        counters.initial_cuts.to_string(),
        instance.known_puzzle.unwrap_or(0).to_string(),
        report
            .clues()
            .map_or_else(String::new, |clues| clues.to_string()),
        report.lower_bound.to_string(),
        report
            .clues()
            .map_or_else(String::new, |clues| format!("{:.2}", gap(clues))),
        format!("{:.6}", run.search_seconds()),
        counters.nodes.to_string(),
        run.open_nodes.to_string(),
        status.to_owned(),
        csv_text(&run.cpu),
        time_limit.to_string(),
        format!("{:.6}", counters.generation_seconds),
        counters.lp_iterations.to_string(),
        counters.lazy_cuts.to_string(),
    ];
    fields.join(",") + "\n"
}

/// Quoted, and behind an apostrophe if a spreadsheet would run it as a formula.
fn csv_text(text: &str) -> String {
    let text = output::printable(text).replace('"', "\"\"");
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) {
        "'"
    } else {
        ""
    };
    format!("\"{guard}{text}\"")
}

pub(super) fn markdown(results: &Results) -> String {
    [
        generation_times(results),
        instances_solved(results),
        means(results),
    ]
    .join("\n")
}

/// A table whose columns line up as plain text too.
fn table(title: &str, header: &[&str], rows: impl Iterator<Item = Vec<String>>) -> String {
    let mut rows: Vec<_> = rows.collect();
    rows.insert(0, header.iter().map(|&name| name.to_owned()).collect());
    let width = |column: usize| rows.iter().map(|row| row[column].len()).max().unwrap_or(0);
    let widths: Vec<_> = (0..header.len()).map(width).collect();
    rows.insert(
        1,
        widths
            .iter()
            .map(|&width| format!("{:->width$}", ":"))
            .collect(),
    );
    let line = |row: &Vec<String>| {
        let cells: Vec<_> = row
            .iter()
            .zip(&widths)
            .map(|(cell, &width)| format!("{cell:>width$}"))
            .collect();
        format!("| {} |\n", cells.join(" | "))
    };
    format!(
        "## {title}\n\n{}",
        rows.iter().map(line).collect::<String>()
    )
}

fn generation_times(results: &Results) -> String {
    let times = results.set_times().concat();
    let decades: Vec<_> = times
        .iter()
        .map(|seconds| seconds.log10().floor() as i32)
        .collect();
    let (first, last) = (
        decades.iter().min().unwrap_or(&1),
        decades.iter().max().unwrap_or(&0),
    );
    let row = |decade: i32| {
        let [from, to] = [decade, decade + 1].map(|power| label(10_f64.powi(power)));
        let sets = decades.iter().filter(|&&other| other == decade).count();
        vec![format!("{from} to {to}"), sets.to_string()]
    };
    table(
        "Time to generate one unavoidable set",
        &["time [s]", "sets"],
        (*first..=*last).map(row),
    )
}

fn instances_solved(results: &Results) -> String {
    let conditions = &results.measurements.conditions;
    let question = match conditions.max_clues {
        Some(clues) => format!("Grids decided for at most {clues} clues"),
        None => "Grids solved to optimality".to_owned(),
    };
    let row = |&setting: &Setting| {
        let count = |solved| {
            results
                .runs_of_setting(setting)
                .filter(|run| run.is_solved() == solved)
                .count()
        };
        vec![
            setting.to_string(),
            count(true).to_string(),
            count(false).to_string(),
        ]
    };
    let title = format!(
        "{question} within {} s",
        conditions.time_limit.as_secs_f64()
    );
    table(
        &title,
        &["setting", "solved", "time limit"],
        results.settings.iter().map(row),
    )
}

/// The means are over the same grids for each setting, so an unfinished study is not biased.
fn means(results: &Results) -> String {
    let is_measured =
        |instance: &&Instance| results.runs_of_instance(instance).count() == results.settings.len();
    let instances: Vec<_> = results.instances.iter().filter(is_measured).collect();
    let nodes = |run: &Run| run.report.counters.nodes.max(1) as f64;
    let row = |&setting: &Setting| {
        let mean = |measure: &dyn Fn(&Run) -> f64| {
            let runs = instances
                .iter()
                .filter_map(|instance| results.run(instance, setting));
            geometric_mean(runs.map(measure)).map_or_else(|| "-".to_owned(), rounded)
        };
        vec![
            setting.to_string(),
            mean(&nodes),
            mean(&|run| run.search_seconds() / nodes(run)),
            mean(&Run::search_seconds),
            mean(&Run::total_seconds),
        ]
    };
    let title = format!(
        "Geometric means over {}, runs at the limit included",
        counted(instances.len(), "grid")
    );
    let header = [
        "setting",
        "nodes",
        "time per node [s]",
        "total time [s]",
        "with generation [s]",
    ];
    table(&title, &header, results.settings.iter().map(row))
}
