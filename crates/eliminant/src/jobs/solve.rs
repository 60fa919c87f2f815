//! The solutions of a system.

use eliminant_arith::big::traits::Abs;
use eliminant_arith::{Arrange, Integer, Rational, by_field};
use eliminant_euclid::roots::Interval;
use eliminant_parametric::{self as parametric, Algebra};
use eliminant_poly::Polynomial as Sparse;
use eliminant_solve as solve;

use crate::values::algebra::{exported, imported};
use crate::values::decimal::{Place, bits_for};
use crate::values::polynomial::{bound, sparse_in};
use crate::{
    Component, Context, Error, Method, Model, Number, Order, Part, Polynomial, Ring, Size, Status,
    System,
};

/// A request for the solutions of a system.
#[derive(Clone, Debug)]
pub struct Solve {
    pub(super) digits: u32,
    pub(super) complex: bool,
    pub(super) certify: bool,
    pub(super) describe: bool,
    pub(super) describe_small: bool,
    pub(super) any: bool,
    pub(super) degrees: bool,
    pub(super) points_only: bool,
    pub(super) formulas: bool,
    pub(super) method: Method,
}

impl Default for Solve {
    fn default() -> Self {
        Self {
            digits: 15,
            complex: false,
            certify: false,
            describe: false,
            describe_small: false,
            any: false,
            degrees: false,
            points_only: false,
            formulas: false,
            method: Method::Auto,
        }
    }
}

impl Solve {
    /// Asks for the real solutions to 15 digits or, modulo a prime, for those in its field.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the significant digits of each coordinate.
    #[must_use]
    pub fn digits(self, digits: u32) -> Self {
        Self { digits, ..self }
    }

    /// Asks for the solutions that are not real too.
    #[must_use]
    pub fn complex(self, complex: bool) -> Self {
        Self { complex, ..self }
    }

    /// Asks for [`Status::Proved`], which can take many times longer.
    #[must_use]
    pub fn certify(self, certify: bool) -> Self {
        Self { certify, ..self }
    }

    /// If the solutions are infinitely many, asks for their components. It also asks over Q for
    /// samples of the real ones, and modulo a prime for all in its field.
    #[must_use]
    pub fn describe(self, describe: bool) -> Self {
        Self { describe, ..self }
    }

    /// Over Q, asks for the same if a fixed, small amount of work finds it.
    #[must_use]
    pub fn describe_small(self, describe_small: bool) -> Self {
        Self { describe_small, ..self }
    }

    /// Asks for one sample of infinitely many solutions, which can be far quicker than all.
    #[must_use]
    pub fn any(self, any: bool) -> Self {
        Self { any, ..self }
    }

    /// Asks for the angles of a model in degrees.
    #[must_use]
    pub fn degrees(self, degrees: bool) -> Self {
        Self { degrees, ..self }
    }

    /// Leaves out the exact representation, which can cost far more than the points.
    #[must_use]
    pub fn points_only(self, points_only: bool) -> Self {
        Self { points_only, ..self }
    }

    /// Asks for [`Solutions::parts`].
    #[must_use]
    pub fn formulas(self, formulas: bool) -> Self {
        Self { formulas, ..self }
    }

    /// Picks [`Method::Exact`] or, over Q, [`Method::Numeric`]. The points do not depend on it.
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Solves `system` for all variables of its ring.
    pub fn run(&self, system: &System, context: &Context) -> Result<Solutions, Error> {
        self.run_model(&Model::from(system.clone()), context)
    }

    pub(super) fn route(&self, ring: &Ring) -> Result<solve::Route, Error> {
        if self.complex && ring.modulus().is_some() {
            return Err(Error::Invalid("complex solutions need a system over Q".to_owned()));
        }
        match self.method {
            Method::Auto => Ok(solve::Route::Auto),
            Method::Exact => Ok(solve::Route::Exact),
            Method::Numeric if ring.modulus().is_none() => Ok(solve::Route::Numeric),
            Method::Numeric => {
                Err(Error::Invalid("the method numeric needs a system over Q".to_owned()))
            }
            other => Err(Error::Invalid(format!(
                "the method {other} is not one for solving; there are auto, exact and numeric"
            ))),
        }
    }

