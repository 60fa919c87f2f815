//! Exact division, and the parts of a polynomial that are cheap to divide out.

use std::borrow::Cow;

use eliminant_arith::Stop;

use eliminant_poly::{Layout, Polynomial, Way};

use crate::domain::{Euclidean, Of};
use crate::engine::Euclid;

impl<D: Euclidean> Euclid<'_, D> {
    /// The quotient by a divisor that is not zero, if it is exact.
    #[inline(never)]
    pub fn divide(&self, dividend: &Of<D>, divisor: &Of<D>) -> Result<Option<Of<D>>, Stop> {
        let (domain, layout) = (self.domain, Layout::wider(dividend.layout(), divisor.layout()));
        let (dividend, divisor, degrees) =
            (dividend.widened_to(layout), divisor.widened_to(layout), dividend.degrees());
        let room = degrees.iter().zip(divisor.degrees()).map(|(high, low)| high.checked_sub(low));
        let Some(room) = room.collect::<Option<Vec<u32>>>().filter(|_| !dividend.is_empty()) else {
            return Ok(dividend.is_empty().then(|| dividend.into_owned()));
        };
        // The quotient is taken to fill its box as densely as the dividend does.
        let share: f64 = room
            .iter()
            .zip(&degrees)
            .map(|(&room, &high)| f64::from(room + 1) / f64::from(high + 1))
            .product();
        let products = dividend.len().max((share * dividend.len() as f64) as usize * divisor.len());
        // Dividing by transforms costs about three products.
        let Way::Transform(dense) = Way::choose(domain, &divisor, products / 3, || degrees.clone())
        else {
            return Way::choose(domain, &divisor, products, || degrees).divide(
                domain,
                (&dividend, &divisor),
                &room,
                |lead| domain.divider(lead),
                self.context,
            );
        };
        let quotient =
            domain.divide_dense(&dense.pack(&dividend), &dense.pack(&divisor), self.context)?;
        let quotient =
            quotient.map(|quotient| dense.unpack(quotient, layout, domain)).transpose()?;
        // Otherwise a digit has carried, and the substitution hides that this is no quotient.
        Ok(quotient.filter(|quotient| {
            quotient.degrees().iter().zip(&room).all(|(degree, room)| degree <= room)
        }))
    }

    /// The quotient by a known divisor.
    #[inline(never)]
    pub fn quotient(&self, dividend: &Of<D>, divisor: &Of<D>) -> Result<Of<D>, Stop> {
        if divisor.is_constant() {
            return Ok(self.over(dividend.clone(), &divisor.coefficients()[0]));
        }
        Ok(self.divide(dividend, divisor)?.expect("this division is exact"))
    }

    /// The quotient by a known constant divisor.
    pub(crate) fn over(&self, mut polynomial: Of<D>, divisor: &D::Element) -> Of<D> {
        if *divisor != self.domain.one() && !polynomial.is_empty() {
            let divide = self.domain.divider(divisor.clone());
            for value in polynomial.coefficients_mut() {
                *value = divide(std::mem::take(value)).expect("this division is exact");
            }
        }
        polynomial
    }

    /// The multiple that is monic, or primitive with a positive leading coefficient.
    pub fn normalized(&self, polynomial: Of<D>) -> Of<D> {
        let content = self.domain.content(polynomial.coefficients());
        self.over(polynomial, &content)
    }

    /// The greatest term that divides a polynomial that is not zero, and the normalized quotient.
    pub(crate) fn split_term<'p>(&self, polynomial: &'p Of<D>) -> (Of<D>, Cow<'p, Of<D>>) {
        let layout = polynomial.layout();
        let mut least = polynomial.monomial(polynomial.len() - 1).to_vec();
        for monomial in polynomial.monomials() {
            if layout.degree(&least) == 0 {
                break;
            }
            layout.keep_common(&mut least, monomial);
        }
        let term = Polynomial::from_parts(
            layout,
            least,
            vec![self.domain.content(polynomial.coefficients())],
        );
        if term == self.one(&term) {
            return (term, Cow::Borrowed(polynomial));
        }
        let words = polynomial
            .words()
            .iter()
            .zip(term.words().iter().cycle())
            .map(|(word, least)| word - least);
        let rest =
            Polynomial::from_parts(layout, words.collect(), polynomial.coefficients().to_vec());
        let rest = self.over(rest, &term.coefficients()[0]);
        (term, Cow::Owned(rest))
    }
}
