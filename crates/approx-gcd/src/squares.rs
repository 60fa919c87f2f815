//! Least squares in doubles, on matrices and targets with entries of any size.

use eliminant_arith::big::height;
use eliminant_arith::{Integer, Scaled};
use faer::linalg::solvers::{Qr, SolveLstsq};
use faer::{Mat, MatRef};

use crate::matrix::Matrix;

/// Steps of inverse iteration; where they are not enough, the least singular value is not alone.
const ITERATIONS: usize = 12;
/// Lawson's iteration comes within about a percent of the least maximum in this many steps.
const REWEIGHTINGS: usize = 60;

/// Doubles that stand for themselves times a power of two.
pub struct Floats {
    pub values: Vec<f64>,
    pub exponent: i64,
}

fn double(value: &Integer, exponent: i64) -> f64 {
    Scaled::from_integer(value, -exponent).to_f64()
}

impl Floats {
    /// The nearest integers to the numbers times 2^`shift`.
    pub fn rounded(&self, shift: i64) -> Vec<Integer> {
        self.values.iter().map(|&value| Scaled::new(value, self.exponent).round(shift)).collect()
    }

    /// The base-2 logarithm of the greatest magnitude.
    pub fn height(&self) -> f64 {
        self.values.iter().fold(0.0, |most: f64, value| most.max(value.abs())).log2()
            + self.exponent as f64
    }
}

/// The transpose of a matrix over the power of two that it returns, with at least as many rows as columns.
fn transposed(matrix: &Matrix) -> (Mat<f64>, i64) {
    let exponent = height(&matrix.values) as i64;
    let values: Vec<f64> = matrix.values.iter().map(|value| double(value, exponent)).collect();
    let mut dense = Mat::zeros(matrix.width.max(matrix.rows.len()), matrix.rows.len());
    for (row, entries) in matrix.rows.iter().enumerate() {
        entries
            .iter()
            .for_each(|&(column, index)| dense[(column as usize, row)] = values[index as usize]);
    }
    (dense, exponent)
}

/// The last singular vector from a full decomposition: the unit combination of the rows that is
/// shortest.
pub fn last_singular_vector(matrix: &Matrix) -> Option<Floats> {
    let decomposition = transposed(matrix).0.thin_svd().ok()?;
    Some(Floats {
        values: decomposition.V().col(matrix.rows.len() - 1).iter().copied().collect(),
        exponent: 0,
    })
}

/// Least squares with a weight for each column. After each fit, `reweigh` gets the residual and the
/// decomposition, and changes the weights or ends the search. The fit of least `size` wins.
fn reweighted(
    matrix: &Matrix,
    target: &[Integer],
    size: impl Fn(&Mat<f64>) -> f64,
    mut reweigh: impl FnMut(&mut [f64], &Mat<f64>, &Qr<f64>) -> bool,
) -> Option<Floats> {
    let ((dense, own), exponent) = (transposed(matrix), height(target) as i64);
    let target = column(target, exponent, dense.nrows());
    let (mut weights, mut best) = (vec![1.0; dense.nrows()], None::<(f64, Mat<f64>)>);
    for _ in 0..REWEIGHTINGS {
        let weighted = |source: &Mat<f64>| {
            Mat::from_fn(source.nrows(), source.ncols(), |row, column| {
                source[(row, column)] * weights[row]
            })
        };
        let qr = weighted(&dense).qr();
        let factors = qr.solve_lstsq(weighted(&target));
        if !factors.is_all_finite() {
            break;
        }
        let residual = &target - &dense * &factors;
        best = best.filter(|best| best.0 < size(&residual)).or(Some((size(&residual), factors)));
        if residual.norm_max() < f64::EPSILON || !reweigh(&mut weights, &residual, &qr) {
            break;
        }
    }
    best.map(|(_, factors)| Floats {
        values: factors.col(0).iter().copied().collect(),
        exponent: exponent - own,
    })
}

/// The factors whose combination of the rows is nearest to `target` in the max norm. Lawson's
/// iteration multiplies the weight of each column by its residual.
pub fn minimax(matrix: &Matrix, target: &[Integer]) -> Option<Floats> {
    reweighted(matrix, target, Mat::norm_max, |weights, residual, _| {
        weights
            .iter_mut()
            .zip(residual.col(0).iter())
            .for_each(|(weight, rest)| *weight *= rest.abs().sqrt());
        let heaviest = weights.iter().copied().fold(0.0, f64::max);
        // No column may drop out, or the rows would become dependent.
        weights.iter_mut().for_each(|weight| *weight = (*weight / heaviest).max(1e-6));
        true
    })
}

