//! Greatest common divisors. They are proved.

use eliminant_arith::big::traits::{DivExact, Lcm, One};
use eliminant_arith::{Natural, confirm};
use eliminant_euclid::{Euclid, Of};

use crate::values::exact::{Exact, exactly, times};
use crate::values::extension::by_extension;
use crate::values::polynomial::{bound, sparse_in};
use crate::{Context, Error, Order, Polynomial, Stop, System};

/// A greatest common divisor, with the cofactors.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Gcd {
    /// Monic modulo a prime or over an extension. Over Q its leading coefficient in grevlex is positive, and it takes
    /// all the content that leaves the cofactors whole: the GCD of 4x and 6x is 2x.
    pub divisor: Polynomial,
    /// Each input over the divisor; zeros if all inputs are zero.
    pub cofactors: Vec<Polynomial>,
}

/// The greatest common divisor of the polynomials of a system.
pub fn gcd(system: &System, context: &Context) -> Result<Gcd, Error> {
    let context = &bound(context, system.polynomials());
    let ring = system.ring();
    if system.polynomials().is_empty() {
        return Ok(Gcd { divisor: ring.polynomial("0", context)?, cofactors: Vec::new() });
    } else if let Some(extension) = ring.adjoined() {
        return by_extension!(extension, |field| {
            let inputs = sparse_in(system.polynomials(), &Order::GREVLEX)?;
            let (divisor, cofactors) =
                context.run(|| eliminant_algebraic::gcd(field, &inputs, context))?;
            Ok(Gcd { divisor: ring.wrap(divisor), cofactors: ring.wrap_all(cofactors) })
        });
    }
    exactly!(ring, context, |domain| gcd_by(domain, system, context, |inputs| Euclid::new(
        domain, context
    )
    .gcd(inputs)))
}

/// `find` gets one or more polynomials without denominators, and gives their GCD and cofactors.
pub(crate) fn gcd_by<D: Exact>(
    domain: &D,
    system: &System,
    context: &Context,
    find: impl FnOnce(&[&Of<D>]) -> Result<(Of<D>, Vec<Of<D>>), Stop>,
) -> Result<Gcd, Error> {
    let ring = system.ring();
    let inputs = system
        .polynomials()
        .iter()
        .map(|input| input.in_order(&Order::GREVLEX))
        .collect::<Result<Vec<_>, _>>()?;
    if inputs.is_empty() {
        return Ok(Gcd { divisor: ring.polynomial("0", context)?, cofactors: Vec::new() });
    }
    let inputs: Vec<_> = inputs.iter().map(|input| domain.import(input)).collect();
    let common = inputs.iter().fold(Natural::ONE, |common, (_, below)| common.lcm(below));
    let inputs: Vec<_> = inputs
        .into_iter()
        .map(|(terms, below)| times(domain, terms, &(&common).div_exact(below)))
        .collect();
    let inputs: Vec<_> = inputs.iter().map(|input| &**input).collect();
    let (divisor, cofactors) = find(&inputs)?;
    confirm(Euclid::new(domain, context).is_gcd(&inputs, &divisor, &cofactors)?, "the GCD")?;
    let cofactors = cofactors
        .into_iter()
        .map(|cofactor| domain.export(ring, cofactor, &Natural::ONE))
        .collect();
    Ok(Gcd { divisor: domain.export(ring, divisor, &common), cofactors })
}
