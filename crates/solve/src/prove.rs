//! Proves a lifted representation.
//!
//! Substitution shows that its points are distinct solutions. None is missing if they are as many
//! as a proved bound or basis counts; for multiple solutions, if its equations are
//! nilpotent in the quotient. The multiplicities are then those modulo the witness, since none
//! can be less there and both add up to the degree.

use eliminant_arith::big::height;
use eliminant_arith::{
    Context, Event, Integer, Integers, Rational, Rationals, Share, SmallField, Status, Stop,
};
use eliminant_euclid::Euclid;
use eliminant_groebner::{Bases, Basis, Error, Options, Size, modular, rational};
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
        if solved.size.degree == distinct
            && has_at_most(inputs, variables, distinct, certify, context)?
        {
            return Ok(Some(solved.with_status(Status::Proved)));
        }
    }
    let Some(basis) = proved_basis(inputs, variables, certify, context)? else {
        return Ok(Some(solved));
    };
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

/// Whether it can be proved that there are at most `count` solutions. Without `certify`, only Bézout's
/// bound is tried.
///
/// Let J be the ideal of the homogenized inputs, with the new variable h. For any k, the Hilbert function of
/// J is that of J + ⟨hᵏ⟩ plus that of J : hᵏ, shifted, and the last bounds the solutions. A prime bounds the
/// first from above. So only the second needs a basis over Q, and it lacks all terms from hᵏ on.
pub fn has_at_most(
    inputs: &[Of<Integers>],
    variables: usize,
    count: u64,
    certify: bool,
    context: &Context,
) -> Result<bool, Error> {
    // With that many modulo a prime none lies at infinity, and so none does over Q.
    if inputs.len() == variables
        && inputs.iter().map(Polynomial::degree).fold(1, u64::saturating_mul) == count
    {
        return Ok(true);
    } else if !certify {
        return Ok(false);
    }
    let (layout, options) = (
        Layout::new(variables + 1, &Order::GREVLEX),
        Options { variables: variables + 1, ..Options::default() },
    );
    let mut homogeneous =
        inputs.iter().map(|input| input.homogenized(&layout)).collect::<Result<Vec<_>, _>>()?;
    let field = &SmallField::new(rational::primes_for(&homogeneous, context).draw());
    let basis =
        modular::basis(field, &rational::images(&homogeneous, field), &options, context)?.elements;
    let leads: Vec<_> =
        basis.iter().map(|element| element.layout().exponents(element.monomial(0))).collect();
    let monomial = |exponents: &[u32]| {
        let mut terms = Builder::new(&layout);
        terms.push(exponents, Integer::from(1)).map(|()| terms.finish(&Integers))
    };
    for power in 0..=leads.iter().map(|lead| lead[variables]).max().unwrap_or(0) {
        let divided = |lead: &Vec<u32>| {
            monomial(&[&lead[..variables], &[lead[variables].saturating_sub(power)]].concat())
        };
        let quotient = leads.iter().map(divided).collect::<Result<Vec<_>, _>>()?;
        if Integers.basis(&quotient, &options, context)?.size(context)?
            == (Size { dimension: Some(1), degree: count.into() })
        {
            homogeneous.push(monomial(&[vec![0; variables], vec![power]].concat())?);
            let cut = Integers
                .basis(&homogeneous, &Options { certify: true, ..options }, context)?
                .elements;
            let cut = cut.iter().map(|element| element.layout().exponents(element.monomial(0)));
            let is_low = |lead: &Vec<u32>| lead[variables] < power;
            return Ok(cut.filter(is_low).eq(leads.iter().filter(|lead| is_low(lead)).cloned()));
        }
    }
    Ok(false)
}

/// The grevlex basis with a proof, if one is asked for or costs little.
pub fn proved_basis(
    inputs: &[Of<Integers>],
    variables: usize,
    certify: bool,
    context: &Context,
) -> Result<Option<Basis<Integer>>, Error> {
    let options = Options { variables, certify: true, ..Options::default() };
    match certify {
        true => Integers.basis(inputs, &options, context).map(Some),
        false => Integers.quick_proof(inputs, &options, context),
    }
}

impl Representation {
    /// Whether the inputs vanish at the points, and the form has the value t there.
    pub(crate) fn satisfies(
        &self,
        inputs: &[Of<Integers>],
        context: &Context,
    ) -> Result<bool, Stop> {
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
        let solved = super::representation(&read(solved), 2, false, context).unwrap();
        settle(solved, &read(claimed), 2, true, context).unwrap().map(|solved| solved.status)
    };
    assert_eq!(verdict("x^2 - y, y^2 - 2", "x^2 - y, x^4 - 2"), Some(Status::Proved));
    assert_eq!(verdict("x^2 - y, y^2 - 2", "x^2 - y, y^2 - 3"), None);
    assert_eq!(verdict("x - y, y^2 - 2", "x^2 - y^2, y^2 - 2"), None);
    assert_eq!(verdict("x^3, y", "x^3 - x, y"), None);
}

#[test]
fn a_count_that_is_too_low_is_not_proved() {
    let context = &Context::new().bound_to(&());
    // Both have solutions at infinity.
    for (text, count) in
        [("x y - 1, x^2 y + y^2 - 3", 3), ("x y z - 1, x y + z - 2 x, x^2 y - y + z", 4)]
    {
        let names = if text.contains('z') { "xyz" } else { "xy" };
        let inputs = eliminant_poly::read::integral(text, names);
        let holds = |count| has_at_most(&inputs, names.len(), count, true, context).unwrap();
        let degree =
            super::representation(&inputs, names.len(), false, context).unwrap().size.degree;
        let degree = u64::try_from(&degree).unwrap();
        assert!(degree >= count && holds(degree) && !holds(degree - 1));
    }
}
