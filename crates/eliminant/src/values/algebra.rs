//! Between systems that know their ring and the arithmetic of parameters, ideals and real sets.

use eliminant_parametric::{Algebra, Poly};

use crate::values::polynomial::bound;
use crate::{Context, Error, Order, Polynomial, Ring, System};

/// A computation on the polynomials of a system.
pub(crate) type Work<'a, T> = &'a (dyn Fn(&Algebra, &[Poly]) -> Result<T, Error> + Sync);

/// Runs `work` on the polynomials of a system, over its field.
pub(crate) fn with_algebra<T: Send>(
    system: &System,
    certify: bool,
    context: &Context,
    work: Work<T>,
) -> Result<T, Error> {
    let (coefficients, context) =
        (system.ring().coefficients()?, &bound(context, system.polynomials()));
    context.run(|| work(&Algebra::new(coefficients, certify, context), &imported(system)?))
}

/// Multiples of the polynomials, in grevlex.
pub(crate) fn imported(system: &System) -> Result<Vec<Poly>, Error> {
    let inputs = Vec::from_iter(system.polynomials().iter().map(Polynomial::integral));
    Ok(Poly::all_in_order(&inputs, system.ring().variables().len(), &Order::GREVLEX)?)
}

pub(crate) fn exported(ring: &Ring, polynomials: Vec<Poly>) -> Vec<Polynomial> {
    polynomials.into_iter().map(|own| ring.image_of(own)).collect()
}