/// Factors whose combination of the rows is `target` in most columns. One after another, the column
/// is given up whose loss lowers the residual most.
pub fn sparsest(matrix: &Matrix, target: &[Integer]) -> Option<Floats> {
    const NOISE: f64 = 1e-11;
    let misses = |residual: &Mat<f64>| {
        residual.col(0).iter().filter(|rest| rest.abs() > NOISE).count() as f64
    };
    reweighted(matrix, target, misses, |weights, residual, qr| {
        let (basis, kept) =
            (qr.compute_thin_Q(), (0..weights.len()).filter(|&column| weights[column] > 0.0));
        let gains = kept.map(|column| {
            (column, residual[(column, 0)].abs(), 1.0 - basis.row(column).squared_norm_l2())
        });
        let gains = gains
            .filter(|&(_, rest, slack)| rest > NOISE && slack > NOISE)
            .map(|(column, rest, slack)| (column, rest * rest / slack));
        let worst = gains.max_by(|left, right| left.1.total_cmp(&right.1));
        worst.map(|(column, _)| weights[column] = 0.0).is_some()
    })
}

fn column(values: &[Integer], exponent: i64, length: usize) -> Mat<f64> {
    Mat::from_fn(length, 1, |row, _| values.get(row).map_or(0.0, |value| double(value, exponent)))
}

/// The QR decomposition of the transpose of a matrix.
pub struct Squares {
    qr: Qr<f64>,
    exponent: i64,
}

impl Squares {
    pub fn new(matrix: &Matrix) -> Self {
        let (dense, exponent) = transposed(matrix);
        Self { qr: dense.qr(), exponent }
    }

    fn triangle(&self) -> MatRef<'_, f64> {
        self.qr.thin_R()
    }

    /// The factors whose combination of the rows is nearest to `target`; `None` for dependent rows.
    pub fn solve(&self, target: &[Integer]) -> Option<Floats> {
        let exponent = height(target) as i64;
        let column = column(target, exponent, self.qr.Q_basis().nrows());
        let values: Vec<f64> = self.qr.solve_lstsq(column).col(0).iter().copied().collect();
        values
            .iter()
            .all(|value| value.is_finite())
            .then_some(Floats { values, exponent: exponent - self.exponent })
    }

    /// Whole factors near these, by nearest planes: each makes up for the rounding of those after it.
    pub fn round(&self, mut factors: Vec<f64>) -> Vec<Integer> {
        let (triangle, mut whole) = (self.triangle(), vec![Integer::default(); factors.len()]);
        for row in (0..factors.len()).rev() {
            let shift: f64 =
                (row + 1..factors.len()).map(|later| triangle[(row, later)] * factors[later]).sum();
            let nearest = (factors[row] + shift / triangle[(row, row)]).round();
            let nearest = if nearest.is_finite() { nearest } else { 0.0 };
            (whole[row], factors[row]) = (Scaled::from(nearest).round(0), factors[row] - nearest);
        }
        whole
    }

    /// Nearly the least singular value, less what rounding may have added, and its vector.
    pub fn least(&self) -> (Scaled, Floats) {
        let (size, mut triangle) = (self.triangle().ncols(), self.triangle().to_owned());
        let noise = f64::EPSILON * size as f64;
        (0..size).for_each(|index| {
            triangle[(index, index)] += f64::EPSILON.copysign(triangle[(index, index)])
        });
        let mut vector = Mat::from_fn(size, 1, |row, _| (1.0 + row as f64).sin());
        for _ in 0..ITERATIONS {
            triangle.transpose().solve_lower_triangular_in_place(vector.as_mut());
            vector /= vector.norm_l2();
            triangle.solve_upper_triangular_in_place(vector.as_mut());
            vector /= vector.norm_l2();
        }
        let values = vector
            .col(0)
            .iter()
            .map(|&value| if value.is_finite() { value } else { 0.0 })
            .collect();
        let least = ((&triangle * &vector).norm_l2() - 8.0 * noise).max(0.0);
        (Scaled::new(least, self.exponent), Floats { values, exponent: 0 })
    }
}
