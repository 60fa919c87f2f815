//! Solutions as formulas in parameters, and their number in each region of those.

use eliminant_parametric::{self as parametric, Poly, Space, moved};
use eliminant_real::Problem;

use crate::values::algebra::exported;
use crate::values::decimal::bits_for;
use crate::{
    BlockOrder, Context, Coordinate, Error, Number, Order, Parametric, Part, Polynomial,
    Representation, Size, Status,
};

/// The solutions for almost all values of the parameters.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Formulas {
    /// The dimension and degree.
    pub size: Size,
    /// As many unknowns as the dimension.
    pub free_variables: Vec<String>,
    /// What the values of a part stand for: each unknown, or the cosine and the sine of an angle.
    pub names: Vec<String>,
    /// If the solutions are finitely many, their irreducible parts.
    pub parts: Vec<Part>,
    /// All of them at once. Its polynomials have the parameters after their first variable. A model
    /// of real numbers has none.
    pub representation: Option<Representation>,
    /// As in [`crate::GenericBasis`].
    pub assumes: Vec<Polynomial>,
    /// How far this can be trusted.
    pub status: Status,
}

/// A point of a region of the parameters, throughout which the real solutions are equally many.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Region {
    /// The value of each parameter.
    pub sample: Vec<Number>,
    /// The number of distinct real solutions.
    pub count: usize,
}

/// The number of real solutions for all values of the parameters off a border.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Classification {
    /// Irreducible polynomials, in the ring of the parameters alone.
    pub border: Vec<Polynomial>,
    /// At least one for each connected region off the border.
    pub regions: Vec<Region>,
    /// With one parameter, the points between the regions, to 15 digits. Both then ascend.
    pub ends: Vec<Coordinate>,
    /// How far this can be trusted.
    pub status: Status,
}

impl Parametric {
    /// The solutions, as formulas in the parameters.
    pub fn solve(&self, context: &Context) -> Result<Formulas, Error> {
        let (model, outer) = (&self.model, self.ring());
        // The value of each condition is one more unknown, before the helpers.
        let (extra, inner) = (model.conditions.len(), model.system.ring());
        let (hidden, variables) = (extra + model.helpers(), extra + inner.variables().len());
        let space = &Space::new(variables - model.parameters, variables);
        let ring = &inner.renamed([&inner.new_names('w', extra)[..], inner.variables()].concat());
        let columns = model.sines[..self.unknowns().len()].iter().enumerate();
        let columns = Vec::from_iter(
            columns.flat_map(|(at, sine)| [Some(hidden + at), sine.map(|at| extra + at)]).flatten(),
        );
        self.run(context, &|algebra, inputs| {
            let wider = |own: &Poly| moved(own, variables, &|at| at + extra);
            let named = model.conditions.iter().enumerate().map(|(at, own)| {
                Ok(algebra.subtract(&algebra.monomial(variables, at, 1)?, &wider(&own.polynomial)?))
            });
            let inputs = &inputs.iter().map(wider).chain(named).collect::<Result<Vec<_>, _>>()?;
            let solved = parametric::solve(
                algebra,
                inputs,
                space,
                if model.is_real() { extra } else { hidden },
            )?;
            let parametric::Solved { mut size, mut free, mut representation } = solved;
            let lowered = |own: &Poly| moved(own, variables - hidden, &|at| at - hidden);
            if hidden > 0 && !model.is_real() && !free.is_empty() {
                // The helpers would add to the degree.
                let order = Order::blocks([(BlockOrder::Grevlex, hidden)], BlockOrder::Grevlex);
                let basis = Space { order, ..*space }.basis(algebra, inputs, hidden)?;
                let shown = Space::new(space.unknowns - hidden, variables - hidden);
                (size, free) = shown.size_for(
                    algebra,
                    shown.leads(&basis.iter().map(lowered).collect::<Result<Vec<_>, _>>()?)?,
                )?;
                free.iter_mut().for_each(|at| *at += hidden);
            }
            let (mut parts, mut divisors) = (Vec::new(), Vec::new());
            if let Some(found) = &representation {
                for own in parametric::parts(
                    algebra,
                    inputs,
                    found,
                    size.degree == found.minimal.degree_in(0),
                )? {
                    divisors.extend(own.divisors(algebra, space)?);
                    let strictness = model.conditions.iter().map(|own| own.is_strict);
                    parts.extend(Part::of(algebra, ring, &own)?.restricted(&columns, strictness));
                }
            }
            representation.take_if(|_| model.is_real());
            if let Some(found) = &mut representation {
                found.form.drain(..hidden);
                found.numerators.drain(..hidden);
            }
            let assumes = space
                .divisors(algebra, inputs, &divisors)?
                .iter()
                .map(lowered)
                .collect::<Result<_, _>>()?;
            let is_shown = |at: &&usize| **at >= hidden;
            Ok(Formulas {
                names: columns.iter().map(|&at| ring.variables()[at].clone()).collect(),
                parts,
                representation: representation
                    .map(|found| Representation::of(algebra, found, outer))
                    .transpose()?,
                free_variables: free
                    .iter()
                    .filter(is_shown)
                    .map(|&at| outer.variables()[at - hidden].clone())
                    .collect(),
                size: Size::of(size),
                assumes: exported(outer, assumes),
                status: algebra.status(),
            })
        })
    }

    /// Counts the real solutions in each region of the parameters.
    pub fn classify(&self, context: &Context) -> Result<Classification, Error> {
        let (model, count) = (&self.model, self.parameters().len());
        if count == 0 || self.ring().modulus().is_some() {
            return Err(Error::Invalid(
                "classifying needs parameters, and a system over Q".to_owned(),
            ));
        }
        let (variables, ring) = (
            model.system.ring().variables().len(),
            self.ring().renamed(self.parameters().to_vec()),
        );
        self.run(context, &|algebra, inputs| {
            let problem = Problem { algebra, variables, conditions: &model.conditions, bits: bits_for(15)? };
            let infinite = || Error::Invalid("almost all values of the parameters have infinitely many complex solutions; make more variables parameters".to_owned());
            let found = problem.classify(inputs, count)?.ok_or_else(infinite)?;
            let border = found.border.iter().map(|own| moved(own, count, &|at| at + count - variables));
            let region = |(sample, count): (Vec<_>, _)| Region { sample: sample.into_iter().map(Number).collect(), count };
            Ok(Classification {
                border: exported(&ring, border.collect::<Result<_, _>>()?),
                regions: found.regions.into_iter().map(region).collect(),
                ends: found.ends.into_iter().map(Coordinate::real).collect(),
                status: algebra.status(),
            })
        })
    }
}
