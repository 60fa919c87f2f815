//! The degrees that are worth a search, given the exact common divisor.

use eliminant_arith::{Context, Integer, Integers, Stop};
use eliminant_euclid::Euclid;
use eliminant_poly::{Of, Polynomial};

use crate::Approximation;

/// The degrees to search, from the lowest to the highest, and the exact GCD if it ends the search.
pub(crate) fn plan(
    inputs: &[Of<Integers>],
    degree: Option<u64>,
    context: &Context,
) -> Result<([u64; 2], Option<Approximation<Integer>>), Stop> {
    let highest = inputs.iter().map(Polynomial::degree).min().unwrap_or(0);
    let (divisor, _) = Euclid::new(&Integers, context).gcd(&inputs.iter().collect::<Vec<_>>())?;
    let exact = match degree {
        _ if divisor.is_constant() => None,
        None => Some(divisor.primitive()),
        Some(degree) => divisor_of_degree(&divisor, degree, context)?,
    };
    let lowest = degree.unwrap_or(exact.as_ref().map_or(1, Polynomial::degree));
    let exact = exact.map(|divisor| {
        let cofactors = inputs
            .iter()
            .map(|input| Euclid::new(&Integers, context).quotient(input, &divisor))
            .collect::<Result<_, _>>()?;
        Approximation::new(&Integers, inputs, divisor, cofactors, context)
    });
    Ok(([lowest, degree.unwrap_or(highest).min(highest)], exact.transpose()?))
}

/// A primitive divisor of exactly this degree.
pub(crate) fn divisor_of_degree(
    polynomial: &Of<Integers>,
    degree: u64,
    context: &Context,
) -> Result<Option<Of<Integers>>, Stop> {
    if polynomial.degree() <= degree {
        return Ok((polynomial.degree() == degree).then(|| polynomial.clone().primitive()));
    }
    let mut reached = std::collections::BTreeMap::from([(
        0,
        Polynomial::constant(&Integers, polynomial.layout(), 1.into()),
    )]);
    for (factor, multiplicity) in Euclid::new(&Integers, context).factor(polynomial)?.factors {
        for _ in 0..u64::from(multiplicity).min(degree) {
            for (sum, product) in reached.clone() {
                if sum + factor.degree() <= degree
                    && !reached.contains_key(&(sum + factor.degree()))
                {
                    reached.insert(
                        sum + factor.degree(),
                        product.multiply(&factor, &Integers, context)?,
                    );
                }
            }
        }
    }
    Ok(reached.remove(&degree))
}
