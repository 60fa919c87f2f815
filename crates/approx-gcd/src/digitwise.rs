//! Nagasaka's Algorithm 1, on his lattices L and H.
//!
//! Each coefficient of a product gets a column for each digit. Carry rows make the digits add like
//! numbers, and weights make the trusted ones vanish first. With one digit these are the plain
//! lattices of his section 2. L proposes cofactors, and H a divisor for them.
//!
//! Unlike the printed step 10, the test here also asks that the trusted digits are unchanged.

use std::collections::HashSet;

use eliminant_arith::big::traits::{One, Pow};
use eliminant_arith::{Arrange, Context, Integer, Integers, Scaled, Stop};
use eliminant_lattice::{Rows, dot, reduce_roughly};
use eliminant_poly::Of;

use crate::digits::{Digits, digits_of};
use crate::errors::largest;
use crate::frame::{Frame, Outline};
use crate::judge::Judge;
use crate::kernel::scaled;
use crate::matrix::Matrix;

/// The greatest rank of a lattice. One of this rank takes minutes.
const MOST_RANK: usize = 1000;

/// The digits of the columns.
struct Columns<'a> {
    digits: Option<&'a Digits>,
    /// The paper's w.
    count: usize,
}

impl<'a> Columns<'a> {
    fn new(inputs: &[Of<Integers>], digits: Option<&'a Digits>) -> Self {
        let most = largest(inputs.iter().flat_map(|input| input.coefficients()));
        let count = digits.map_or(1, |Digits { base, positions }| {
            let least = positions.last().map_or(1, |highest| *highest as usize + 1);
            let estimate =
                Scaled::from_integer(&most, 0).log2() / Scaled::from_integer(base, 0).log2();
            ((estimate as usize).max(least)..)
                .find(|&count| base.pow(count as u64) > most)
                .unwrap_or(least)
        });
        Self { digits, count }
    }

    /// Whether the digit in a column, counted after the identity, may be wrong.
    fn is_wrong(&self, column: usize) -> bool {
        self.digits.is_none_or(|digits| {
            digits.positions.contains(&((self.count - 1 - column % self.count) as u32))
        })
    }

    fn check(&self, outline: &Outline, inputs: usize, degree: u64) -> Result<(), Stop> {
        let ((rows, columns), carries) = (outline.subresultant(inputs), (self.count - 1) as f64);
        let rank = (rows + carries * columns)
            .max(1.0 + outline.unknowns(0) + carries * outline.coefficients());
        if rank > MOST_RANK as f64 {
            return Err(Stop::Size(format!(
                "the digit-wise lattice for a GCD of degree {degree} has rank {rank:.0}, past the limit of {MOST_RANK}"
            )));
        }
        outline.check(inputs)
    }

    /// The identity beside the digits of the matrix, the highest first, above the carry rows.
    fn lattice(&self, matrix: &Matrix, [trusted, wrong]: [&Integer; 2]) -> Rows {
        let (height, count, base) = (
            matrix.rows.len(),
            self.count,
            self.digits.map_or(Integer::ONE, |digits| digits.base.clone()),
        );
        let weights: Vec<&Integer> =
            (0..count).map(|column| if self.is_wrong(column) { wrong } else { trusted }).collect();
        let digits = |value: &Integer| {
            digits_of(value, &base, count)
                .into_iter()
                .rev()
                .zip(&weights)
                .map(|(digit, &weight)| digit * weight)
                .collect::<Vec<_>>()
        };
        let mut rows = vec![vec![Integer::default(); height + count * matrix.width]; height];
        for (index, (row, values)) in rows.iter_mut().zip(matrix.dense(digits)).enumerate() {
            row[index] = Integer::ONE;
            row[height..]
                .chunks_mut(count)
                .zip(values)
                .for_each(|(columns, digits)| columns[..digits.len()].clone_from_slice(&digits));
        }
        for column in (0..count * matrix.width).filter(|column| column % count > 0) {
            let mut carry = vec![Integer::default(); height + count * matrix.width];
            (carry[height + column - 1], carry[height + column]) =
                (-weights[column % count - 1], weights[column % count] * &base);
            rows.push(carry);
        }
        rows
    }

