//! The cheapest mix of foods that meets some daily needs, and what each need costs.

use mscp_lp::{Bounds, Model, Solver, Status};

/// Name, price of a serving, most servings, and kcal, protein and calcium in a serving.
const FOODS: [(&str, f64, f64, [f64; 3]); 4] = [
    ("oats", 0.30, 4.0, [380.0, 13.0, 50.0]),
    ("milk", 0.25, 4.0, [125.0, 8.0, 300.0]),
    ("beans", 0.45, 3.0, [340.0, 21.0, 120.0]),
    ("eggs", 0.60, 2.0, [145.0, 13.0, 55.0]),
];

const NEEDS: [(&str, Bounds); 3] = [
    ("kcal", Bounds::new(2000.0, 2400.0)),
    ("protein", Bounds::new(90.0, f64::INFINITY)),
    ("calcium", Bounds::new(1000.0, f64::INFINITY)),
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut model = Model::new();
    let mut servings = Vec::new();
    for (_, price, most, _) in FOODS {
        servings.push(model.add_column(price, 0.0..=most)?);
    }
    for (nutrient, (_, need)) in NEEDS.into_iter().enumerate() {
        let contents = FOODS.map(|(.., content)| content[nutrient]);
        model.add_row(need, servings.iter().copied().zip(contents))?;
    }

    let mut solver = Solver::new(model);
    assert_eq!(solver.solve(), Status::Optimal);
    let solution = solver.solution();
    println!("The cheapest diet costs {:.2} a day.", solution.objective);
    for ((food, ..), amount) in FOODS.iter().zip(&solution.values) {
        println!("  {amount:.2} servings of {food}");
    }
    for ((nutrient, _), price) in NEEDS.iter().zip(&solution.duals) {
        println!("  one more unit of {nutrient} would cost {price:.5}");
    }
    Ok(())
}
