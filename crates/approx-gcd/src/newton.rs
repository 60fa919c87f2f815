//! The nearest real divisor and cofactors, by Gauss–Newton steps; after Zeng and Dayton, "The
//! approximate GCD of inexact polynomials".
//!
//! The unknowns are long integers and the residual is exact, while each step is found in doubles.
//! So every step gains a double's worth of bits, as far as the errors of the inputs let it.

use eliminant_arith::big::height;
use eliminant_arith::{Context, Integer, Scaled, Stop};

use crate::errors::length;
use crate::frame::Frame;
use crate::matrix::Matrix;
use crate::squares::{Floats, Squares, minimax};

/// Steps beyond those that gain bits, and halvings of one step that does not help.
const SPARE_STEPS: u64 = 24;
const HALVINGS: i64 = 4;

/// Integers of about the same length, whose products are near the inputs times 2^`shift`.
pub struct Fit {
    pub divisor: Vec<Integer>,
    pub cofactors: Vec<Integer>,
    pub shift: i64,

    /// The Euclidean distance from the inputs, in their own scale.
    pub distance: Scaled,
}

impl Fit {
    /// Refines a vector near the kernel of the subresultant mapping, with `bits` in each unknown.
    pub fn new(
        frame: &Frame,
        start: &Floats,
        bits: u64,
        context: &Context,
    ) -> Result<Option<Self>, Stop> {
        let cofactors = frame.cofactors_of(start.rounded(bits as i64));
        let inputs = 0..frame.count_of(&cofactors);
        let shift = 2 * bits as i64 - height(frame.values(inputs.clone())) as i64;
        let target: Vec<Integer> =
            frame.values(inputs.clone()).iter().map(|value| value << shift).collect();
        let Some(divisor) = Squares::new(&frame.by_cofactors(&cofactors)).solve(&target) else {
            return Ok(None);
        };
        let residual_of = |divisor: &[Integer], cofactors: &[Integer]| {
            frame.by_cofactors(cofactors).residual(&target, divisor)
        };
        let mut fit =
            Self { divisor: divisor.rounded(0), cofactors, shift, distance: Scaled::ZERO };
        let (mut residual, mut squares) = (residual_of(&fit.divisor, &fit.cofactors), None);
        for _ in 0..SPARE_STEPS + bits / 16 {
            context.check()?;
            let solver =
                squares.get_or_insert_with(|| Squares::new(&fit.jacobian(frame, inputs.clone())));
            let Some(step) = solver.solve(&residual) else { break };
            let before = length(&residual);
            let moved = |halvings: i64| {
                let [divisor, cofactors] = fit.moved(&step, -halvings);
                let residual = residual_of(&divisor, &cofactors);
                (length(&residual) < before).then_some((divisor, cofactors, residual))
            };
            let Some(next) = (0..=HALVINGS).find_map(moved) else { break };
            (fit.divisor, fit.cofactors, residual) = next;
            if length(&residual) > before * 0.9999.into() {
                break;
            }
            // A step that doubles cannot see leaves the Jacobian as it is.
            squares.take_if(|_| step.height() > bits as f64 - 48.0);
        }
        fit.distance = length(&residual) * Scaled::new(1.0, -shift);
        Ok(Some(fit))
    }

    fn moved(&self, step: &Floats, shift: i64) -> [Vec<Integer>; 2] {
        let mut steps = step.rounded(shift).into_iter();
        [&self.divisor, &self.cofactors]
            .map(|old| old.iter().zip(&mut steps).map(|(old, step)| old + step).collect())
    }

    /// Takes one more step, to the least error in the max norm, for a fit of all inputs.
    pub fn flatten(&mut self, frame: &Frame) {
        let inputs = 0..frame.inputs();
        let target: Vec<Integer> =
            frame.values(inputs.clone()).iter().map(|value| value << self.shift).collect();
        let residual = frame.by_cofactors(&self.cofactors).residual(&target, &self.divisor);
        if let Some(step) = minimax(&self.jacobian(frame, inputs), &residual) {
            [self.divisor, self.cofactors] = self.moved(&step, 0);
        }
    }

    /// The derivatives of the products. A last column keeps a step at right angles to the divisor,
    /// whose scale is free.
    fn jacobian(&self, frame: &Frame, inputs: std::ops::Range<usize>) -> Matrix {
        let (mut matrix, lower) =
            (frame.by_cofactors(&self.cofactors), frame.by_divisor(&self.divisor, inputs));
        let (start, column) = (matrix.values.len() as u32, matrix.width as u32);
        matrix.rows.iter_mut().zip(start..).for_each(|(row, index)| row.push((column, index)));
        matrix.rows.extend(
            lower.rows.into_iter().map(|row| {
                row.into_iter().map(|(column, index)| (column, start + index)).collect()
            }),
        );
        matrix.values.extend(lower.values);
        Matrix { width: matrix.width + 1, ..matrix }
    }
}
