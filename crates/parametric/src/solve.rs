//! The rational univariate representation of the solutions, for almost all values of the parameters.

use eliminant_arith::{Arrange, Integer, Integers, Natural, Stop, confirm};
use eliminant_elimination::krylov::MOST_SOLUTIONS;
use eliminant_groebner::Size;
use eliminant_poly::{BlockOrder, Layout, Order};
use eliminant_solve::separate;

use crate::algebra::{Algebra, Outcome, Poly, QUICK, moved};
use crate::interpolate::{self, Wanted};
use crate::space::Space;

const FEW: u32 = 4;
/// Linear forms to try after the unknowns themselves.
const FORMS: u32 = 12;

/// Each root t of `minimal` gives one solution. The polynomials are in t and then the parameters.
#[derive(Clone, Debug, PartialEq)]
pub struct Representation {
    /// The coefficients of the linear form whose value is t.
    pub form: Vec<i64>,
    /// It is square-free and primitive.
    pub minimal: Poly,
    /// A multiple of its derivative.
    pub denominator: Poly,
    /// One for each unknown.
    pub numerators: Vec<Poly>,
}

/// What holds for almost all values.
pub struct Solved {
    /// The dimension and degree.
    pub size: Size,
    /// As many unknowns as the dimension.
    pub free: Vec<usize>,
    /// The solutions, if they are finitely many and some.
    pub representation: Option<Representation>,
}

/// The inputs with the value of a form for their last unknown.
struct Formed {
    form: Vec<i64>,
    space: Space,
    inputs: Vec<Poly>,
    /// The new place of each old unknown.
    places: Vec<usize>,
}

impl Formed {
    /// Each unknown, and then combinations of all, but for so many `hidden` first ones.
    fn all<'a>(
        algebra: &'a Algebra,
        inputs: &'a [Poly],
        space: &'a Space,
        hidden: usize,
    ) -> impl Iterator<Item = Outcome<Self>> + 'a {
        let (unknowns, variables) = (space.unknowns, space.variables);
        let single = move |last: usize| {
            let place = |at: usize| {
                if at == last {
                    unknowns - 1
                } else {
                    at - usize::from((last..unknowns).contains(&at))
                }
            };
            Ok(Self {
                form: (0..unknowns).map(|at| i64::from(at == last)).collect(),
                space: Space::new(unknowns, variables),
                inputs: inputs
                    .iter()
                    .map(|own| moved(own, variables, &place))
                    .collect::<Outcome<_>>()?,
                places: (0..unknowns).map(place).collect(),
            })
        };
        let mixed = move |attempt| {
            let form = [vec![0; hidden], separate::form(unknowns - hidden, attempt)].concat();
            let shifted = inputs
                .iter()
                .map(|own| moved(own, variables + 1, &|at| at + usize::from(at >= unknowns)));
            let equation = algebra.linear(variables + 1, &[&form[..], &[-1]].concat());
            let inputs = shifted.chain([equation]).collect::<Outcome<_>>()?;
            Ok(Self {
                form,
                space: Space::new(unknowns + 1, variables + 1),
                inputs,
                places: (0..unknowns).collect(),
            })
        };
        // An unknown of high degree tends to have the simplest polynomial.
        let mut singles = Vec::from_iter((hidden..unknowns).rev());
        singles.arrange_by_key(|&at| {
            std::cmp::Reverse(inputs.iter().map(|own| own.degree_in(at)).max())
        });
        singles.into_iter().map(single).chain((1..=FORMS).map(mixed))
    }

    /// A polynomial in the last unknown and the parameters, among those alone.
    fn on_line(&self, polynomial: &Poly) -> Outcome<Poly> {
        let last = self.space.unknowns - 1;
        moved(polynomial, self.space.variables - last, &|at| at - last)
    }

    /// The coefficient of an unknown in a polynomial that is linear in it, and the rest.
    fn parted(&self, element: &Poly, unknown: usize) -> Outcome<[Poly; 2]> {
        let mut parts = element.coefficients_in(unknown, |_| true);
        let mut part =
            |power| self.on_line(&parts.remove(&power).unwrap_or_else(|| element.slice(0..0)));
        Ok([part(1)?, part(0)?])
    }

    /// The representation, given for each new unknown but t its product with the derivative of
    /// `minimal`, as a numerator and a denominator without t.
    fn representation(
        self,
        algebra: &Algebra,
        minimal: Poly,
        mut values: Vec<[Poly; 2]>,
    ) -> Outcome<Representation> {
        let variables = minimal.layout().variables();
        let slope = algebra.derivative(&minimal, 0);
        let own = algebra.multiply(&slope, &algebra.monomial(variables, 0, 1)?)?;
        let degree = algebra.constant(variables, minimal.degree_in(0));
        let one = algebra.constant(variables, 1);
        values.push([algebra.subtract(&own, &algebra.multiply(&degree, &minimal)?), one]);
        let values = Vec::from_iter(self.places.iter().map(|&place| values[place].clone()));
        let (numerators, common) = algebra.over_one_denominator(&values)?;
        Ok(Representation {
            form: self.form,
            denominator: algebra.multiply(&slope, &common)?,
            minimal,
            numerators,
        })
    }
}

