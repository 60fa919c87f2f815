//! Solves models, and describes infinitely many solutions.

use eliminant_ideals::Ideals;
use eliminant_parametric::{Algebra, Outcome, Poly};
use eliminant_real::{Condition, Problem, angle};
use eliminant_solve::Point;

use crate::values::algebra::{exported, with_algebra};
use crate::values::decimal::bits_for;
use crate::{
    Component, Context, Coordinate, Error, Model, Samples, Size, Solution, Solutions, Solve,
    Status, System,
};

/// The steps, and the work of one basis, within which a description comes unasked.
const SMALL: (u64, u64) = (10_000, 3_000_000);
/// It is not even tried past this degree.
const SMALL_DEGREE: u64 = 64;
/// The same for the samples of a system without inequalities, whose components may be all that is wanted.
const SAMPLING: (u64, u64) = (1_000_000, 500_000_000);
/// An angle loses fewer bits than this to its cosine and sine.
pub(super) const SPARE_BITS: u64 = 8;

impl Model {
    /// A point of the rewritten model in the variables of this one.
    pub(super) fn point(&self, found: Point, in_degrees: bool, bits: u64) -> Solution {
        let side = |at: usize| &found.coordinates[at][0];
        let coordinate = |(at, sine): (usize, &Option<usize>)| {
            let own = side(self.helpers() + at);
            Coordinate::real(
                sine.map_or_else(|| own.clone(), |sine| angle(own, side(sine), in_degrees, bits)),
            )
        };
        // The equation of a root has crossings that the root itself lacks.
        let multiplicity = if self.has_roots { 1 } else { found.multiplicity };
        Solution {
            coordinates: self.sines.iter().enumerate().map(coordinate).collect(),
            is_real: true,
            multiplicity,
        }
    }

    /// The equations and conditions for work on infinite real sets. There a helper that only stands
    /// for `!=` costs far more than the condition that a square is positive, and is set to zero.
    pub(super) fn for_sampling(
        &self,
        algebra: &Algebra,
        inputs: &[Poly],
    ) -> Outcome<(Vec<Poly>, Vec<Condition>)> {
        let (mut equations, mut conditions) = (inputs.to_vec(), self.conditions.clone());
        for helper in 0..self.helpers() {
            let has = |own: &Poly| own.degree_in(helper) > 0;
            let is_used = conditions
                .iter()
                .map(|own| &own.polynomial)
                .chain(self.objective.iter().map(|own| &own.0))
                .any(has);
            if let [only] = &mut Vec::from_iter(equations.iter_mut().filter(|own| has(own)))[..]
                && only.degree_in(helper) == 1
                && !is_used
            {
                conditions.push(Condition {
                    polynomial: algebra.power(&only.leading_in(helper), 2)?,
                    is_strict: true,
                });
                **only = algebra.monomial(self.helpers() + self.sines.len(), helper, 1)?;
            }
        }
        Ok((equations, conditions))
    }

    /// Generators for the solutions without the helpers.
    fn closure(&self, algebra: &Algebra, inputs: &[Poly]) -> Outcome<Vec<Poly>> {
        if self.helpers() == 0 {
            return Ok(inputs.to_vec());
        }
        Ideals { algebra, variables: self.sines.len() }.lacking_first(inputs, self.helpers())
    }
}

impl Solve {
    /// Solves a model for all its variables. Its helpers show in no result.
    pub fn run_model(&self, model: &Model, context: &Context) -> Result<Solutions, Error> {
        let mut found = match model.as_system() {
            Some(system) => self.points(system, context)?,
            None if model.is_real() => self.real_points(model, context)?,
            None => self.points_off_poles(model, context)?,
        };
        let is_small = self.describe_small
            && found.size.degree().to_u64().is_some_and(|degree| degree <= SMALL_DEGREE);
        let is_rational = model.ring().modulus().is_none();
        let is_asked = self.describe || self.any && is_rational || model.is_real();
        if found.size.dimension().is_some_and(|own| own > 0)
            && (is_asked || is_small && is_rational)
        {
            let status;
            (found.components, found.samples, status) = self.described(model, is_asked, context)?;
            found.status = found.status.and(status);
            found.existence = found.status;
        }
        Ok(found)
    }

    /// The points of a model whose helpers are reciprocals.
    fn points_off_poles(&self, model: &Model, context: &Context) -> Result<Solutions, Error> {
        let mut found = Self { points_only: true, formulas: false, ..self.clone() }
            .points(&model.system, context)?;
        found.points.iter_mut().for_each(|point| drop(point.coordinates.drain(..model.helpers())));
        self.arrange(&mut found.points);
        let counts = found.multiplicities.iter().copied().map(Some).chain(std::iter::repeat(None));
        let mut residues = Vec::from_iter(
            found.residues.iter().map(|point| point[model.helpers()..].to_vec()).zip(counts),
        );
        eliminant_arith::Arrange::arrange(&mut residues[..]);
        found.multiplicities = residues.iter().filter_map(|own| own.1).collect();
        found.residues = residues.into_iter().map(|own| own.0).collect();
        if found.size.dimension().is_some_and(|own| own > 0 || self.formulas || !self.points_only) {
            let (closure, status) =
                with_algebra(&model.system, self.certify, context, &|algebra, inputs| {
                    Ok((exported(model.ring(), model.closure(algebra, inputs)?), algebra.status()))
                })?;
            let plain = Self { describe: false, ..self.clone() }
                .points(&System::new(model.ring(), closure)?, context)?;
            let Solutions { size, free_variables, representation, parts, .. } = plain;
            let status = found.status.and(status).and(plain.status);
            found = Solutions { size, free_variables, representation, parts, status, ..found };
        }
        Ok(found)
    }

