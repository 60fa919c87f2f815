//! Resultants and discriminants.

mod dense;
mod minors;
mod subresultant;

use eliminant_arith::{Stop, confirm};
use eliminant_poly::Polynomial;

pub use subresultant::Remainder;

use crate::domain::{Euclidean, Of};
use crate::engine::{Euclid, Method, dense_degree};
use crate::interpolation::Shape;
pub use dense::Interpolation;

impl<D: Euclidean> Euclid<'_, D> {
    /// Sylvester's determinant in `variable`, with the rows of `left` first. It is zero if either
    /// polynomial is, and otherwise one if both lack the variable.
    #[inline(never)]
    pub fn resultant(
        &mut self,
        left: &Of<D>,
        right: &Of<D>,
        variable: usize,
    ) -> Result<Of<D>, Stop> {
        let resultant = self.find_resultant(left, right, variable)?;
        confirm(self.is_resultant([left, right], variable, &resultant)?, "the resultant")
            .map(|()| resultant)
    }

    fn find_resultant(
        &mut self,
        left: &Of<D>,
        right: &Of<D>,
        variable: usize,
    ) -> Result<Of<D>, Stop> {
        match [left, right].map(|side| side.degree_in(variable)) {
            _ if left.is_empty() || right.is_empty() => return Ok(Polynomial::zero(left.layout())),
            [0, degree] => return self.checked_power(left, degree),
            [degree, 0] => return self.checked_power(right, degree),
            degrees => degrees.into_iter().try_for_each(|degree| dense_degree(degree).map(drop))?,
        }
        // A monic linear polynomial only asks for a value of the other.
        let is_point = |side: &Of<D>| {
            side.degree_in(variable) == 1 && side.leading_in(variable) == self.one(side)
        };
        let may_choose = self.method == Method::Auto && !is_point(left) && !is_point(right);
        if (self.method == Method::Dense || may_choose && suits_a_grid([left, right], variable))
            && let Some(resultant) = self.domain.dense_resultant(
                [left, right],
                variable,
                &mut self.random,
                self.context,
            )?
        {
            return Ok(resultant);
        }
        if may_choose && minors::are_few([left, right].map(|side| side.degree_in(variable))) {
            return self.resultant_by_minors([left, right], variable);
        }
        self.resultant_by_remainders(left, right, variable)
    }

    fn checked_power(&self, base: &Of<D>, exponent: u32) -> Result<Of<D>, Stop> {
        eliminant_poly::read::limits::number(
            self.domain.height(base.coefficients()).saturating_sub(1) as f64 * f64::from(exponent),
        )?;
        base.power(exponent, self.domain, self.context)
    }

    /// (−1)^(n(n−1)/2) times the resultant with the derivative, taken to have degree n − 1, over the
    /// leading coefficient. It is one for degree one, and zero for degree zero.
    #[inline(never)]
    pub fn discriminant(&mut self, polynomial: &Of<D>, variable: usize) -> Result<Of<D>, Stop> {
        let (degree, derivative) =
            (polynomial.degree_in(variable), polynomial.derivative(variable, self.domain));
        let resultant = self.resultant(polynomial, &derivative, variable)?;
        if resultant.is_empty() {
            return Ok(resultant);
        }
        let leading = polynomial.leading_in(variable);
        let result = match degree - 1 - derivative.degree_in(variable) {
            0 => self.quotient(&resultant, &leading)?,
            lost => self.multiply(&resultant, &self.checked_power(&leading, lost - 1)?)?,
        };
        Ok(if degree % 4 >= 2 { result.map(|value| self.domain.negate(value)) } else { result })
    }
}

/// A grid pays for every place within the degrees, and the others for the square of the terms.
fn suits_a_grid<C: Clone + Default>(pair: [&Polynomial<C>; 2], variable: usize) -> bool {
    let (degrees, total) = dense::degree_bounds(pair, variable);
    let points = Shape::count(&degrees, total);
    let [left, right] = pair.map(|side| f64::from(side.degree_in(variable)));
    // A term of the determinant takes a term from each row, and the powers must add up.
    let choices = |terms: usize, rows: f64| {
        (1..terms.min(400)).map(|index| (rows + index as f64) / index as f64).product::<f64>()
    };
    let terms = (choices(pair[0].len(), right) * choices(pair[1].len(), left)
        / (left * right + 1.0)
        / 2f64.powf((left + right).min(12.0) / 2.0))
    .min(points);
    // Remainders pay it at each of their steps, of which sparse input has fewer.
    let steps = match minors::are_few(pair.map(|side| side.degree_in(variable))) {
        true => 1.0,
        false => 1.0 + (left * right).min(pair[0].len() as f64 * pair[1].len() as f64) / 4.0,
    };
    points <= 1.0
        || left.min(right) > 1.0
            && points <= 5e7
            && points * (left * right + 300.0) < 1e6 + steps * terms * terms
}