/// Solves for the unknowns of `space`. So many `hidden` first ones are functions of the others, and
/// stay out of the form.
pub fn solve(algebra: &Algebra, inputs: &[Poly], space: &Space, hidden: usize) -> Outcome<Solved> {
    let inputs = &space.prepared(algebra, inputs)?;
    let (size, free) = space.size(&algebra.guessing(), inputs)?;
    let is_finite = |size: &Size| size.dimension == Some(0) && space.unknowns > 0;
    if is_finite(&size) && size.degree > MOST_SOLUTIONS {
        return Err(Stop::Size(format!(
            "{} solutions pass the limit of {MOST_SOLUTIONS}",
            size.degree
        ))
        .into());
    }
    let exactly = |algebra: &Algebra| {
        let (size, free) = space.size(algebra, inputs)?;
        let representation =
            is_finite(&size).then(|| by_lex(algebra, inputs, space, hidden)).transpose()?;
        Ok(Solved { size, free, representation })
    };
    // For a few simple solutions, a lex basis is quicker than any interpolation.
    if is_finite(&size) && size.degree <= FEW && space.unknowns < space.variables {
        let shaped = |algebra: &Algebra| {
            let found = in_shape(algebra, inputs, space, hidden, space.unknowns - hidden)?;
            let is_simple = |own: &Representation| {
                Ok::<_, eliminant_groebner::Error>(
                    algebra.squarefree(&own.minimal)?.iter().all(|part| part.1 == 1),
                )
            };
            Ok(if found.as_ref().map_or(Ok(false), is_simple)? { found } else { None })
        };
        if let Some(found) = algebra.within(QUICK, |own| own.proved(shaped))?.flatten().flatten()
            && size.degree == found.minimal.degree_in(0)
        {
            return Ok(Solved { size, free, representation: Some(found) });
        }
    }
    let found = match is_finite(&size) {
        true => interpolated(&algebra.guessing(), inputs, space, hidden)?,
        false => None,
    };
    let Some(found) = found else { return exactly(algebra) };
    let proof = |algebra: &Algebra| {
        confirm(found.solves(algebra, inputs)?, "the representation")?;
        // As many distinct solutions as there can be are all.
        let count = Natural::from(found.minimal.degree_in(0));
        let is_all = |size: Size| size.dimension == Some(0) && size.degree == count;
        if size.degree == count && is_all(space.size(algebra, inputs)?.0) {
            return Ok(None);
        }
        exactly(algebra).map(Some)
    };
    match algebra.proved(proof)? {
        Some(Some(solved)) => return Ok(solved),
        Some(None) => {}
        None => algebra.note(eliminant_arith::Status::Probable),
    }
    Ok(Solved { size, free, representation: Some(found) })
}

fn interpolated(
    algebra: &Algebra,
    inputs: &[Poly],
    space: &Space,
    hidden: usize,
) -> Outcome<Option<Representation>> {
    if space.unknowns == space.variables {
        if hidden > 0 || algebra.prime().is_some() {
            return Ok(None);
        }
        algebra.spend(500)?;
        let solved =
            eliminant_solve::representation(inputs, space.unknowns, false, algebra.context)?;
        return solved.representation.map(Representation::of).transpose();
    }
    for formed in Formed::all(algebra, inputs, space, hidden) {
        let formed = formed?;
        if interpolate::separated(algebra, &formed.inputs, &formed.space)?.is_none() {
            continue;
        }
        let Some(rows) = interpolate::polynomials(
            algebra,
            &formed.inputs,
            &formed.space,
            Wanted::Representation,
        )?
        else {
            break;
        };
        let minimal = formed.on_line(&rows[0])?;
        let lead = minimal.leading_in(0);
        let value = |(unknown, row)| {
            let [scale, numerator] = formed.parted(row, unknown)?;
            let [above, below] = algebra.cancelled([lead.clone(), scale])?;
            Ok([algebra.multiply(&numerator, &above)?, below])
        };
        let values = rows[1..].iter().enumerate().map(value).collect::<Outcome<_>>()?;
        return formed.representation(algebra, minimal, values).map(Some);
    }
    Ok(None)
}