    fn real_points(&self, model: &Model, context: &Context) -> Result<Solutions, Error> {
        if self.complex || self.formulas {
            let what = if self.complex { "complex solutions" } else { "exact form" };
            return Err(Error::Invalid(format!(
                "a model with inequalities, roots or angles is one of real numbers, and has no {what}"
            )));
        }
        let (route, bits) = (self.route(model.ring())?, bits_for(self.digits)? + SPARE_BITS);
        with_algebra(&model.system, self.certify, context, &|algebra, inputs| {
            let problem = Problem {
                algebra,
                variables: model.helpers() + model.sines.len(),
                conditions: &model.conditions,
                bits,
            };
            let (solved, points) = problem.points(inputs, route)?;
            let mut points =
                Vec::from_iter(points.into_iter().map(|own| model.point(own, self.degrees, bits)));
            self.arrange(&mut points);
            let free = solved.free.iter().filter_map(|&at| {
                at.checked_sub(model.helpers())
                    .or(model.sines.iter().position(|&own| own == Some(at)))
            });
            Ok(Solutions {
                free_variables: free.map(|at| model.ring().variables()[at].clone()).collect(),
                size: Size::of(solved.size),
                status: solved.status,
                existence: solved.existence,
                points,
                residues: Vec::new(),
                multiplicities: Vec::new(),
                representation: None,
                parts: Vec::new(),
                components: None,
                samples: None,
            })
        })
    }

    #[expect(clippy::type_complexity)]
    fn described(
        &self,
        model: &Model,
        is_asked: bool,
        context: &Context,
    ) -> Result<(Option<Vec<Component>>, Option<Samples>, Status), Error> {
        let bits = bits_for(self.digits)? + SPARE_BITS;
        let has_components = !model.has_roots && model.sines.iter().all(Option::is_none);
        with_algebra(&model.system, self.certify, context, &|algebra, inputs| {
            // The end of the allowance comes back as the library's error, and must reach `within` as its own.
            let components = |algebra: &Algebra| match self.components(model, algebra, inputs) {
                Err(Error::Invalid(text))
                    if text == eliminant_groebner::Error::OverBudget.to_string() =>
                {
                    Err(eliminant_groebner::Error::OverBudget)
                }
                other => Ok(other),
            };
            let components = match (has_components, self.describe) {
                (false, _) => None,
                (_, true) => Some(components(algebra)??),
                _ => algebra.within(SMALL, components)?.transpose()?,
            };
            let samples = |algebra: &Algebra| {
                let (equations, conditions) = &model.for_sampling(algebra, inputs)?;
                let problem = Problem {
                    algebra,
                    variables: model.helpers() + model.sines.len(),
                    conditions,
                    bits,
                };
                let found = problem.samples(equations, self.any)?;
                let mut points = Vec::from_iter(found.points.into_iter().map(|own| Solution {
                    multiplicity: 1,
                    ..model.point(own, self.degrees, bits)
                }));
                self.arrange(&mut points);
                Ok(Samples { points, are_all: found.are_all })
            };
            let samples = match model.ring().modulus() {
                Some(_) => None,
                None if model.is_real() || self.any => Some(samples(algebra)?),
                None if is_asked => algebra.within(SAMPLING, samples)?,
                None if components.is_some() => algebra.within(SMALL, samples)?,
                None => None,
            };
            Ok((components, samples, algebra.status()))
        })
    }

    fn components(
        &self,
        model: &Model,
        algebra: &Algebra,
        inputs: &[Poly],
    ) -> Result<Vec<Component>, Error> {
        let (ring, ideals) = (model.ring(), Ideals { algebra, variables: model.sines.len() });
        let component = |prime: Vec<Poly>| {
            let mut own = Component::of(ideals, ring, prime.clone())?;
            if own.size.dimension() != Some(0) || ring.modulus().is_some() {
                own.formulas = Component::formulas(ideals, ring, &prime)?;
            } else {
                let request = Self { points_only: true, formulas: false, ..self.clone() };
                let found = request
                    .points(&System::new(ring, own.basis.clone())?, &algebra.context.silent())?;
                algebra.note(found.status);
                own.points = found.points;
            }
            Ok(own)
        };
        ideals.primes(&model.closure(algebra, inputs)?)?.into_iter().map(component).collect()
    }
}
