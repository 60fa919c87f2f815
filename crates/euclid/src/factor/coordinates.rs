//! Two variables over a tiny prime field, which may have no good point. Other lines of the plane
//! can still be good, and a change of coordinates costs far less than work in an extension.

use eliminant_arith::Stop;
use eliminant_poly::Builder;

use crate::domain::{Euclidean, Of};
use crate::engine::{Euclid, Halt};

/// From this prime on, a polynomial with no good point is unlikely to have a good line.
const PRIME_LIMIT: u64 = 11;
/// A change takes time cubic in the degree, and makes a sparse polynomial dense.
const DEGREE_LIMIT: u64 = 1024;

/// Adds one to a variable, or adds the other variable to it.
#[derive(Clone, Copy)]
struct Change {
    variable: usize,
    other: usize,
    adds_other: bool,
}

impl<D: Euclidean> Euclid<'_, D> {
    /// The factors of a square-free polynomial in `x` and `y`, which had no good point.
    pub(super) fn factor_in_other_coordinates(
        &mut self,
        mut piece: Of<D>,
        x: usize,
        y: usize,
    ) -> Result<Vec<Of<D>>, Halt> {
        let is_tiny = self.extensible().is_some_and(|prime| prime < PRIME_LIMIT);
        if !is_tiny || piece.degree() > DEGREE_LIMIT {
            return Err(Halt::Unlucky);
        }
        let shift = Change { variable: y, other: x, adds_other: false };
        let shear = Change { adds_other: true, ..shift };
        // Modulo 2 these bring each of the other five lines to y = 1.
        let changes =
            [shift, shear, shift, Change { variable: x, other: y, ..shear }, shear, shift];
        for (index, &change) in changes.iter().enumerate() {
            piece = self.normalized(self.changed(&piece, change, D::add)?);
            let [content, _] = self.split_content(piece.clone(), x)?;
            if !content.is_constant() || piece.degree_in(y) == 0 {
                continue;
            }
            let factors = match self.factor_multivariate(&piece, x, &[y]) {
                Err(Halt::Unlucky) => continue,
                result => result?,
            };
            let restored = |factor: Of<D>| {
                let mut undone = changes[..=index].iter().rev();
                Ok(undone.try_fold(factor, |factor, &change| {
                    self.changed(&factor, change, D::subtract)
                })?)
            };
            return factors.into_iter().map(restored).collect();
        }
        Err(Halt::Unlucky)
    }

    /// Makes the change if `combine` adds, and undoes it if it subtracts. Either is a Taylor shift:
    /// of each power of the other variable, or of each homogeneous part.
    fn changed(
        &self,
        polynomial: &Of<D>,
        Change { variable, other, adds_other }: Change,
        combine: impl Fn(&D, &D::Element, &D::Element) -> D::Element,
    ) -> Result<Of<D>, Stop> {
        let (layout, slope) = (polynomial.layout(), usize::from(adds_other));
        let mut parts = vec![Vec::new(); polynomial.degree() as usize + 1];
        for (monomial, value) in polynomial.terms() {
            let exponent = layout.exponent(monomial, variable) as usize;
            let part = &mut parts[layout.exponent(monomial, other) as usize + slope * exponent];
            part.resize(part.len().max(exponent + 1), D::Element::default());
            part[exponent] = value.clone();
        }
        let mut terms = Builder::new(layout);
        for (key, mut part) in parts.into_iter().enumerate() {
            self.context.check()?;
            for start in (1..part.len()).rev() {
                for index in start..part.len() {
                    part[index - 1] = combine(self.domain, &part[index - 1], &part[index]);
                }
            }
            for (exponent, value) in part.into_iter().enumerate() {
                let powers =
                    [(variable, exponent as u32), (other, (key - slope * exponent) as u32)];
                if !self.domain.is_zero(&value) {
                    terms.push_powers(&powers, value)?;
                }
            }
        }
        Ok(terms.finish(self.domain))
    }
}
