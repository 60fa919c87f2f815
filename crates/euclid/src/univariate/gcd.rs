//! Euclid's algorithm over a field, and the half-GCD that speeds it up: the first half of the
//! quotients depends on the upper half of the coefficients only. After Thull and Yap, "A unified
//! approach to HGCD algorithms for polynomials and integers".

use eliminant_arith::{Context, FiniteField, Stop};

use super::{Dense, derivative, divide, leading, monic, resized, scaled, trimmed};

/// Below these lengths plain steps are faster: inside the half-GCD, and for a whole GCD.
const HALF_GCD_FROM: usize = 160;
const GCD_BY_HALVES_FROM: usize = 700;

/// From this length, a step without cofactors repays the inversion that lets it work in place.
const INVERT_FROM: usize = 100;

type Pair<F> = [Dense<F>; 2];
/// Two rows; they combine a pair into a later one.
type Matrix<F> = [Pair<F>; 2];

/// Replaces (a, b) by (b, a multiple of a mod b), and does the same to the columns of `matrix`.
fn step<F: FiniteField>(field: &F, pair: &mut Pair<F>, matrix: Option<&mut Matrix<F>>) {
    let [dividend, divisor] = &mut *pair;
    if matrix.is_none() && divisor.len() >= INVERT_FROM {
        *dividend = remainder(field, std::mem::take(dividend), divisor);
        return pair.swap(0, 1);
    }
    let (scale, quotient) = match (&dividend[..], &divisor[..]) {
        // The usual step lowers the degree by one. Scaling the dividend saves an inversion.
        ([.., next, top], [.., below, lead])
            if dividend.len() == divisor.len() + 1 && divisor.len() < HALF_GCD_FROM =>
        {
            let low = field.subtract(&field.multiply(top, below), &field.multiply(next, lead));
            (field.multiply(lead, lead), vec![low, field.negate(&field.multiply(top, lead))])
        }
        _ => (
            field.one(),
            super::quotient(field, dividend, divisor)
                .iter()
                .map(|value| field.negate(value))
                .collect(),
        ),
    };
    // `target = scale * target + quotient * source`
    let update = |target: &mut Dense<F>, source: &Dense<F>| {
        let length = target.len().max(source.len() + quotient.len()).max(1);
        let mut sum = vec![F::Element::default(); length];
        if let [low, high] = &quotient[..] {
            let mut shifted = Vec::with_capacity(length + 1);
            shifted.push(F::Element::default());
            shifted.extend_from_slice(source);
            let (shifted, own) =
                (resized(shifted, length + 1), resized(std::mem::take(target), length));
            field.add_combination(
                &mut sum,
                &[&own, &shifted[1..], &shifted],
                &[scale.clone(), low.clone(), high.clone()],
            );
        } else {
            sum = resized(field.convolve(&quotient, source), length);
            field.add_combination(
                &mut sum[..target.len()],
                &[target],
                std::slice::from_ref(&scale),
            );
        }
        *target = trimmed(sum);
    };
    update(dividend, divisor);
    pair.swap(0, 1);
    if let Some(matrix) = matrix {
        let [upper, lower] = matrix;
        upper.iter_mut().zip(&*lower).for_each(|(target, source)| update(target, source));
        matrix.swap(0, 1);
    }
}

fn identity<F: FiniteField>(field: &F) -> Matrix<F> {
    [[vec![field.one()], Vec::new()], [Vec::new(), vec![field.one()]]]
}

/// The matrix times each column, given that no result is longer than `length`.
fn apply<F: FiniteField, const N: usize>(
    field: &F,
    matrix: &Matrix<F>,
    columns: [[&Dense<F>; 2]; N],
    length: usize,
) -> [[Dense<F>; N]; 2] {
    let size = field.cyclic_length(length);
    let columns = columns.map(|column| column.map(|entry| field.spectrum(entry, size)));
    matrix.each_ref().map(|row| {
        let [left, right] = row.each_ref().map(|entry| field.spectrum(entry, size));
        columns.each_ref().map(|[upper, lower]| {
            trimmed(field.cyclic_sum(&[(&left, upper), (&right, lower)], size))
        })
    })
}

/// Takes the steps of `matrix`, whose last entry has as much degree as the pair loses.
fn advance<F: FiniteField>(field: &F, matrix: &Matrix<F>, pair: &mut Pair<F>) {
    *pair = apply(field, matrix, [[&pair[0], &pair[1]]], pair[0].len() + 1 - matrix[1][1].len())
        .map(|[entry]| entry);
}

fn compose<F: FiniteField>(
    field: &F,
    later: &Matrix<F>,
    [[a, b], [c, d]]: &Matrix<F>,
) -> Matrix<F> {
    apply(field, later, [[a, c], [b, d]], later[1][1].len() + d.len() - 1)
}

/// The steps that bring the second degree below half of the first, which exceeds it.
fn half_gcd<F: FiniteField>(
    field: &F,
    mut pair: Pair<F>,
    context: &Context,
) -> Result<Matrix<F>, Stop> {
    let half = pair[0].len() / 2;
    if pair[0].len() < HALF_GCD_FROM || pair[1].len() <= half {
        let mut matrix = identity(field);
        while pair[1].len() > half {
            step(field, &mut pair, Some(&mut matrix));
        }
        return Ok(matrix);
    }
    context.check()?;
    let upper = |pair: &Pair<F>, shift: usize| pair.each_ref().map(|entry| entry[shift..].to_vec());
    let mut first = half_gcd(field, upper(&pair, half), context)?;
    advance(field, &first, &mut pair);
    if pair[1].len() > half {
        step(field, &mut pair, Some(&mut first));
    }
    if pair[1].len() <= half {
        return Ok(first);
    }
    Ok(compose(
        field,
        &half_gcd(field, upper(&pair, 2 * half + 1 - pair[0].len()), context)?,
        &first,
    ))
}

