//! The multiplicity of one solution, in any characteristic.

use eliminant_arith::{Context, PrimeField, Status, Stop};
use eliminant_groebner::{Bases, Error, Options};
use eliminant_poly::{Of, Polynomial};

/// The dimension of the local ring at a point, which is an isolated solution of `inputs`.
///
/// Powers of the maximal ideal cut that ring out. Once a higher power changes nothing, the lower
/// lies in the local ideal, by Nakayama's lemma.
pub fn multiplicity<F: PrimeField>(
    field: &F,
    inputs: &[Of<F>],
    point: &[F::Element],
    certify: bool,
    context: &Context,
) -> Result<(u32, Status), Error> {
    let Some(layout) = inputs.first().map(Polynomial::layout) else {
        return Ok((1, Status::Proved));
    };
    let options = Options { variables: point.len(), certify, ..Options::default() };
    let line = |(variable, value)| {
        Polynomial::from_dense(field, layout, variable, vec![field.negate(value), field.one()])
    };
    let mut powers = point.iter().enumerate().map(line).collect::<Result<Vec<_>, Stop>>()?;
    let (context, mut count, mut status) = (&context.silent(), 1, Status::Proved);
    if is_regular(field, inputs, point) {
        return Ok((count, status));
    }
    loop {
        for power in &mut powers {
            *power = power.multiply(power, field, context)?;
        }
        let basis = field.basis(&[inputs, &powers].concat(), &options, context)?;
        let degree =
            u32::try_from(&basis.size(context)?.degree).expect("it is at most the whole degree");
        status = status.and(basis.status);
        if std::mem::replace(&mut count, degree) == degree {
            return Ok((count, status));
        }
    }
}

/// Whether the Jacobian has full rank at the point.
fn is_regular<F: PrimeField>(field: &F, inputs: &[Of<F>], point: &[F::Element]) -> bool {
    let mut pivots: Vec<(usize, Vec<F::Element>)> = Vec::new();
    for input in inputs {
        let mut row = vec![F::Element::default(); point.len()];
        for (monomial, value) in input.terms() {
            let exponents = input.layout().exponents(monomial);
            let used = || (0..point.len()).filter(|&variable| exponents[variable] > 0);
            for variable in used() {
                let power = |own: usize| {
                    field.power(&point[own], u64::from(exponents[own] - u32::from(own == variable)))
                };
                let term =
                    used().fold(value.clone(), |term, own| field.multiply(&term, &power(own)));
                field.add_product(
                    &mut row[variable],
                    &term,
                    &field.integer(&exponents[variable].into()),
                );
            }
        }
        for (column, pivot) in &pivots {
            let factor =
                field.negate(&field.multiply(&row[*column], &field.inverse(&pivot[*column])));
            field.add_combination(&mut row, &[pivot], &[factor]);
        }
        pivots
            .extend(row.iter().position(|value| !field.is_zero(value)).map(|column| (column, row)));
        if pivots.len() == point.len() {
            break;
        }
    }
    pivots.len() == point.len()
}
