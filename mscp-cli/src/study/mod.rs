//! The measurements of a study, and the CSV, tables and figures that are made from them.

mod chart;
mod figures;
mod measurements;
mod tables;

use std::path::Path;

use anyhow::Result;

pub(crate) use self::measurements::{Conditions, Measurements, Setting, Trial};
use self::measurements::{Generation, Run};
use crate::input::Task;
use crate::output;

/// A grid of the study.
pub(crate) struct Instance {
    pub(crate) task: Task,
    /// The clues of the puzzle that it was given as, if it was.
    pub(crate) known_puzzle: Option<usize>,
}

/// The measurements of the grids and settings that were asked for.
pub(crate) struct Results<'a> {
    pub(crate) measurements: &'a Measurements,
    pub(crate) instances: &'a [Instance],
    pub(crate) settings: &'a [Setting],
}

impl Results<'_> {
    /// Writes the CSV, the tables and the figures, and returns the tables.
    pub(crate) fn write(&self, folder: &Path) -> Result<String> {
        let tables = tables::markdown(self);
        output::write_file(&folder.join("runs.csv"), tables::csv(self))?;
        output::write_file(&folder.join("tables.md"), &tables)?;
        for (name, chart) in figures::all(self) {
            output::write_file(&folder.join(name), chart.to_svg()?)?;
        }
        Ok(tables)
    }

    fn run(&self, instance: &Instance, setting: Setting) -> Option<&Run> {
        self.measurements.run(&instance.task.grid, setting)
    }

    fn runs_of_setting(&self, setting: Setting) -> impl Iterator<Item = &Run> {
        self.instances
            .iter()
            .filter_map(move |instance| self.run(instance, setting))
    }

    fn runs_of_instance(&self, instance: &Instance) -> impl Iterator<Item = &Run> {
        self.settings
            .iter()
            .filter_map(|&setting| self.run(instance, setting))
    }

    /// For each grid, the seconds that each of its sets took.
    fn set_times(&self) -> Vec<Vec<f64>> {
        let generation = |instance: &Instance| self.measurements.generation(&instance.task.grid);
        self.instances
            .iter()
            .filter_map(generation)
            .map(Generation::set_times)
            .collect()
    }
}

/// Times are raised to this, so that a clock's zero does not sink a mean or a logarithmic axis.
const MIN_SECONDS: f64 = 1e-7;

fn geometric_mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    let logarithms: Vec<_> = values.map(|value| value.max(MIN_SECONDS).ln()).collect();
    (!logarithms.is_empty())
        .then(|| (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp())
}

/// A number with three significant digits, or all its whole ones.
fn rounded(value: f64) -> String {
    let decimals = (2.0 - value.log10().floor()).clamp(0.0, 9.0) as usize;
    format!("{value:.decimals$}")
}

/// A round number in its shortest form.
fn label(value: f64) -> String {
    format!("{value:.9}")
        .trim_end_matches('0')
        .trim_end_matches('.')
        .to_owned()
}
