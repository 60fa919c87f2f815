//! The entry points. Each ends by multiplying its answer out.

use eliminant_arith::{Adjoined, BigField, Context, Field, Rationals, Ring, Stop, confirm};
use eliminant_poly::Polynomial;

use crate::flat::{Gcd, Over, Powers, multiply};
use crate::{finite, modular, norms};

/// The field below an extension: Q or a prime field. Its functions take no zero input.
pub trait Ground: Field + Sized {
    /// The search behind [`gcd`].
    fn find_gcd(
        field: &Adjoined<Self>,
        inputs: &[Over<Self>],
        context: &Context,
    ) -> Result<Gcd<Self>, Stop>;

    /// The search behind [`factor`]. Unless `fully`, square-free factors will do.
    fn find_factors(
        field: &Adjoined<Self>,
        polynomial: &Over<Self>,
        fully: bool,
        context: &Context,
    ) -> Result<Powers<Self>, Stop>;
}

impl Ground for Rationals {
    fn find_gcd(
        field: &Adjoined<Self>,
        inputs: &[Over<Self>],
        context: &Context,
    ) -> Result<Gcd<Self>, Stop> {
        modular::gcd(field, inputs, context)
    }

    fn find_factors(
        field: &Adjoined<Self>,
        polynomial: &Over<Self>,
        fully: bool,
        context: &Context,
    ) -> Result<Powers<Self>, Stop> {
        if fully {
            norms::factor(field, polynomial, context)
        } else {
            norms::squarefree(field, polynomial, context)
        }
    }
}

impl Ground for BigField {
    fn find_gcd(
        field: &Adjoined<Self>,
        inputs: &[Over<Self>],
        context: &Context,
    ) -> Result<Gcd<Self>, Stop> {
        finite::gcd(field, inputs, context)
    }

    fn find_factors(
        field: &Adjoined<Self>,
        polynomial: &Over<Self>,
        _: bool,
        context: &Context,
    ) -> Result<Powers<Self>, Stop> {
        finite::factor(field, polynomial, context)
    }
}

/// The monic GCD of one or more polynomials, and the cofactors. If all are zero, so are these.
pub fn gcd<F: Ground>(
    field: &Adjoined<F>,
    inputs: &[Over<F>],
    context: &Context,
) -> Result<Gcd<F>, Stop> {
    let others: Vec<_> = inputs.iter().filter(|input| !input.is_empty()).cloned().collect();
    if others.is_empty() {
        return Ok((inputs[0].clone(), inputs.to_vec()));
    }
    let (divisor, found) = F::find_gcd(field, &others, context)?;
    let mut found = found.into_iter();
    let cofactor =
        |input: &Over<F>| if input.is_empty() { Some(input.clone()) } else { found.next() };
    let cofactors: Vec<_> = inputs.iter().filter_map(cofactor).collect();
    let mut holds = cofactors.len() == inputs.len();
    for (input, cofactor) in inputs.iter().zip(&cofactors) {
        holds &= multiply(field, &divisor, cofactor, context)? == *input;
    }
    confirm(holds, "the GCD").map(|()| (divisor, cofactors))
}

/// The monic irreducible factors with their multiplicities, in no particular order.
pub fn factor<F: Ground>(
    field: &Adjoined<F>,
    polynomial: &Over<F>,
    context: &Context,
) -> Result<Powers<F>, Stop> {
    decompose(field, polynomial, true, context)
}

/// One monic square-free factor for each multiplicity.
pub fn squarefree<F: Ground>(
    field: &Adjoined<F>,
    polynomial: &Over<F>,
    context: &Context,
) -> Result<Powers<F>, Stop> {
    decompose(field, polynomial, false, context)
}

fn decompose<F: Ground>(
    field: &Adjoined<F>,
    polynomial: &Over<F>,
    fully: bool,
    context: &Context,
) -> Result<Powers<F>, Stop> {
    if polynomial.is_constant() {
        return Ok(Vec::new());
    }
    let mut factors: Powers<F> = Vec::new();
    for (factor, multiplicity) in F::find_factors(field, polynomial, fully, context)? {
        match factors.iter_mut().find(|known| !fully && known.1 == multiplicity) {
            Some(known) => known.0 = multiply(field, &known.0, &factor, context)?,
            None => factors.push((factor, multiplicity)),
        }
    }
    confirm(are_factors(field, polynomial, &factors, context)?, "the factors").map(|()| factors)
}

/// Whether the product is the monic form of the polynomial, and no factor is constant or repeated.
fn are_factors<F: Field>(
    field: &Adjoined<F>,
    polynomial: &Over<F>,
    factors: &Powers<F>,
    context: &Context,
) -> Result<bool, Stop> {
    let mut product = Polynomial::constant(field, polynomial.layout(), field.one());
    for (index, (factor, multiplicity)) in factors.iter().enumerate() {
        if factor.is_constant() || factors[..index].iter().any(|earlier| earlier.0 == *factor) {
            return Ok(false);
        }
        product =
            multiply(field, &product, &factor.power(*multiplicity, field, context)?, context)?;
    }
    Ok(product == polynomial.clone().monic(field))
}

#[test]
fn spoiled_factors_are_refused() {
    let (field, context) =
        (&Adjoined::new(Rationals, &[1, 0, 1].map(Into::into), "i"), &Context::new());
    let layout = eliminant_poly::Layout::new(1, &Default::default());
    let read = |text| {
        let flat = eliminant_poly::read::integral(text, "xi")[0].to_rational();
        crate::gathered(field, &flat, &layout).unwrap()
    };
    let holds = |factors: &[(&'static str, u32)]| {
        let factors = factors.iter().map(|&(text, power)| (read(text), power)).collect();
        are_factors(field, &read("3 (x^2 + 1) (x - i)"), &factors, context).unwrap()
    };
    assert!(holds(&[("x + i", 1), ("x - i", 2)]));
    assert!(
        !holds(&[("x + i", 2), ("x - i", 1)])
            && !holds(&[("x + i", 1), ("x - i", 1), ("x - i", 1)])
    );
}
