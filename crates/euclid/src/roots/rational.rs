//! Rational roots, by lifting the roots modulo a prime. After Loos, "Computing rational zeros of
//! integral polynomials by p-adic expansion".

use eliminant_arith::big::height;
use eliminant_arith::big::traits::{
    DivisibleBy, Mod, ModInverse, One, Pow, SignificantBits, UnsignedAbs,
};
use eliminant_arith::{Arrange, Context, Integer, Integers, Natural, Rational, Share, Stop};

use super::sign_at;
use crate::univariate::images;
use crate::univariate::{self, derivative, is_squarefree, leading};
use eliminant_arith::Domain;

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
    let residues = univariate::roots(&field, &image, &mut random, context)?.into_iter();
    let lifted = residues
        .share(1, |root| lift([polynomial, &slope], root.into(), field.prime().into(), context));
    let mut roots: Vec<Rational> =
        lifted.filter_map(Result::transpose).collect::<Result<_, _>>()?;
    roots.arrange();
    Ok(roots)
}

/// The rational root that is congruent to a simple root modulo a prime, if there is one.
fn lift(
    [polynomial, slope]: [&[Integer]; 2],
    mut root: Integer,
    prime: Integer,
    context: &Context,
) -> Result<Option<Rational>, Stop> {
    // By Cauchy's bound, the leading coefficient times a root is an integer within the last modulus.
    let last = (height(polynomial) + 3).div_ceil(prime.significant_bits() - 1);
    let exponents: Vec<u64> =
        std::iter::successors(Some(last), |&exponent| Some(exponent.div_ceil(2)))
            .take_while(|&exponent| exponent > 1)
            .collect();
    let mut modulus = prime.clone();
    for &exponent in exponents.iter().rev() {
        context.check()?;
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
        let inverse =
            value_at(slope, &root, &modulus).unsigned_abs().mod_inverse(modulus.unsigned_abs_ref());
        modulus = (&prime).pow(exponent);
        let step = value_at(polynomial, &root, &modulus)
            * Integer::from(inverse.expect("the root is simple"));
        root = (root - step).mod_op(&modulus);
    }
    let (lead, half) = (leading(polynomial), &modulus >> 1u32);
    let candidate =
        Rational::from_integers_ref(&((root * lead + &half).mod_op(&modulus) - half), lead);
    Ok(is_root(polynomial, &candidate).then_some(candidate))
}

/// Horner's rule on blocks of coefficients, which takes one division for each block.
fn value_at(polynomial: &[Integer], point: &Integer, modulus: &Integer) -> Integer {
    let next = |power: &Integer| Some((power * point).mod_op(modulus));
    let block = polynomial.len().isqrt().max(1);
    let powers: Vec<Integer> =
        std::iter::successors(Some(Integer::ONE), next).take(block + 1).collect();
    polynomial.chunks(block).rfold(Integer::default(), |sum, values| {
        let terms = values.iter().zip(&powers).map(|(value, power)| value * power);
        (sum * &powers[block] + terms.sum::<Integer>()).mod_op(modulus)
    })
}

fn is_root(polynomial: &[Integer], candidate: &Rational) -> bool {
    leading(polynomial).unsigned_abs_ref().divisible_by(candidate.denominator_ref())
        && polynomial[0].unsigned_abs_ref().divisible_by(candidate.numerator_ref())
        && sign_at(polynomial, candidate).is_eq()
}