    /// The loop over the weight of the trusted digits, which grows by the factor `size`. `visit`
    /// gets the identity parts of the reduced vectors that vanish in those digits, the smallest
    /// errors first, and says whether it has had enough.
    fn reduce(
        &self,
        matrix: &Matrix,
        size: &Integer,
        context: &Context,
        mut visit: impl FnMut(Rows) -> Result<bool, Stop>,
    ) -> Result<(), Stop> {
        let height = matrix.rows.len();
        let wrong = size * Integer::from(height.isqrt() + 1);
        // The plain lattice has no trusted digit, and its one weight is what grows.
        let is_plain = (0..self.count).all(|column| self.is_wrong(column));
        let (one, trusted) = (Integer::ONE, &wrong * size);
        let mut rows = self.lattice(matrix, if is_plain { [&one; 2] } else { [&trusted, &wrong] });
        rows.rotate_left(height);
        // Lemmas 5 and 6 bound the weight by 2 to half the rank, times the length of a true vector.
        let rounds = if is_plain {
            2
        } else {
            3 + rows.len() / 2 / Scaled::from_integer(size, 0).log2() as usize
        };
        for _ in 0..rounds {
            rows = reduce_roughly(rows, context)?;
            let is_clean = |row: &&Vec<Integer>| {
                row[height..]
                    .iter()
                    .enumerate()
                    .all(|(column, value)| *value == 0u32 || self.is_wrong(column))
            };
            let mut clean: Vec<_> = rows.iter().filter(is_clean).collect();
            // Then no greater weight changes the vectors that matter.
            let is_final = !is_plain
                && clean.len()
                    == height
                        + matrix.width * self.digits.map_or(0, |digits| digits.positions.len() - 1);
            clean.arrange_by_key(|row| dot(&row[height..], &row[height..]));
            if visit(clean.into_iter().map(|row| row[..height].to_vec()).collect())? || is_final {
                break;
            }
            for row in &mut rows {
                row[height..]
                    .iter_mut()
                    .enumerate()
                    .filter(|(column, _)| is_plain || !self.is_wrong(*column))
                    .for_each(|(_, value)| *value *= size);
            }
        }
        Ok(())
    }
}

/// Refuses a degree whose lattices are too large.
pub(crate) fn check(
    inputs: &[Of<Integers>],
    digits: Option<&Digits>,
    degree: u64,
) -> Result<(), Stop> {
    Columns::new(inputs, digits).check(&Outline::new(inputs, degree), inputs.len(), degree)
}

/// Steps 3 to 12, for the order r one below the frame's degree.
pub(crate) fn search(
    inputs: &[Of<Integers>],
    frame: &Frame,
    digits: Option<&Digits>,
    judge: &mut Judge,
    context: &Context,
) -> Result<(), Stop> {
    let (columns, values) = (Columns::new(inputs, digits), frame.values(0..inputs.len()));
    let (size, mut tried) = (largest(values).max(2.into()), HashSet::new());
    columns.reduce(&frame.subresultant(inputs.len()), &size, context, |vectors| {
        for vector in vectors.into_iter().filter(|vector| {
            vector.iter().any(|value| *value != 0u32) && tried.insert(vector.clone())
        }) {
            let cofactors = frame.cofactors_of(vector);
            let Some(cofactors) = crate::fast::primitive(cofactors).map(|(cofactors, _)| cofactors)
            else {
                continue;
            };
            columns.reduce(
                &frame.by_cofactors(&cofactors).under(values),
                &size,
                context,
                |vectors| {
                    for vector in
                        vectors.iter().filter(|vector| *vector[0].unsigned_abs_ref() == 1u32)
                    {
                        judge.offer(frame, scaled(&vector[1..], &-&vector[0]), cofactors.clone());
                    }
                    Ok(judge.has_answer())
                },
            )?;
            if judge.is_convinced() || judge.has_answer() && judge.errors.bound.is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    })
}

/// The lattice L for a GCD of this degree or, for given cofactors, H; `None` if they do not fit
/// that degree. `weights` are those of the trusted digits and of the wrong ones.
pub fn lattice(
    inputs: &[Of<Integers>],
    cofactors: Option<&[Of<Integers>]>,
    degree: u64,
    digits: Option<&Digits>,
    weights: [&Integer; 2],
) -> Result<Option<Rows>, Stop> {
    check(inputs, digits, degree)?;
    let frame = Frame::new(inputs, degree)?;
    let matrix = match cofactors {
        None => Some(frame.subresultant(inputs.len())),
        Some(cofactors) => frame
            .vector(cofactors)
            .map(|vector| frame.by_cofactors(&vector).under(frame.values(0..inputs.len()))),
    };
    Ok(matrix.map(|matrix| Columns::new(inputs, digits).lattice(&matrix, weights)))
}
