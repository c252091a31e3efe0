//! Reading the answer out of the scaled working form, in the terms of the model.

use super::{Simplex, State};
use crate::{Model, Solution, Status};

impl Simplex {
    /// Overwrites `solution`, reusing its memory.
    pub(crate) fn extract(&self, model: &Model, status: Status, solution: &mut Solution) {
        solution.status = status;
        self.extract_values(&mut solution.values);
        self.extract_duals(&mut solution.duals);
        solution.derive_from(model);
        solution.farkas_ray.clear();
        solution.unbounded_ray.clear();
        match status {
            Status::Infeasible => {
                unscale_ray(&self.ray, &self.scaling.rows, &mut solution.farkas_ray)
            }
            Status::Unbounded => unscale_ray(
                &self.ray,
                &self.scaling.columns,
                &mut solution.unbounded_ray,
            ),
            _ => {}
        }
    }

    fn extract_values(&self, values: &mut Vec<f64>) {
        let scales = &self.scaling.columns;
        values.clear();
        values.extend(
            self.values
                .iter()
                .zip(scales)
                .map(|(value, scale)| value * scale),
        );
        for (&variable, value) in self.basic.variable.iter().zip(&self.basic.value) {
            if let Some(scale) = scales.get(variable as usize) {
                values[variable as usize] = value * scale + 0.0;
            }
        }
    }

    /// A dual of the wrong sign becomes zero, so that the duals always give a valid bound.
    fn extract_duals(&self, duals: &mut Vec<f64>) {
        let slacks = self.matrix.column_count()..self.variable_count();
        duals.clear();
        duals.extend(slacks.zip(&self.scaling.rows).map(|(slack, scale)| {
            if self.states[slack] == State::Basic || self.gain(slack) > 0.0 {
                0.0
            } else {
                0.0 - self.reduced_costs[slack] * scale / self.scaling.cost
            }
        }));
    }
}

/// Entries below this share of a ray's largest are taken to be rounding noise.
const RAY_NOISE: f64 = 1e-14;

fn unscale_ray(ray: &[f64], scales: &[f64], target: &mut Vec<f64>) {
    let noise = RAY_NOISE
        * ray
            .iter()
            .fold(0.0, |largest, entry| entry.abs().max(largest));
    let entries = ray.iter().zip(scales);
    target.extend(entries.map(|(entry, scale)| {
        if entry.abs() > noise {
            entry * scale
        } else {
            0.0
        }
    }));
}
