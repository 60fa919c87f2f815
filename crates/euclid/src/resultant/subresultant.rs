//! The subresultant remainder sequence, after Brown and Traub, "On Euclid's algorithm and the
//! theory of subresultants". Each pseudo-remainder is divided by a factor that it is known to have.

use eliminant_arith::Stop;
use eliminant_poly::Polynomial;

use crate::domain::{Euclidean, Of};
use crate::engine::{Euclid, dense_degree};

/// An element of a remainder sequence.
#[derive(Clone, Debug)]
pub struct Remainder<C> {
    /// The element.
    pub polynomial: Polynomial<C>,
    /// The element is the sum of these times the two inputs.
    pub cofactors: [Polynomial<C>; 2],
}

/// A remainder and its cofactors, if they are wanted, each by powers of the main variable.
type Row<D> = Vec<Vec<Of<D>>>;

fn trim<C>(coefficients: &mut Vec<Polynomial<C>>) {
    while coefficients.pop_if(|last| last.is_empty()).is_some() {}
}

impl<D: Euclidean> Euclid<'_, D> {
    /// The sequence in `variable`: the inputs, the one of higher degree first, and then each
    /// remainder down to the last that is not zero. Those are subresultants, up to sign.
    #[inline(never)]
    pub fn remainder_sequence(
        &self,
        left: &Of<D>,
        right: &Of<D>,
        variable: usize,
    ) -> Result<Vec<Remainder<D::Element>>, Stop> {
        let one = || vec![self.one(left)];
        let rows = [
            vec![self.by_powers(left, variable)?, one(), Vec::new()],
            vec![self.by_powers(right, variable)?, Vec::new(), one()],
        ];
        let mut sequence = Vec::new();
        self.remainders(rows, |row| {
            let whole = |index: usize| {
                Polynomial::from_coefficients(
                    self.domain,
                    left.layout(),
                    variable,
                    (0..).zip(row[index].clone()),
                )
            };
            sequence.push(Remainder { polynomial: whole(0)?, cofactors: [whole(1)?, whole(2)?] });
            Ok(())
        })?;
        Ok(sequence)
    }

    pub(super) fn resultant_by_remainders(
        &self,
        left: &Of<D>,
        right: &Of<D>,
        variable: usize,
    ) -> Result<Of<D>, Stop> {
        let rows = [vec![self.by_powers(left, variable)?], vec![self.by_powers(right, variable)?]];
        Ok(self.remainders(rows, |_| Ok(()))?.unwrap_or_else(|| Polynomial::zero(left.layout())))
    }

    fn by_powers(&self, polynomial: &Of<D>, variable: usize) -> Result<Vec<Of<D>>, Stop> {
        let mut powers = vec![
            Polynomial::zero(polynomial.layout());
            dense_degree(polynomial.degree_in(variable))? + 1
        ];
        for (exponent, coefficient) in polynomial.coefficients_in(variable, |_| true) {
            powers[exponent as usize] = coefficient;
        }
        trim(&mut powers);
        Ok(powers)
    }

    /// Visits the sequence, and returns the resultant unless it is zero.
    fn remainders(
        &self,
        mut rows: [Row<D>; 2],
        mut visit: impl FnMut(&Row<D>) -> Result<(), Stop>,
    ) -> Result<Option<Of<D>>, Stop> {
        let both_odd = |rows: &[Row<D>; 2]| rows.iter().all(|row| row[0].len() % 2 == 0);
        let mut negative = rows[0][0].len() < rows[1][0].len() && both_odd(&rows);
        if rows[0][0].len() < rows[1][0].len() {
            rows.swap(0, 1);
        }
        let Some(like) = rows[0][0].first() else { return Ok(None) };
        let (mut lead, mut principal) = (self.one(like), self.one(like));
        visit(&rows[0])?;
        while let Some(next_lead) = rows[1][0].last().cloned() {
            visit(&rows[1])?;
            let gap = (rows[0][0].len() - rows[1][0].len()) as u32;
            let next_principal = self.next_principal(&next_lead, &principal, gap)?;
            if rows[1][0].len() == 1 {
                return Ok(Some(if negative {
                    next_principal.map(|value| self.domain.negate(value))
                } else {
                    next_principal
                }));
            }
            negative ^= both_odd(&rows);
            let known = self.multiply(&lead, &principal.power(gap, self.domain, self.context)?)?;
            let [dividend, divisor] = &mut rows;
            self.pseudo_remainder(dividend, divisor)?;
            for coefficient in dividend.iter_mut().flatten() {
                *coefficient = self.quotient(coefficient, &known)?;
            }
            (lead, principal) = (next_lead, next_principal);
            rows.swap(0, 1);
        }
        Ok(None)
    }

    /// lead^gap / principal^(gap − 1), with Lazard's exact division at each step.
    fn next_principal(&self, lead: &Of<D>, principal: &Of<D>, gap: u32) -> Result<Of<D>, Stop> {
        if gap == 0 {
            return Ok(principal.clone());
        }
        (1..gap).try_fold(lead.clone(), |power, _| {
            self.quotient(&self.multiply(&power, lead)?, principal)
        })
    }

    fn pseudo_remainder(&self, dividend: &mut Row<D>, divisor: &Row<D>) -> Result<(), Stop> {
        let (lead, degree) = (&divisor[0][divisor[0].len() - 1], divisor[0].len() - 1);
        let (zero, is_monic) = (Polynomial::zero(lead.layout()), *lead == self.one(lead));
        for shift in (0..dividend[0].len() - degree).rev() {
            self.context.check()?;
            let top = dividend[0].pop().expect("it is longer than the divisor");
            for (index, (target, source)) in dividend.iter_mut().zip(divisor).enumerate() {
                let source = if index == 0 { &source[..degree] } else { source };
                target.resize(target.len().max(shift + source.len()), zero.clone());
                let scaled = if is_monic { &mut [] } else { &mut target[..] };
                for coefficient in scaled.iter_mut().filter(|coefficient| !coefficient.is_empty()) {
                    *coefficient = self.multiply(coefficient, lead)?;
                }
                for (coefficient, term) in target[shift..]
                    .iter_mut()
                    .zip(source)
                    .filter(|(_, term)| !top.is_empty() && !term.is_empty())
                {
                    *coefficient = coefficient.subtract(&self.multiply(&top, term)?, self.domain);
                }
            }
        }
        dividend.iter_mut().for_each(trim);
        Ok(())
    }
}