    /// Sorts by the digits that are shown, the real points first.
    pub(super) fn arrange(&self, points: &mut [Solution]) {
        points.arrange_by_key(|point| {
            let rounded =
                point.coordinates.iter().map(|coordinate| coordinate.rounded(self.digits));
            // Points that agree in all digits still have boxes apart.
            let ends = point.coordinates.iter().map(|own| [&own.real[0], &own.imaginary[0]]);
            (
                !point.is_real,
                Vec::from_iter(rounded),
                Vec::from_iter(ends.flatten().map(|end| end.0.clone())),
            )
        });
    }

    /// The points of a system, and nothing on infinitely many but their size.
    pub(super) fn points(&self, system: &System, context: &Context) -> Result<Solutions, Error> {
        let (ring, inputs, bits) = (system.ring(), system.polynomials(), bits_for(self.digits)?);
        let route = self.route(ring)?;
        let (complex, certify, representation) =
            (self.complex, self.certify, self.formulas || !self.points_only);
        let request = solve::Request { route, bits, complex, certify, representation };
        let context = &bound(context, inputs);
        context.run(|| {
            let variables = ring.variables().len();
            let mut described = None;
            let (solved, boxes) = by_field!(
                ring.coefficients()?,
                {
                    let inputs: Vec<_> = inputs.iter().map(Polynomial::integral).collect();
                    let inputs = Sparse::all_in_order(&inputs, variables, &Order::GREVLEX)?;
                    solve::rational(&inputs, variables, request, context)?
                },
                |field| {
                    let inputs = sparse_in(inputs, &Order::GREVLEX)?;
                    let mut solved =
                        solve::modular(field, &inputs, variables, self.certify, context)?;
                    if self.describe {
                        let (points, status) = solve::points_in_field(
                            field,
                            &inputs,
                            variables,
                            &solved,
                            self.certify,
                            context,
                        )?;
                        (described, solved.status) = (Some(points), status);
                    }
                    (solved, Vec::new())
                }
            );
            let mut points: Vec<Solution> = boxes.into_iter().map(Solution::of_box).collect();
            self.arrange(&mut points);
            let (listed, multiplicities): (Vec<_>, _) = solved.points.into_iter().unzip();
            let numbers =
                |point: &Vec<Integer>| point.iter().map(|value| Number(value.into())).collect();
            let algebra = &Algebra::new(ring.coefficients()?, self.certify, context);
            let exact = solved.representation.filter(|_| representation);
            let exact = exact.map(parametric::Representation::of).transpose()?;
            let mut parts = Vec::new();
            if let Some(found) = exact.as_ref().filter(|_| self.formulas) {
                let is_simple = solved.size.degree == found.minimal.degree_in(0);
                for part in parametric::parts(algebra, &imported(system)?, found, is_simple)? {
                    parts.push(Part::of(algebra, ring, &part)?);
                }
            }
            Ok(Solutions {
                size: Size::of(solved.size),
                status: solved.status.and(algebra.status()),
                existence: solved.existence,
                free_variables: solved
                    .free
                    .iter()
                    .map(|&variable| ring.variables()[variable].clone())
                    .collect(),
                points,
                residues: described.unwrap_or(listed).iter().map(numbers).collect(),
                multiplicities,
                representation: exact
                    .map(|found| Representation::of(algebra, found, ring))
                    .transpose()?,
                parts,
                components: None,
                samples: None,
            })
        })
    }
}

/// What solving found. Points are listed only if [`Size::dimension`] is zero, or under
/// [`Solve::describe`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solutions {
    /// The dimension and degree, over the algebraic closure.
    pub size: Size,
    /// How far all this can be trusted.
    pub status: Status,
    /// How far it can be trusted that each listed point is a solution, with the exact values that it
    /// shows. If only this is proved, others may be missing, or a multiplicity above one be wrong.
    pub existence: Status,
    /// As many variables as the dimension. Almost all their values extend to a complex solution.
    pub free_variables: Vec<String>,
    /// Over Q, the real solutions and then the others if they were asked for, each kind ascending.
    pub points: Vec<Solution>,
    /// Modulo a prime, the solutions in its field, ascending.
    pub residues: Vec<Vec<Number>>,
    /// One for each of `residues`, if the dimension is zero.
    pub multiplicities: Vec<u32>,
    /// All solutions exactly, if they are finitely many and some. A small field may have none,
    /// and [`Solve::points_only`] leaves it out.
    pub representation: Option<Representation>,
    /// Under [`Solve::formulas`], the same by irreducible parts, in square roots where they suffice.
    pub parts: Vec<Part>,
    /// Under [`Solve::describe`], the components of infinitely many complex solutions. A model with
    /// roots or angles has none.
    pub components: Option<Vec<Component>>,
    /// The real solutions among infinitely many complex ones, if they were asked for or the model
    /// is one of real numbers. `None` also if, without inequalities, they took too much work.
    pub samples: Option<Samples>,
}

