//! The L² algorithm of Nguyen and Stehlé, "An LLL algorithm with quadratic complexity".
//!
//! The basis is exact, and only its Gram–Schmidt data are approximate. Too little precision can
//! therefore stall the reduction, but never change the lattice.

use eliminant_arith::{Context, Scaled, Stop};

/// A little stricter than the 0.99 and 0.51 that are promised, to leave room for rounding.
const DELTA: f64 = 0.9905;
const ETA: f64 = 0.505;

/// An exact basis, with one kind of floating point.
pub trait Rung {
    type Float: Clone + Default;

    fn len(&self) -> usize;
    fn gram(&mut self, row: usize, other: usize) -> Self::Float;
    /// Subtracts whole multiples of other rows. False, with nothing changed, if that cannot be exact.
    fn subtract(&mut self, row: usize, multiples: &[(usize, Self::Float)]) -> bool;
    /// Moves a row up to `place`.
    fn lift(&mut self, row: usize, place: usize);
    fn remove(&mut self, row: usize);

    /// `value` less the sum of the products, as far as `left` goes.
    fn less_dot(
        &self,
        value: Self::Float,
        left: &[Self::Float],
        right: &[Self::Float],
    ) -> Self::Float;
    fn subtract_multiple(
        &self,
        target: &mut [Self::Float],
        factor: &Self::Float,
        source: &[Self::Float],
    );
    fn divide(&self, left: &Self::Float, right: &Self::Float) -> Self::Float;
    /// The nearest integer, unless it is zero.
    fn round(&self, value: &Self::Float) -> Option<Self::Float>;
    fn approximate(value: &Self::Float) -> Scaled;

    fn largest(values: &[Self::Float]) -> Scaled {
        let magnitudes = values.iter().map(|value| Self::approximate(value).abs());
        magnitudes.fold(Scaled::ZERO, |most, value| if value > most { value } else { most })
    }

    /// `value` less one product.
    fn less_product(
        &self,
        value: Self::Float,
        left: &Self::Float,
        right: &Self::Float,
    ) -> Self::Float {
        self.less_dot(value, std::slice::from_ref(left), std::slice::from_ref(right))
    }
}

/// The Gram–Schmidt data of a row, for its first `valid` columns.
#[derive(Clone, Default)]
struct Row<F> {
    mu: Vec<F>,
    products: Vec<F>,
    valid: usize,
}

/// Reduces the basis and drops its zero vectors. False if the precision ran out first.
pub fn run<R: Rung>(rung: &mut R, context: &Context) -> Result<bool, Stop> {
    let zeros = vec![R::Float::default(); rung.len()];
    let mut rows = vec![Row { mu: zeros.clone(), products: zeros.clone(), valid: 0 }; rung.len()];
    let (mut norms, mut projections) = (zeros, Vec::new());
    let bits =
        (0..rung.len()).map(|row| R::approximate(&rung.gram(row, row)).log2()).fold(1.0, f64::max);
    // Each swap lowers the potential by the factor δ; more swaps than that allows are a cycle.
    let mut swaps_left = (rung.len() as f64 + 2.0).powi(2) * bits / -DELTA.log2();
    let mut row = 0;
    while row < rung.len() {
        context.check()?;
        if swaps_left < 0.0 || !size_reduce(rung, &mut rows, &norms, row) {
            return Ok(false);
        }
        let mut projection = rung.gram(row, row);
        if R::approximate(&projection) == Scaled::ZERO {
            rung.remove(row);
            rows.remove(row);
            continue;
        }
        projections.clear();
        for (mu, product) in rows[row].mu.iter().zip(&rows[row].products).take(row) {
            projections.push(projection.clone());
            projection = rung.less_product(projection, mu, product);
        }
        projections.push(projection);
        let is_short = |&place: &usize| {
            R::approximate(&norms[place]) * DELTA.into() > R::approximate(&projections[place])
        };
        let place = (0..row).rev().take_while(is_short).last().unwrap_or(row);
        if R::approximate(&projections[place]) <= Scaled::ZERO {
            return Ok(false);
        }
        norms[place] = projections.swap_remove(place);
        if place < row {
            rung.lift(row, place);
            rows[place..=row].rotate_right(1);
            rows[place..].iter_mut().for_each(|later| later.valid = later.valid.min(place));
            swaps_left -= (row - place) as f64;
        }
        row = place + 1;
    }
    Ok(true)
}

/// Shortens a row by those above it, again and again, since one pass gains only a mantissa's worth.
fn size_reduce<R: Rung>(
    rung: &mut R,
    rows: &mut [Row<R::Float>],
    norms: &[R::Float],
    index: usize,
) -> bool {
    let (above, [row, ..]) = rows.split_at_mut(index) else { unreachable!("the row exists") };
    let (mut multiples, mut least, mut stalls) = (Vec::new(), None, 0);
    loop {
        for column in row.valid..index {
            let gram = rung.gram(index, column);
            row.products[column] = rung.less_dot(gram, &above[column].mu[..column], &row.products);
            row.mu[column] = rung.divide(&row.products[column], &norms[column]);
        }
        row.valid = index;
        let largest = R::largest(&row.mu[..index]);
        if largest <= ETA.into() {
            return true;
        }
        match least {
            Some(least) if largest * 2.0.into() > least => stalls += 1,
            _ => least = Some(largest),
        }
        multiples.clear();
        for column in (0..index).rev() {
            if let Some(multiple) = rung.round(&row.mu[column]) {
                rung.subtract_multiple(&mut row.mu[..column], &multiple, &above[column].mu);
                multiples.push((column, multiple));
            }
        }
        if stalls > 4 || !rung.subtract(index, &multiples) {
            return false;
        }
        row.valid = 0;
    }
}
