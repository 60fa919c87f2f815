//! GCDs over a number field, after Encarnación, "Computing GCDs of polynomials over algebraic
//! number fields".
//!
//! Modulo a prime the field falls into finite ones, one for each factor of the minimal polynomial.
//! Where no leading coefficient vanishes, the GCD there leads with at least the true monomial. So a
//! common divisor that leads with the same monomial is the greatest.

use std::collections::BTreeMap;

use eliminant_arith::big::{common_denominator, numerator};
use eliminant_arith::multimodular::{Fractions, Witness, lift};
use eliminant_arith::simd::LANES;
use eliminant_arith::{
    Adjoined, BigField, Carrier, Context, Field, Integer, Natural, Primes, Rational, Rationals,
    Ring, SmallField, Stop, WordField,
};
use eliminant_euclid::univariate::{
    self, divide, extended_gcd, factor_squarefree, is_squarefree, quotient, trimmed,
};
use eliminant_poly::{Builder, Polynomial};

use crate::finite;
use crate::flat::{Gcd, Over, multiply};

/// An attempt fails only with an unlucky first prime.
const ATTEMPTS: usize = 8;

/// A polynomial modulo a prime: the coefficient of each list of exponents.
type Image = BTreeMap<Vec<u32>, Vec<u64>>;

/// The images of the GCD and of each cofactor, and the leading monomial of the GCD.
struct Images {
    parts: Vec<Image>,
    lead: Vec<u32>,
}

impl Images {
    /// The coefficients at the monomials of `pattern`, unless one of the two is unlucky.
    fn along(&self, pattern: &Self, degree: usize) -> Option<Vec<Vec<u64>>> {
        let vector = |(own, pattern): (&Image, &Image)| {
            let entry = |monomial| {
                univariate::resized(own.get(monomial).cloned().unwrap_or_default(), degree)
            };
            let fits = own.keys().all(|monomial| pattern.contains_key(monomial));
            fits.then(|| pattern.keys().flat_map(entry).collect())
        };
        (self.lead == pattern.lead).then_some(())?;
        self.parts.iter().zip(&pattern.parts).map(vector).collect()
    }
}

/// The image of a dense polynomial, unless the prime divides a denominator.
fn reduced(words: &WordField, values: &[Rational]) -> Option<Vec<u64>> {
    let image = |value: &Rational| match (
        words.integer(&numerator(value)),
        words.residue(value.denominator_ref()),
    ) {
        (_, 0) => None,
        (above, 1) => Some(above),
        (above, below) => Some(words.multiply(&above, &words.inverse(&below))),
    };
    values.iter().map(image).collect::<Option<_>>().map(trimmed)
}

fn images(
    field: &Adjoined<Rationals>,
    inputs: &[Over<Rationals>],
    prime: u32,
    context: &Context,
) -> Result<Option<Images>, Stop> {
    let words = &WordField::new(prime.into());
    let Some(minimal) = reduced(words, field.minimal()) else { return Ok(None) };
    let image = |input: &Over<Rationals>| {
        let values = input.coefficients().iter().map(|value| reduced(words, value));
        Some(input.with_coefficients(values.collect::<Option<_>>()?))
    };
    let Some(inputs) = inputs.iter().map(image).collect::<Option<Vec<Polynomial<Vec<u64>>>>>()
    else {
        return Ok(None);
    };
    if !is_squarefree(words, &minimal, context)? {
        return Ok(None);
    }
    let naturals = |values: &[u64]| values.iter().copied().map(Natural::from).collect::<Vec<_>>();
    let (mut parts, mut lead) = (vec![Image::new(); inputs.len() + 1], None);
    for factor in factor_squarefree(words, &minimal, &mut context.random(prime.into()), context)? {
        let local = &Adjoined::new(BigField::new(prime.into()), &naturals(&factor), "");
        let seen = inputs.iter().map(|input| input.map(|value| local.element(naturals(value))));
        let seen: Vec<_> = seen.collect();
        if seen.iter().any(|input| input.coefficients().first().is_some_and(Vec::is_empty)) {
            return Ok(None);
        }
        let seen: Vec<_> = seen.into_iter().map(|input| input.without_zeros(local)).collect();
        let (divisor, cofactors) = finite::gcd(local, &seen, context)?;
        let own = divisor.layout().exponents(divisor.monomial(0));
        if *lead.get_or_insert_with(|| own.clone()) != own {
            return Ok(None);
        }
        // This is one modulo the factor, and zero modulo the others.
        let others = quotient(words, &minimal, &factor);
        let [_, inverse, _] = extended_gcd(words, &others, &factor, context)?;
        let selector = words.convolve(&inverse, &others);
        for (sum, part) in parts.iter_mut().zip([&divisor].into_iter().chain(&cofactors)) {
            for (monomial, value) in part.terms() {
                let value: Vec<_> = value.iter().map(|value| words.residue(value)).collect();
                let share = divide(words, &words.convolve(&value, &selector), &minimal).1;
                let sum = sum.entry(part.layout().exponents(monomial)).or_default();
                *sum = univariate::add_multiple(words, std::mem::take(sum), 1, &share);
            }
        }
    }
    Ok(lead.map(|lead| Images { parts, lead }))
}

