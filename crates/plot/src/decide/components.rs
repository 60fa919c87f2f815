//! Simpler systems with the same real zeros. Multiple zeros are what makes subdivision slow, and these
//! have fewer.

use eliminant_arith::{Context, Integers, Ring, Stop};
use eliminant_euclid::Euclid;
use eliminant_euclid::roots::isolate;
use eliminant_numeric::absolute::split;
use eliminant_poly::Polynomial;

use crate::Whole;

/// Past this degree, finding the field of an absolute factor can cost more than the plot.
const MOST_SPLIT_DEGREE: u64 = 24;

/// The irreducible factors, without multiplicities.
pub fn factors(polynomial: &Whole, context: &Context) -> Result<Vec<Whole>, Stop> {
    Ok(Euclid::new(&Integers, context)
        .factor(polynomial)?
        .factors
        .into_iter()
        .map(|(factor, _)| factor)
        .collect())
}

/// The product of the distinct factors.
pub fn radical(polynomial: &Whole, context: &Context) -> Result<Whole, Stop> {
    let one = Polynomial::constant(&Integers, polynomial.layout(), Integers.one());
    let parts = Euclid::new(&Integers, context).squarefree(polynomial)?.factors;
    parts.iter().try_fold(one, |product, (part, _)| product.multiply(part, &Integers, context))
}

/// The GCD of one or more polynomials, and the cofactors.
pub fn common_factor(system: &[Whole], context: &Context) -> Result<(Whole, Vec<Whole>), Stop> {
    Euclid::new(&Integers, context).gcd(&system.iter().collect::<Vec<_>>())
}

/// For a system without a zero polynomial: irreducible hypersurfaces, and coprime polynomials without
/// repeated factors.
pub fn components(system: &[Whole], context: &Context) -> Result<Vec<Vec<Whole>>, Stop> {
    let (common, rest) = common_factor(system, context)?;
    let (mut all, mut coprime) = (Vec::new(), vec![rest]);
    for factor in factors(&common, context)? {
        match as_two_equations(&factor, context)? {
            Some(pair) => coprime.push(pair),
            None => all.push(vec![factor]),
        }
    }
    for system in coprime.into_iter().filter(|system| !system.iter().any(Polynomial::is_constant)) {
        all.push(
            system
                .iter()
                .map(|polynomial| radical(polynomial, context))
                .collect::<Result<_, _>>()?,
        );
    }
    Ok(all)
}

/// u and v, if an irreducible polynomial is the product of the u + θ·v, none with a real θ. A sum of
/// two squares is such.
fn as_two_equations(polynomial: &Whole, context: &Context) -> Result<Option<Vec<Whole>>, Stop> {
    let (generator, degree) = (polynomial.layout().variables(), polynomial.degree());
    if degree % 2 == 1 || degree > MOST_SPLIT_DEGREE {
        return Ok(None);
    }
    let Some(class) = split(polynomial, None, &context.silent())? else { return Ok(None) };
    let mut span: Vec<Whole> = Vec::new();
    for part in class.factor.coefficients_in(generator, |_| true).into_values() {
        let mut rest = part.in_layout(polynomial.layout())?;
        let head = |polynomial: &Whole| polynomial.layout().exponents(polynomial.monomial(0));
        while let Some(known) =
            span.iter().find(|known| !rest.is_empty() && head(known) == head(&rest))
        {
            let multiple = known.clone().scale(&rest.coefficients()[0], &Integers);
            rest = rest
                .scale(&known.coefficients()[0], &Integers)
                .subtract(&multiple, &Integers)
                .primitive();
        }
        span.extend((!rest.is_empty()).then_some(rest));
    }
    Ok((span.len() == 2 && isolate(&class.minimal.to_dense(generator), context)?.is_empty())
        .then_some(span))
}
