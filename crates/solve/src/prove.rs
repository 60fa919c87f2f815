//! Proves a lifted representation.
//!
//! Substitution shows that its points are distinct solutions. None is missing if they are as many
//! as Bézout's bound, or as a proved basis counts; for multiple solutions, if its equations are
//! nilpotent in the quotient. The multiplicities are then those modulo the witness, since none
//! can be less there and both add up to the degree.

use eliminant_arith::big::height;
use eliminant_arith::{
    Context, Event, Integer, Integers, Rational, Rationals, Share, Status, Stop,
};
use eliminant_euclid::Euclid;
use eliminant_groebner::Bases;
use eliminant_groebner::{Error, Options, rational};
use eliminant_poly::{Builder, Layout, Of, Order, Polynomial};

use crate::separate::with_form;
use crate::solved::{Representation, Solved};
use eliminant_elimination::compose::{Polynomials, compose};
use eliminant_elimination::{Ground, is_quick_to_prove};

/// A proof comes unasked while the minimal polynomial has at most this many bits in all.
const QUICK_BITS: u64 = 1 << 14;

/// The result with a proof, if one is asked for or costs little. `None` if it is wrong.
pub fn settle(
    solved: Solved,
    inputs: &[Of<Integers>],
    variables: usize,
    certify: bool,
    context: &Context,
) -> Result<Option<Solved>, Error> {
    let bits = solved
        .representation
        .as_ref()
        .map_or(0, |found| found.minimal.len() as u64 * height(&found.denominator));
    if !certify && (bits > QUICK_BITS || !is_quick_to_prove(&Integers, inputs)) {
        return Ok(Some(solved));
    }
    context.report(Event::Stage("proving"));
    let distinct = solved.representation.as_ref().map_or(0, |found| found.minimal.len() as u64 - 1);
    if let Some(representation) = &solved.representation {
        if !representation.satisfies(inputs, context)? {
            return Ok(None);
        }
        let bezout = inputs.iter().map(Polynomial::degree).fold(1, u64::saturating_mul);
        // With that many modulo a prime none lies at infinity, and so none does over Q.
        if inputs.len() == variables && distinct == bezout {
            return Ok(Some(Solved { status: Status::Proved, ..solved }));
        }
    }
    let options = Options { variables, certify: true, ..Options::default() };
    let basis = match certify {
        true => Some(Integers.basis(inputs, &options, context)?),
        false => Integers.quick_proof(inputs, &options, context)?,
    };
    let Some(basis) = basis else { return Ok(Some(solved)) };
    let outline = Solved::outline(&basis, context)?;
    let holds = outline.size == solved.size
        && match &solved.representation {
            Some(representation) if outline.size.degree != distinct => {
                representation.misses_nothing(&basis.elements, context)?
            }
            _ => true,
        };
    Ok(holds.then_some(Solved { representation: solved.representation, ..outline }))
}

impl Representation {
    /// Whether the inputs vanish at the points, and the form has the value t there.
    fn satisfies(&self, inputs: &[Of<Integers>], context: &Context) -> Result<bool, Stop> {
        let layout = Layout::new(1, &Order::GREVLEX);
        let sparse =
            |values: &Vec<Integer>| Polynomial::from_dense(&Integers, &layout, 0, values.clone());
        let shifted = [&[Integer::default()], &self.denominator[..]].concat();
        let values = self
            .numerators
            .iter()
            .chain([&shifted, &self.denominator])
            .map(sparse)
            .collect::<Result<Vec<_>, _>>()?;
        let (minimal, wider) = (sparse(&self.minimal)?, Layout::new(values.len(), &Order::GREVLEX));
        let verdicts = with_form(&Integers, inputs, &self.form)?.into_iter().share(1, |input| {
            let value = compose(
                &Polynomials(&Integers, &layout, context),
                &input.homogenized(&wider)?,
                &values,
            )?;
            Ok(Euclid::new(&Integers, context).divide(&value, &minimal)?.is_some())
        });
        Ok(verdicts.collect::<Result<Vec<_>, Stop>>()?.into_iter().all(|holds| holds))
    }

    /// Whether minimal(t) and each denominator(t)·x − numerator(t) vanish at every solution.
    fn misses_nothing(&self, basis: &[Of<Integers>], context: &Context) -> Result<bool, Error> {
        let layout = basis[0].layout();
        let linear = |form: &mut dyn Iterator<Item = (usize, i64)>| {
            let mut terms = Builder::new(layout);
            for (variable, value) in form {
                terms.push_powers(&[(variable, 1)], Rational::from(value))?;
            }
            Ok::<_, Stop>(terms.finish(&Rationals))
        };
        let coefficient = |values: &[Integer], power: usize| {
            Polynomial::constant(
                &Rationals,
                layout,
                values.get(power).map(Rational::from).unwrap_or_default(),
            )
        };
        let form = linear(&mut self.form.iter().copied().enumerate())?;
        let mut sums = vec![Polynomial::zero(layout); self.form.len() + 1];
        for power in (0..self.minimal.len()).rev() {
            for (variable, sum) in sums.iter_mut().enumerate() {
                let term = match self.numerators.get(variable) {
                    Some(numerator) => {
                        let scaled = coefficient(&self.denominator, power).multiply(
                            &linear(&mut [(variable, 1)].into_iter())?,
                            &Rationals,
                            context,
                        )?;
                        scaled.subtract(&coefficient(numerator, power), &Rationals)
                    }
                    None => coefficient(&self.minimal, power),
                };
                *sum = sum.multiply(&form, &Rationals, context)?.add(&term, &Rationals);
            }
            sums = rational::normal_forms(basis, &sums, context)?;
        }
        // The power of a nilpotent by the multiplicity is zero.
        let most = self.parts.iter().map(|part| part.1).max().unwrap_or(1);
        for _ in 0..most.next_power_of_two().ilog2() {
            let squares = sums.iter().map(|sum| sum.multiply(sum, &Rationals, context));
            sums =
                rational::normal_forms(basis, &squares.collect::<Result<Vec<_>, _>>()?, context)?;
        }
        Ok(sums.iter().all(Polynomial::is_empty))
    }
}

#[test]
fn false_and_incomplete_representations_are_refused() {
    let (context, read) =
        (&Context::new().bound_to(&()), |text: &str| eliminant_poly::read::integral(text, "xy"));
    let verdict = |solved: &str, claimed: &str| {
        let solved = super::rational(&read(solved), 2, false, context).unwrap();
        settle(solved, &read(claimed), 2, true, context).unwrap().map(|solved| solved.status)
    };
    assert_eq!(verdict("x^2 - y, y^2 - 2", "x^2 - y, x^4 - 2"), Some(Status::Proved));
    assert_eq!(verdict("x^2 - y, y^2 - 2", "x^2 - y, y^2 - 3"), None);
    assert_eq!(verdict("x - y, y^2 - 2", "x^2 - y^2, y^2 - 2"), None);
    assert_eq!(verdict("x^3, y", "x^3 - x, y"), None);
}
