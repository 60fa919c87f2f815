//! Solving: a rational univariate representation, after Rouillier, "Solving zero-dimensional
//! systems through the rational univariate representation", and the points that it describes.

mod ball;
mod boxes;
mod check;
mod finite;
mod lift;
mod point;
mod prove;
mod separate;

use eliminant_arith::{Context, Integer, Integers, Status, Stop, confirm};
use eliminant_groebner::{Basis, Size};
use eliminant_poly::Of;
pub use finite::modular;
pub use lift::rational;
pub use point::{Coordinate, Point};

use crate::krylov::MOST_SOLUTIONS;

/// The solutions are `numerators(t) / denominator(t)` at the roots t of `minimal`, one for each.
/// Polynomials are dense, with the constant coefficient first.
#[derive(Clone, Debug)]
pub struct Representation {
    /// The coefficients of t as a linear form in the variables.
    pub form: Vec<i64>,
    /// A square-free polynomial.
    pub minimal: Vec<Integer>,
    /// A polynomial that is coprime to it.
    pub denominator: Vec<Integer>,
    /// One polynomial for each variable.
    pub numerators: Vec<Vec<Integer>>,
    /// Over Q, the factors of `minimal` by the multiplicity of their solutions.
    parts: Vec<(Vec<Integer>, u32)>,
}

/// What is known of the solutions of a system.
#[derive(Clone, Debug)]
pub struct Solved {
    /// Their dimension and degree.
    pub size: Size,
    /// As many variables as the dimension, which can take almost any values.
    pub free: Vec<usize>,
    /// How far all this can be trusted.
    pub status: Status,
    /// Present if there are finitely many and some, unless the field is too small for one.
    pub representation: Option<Representation>,
    /// Modulo a prime, the points over that field in ascending order, if the dimension is zero.
    pub points: Vec<Vec<Integer>>,
}

impl Solved {
    /// Over Q, the real solutions of `inputs` or all, in boxes whose sides are at most 2^−`bits` of
    /// their coordinates.
    pub fn boxes(
        &self,
        inputs: &[Of<Integers>],
        bits: u64,
        complex: bool,
        context: &Context,
    ) -> Result<Vec<Point>, Stop> {
        let (Some(representation), Some(degree)) = (&self.representation, self.count()?) else {
            return Ok(Vec::new());
        };
        let points = representation.points(bits, complex, context)?;
        confirm(
            check::are_solutions(inputs, &points, (degree as u64, complex), context)?,
            "the solutions",
        )
        .map(|()| points)
    }

    /// What a grevlex basis shows at once.
    fn outline<C>(basis: &Basis<C>, context: &Context) -> Result<Self, Stop> {
        let (size, free) = (basis.size(context)?, basis.free_variables(context)?);
        Ok(Self { size, free, status: basis.status, representation: None, points: Vec::new() })
    }

    /// The number of solutions, if there are finitely many and some.
    fn count(&self) -> Result<Option<usize>, Stop> {
        match usize::try_from(&self.size.degree) {
            _ if self.size.dimension != Some(0) => Ok(None),
            Ok(count) if count <= MOST_SOLUTIONS => Ok(Some(count)),
            _ => Err(Stop::Size(format!(
                "{} solutions pass the limit of {MOST_SOLUTIONS} for solving",
                self.size.degree
            ))),
        }
    }
}

#[test]
fn spoiled_points_are_refused() {
    let (context, inputs) = (&Context::new().bound_to(&()), crate::read("x^3 - 2, y - x^2", "xy"));
    let points =
        rational(&inputs, 2, false, context).unwrap().boxes(&inputs, 50, true, context).unwrap();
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
