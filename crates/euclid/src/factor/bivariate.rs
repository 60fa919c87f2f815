//! Two variables over a finite field: Hensel lifting in y, one power at a time. A polynomial is a
//! list of *rows* of one length, the coefficients of the powers of y.

use eliminant_arith::{Context, FiniteField, Stop};

use crate::univariate::{
    Dense, Modulus, extended_gcd, powers, product, resized, scaled, subtract, trimmed,
};

pub type Rows<F> = Vec<Dense<F>>;

/// Up to this degree a lifting step is one product with a matrix.
const MATRIX_UP_TO: usize = 300;

/// The substitution of y + a for y, as a triangular matrix.
pub struct Shift<F: FiniteField>(Rows<F>);

impl<F: FiniteField> Shift<F> {
    /// For polynomials with `length` rows, to give their first `kept` rows.
    pub fn new(field: &F, offset: &F::Element, length: usize, kept: usize) -> Self {
        let mut matrix = vec![powers(field, offset, length)];
        for row in 1..kept.min(length) {
            let step = |last: &mut F::Element, above: &F::Element| {
                *last = field.add(&field.multiply(last, offset), above);
                Some(last.clone())
            };
            matrix.push(
                matrix[row - 1][..length - row].iter().scan(F::Element::default(), step).collect(),
            );
        }
        Self(matrix)
    }

    /// The first `kept` rows of the result, with zero rows if it has fewer.
    pub fn apply(&self, field: &F, rows: &[&[F::Element]], kept: usize) -> Rows<F> {
        let mut shifted = vec![vec![F::Element::default(); rows[0].len()]; kept];
        for (index, (row, factors)) in shifted.iter_mut().zip(&self.0).enumerate().take(rows.len())
        {
            field.add_combination(row, &rows[index..], &factors[..rows.len() - index]);
        }
        shifted
    }
}

pub fn borrowed<C>(rows: &[Vec<C>]) -> Vec<&[C]> {
    rows.iter().map(Vec::as_slice).collect()
}

pub fn column<C: Clone>(rows: &[Vec<C>], index: usize) -> Vec<C> {
    rows.iter().map(|row| row[index].clone()).collect()
}

/// The first `kept` rows of the product with a series in y.
pub fn times_series<F: FiniteField>(
    field: &F,
    rows: &Rows<F>,
    series: &[F::Element],
    kept: usize,
) -> Rows<F> {
    let backwards: Vec<&[F::Element]> = rows[..kept].iter().rev().map(Vec::as_slice).collect();
    let row = |index: usize| {
        let (mut row, count) =
            (vec![F::Element::default(); rows[0].len()], series.len().min(index + 1));
        field.add_combination(&mut row, &backwards[kept - 1 - index..][..count], &series[..count]);
        row
    };
    (0..kept).map(row).collect()
}

/// The monic factors of `rows`, to as many rows, that start with the monic `factors`. `None` if
/// those are not coprime, or the leading coefficient vanishes.
pub fn lift<F: FiniteField>(
    field: &F,
    rows: Rows<F>,
    factors: &[Dense<F>],
    context: &Context,
) -> Result<Option<Vec<Rows<F>>>, Stop> {
    let leading = trimmed(column(&rows, rows[0].len() - 1));
    if leading.first().is_none_or(|first| field.is_zero(first)) {
        return Ok(None);
    }
    let inverse = field.inverse(&leading[0]);
    let steps: Dense<F> = leading[1..]
        .iter()
        .rev()
        .map(|value| field.negate(&field.multiply(value, &inverse)))
        .collect();
    let mut monic: Rows<F> = Vec::with_capacity(rows.len());
    for (index, row) in rows.iter().enumerate() {
        let (mut row, count) = (scaled(field, row, inverse.clone()), steps.len().min(index));
        field.add_combination(
            &mut row,
            &borrowed(&monic[index - count..]),
            &steps[steps.len() - count..],
        );
        monic.push(row);
    }
    lift_monic(field, monic, factors, context)
}

fn lift_monic<F: FiniteField>(
    field: &F,
    rows: Rows<F>,
    factors: &[Dense<F>],
    context: &Context,
) -> Result<Option<Vec<Rows<F>>>, Stop> {
    if factors.len() == 1 {
        return Ok(Some(vec![rows]));
    }
    let halves = factors.split_at(factors.len() / 2);
    let starts = [halves.0, halves.1].map(|half| product(field, &borrowed(half)));
    let Some(solver) = Solver::new(field, &starts, context)? else { return Ok(None) };
    let size = field.cyclic_length(rows[0].len() - 1);
    let (mut sides, mut spectra) =
        (starts.clone().map(|start| vec![start]), [Vec::new(), Vec::new()]);
    let count = rows.len();
    for (index, row) in rows.into_iter().enumerate().skip(1) {
        context.check()?;
        let pairs: Vec<_> = spectra[0].iter().zip(spectra[1].iter().rev()).collect();
        let error = subtract(field, row, &field.cyclic_sum(&pairs, size));
        for (side, correction) in solver.solve(field, error).into_iter().enumerate() {
            spectra[side].extend((index + 1 < count).then(|| field.spectrum(&correction, size)));
            sides[side].push(resized(correction, starts[side].len()));
        }
    }
    let [left, right] = sides;
    let lifted = lift_monic(field, left, halves.0, context)?
        .zip(lift_monic(field, right, halves.1, context)?);
    Ok(lifted.map(|(left, right)| left.into_iter().chain(right).collect()))
}

/// Writes an error e as u·h + v·g, with u shorter than g and v shorter than h.
enum Solver<'a, F: FiniteField> {
    /// The pairs (u, v) of the powers of x, side by side, and the length of u.
    Matrix(Rows<F>, usize),
    /// g and h, each with the inverse of the other.
    Moduli([(Modulus<'a, F>, Dense<F>); 2]),
}

impl<'a, F: FiniteField> Solver<'a, F> {
    fn new(
        field: &'a F,
        [left, right]: &[Dense<F>; 2],
        context: &Context,
    ) -> Result<Option<Self>, Stop> {
        let [divisor, for_right, for_left] = extended_gcd(field, left, right, context)?;
        let (split, degree) = (left.len() - 1, left.len() + right.len() - 2);
        if divisor.len() > 1 {
            return Ok(None);
        } else if degree > MATRIX_UP_TO {
            return Ok(Some(Self::Moduli([
                (Modulus::new(field, left), for_left),
                (Modulus::new(field, right), for_right),
            ])));
        }
        let mut rows =
            vec![[resized(for_left, split), resized(for_right, degree - split)].concat()];
        for index in 1..degree {
            let mut row = rows[index - 1].clone();
            let parts = row.split_at_mut(split);
            for (part, modulus) in [(parts.0, left), (parts.1, right)] {
                part.rotate_right(1);
                let top = field.negate(&std::mem::take(&mut part[0]));
                field.add_combination(part, &[modulus], &[top]);
            }
            rows.push(row);
        }
        Ok(Some(Self::Matrix(rows, split)))
    }

    fn solve(&self, field: &F, error: Dense<F>) -> [Dense<F>; 2] {
        match self {
            Self::Matrix(rows, split) => {
                let mut both = vec![F::Element::default(); rows.len()];
                field.add_combination(&mut both, &borrowed(&rows[..error.len()]), &error);
                let second = both.split_off(*split);
                [both, second]
            }
            Self::Moduli(sides) => sides.each_ref().map(|(modulus, inverse)| {
                modulus.multiply(&modulus.reduce(error.clone()), inverse)
            }),
        }
    }
}
