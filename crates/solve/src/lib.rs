//! Solving: a rational univariate representation, after Rouillier, "Solving zero-dimensional
//! systems through the rational univariate representation", and the points that it describes; or
//! the points alone, from paths.
//!
//! This crate is internal. The stable interface is the `eliminant` crate.

mod boxes;
mod check;
mod describe;
mod finite;
mod multiplicity;
mod numeric;
mod plan;
mod point;
mod prove;
mod route;
pub mod separate;
mod solved;

pub use describe::points_in_field;
use eliminant_arith::{Coefficients, PrimeField, by_field};
pub use finite::modular;
pub use numeric::Paths;
pub use plan::Replay;
pub use point::{Coordinate, Point};
pub use route::{Request, Route, rational, representation};
pub use solved::{Representation, Solved};

/// Has solving compiled here, once for each field. Later crates share these copies.
#[doc(hidden)]
#[inline(never)]
pub fn compiled(coefficients: &Coefficients) -> *const () {
    fn of<F: PrimeField>(_: &F) -> *const () {
        points_in_field::<F> as _
    }
    by_field!(coefficients, std::ptr::null(), |field| of(field))
}

#[test]
fn spoiled_points_are_refused() {
    let context = &eliminant_arith::Context::new().bound_to(&());
    let inputs = eliminant_poly::read::integral("x^3 - 2, y - x^2", "xy");
    let request = Request {
        route: Route::Exact,
        bits: 50,
        complex: true,
        certify: false,
        representation: true,
    };
    let (_, points) = rational(&inputs, 2, request, context).unwrap();
    let holds = |points: &[Point], is_whole| {
        check::are_solutions(&inputs, points, (3, is_whole), context).unwrap()
    };
    let mut moved = points.clone();
    moved[0].coordinates.swap(0, 1);
    assert!(holds(&points, true) && holds(&points[..1], false));
    assert!(!holds(&points[..1], true) && !holds(&[], false) && !holds(&moved, true));
    assert!(!holds(&[points[0].clone(), points[1].clone(), points[1].clone()], true));

    let field = &eliminant_arith::WordField::new(5);
    let images: Vec<_> = inputs.iter().map(|input| input.image(field)).collect();
    let holds = |points: &[Vec<u64>]| check::are_residues(field, &images, points);
    assert!(holds(&[vec![3, 4]]) && !holds(&[vec![3, 3]]) && !holds(&[vec![3, 4], vec![3, 4]]));
}
