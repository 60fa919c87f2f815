//! Proofs about a basis: by doubles with error bounds where those decide, and else exactly.
//!
//! Multiplying the rows by any unit lower triangular matrix leaves their orthogonalization b* as
//! it is. One found in floating point makes them nearly orthogonal, so each is then close to its b*,
//! by a distance that its inner products with the others bound.

use eliminant_arith::big::height;
use eliminant_arith::simd::{Instructions, real};
use eliminant_arith::{Context, Integer, Scaled, Stop};

use crate::orthogonal::Orthogonal;

/// Rows scaled by powers of two to entries below one, and their approximate b*.
struct Approximation {
    rows: Vec<Vec<f64>>,
    exponents: Vec<i64>,
    orthogonal: Vec<Vec<f64>>,
    /// The length of each approximation.
    lengths: Vec<f64>,
    /// A bound on its distance from b*, as a share of that length, with room for later rounding.
    errors: Vec<f64>,
}

fn dot(left: &[f64], right: &[f64]) -> f64 {
    real::dot(Instructions::best(), left, right)
}

impl Approximation {
    fn new(basis: &[Vec<Integer>]) -> Option<Self> {
        let (count, width) = (basis.len(), basis.first()?.len());
        let subtract = |target: &mut [f64], factor, source: &[f64]| {
            real::subtract_multiple(Instructions::best(), target, factor, source);
        };
        // Twice what any one sum or conversion here can lose.
        let rounding = (count + width + 8) as f64 * f64::EPSILON;
        let exponents: Vec<i64> = basis.iter().map(|row| height(row) as i64).collect();
        let scaled = |(row, exponent): (&Vec<Integer>, &i64)| {
            row.iter()
                .map(|value| Scaled::from_integer(value, -exponent).to_f64())
                .collect::<Vec<_>>()
        };
        let rows: Vec<Vec<f64>> = basis.iter().zip(&exponents).map(scaled).collect();
        let sizes: Vec<f64> = rows.iter().map(|row| dot(row, row).sqrt()).collect();
        let (mut orthogonal, mut steps) = (Vec::<Vec<f64>>::new(), Vec::<Vec<f64>>::new());
        let (mut lengths, mut noise) = (Vec::<f64>::new(), Vec::new());
        for (index, row) in rows.iter().enumerate() {
            let (mut rest, mut step) = (row.clone(), vec![0.0; index + 1]);
            for earlier in 0..index {
                let mu = dot(&rest, &orthogonal[earlier]) / lengths[earlier].powi(2);
                subtract(&mut rest, mu, &orthogonal[earlier]);
                subtract(&mut step[..=earlier], mu, &steps[earlier]);
            }
            step[index] = 1.0;
            rest.fill(0.0);
            step.iter().zip(&rows).for_each(|(factor, row)| subtract(&mut rest, -factor, row));
            lengths.push(dot(&rest, &rest).sqrt());
            let reach: f64 =
                step.iter().zip(&sizes).map(|(factor, size)| factor.abs() * size).sum();
            noise.push(rounding * reach / lengths[index]);
            orthogonal.push(rest);
            steps.push(step);
        }
        let (mut all, mut earlier) = (vec![0.0; count], vec![0.0; count]);
        for (row, other) in (0..count).flat_map(|row| (0..row).map(move |other| (row, other))) {
            let seen =
                dot(&orthogonal[row], &orthogonal[other]).abs() / (lengths[row] * lengths[other]);
            let cosine = 1.5 * (seen + rounding + noise[row] + noise[other]);
            (all[row], all[other]) = (all[row] + cosine, all[other] + cosine);
            earlier[row] += cosine;
        }
        // With cosines that sum below 1/8, the rows are so near orthogonal that a projection is
        // within a factor 1.5 of the sum of those on single rows.
        let errors: Vec<f64> =
            (0..count).map(|row| noise[row] + 1.5 * earlier[row] + 4.0 * rounding).collect();
        let is_sound = all.iter().chain(&errors).all(|&bound| bound < 0.125);
        is_sound.then_some(Self { rows, exponents, orthogonal, lengths, errors })
    }

    /// A bound on the squared length of b*: the lower one for `side` −1, the upper for 1.
    fn norm(&self, row: usize, side: f64) -> Scaled {
        Scaled::new(
            (self.lengths[row] * (1.0 + side * self.errors[row])).powi(2),
            2 * self.exponents[row],
        )
    }

    /// Bounds on the magnitude of μ.
    fn mu(&self, row: usize, size: f64, column: usize) -> [Scaled; 2] {
        let product = dot(&self.rows[row], &self.orthogonal[column]).abs();
        let doubt = size * self.lengths[column] * self.errors[column];
        let exponent = self.exponents[row] + self.exponents[column];
        [-1.0, 1.0].map(|side| {
            Scaled::new((product + side * doubt).max(0.0), exponent) / self.norm(column, -side)
        })
    }

    fn is_reduced(&self) -> bool {
        (1..self.rows.len()).all(|row| {
            let size = dot(&self.rows[row], &self.rows[row]).sqrt();
            let [least, _] = self.mu(row, size, row - 1);
            (0..row).all(|column| self.mu(row, size, column)[1] < 0.5099.into())
                && self.norm(row, -1.0)
                    > (Scaled::from(0.99001) - least * least) * self.norm(row - 1, 1.0)
        })
    }
}

/// Whether the rows are independent and LLL-reduced with δ = 0.99 and η = 0.51.
pub fn is_reduced(rows: &[Vec<Integer>], context: &Context) -> Result<bool, Stop> {
    if Approximation::new(rows).is_some_and(|approximation| approximation.is_reduced()) {
        return Ok(true);
    }
    let Some(Orthogonal { determinants, coordinates, .. }) = Orthogonal::new(rows, context)? else {
        return Ok(false);
    };
    let times = |percent: u32, value: &Integer| value * Integer::from(percent);
    Ok(coordinates.iter().enumerate().skip(1).all(|(row, own)| {
        let [before, last, next] = [row - 1, row, row + 1].map(|index| &determinants[index]);
        own.iter()
            .zip(&determinants[1..])
            .all(|(value, unit)| times(100, value).unsigned_abs_ref() <= &times(51, unit))
            && times(100, &(next * before + &own[row - 1] * &own[row - 1]))
                >= times(99, &(last * last))
    }))
}

/// A number of first rows that generate every vector whose squared length is at most `bound`.
/// A vector that needs a later row is at least as long as that row's b*.
pub fn span_of_short_vectors(
    rows: &[Vec<Integer>],
    bound: &Integer,
    context: &Context,
) -> Result<usize, Stop> {
    let kept = |is_long: &dyn Fn(usize) -> bool| {
        (0..rows.len()).rfind(|&row| !is_long(row)).map_or(0, |last| last + 1)
    };
    if let Some(approximation) = Approximation::new(rows) {
        let bound = Scaled::from_integer(bound, 0) * 1.001.into();
        return Ok(kept(&|row| approximation.norm(row, -1.0) > bound));
    }
    Ok(match Orthogonal::new(rows, context)? {
        Some(data) => kept(&|row| data.determinants[row + 1] > bound * &data.determinants[row]),
        None => rows.len(),
    })
}