/// Runs the steps to their end.
fn finish<F: FiniteField>(
    field: &F,
    pair: &mut Pair<F>,
    mut matrix: Option<&mut Matrix<F>>,
    context: &Context,
) -> Result<(), Stop> {
    while !pair[1].is_empty() {
        step(field, pair, matrix.as_deref_mut());
        if pair[1].len() >= GCD_BY_HALVES_FROM && F::FAST_CONVOLUTION {
            let steps = half_gcd(field, pair.clone(), context)?;
            advance(field, &steps, pair);
            if let Some(matrix) = &mut matrix {
                let [[a, b], [c, d]] = &**matrix;
                **matrix = apply(
                    field,
                    &steps,
                    [[a, c], [b, d]],
                    steps[1][1].len() + c.len().max(d.len()),
                );
            }
        } else if pair[1].len() % 64 == 63 {
            context.check()?;
        }
    }
    Ok(())
}

/// The monic greatest common divisor; zero for two zeros.
pub fn gcd<F: FiniteField>(
    field: &F,
    left: &[F::Element],
    right: &[F::Element],
    context: &Context,
) -> Result<Dense<F>, Stop> {
    let mut pair = [left.to_vec(), right.to_vec()];
    finish(field, &mut pair, None, context)?;
    let [divisor, _] = pair;
    Ok(monic(field, divisor))
}

/// Whether a polynomial that is not zero has no repeated factor.
pub fn is_squarefree<F: FiniteField>(
    field: &F,
    polynomial: &[F::Element],
    context: &Context,
) -> Result<bool, Stop> {
    Ok(gcd(field, polynomial, &derivative(field, polynomial), context)?.len() == 1)
}

/// The monic greatest common divisor g, and the least s and t with g = s·left + t·right.
pub fn extended_gcd<F: FiniteField>(
    field: &F,
    left: &[F::Element],
    right: &[F::Element],
    context: &Context,
) -> Result<[Dense<F>; 3], Stop> {
    let (mut pair, mut matrix) = ([left.to_vec(), right.to_vec()], identity(field));
    finish(field, &mut pair, Some(&mut matrix), context)?;
    let inverse = field.inverse(leading(&pair[0]));
    Ok([&pair[0], &matrix[0][0], &matrix[0][1]].map(|entry| scaled(field, entry, inverse.clone())))
}

/// The remainder; in place, for the quotient of degree one that most steps have.
fn remainder<F: FiniteField>(
    field: &F,
    mut dividend: Dense<F>,
    divisor: &[F::Element],
) -> Dense<F> {
    let (degree, [.., below, lead]) = (divisor.len() - 1, divisor) else { return Vec::new() };
    if dividend.len() != degree + 2 {
        return divide(field, &dividend, divisor).1;
    }
    let inverse = field.negate(&field.inverse(lead));
    let high = field.multiply(&dividend[degree + 1], &inverse);
    let low =
        field.multiply(&field.add(&dividend[degree], &field.multiply(&high, below)), &inverse);
    dividend.truncate(degree);
    field.add_product(&mut dividend[0], &low, &divisor[0]);
    field.add_combination(&mut dividend[1..], &[&divisor[1..], divisor], &[low, high]);
    trimmed(dividend)
}

/// Sylvester's determinant for the degrees that the lengths give, even if leading entries are zero.
pub fn resultant<F: FiniteField>(
    field: &F,
    left: Dense<F>,
    right: Dense<F>,
    context: &Context,
) -> Result<F::Element, Stop> {
    let (mut degrees, mut pair) =
        ([left.len() - 1, right.len() - 1], [trimmed(left), trimmed(right)]);
    let (mut result, zero) = (field.one(), F::Element::default());
    loop {
        if degrees[1] == 0 {
            return Ok(field.multiply(
                &result,
                &field.power(pair[1].first().unwrap_or(&zero), degrees[0] as u64),
            ));
        }
        if pair[1].len() > degrees[1] && degrees[0] >= degrees[1] {
            // Res(a, b) = (−1)^((m − k)·n) · lc(b)^(m − k) · Res(r, b), with r of formal degree k.
            context.check()?;
            pair[0] = remainder(field, std::mem::take(&mut pair[0]), &pair[1]);
            let lost = degrees[0] - pair[0].len().saturating_sub(1);
            let lead = if degrees[1] % 2 == 1 {
                field.negate(leading(&pair[1]))
            } else {
                leading(&pair[1]).clone()
            };
            (result, degrees[0]) =
                (field.multiply(&result, &field.power(&lead, lost as u64)), degrees[0] - lost);
        } else if pair[1].len() <= degrees[1] && degrees[0] > 0 {
            // The first column of the matrix holds only the leading entry of the first polynomial.
            let lead = pair[0].get(degrees[0]).unwrap_or(&zero);
            (result, degrees[1]) = (field.multiply(&result, lead), degrees[1] - 1);
            continue;
        }
        if degrees[0] * degrees[1] % 2 == 1 {
            result = field.negate(&result);
        }
        degrees.swap(0, 1);
        pair.swap(0, 1);
    }
}
