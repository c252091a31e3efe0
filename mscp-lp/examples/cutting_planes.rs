//! Maximises a linear function over a ball by Kelley's method: solve, cut the point off with a
//! tangent plane, and solve again from the same basis.

use mscp_lp::{Model, Sense, Solver, Status};

const DIRECTION: [f64; 3] = [2.0, 3.0, 6.0];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut model = Model::new();
    model.set_sense(Sense::Maximize);
    let mut columns = Vec::new();
    for cost in DIRECTION {
        columns.push(model.add_column(cost, -1.0..=1.0)?);
    }

    let mut solver = Solver::new(model);
    while solver.solve() == Status::Optimal {
        let solution = solver.solution();
        let (cuts, pivots) = (solver.model().rows().len(), solution.iterations);
        println!(
            "{cuts:2} cuts: at most {:.6} ({pivots} pivots)",
            solution.objective
        );
        let length = solution.values.iter().map(|x| x * x).sum::<f64>().sqrt();
        if length <= 1.0 + 1e-6 {
            break;
        }
        let normal: Vec<f64> = solution.values.iter().map(|x| x / length).collect();
        solver.add_row(..=1.0, columns.iter().copied().zip(normal))?;
    }
    // The true maximum is the length of the direction.
    assert!((solver.solution().objective - 7.0).abs() < 1e-4);
    Ok(())
}
