//! The points over a prime field of a system with infinitely many over its closure.

use eliminant_arith::{Arrange, Context, Integer, PrimeField, Status, Stop};
use eliminant_elimination::krylov::MOST_SOLUTIONS;
use eliminant_groebner::Error;
use eliminant_poly::{Builder, Layout, Of, Order, Polynomial};

use crate::finite::modular;
use crate::solved::Solved;

/// Up to this prime, the equations xᵖ = x cut out the points. Above it, F4 pays more for their
/// degree than a solve for each value of a variable costs.
const EQUATIONS_UP_TO: u64 = 7;
/// The most values of the free variables that are tried.
const MOST_SLICES: u64 = 1 << 16;

/// The points in ascending order, and their status. `whole` is what [`modular`] found.
#[inline(never)]
pub fn points_in_field<F: PrimeField>(
    field: &F,
    inputs: &[Of<F>],
    variables: usize,
    whole: &Solved,
    certify: bool,
    context: &Context,
) -> Result<(Vec<Vec<Integer>>, Status), Error> {
    if whole.free.is_empty() {
        return Ok((whole.points.iter().map(|(point, _)| point.clone()).collect(), whole.status));
    }
    let (prime, layout) = (
        u64::try_from(&field.characteristic()).unwrap_or(u64::MAX),
        Layout::new(variables, &Order::GREVLEX),
    );
    let is_small = prime <= EQUATIONS_UP_TO;
    if !is_small && prime.saturating_pow(whole.free.len() as u32) > MOST_SLICES {
        return Err(Stop::Size(format!(
            "the values of the free variables pass the limit of {MOST_SLICES} for listing points"
        ))
        .into());
    }
    let (mut points, mut status, context) = (Vec::new(), whole.status, &context.silent());
    for value in 0..if is_small { 1 } else { prime } {
        let mut cut = inputs.to_vec();
        for variable in (0..variables).filter(|_| is_small) {
            let mut terms = Builder::new(&layout);
            terms.push_powers(&[(variable, prime as u32)], field.one())?;
            terms.push_powers(&[(variable, 1)], field.negate(&field.one()))?;
            cut.push(terms.finish(field));
        }
        if !is_small {
            let line = vec![field.integer(&-Integer::from(value)), field.one()];
            cut.push(Polynomial::from_dense(field, &layout, whole.free[0], line)?);
        }
        let part = modular(field, &cut, variables, certify, context)?;
        let (found, own) = points_in_field(field, &cut, variables, &part, certify, context)?;
        points.extend(found);
        status = status.and(own);
        if points.len() > MOST_SOLUTIONS {
            return Err(Stop::Size(format!(
                "the solutions pass the limit of {MOST_SOLUTIONS} for solving"
            ))
            .into());
        }
    }
    points.arrange();
    Ok((points, status))
}
