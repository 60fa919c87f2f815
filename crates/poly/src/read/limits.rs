//! Limits on input. They are checked by estimate before the work starts.

use eliminant_arith::big::traits::{ExpressAsPower, SignificantBits};
use eliminant_arith::{Natural, Numbers, Stop, is_prime};

use crate::{MAX_DEGREE, Polynomial, degree_limit};

/// Brackets inside one another.
pub const NESTING: usize = 10_000;
/// Variables.
pub const VARIABLES: usize = 10_000;
/// Bits of a modulus.
pub const MODULUS_BITS: u64 = 4096;
/// Bits of a number that a power or product makes.
pub const NUMBER_BITS: u64 = 1 << 27;
/// Bytes of one expanded product or power.
pub const EXPANSION_BYTES: f64 = (2u64 << 30) as f64;
/// Products of machine words in one expansion.
pub const EXPANSION_WORK: f64 = 1e10;

/// Reads a characteristic. The outer error is a limit; the inner one says what is wrong.
pub fn characteristic(text: &str) -> Result<Result<Natural, String>, Stop> {
    let too_long = || Stop::Size(format!("the modulus passes the limit of {MODULUS_BITS} bits"));
    let (digits, shown) = (text.trim(), super::error::quoted(text.trim()));
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Ok(Err(format!("the modulus {shown} is not a prime in decimal digits")));
    }
    if digits.len() as u64 > MODULUS_BITS {
        return Err(too_long());
    }
    let number: Natural = digits.parse().expect("these are digits");
    if number.significant_bits() > MODULUS_BITS {
        return Err(too_long());
    }
    if number == 0u32 || is_prime(&number) {
        return Ok(Ok(number));
    }
    let power = u64::try_from(&number).ok().and_then(|size| size.express_as_power());
    let advice = power.filter(|&(base, _)| is_prime(&base.into())).map(|(base, degree)| {
        format!("; for the field of that size, give the modulus {base} and an extension of degree {degree}")
    });
    Ok(Err(format!("the modulus {shown} is not prime{}", advice.unwrap_or_default())))
}

/// Checks the number of variables.
pub fn variables(count: usize) -> Result<(), Stop> {
    if count > VARIABLES {
        return Err(Stop::Size(format!("the input passes the limit of {VARIABLES} variables")));
    }
    Ok(())
}

pub(super) fn nesting(depth: usize, limit: usize) -> Result<(), Stop> {
    if depth > limit {
        return Err(Stop::Size(format!("the nesting here passes the limit of {limit} levels")));
    }
    Ok(())
}

/// Checks the size of a number.
pub fn number(bits: f64) -> Result<(), Stop> {
    if bits > NUMBER_BITS as f64 {
        return Err(Stop::Size(format!("this number passes the limit of {NUMBER_BITS} bits")));
    }
    Ok(())
}

/// Checks that `left * right` can be expanded.
pub(super) fn product<R: Numbers>(
    ring: &R,
    left: &Polynomial<R::Element>,
    right: &Polynomial<R::Element>,
) -> Result<(), Stop> {
    let products = left.len() as f64 * right.len() as f64;
    let sizes = [height(ring, left), height(ring, right)];
    let bits = if R::GROWS { sizes[0] + sizes[1] } else { sizes[0] };
    let mut terms = products;
    if products > 1e4 {
        let degrees = left.degrees().into_iter().zip(right.degrees());
        let degrees = degrees.map(|(left, right)| f64::from(left) + f64::from(right));
        terms = terms.min(dense_terms(degrees, (left.degree() + right.degree()) as f64));
    }
    expansion(left, terms, bits, products * product_cost(sizes[0], sizes[1]))
}

/// Checks that `base` to the power `exponent` can be expanded.
pub fn power<R: Numbers>(
    ring: &R,
    base: &Polynomial<R::Element>,
    exponent: u32,
) -> Result<(), Stop> {
    if base.degree().saturating_mul(exponent.into()) > u64::from(MAX_DEGREE) {
        return Err(degree_limit());
    }
    let (length, exponent, size) = (base.len() as f64, f64::from(exponent), height(ring, base));
    let terms_of = |exponent: f64| {
        let degrees = base.degrees().into_iter().map(|degree| f64::from(degree) * exponent);
        choose(exponent, length - 1.0).min(dense_terms(degrees, base.degree() as f64 * exponent))
    };
    let bits = if R::GROWS { exponent * (size - 1.0 + length.log2()) } else { size };
    let (terms, half) = (terms_of(exponent), terms_of(exponent / 2.0));
    let work = if base.len() <= 2 {
        terms * (length - 1.0) * product_cost(exponent, 64.0 + bits - exponent)
    } else if half > length * exponent / 2.0 {
        // The steps shrink fast, so all of them together cost a fraction of as many last ones.
        exponent * (terms + half) / 4.0 * length * product_cost(bits, size)
    } else {
        half * half * product_cost(bits / 2.0, bits / 2.0)
    };
    expansion(base, terms, bits, work)
}

fn expansion<C>(like: &Polynomial<C>, terms: f64, bits: f64, work: f64) -> Result<(), Stop> {
    number(bits)?;
    let words = like.layout().words() as f64;
    let bytes = terms * (8.0 * words + size_of::<C>() as f64 + bits / 8.0);
    let limit = match (bytes > EXPANSION_BYTES, work > EXPANSION_WORK) {
        (true, _) => format!("{} GiB", EXPANSION_BYTES / f64::from(1 << 30)),
        (_, true) => format!("{EXPANSION_WORK:e} operations"),
        _ => return Ok(()),
    };
    Err(Stop::Size(format!(
        "this expansion is too large: up to {terms:.1e} terms, past the limit of {limit}"
    )))
}

fn height<R: Numbers>(ring: &R, polynomial: &Polynomial<R::Element>) -> f64 {
    polynomial.coefficients().iter().map(|value| ring.bits(value)).max().unwrap_or(1) as f64
}

/// Word operations for a product of numbers with this many bits, by a Toom-like law.
fn product_cost(left: f64, right: f64) -> f64 {
    let (short, long) = ((left.min(right) / 64.0).max(1.0), (left.max(right) / 64.0).max(1.0));
    long * short.sqrt().min(100.0)
}

/// The number of monomials within both the partial degrees and the total degree.
fn dense_terms(degrees: impl Iterator<Item = f64>, total: f64) -> f64 {
    let (count, in_box) = degrees
        .filter(|&degree| degree > 0.0)
        .fold((0.0, 1.0), |(count, in_box), degree| (count + 1.0, in_box * (degree + 1.0)));
    choose(total, count).min(in_box)
}

/// The binomial coefficient of `left + right` over `right`.
fn choose(left: f64, right: f64) -> f64 {
    let (few, many) = (left.min(right).ceil().min(2000.0) as u32, left.max(right));
    (1..=few).map(|step| (many + f64::from(step)) / f64::from(step)).product::<f64>().min(1e300)
}