/// Real solutions that meet all conditions.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Samples {
    /// At least one on each connected part or, under [`Solve::any`], one. None means that there is none.
    pub points: Vec<Solution>,
    /// Whether they are known to be all. Without [`Solve::any`], the solutions are otherwise infinitely many.
    pub are_all: bool,
}

/// A box that holds exactly one solution, and meets no other box.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Solution {
    /// One for each variable.
    pub coordinates: Vec<Coordinate>,
    /// Whether all coordinates are real.
    pub is_real: bool,
    /// The multiplicity.
    pub multiplicity: u32,
}

impl Solution {
    pub(super) fn of_box(
        solve::Point { coordinates, is_real, multiplicity }: solve::Point,
    ) -> Self {
        let coordinate = |sides: solve::Coordinate| {
            let [real, imaginary] = sides.map(|Interval { low, high }| [Number(low), Number(high)]);
            Coordinate { real, imaginary }
        };
        Self {
            coordinates: coordinates.into_iter().map(coordinate).collect(),
            is_real,
            multiplicity,
        }
    }
}

/// A closed rectangle of the complex plane. Its sides are shorter than a tenth of a unit in the
/// last of the digits that were asked for.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Coordinate {
    /// The least and the greatest real part.
    pub real: [Number; 2],
    /// The least and the greatest imaginary part.
    pub imaginary: [Number; 2],
}

impl Coordinate {
    pub(super) fn real(Interval { low, high }: Interval) -> Self {
        Self { real: [Number(low), Number(high)], imaginary: [0.into(), 0.into()] }
    }

    /// The value, if it is known to be rational. That is so for every zero, and for all coordinates
    /// of a rational solution.
    pub fn exact(&self) -> Option<&Number> {
        let is_real = self.imaginary.iter().all(|end| end.0 == 0u32);
        (is_real && self.real[0] == self.real[1]).then_some(&self.real[0])
    }

    /// The real and imaginary parts, both to the place of digit `digits` of the larger.
    pub fn decimals(&self, digits: u32) -> [String; 2] {
        let (place, parts) = self.middle(digits);
        parts.map(|part| place.rounded_text(&part))
    }

    fn rounded(&self, digits: u32) -> [Rational; 2] {
        let (place, parts) = self.middle(digits);
        parts.map(|part| place.round(&part))
    }

    fn middle(&self, digits: u32) -> (Place, [Rational; 2]) {
        let middle = [&self.real, &self.imaginary].map(|[low, high]| (&low.0 + &high.0) >> 1u32);
        let place = Place::of(&(&middle[0]).abs().max((&middle[1]).abs()), digits);
        (place, middle)
    }
}

/// A rational univariate representation: each root t of `minimal` gives one solution, whose
/// coordinates are the `numerators` at t over the `denominator` at t.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Representation {
    /// A linear form in the variables of the system, whose value at that solution is t.
    pub form: Polynomial,
    /// A square-free polynomial, in a ring with one new variable.
    pub minimal: Polynomial,
    /// A polynomial that has no root in common with it.
    pub denominator: Polynomial,
    /// A polynomial for each variable of the system.
    pub numerators: Vec<Polynomial>,
}

impl Representation {
    /// The representation for a system in `ring`, whose first variables are its unknowns.
    pub(crate) fn of(
        algebra: &Algebra,
        found: parametric::Representation,
        ring: &Ring,
    ) -> Result<Self, Error> {
        let parameters = &ring.variables()[found.form.len()..];
        let line = ring.renamed([&ring.new_names('t', 1)[..], parameters].concat());
        Ok(Self {
            form: ring.image_of(algebra.linear(ring.variables().len(), &found.form)?),
            minimal: line.image_of(found.minimal),
            denominator: line.image_of(found.denominator),
            numerators: exported(&line, found.numerators),
        })
    }
}