/// The representation from a lex basis of the radical. It serves every field.
pub(crate) fn by_lex(
    algebra: &Algebra,
    inputs: &[Poly],
    space: &Space,
    hidden: usize,
) -> Outcome<Representation> {
    let gave_up =
        |why: &str| Err(Stop::GaveUp(format!("gave up: {why}; try a larger prime")).into());
    // After Seidenberg, the square-free part of a polynomial in each unknown makes the radical.
    let mut radical = inputs.to_vec();
    for formed in Formed::all(algebra, inputs, space, 0).take(space.unknowns) {
        let Formed { form, space: own, inputs, .. } = formed?;
        let last = own.unknowns - 1;
        let order =
            Order::blocks((last > 0).then_some((BlockOrder::Grevlex, last)), BlockOrder::Grevlex);
        let eliminant = Space { order, ..own }.basis(algebra, &inputs, last)?.remove(0);
        let factors = algebra.distinct_factors([&eliminant])?;
        if factors.iter().any(|factor| algebra.derivative(factor, last).is_empty()) {
            return gave_up("the solutions are inseparable over this field");
        }
        let unknown = form.iter().position(|&value| value == 1).unwrap_or(last);
        let part = algebra.product(space.variables, &factors)?;
        radical.push(moved(&part, space.variables, &|at| if at == last { unknown } else { at })?);
    }
    let found = in_shape(algebra, &radical, space, hidden, usize::MAX)?;
    found.map_or_else(|| gave_up("no linear form over this field tells the solutions apart"), Ok)
}

/// The representation from the first of so many `forms` that makes each unknown a polynomial in its value.
fn in_shape(
    algebra: &Algebra,
    inputs: &[Poly],
    space: &Space,
    hidden: usize,
    forms: usize,
) -> Outcome<Option<Representation>> {
    for formed in Formed::all(algebra, inputs, space, hidden).take(forms) {
        let formed = formed?;
        let (lex, last) = (Space { order: Order::LEX, ..formed.space }, formed.space.unknowns - 1);
        let basis = lex.basis(algebra, &formed.inputs, 0)?;
        if basis.len() != last + 1 || lex.leads(&basis[1..])?.iter().any(|lead| lead.degree() > 1) {
            continue;
        }
        let minimal = formed.on_line(&basis[0])?;
        let (line, slope) =
            (Space::new(1, minimal.layout().variables()), algebra.derivative(&minimal, 0));
        let value = |(unknown, element)| {
            let [scale, rest] = formed.parted(element, unknown)?;
            let product = algebra.scaled(&algebra.multiply(&rest, &slope)?, Integer::from(-1));
            let [above, below] =
                line.remainders(algebra, std::slice::from_ref(&minimal), &[product])?.remove(0);
            let mut terms = line.terms(&above)?;
            let all =
                terms.iter().map(|term| term.1.clone()).chain([algebra.multiply(&below, &scale)?]);
            let mut cofactors = algebra.gcd(&Vec::from_iter(all))?.1;
            let below = cofactors.remove(terms.len());
            terms.iter_mut().zip(cofactors).for_each(|(term, own)| term.1 = own);
            Ok([line.joined(terms)?, below])
        };
        let values = basis[1..=last].iter().rev().enumerate().map(value).collect::<Outcome<_>>()?;
        return formed.representation(algebra, minimal, values).map(Some);
    }
    Ok(None)
}

impl Representation {
    /// The same as one without parameters.
    pub fn of(plain: eliminant_solve::Representation) -> Outcome<Self> {
        let layout = &Layout::new(1, &Order::GREVLEX);
        let sparse = |dense| Poly::from_dense(&Integers, layout, 0, dense);
        Ok(Self {
            form: plain.form,
            minimal: sparse(plain.minimal)?,
            denominator: sparse(plain.denominator)?,
            numerators: plain.numerators.into_iter().map(sparse).collect::<Result<_, _>>()?,
        })
    }

    /// Whether each root gives a solution of its own, by exact substitution.
    pub fn solves(&self, algebra: &Algebra, inputs: &[Poly]) -> Outcome<bool> {
        let (unknowns, variables) = (self.form.len(), self.minimal.layout().variables());
        let (line, fractions) =
            (Space::new(1, variables), (&self.numerators[..], &self.denominator));
        let form =
            algebra.substituted(&algebra.linear(unknowns, &self.form)?, fractions, &|at| at)?;
        let root = algebra.multiply(&self.denominator, &algebra.monomial(variables, 0, 1)?)?;
        let values = inputs
            .iter()
            .map(|input| algebra.substituted(input, fractions, &|at| at + 1 - unknowns));
        let values: Vec<_> =
            values.chain([Ok(algebra.subtract(&form, &root))]).collect::<Outcome<_>>()?;
        for value in &values {
            // The minimal polynomial is primitive, so it divides over the fractions only if it does here.
            if algebra.divide(value, &self.minimal)?.is_none() {
                return Ok(false);
            }
        }
        let slope = algebra.derivative(&self.minimal, 0);
        let common =
            algebra.gcd(&[self.minimal.clone(), algebra.multiply(&slope, &self.denominator)?])?.0;
        Ok(line.is_scalar(&common))
    }
}
