//! Buchberger's algorithm with no criterion but the product criterion, and plain division.

use eliminant_arith::{Context, Field};
use eliminant_poly::{Builder, Polynomial};

type Of<F> = Polynomial<<F as eliminant_arith::Ring>::Element>;

fn lead<C>(polynomial: &Polynomial<C>) -> Vec<u32> {
    polynomial.layout().exponents(polynomial.monomial(0))
}

/// The multiple of a monic polynomial that leads with the given term.
fn multiple<F: Field>(
    field: &F,
    polynomial: &Of<F>,
    exponents: &[u32],
    value: F::Element,
) -> Option<Of<F>> {
    let quotient = exponents.iter().zip(lead(polynomial)).map(|(high, low)| high.checked_sub(low));
    let mut term = Builder::new(polynomial.layout());
    term.push(&quotient.collect::<Option<Vec<_>>>()?, value).unwrap();
    Some(term.finish(field).multiply(polynomial, field, &Context::new().bound_to(&())).unwrap())
}

pub fn remainder<F: Field>(field: &F, mut rest: Of<F>, basis: &[Of<F>]) -> Of<F> {
    let mut remainder = Polynomial::zero(rest.layout());
    while let Some(value) = rest.coefficients().first() {
        let exponents = lead(&rest);
        let reducer =
            basis.iter().find_map(|element| multiple(field, element, &exponents, value.clone()));
        let step = reducer.unwrap_or_else(|| {
            remainder = remainder.add(&rest.slice(0..1), field);
            rest.slice(0..1)
        });
        rest = rest.subtract(&step, field);
    }
    remainder
}

pub fn basis<F: Field>(field: &F, inputs: &[Of<F>]) -> Vec<Of<F>> {
    let (mut basis, mut waiting) = (Vec::<Of<F>>::new(), inputs.to_vec());
    while let Some(least) = (0..waiting.len()).min_by_key(|&index| waiting[index].degree()) {
        let new = remainder(field, waiting.swap_remove(least), &basis).monic(field);
        if new.is_empty() {
            continue;
        }
        for old in
            basis.iter().filter(|old| lead(old).iter().zip(lead(&new)).any(|(a, b)| a * b > 0))
        {
            let lcm: Vec<u32> =
                lead(old).into_iter().zip(lead(&new)).map(|(a, b)| a.max(b)).collect();
            let side = |element| multiple(field, element, &lcm, field.one()).unwrap();
            waiting.push(side(old).subtract(&side(&new), field));
        }
        basis.push(new);
    }
    let Some(first) = basis.first().cloned() else { return basis };
    let layout = Polynomial::unify(first.layout(), &mut basis);
    basis.sort_by(|left, right| layout.compare(left.monomial(0), right.monomial(0)));
    let mut reduced: Vec<Of<F>> = Vec::new();
    for element in basis {
        if !reduced.iter().any(|earlier| layout.divides(earlier.monomial(0), element.monomial(0))) {
            reduced.push(remainder(field, element, &reduced).in_layout(&layout).unwrap());
        }
    }
    reduced
}
