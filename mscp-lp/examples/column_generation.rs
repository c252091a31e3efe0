//! The cutting-stock problem by column generation. Each column is a way to cut one roll, and a
//! knapsack over the duals finds the way that would help most.

use mscp_lp::{Model, Row, Solver, Status};

const ROLL: usize = 100;
/// The width of each piece, and how many are ordered.
const ORDERS: [(usize, f64); 4] = [(45, 97.0), (36, 610.0), (31, 395.0), (14, 211.0)];

/// The pieces of the most valuable way to cut a roll, and their value.
fn best_pattern(prices: &[f64]) -> (Vec<Row>, f64) {
    let mut best = vec![(Vec::new(), 0.0); ROLL + 1];
    for room in 1..=ROLL {
        for (order, &(width, _)) in ORDERS
            .iter()
            .enumerate()
            .filter(|(_, order)| order.0 <= room)
        {
            let (pieces, value) = &best[room - width];
            if value + prices[order] > best[room].1 {
                best[room] = (
                    [&pieces[..], &[Row::new(order)]].concat(),
                    value + prices[order],
                );
            }
        }
    }
    best.swap_remove(ROLL)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut model = Model::new();
    for (width, demand) in ORDERS {
        let one_width_only = model.add_column(1.0, 0.0..)?;
        model.add_row(demand.., [(one_width_only, (ROLL / width) as f64)])?;
    }

    let mut solver = Solver::new(model);
    while solver.solve() == Status::Optimal {
        let patterns = solver.model().columns().len();
        println!(
            "{patterns} patterns: {:.2} rolls",
            solver.solution().objective
        );
        let (pieces, value) = best_pattern(&solver.solution().duals);
        if value <= 1.0 + 1e-7 {
            break;
        }
        // A row that is named twice gets a coefficient of two.
        solver.add_column(1.0, 0.0.., pieces.into_iter().map(|row| (row, 1.0)))?;
    }
    assert!((solver.solution().objective - 452.25).abs() < 1e-6);
    Ok(())
}