/// Primes that split the minimal polynomial into linear factors need only machine words.
fn primes(field: &Adjoined<Rationals>, context: &Context) -> Primes {
    let (minimal, own) = (field.minimal().to_vec(), context.clone());
    let splits = move |prime: u32| {
        let words = &WordField::new(prime.into());
        let roots = reduced(words, &minimal)
            .map(|image| univariate::roots(words, &image, &mut own.random(0), &own));
        roots.is_some_and(|roots| roots.is_ok_and(|roots| roots.len() + 1 == minimal.len()))
    };
    let below = Integer::from(common_denominator(field.minimal()));
    Primes::new(context.random(3)).avoiding([&below]).preferring(splits)
}

/// The GCD of polynomials that are not all zero.
pub fn gcd(
    field: &Adjoined<Rationals>,
    inputs: &[Over<Rationals>],
    context: &Context,
) -> Result<Gcd<Rationals>, Stop> {
    let (layout, degree, mut primes) = (inputs[0].layout(), field.degree(), primes(field, context));
    for _ in 0..ATTEMPTS {
        let prime = primes.draw();
        let Some(first) = images(field, inputs, prime, context)? else { continue };
        if first.lead.iter().all(|&exponent| exponent == 0) {
            return Ok((Polynomial::constant(field, layout, field.one()), inputs.to_vec()));
        }
        let small = SmallField::new(prime);
        let vectors = first.along(&first, degree).expect("it has its own monomials").into_iter();
        let vectors =
            vectors.map(|vector| vector.into_iter().map(|value| small.pack(|_| value)).collect());
        let witness = Witness { vectors: vectors.collect(), field: small };
        let lifted = lift(&witness, &mut primes, &context.silent(), |lanes| {
            let lane = |lane| {
                Ok(images(field, inputs, lanes.prime(lane), context)?
                    .and_then(|own| own.along(&first, degree)))
            };
            let each = (0..LANES).map(lane).collect::<Result<Vec<_>, Stop>>()?;
            Ok::<_, Stop>(lanes.interleaved(&each, witness.vectors.iter().map(Vec::len)))
        })?;
        let Some(lifted) = lifted else { continue };
        let polynomial = |(pattern, Fractions { numerators, denominator }): (&Image, Fractions)| {
            let (mut terms, below) = (Builder::new(layout), Integer::from(denominator));
            for (exponents, values) in pattern.keys().zip(numerators.chunks(degree)) {
                let values = values.iter().map(|value| Rational::from_integers_ref(value, &below));
                terms.push(exponents, field.element(values.collect()))?;
            }
            Ok(terms.finish(field))
        };
        let mut cofactors =
            first.parts.iter().zip(lifted).map(polynomial).collect::<Result<Vec<_>, Stop>>()?;
        let divisor = cofactors.remove(0);
        let products =
            cofactors.iter().map(|cofactor| multiply(field, cofactor, &divisor, context));
        if products.collect::<Result<Vec<_>, _>>()? == inputs {
            return Ok((divisor, cofactors));
        }
    }
    Err(Stop::GaveUp("gave up: no choice of primes worked; try another seed".to_owned()))
}
