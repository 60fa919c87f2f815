//! Rational roots, by lifting the roots modulo a prime. After Loos, "Computing rational zeros of
//! integral polynomials by p-adic expansion".

use eliminant_arith::big::height;
use eliminant_arith::big::traits::{
    DivisibleBy, Mod, ModInverse, One, SignificantBits, UnsignedAbs,
};
use eliminant_arith::{Context, Integer, Integers, Natural, Rational, Stop};
use rayon::prelude::*;

use super::sign_at;
use crate::domain::Domain;
use crate::integers::images;
use crate::univariate::{self, derivative, is_squarefree, leading};

/// The rational roots of a square-free polynomial, in ascending order.
pub fn rational_roots(polynomial: &[Integer], context: &Context) -> Result<Vec<Rational>, Stop> {
    let mut random = context.random(polynomial.len() as u64);
    let (field, image) = loop {
        let field = Integers.image_field(&mut random);
        let image = images(&field, polynomial);
        if *leading(&image) != 0 && is_squarefree(&field, &image, context)? {
            break (field, image);
        }
    };
    let slope = derivative(&Integers, polynomial);
    let residues = univariate::roots(&field, &image, &mut random, context)?.into_par_iter();
    let lifted =
        residues.map(|root| lift([polynomial, &slope], root.into(), field.prime().into(), context));
    let mut roots: Vec<Rational> =
        lifted.filter_map(Result::transpose).collect::<Result<_, _>>()?;
    roots.sort_unstable();
    Ok(roots)
}

/// The rational root that is congruent to a simple root modulo a prime, if there is one.
fn lift(
    [polynomial, slope]: [&[Integer]; 2],
    mut root: Integer,
    mut modulus: Integer,
    context: &Context,
) -> Result<Option<Rational>, Stop> {
    let (lead, enough) = (leading(polynomial), height(polynomial) + 3);
    loop {
        context.check()?;
        // By Cauchy's bound, the leading coefficient times a root is an integer within this modulus.
        if modulus.significant_bits() > enough {
            let half = &modulus >> 1u32;
            let whole = (root * lead + &half).mod_op(&modulus) - half;
            let candidate = Rational::from_integers_ref(&whole, lead);
            return Ok(is_root(polynomial, &candidate).then_some(candidate));
        }
        let bound = Natural::ONE << (modulus.significant_bits() / 2 - 1);
        let short = Rational::reconstruct_with_bounds_ref(
            root.unsigned_abs_ref(),
            modulus.unsigned_abs_ref(),
            &bound,
            &bound,
        );
        if let Some(candidate) = short.filter(|candidate| is_root(polynomial, candidate)) {
            return Ok(Some(candidate));
        }
        let at_root = |values: &[Integer], modulus: &Integer| {
            values
                .iter()
                .rfold(Integer::default(), |sum, value| (sum * &root + value).mod_op(modulus))
        };
        let inverse =
            at_root(slope, &modulus).unsigned_abs().mod_inverse(modulus.unsigned_abs_ref());
        modulus = &modulus * &modulus;
        let step =
            at_root(polynomial, &modulus) * Integer::from(inverse.expect("the root is simple"));
        root = (root - step).mod_op(&modulus);
    }
}

fn is_root(polynomial: &[Integer], candidate: &Rational) -> bool {
    leading(polynomial).unsigned_abs_ref().divisible_by(candidate.denominator_ref())
        && polynomial[0].unsigned_abs_ref().divisible_by(candidate.numerator_ref())
        && sign_at(polynomial, candidate).is_eq()
}
