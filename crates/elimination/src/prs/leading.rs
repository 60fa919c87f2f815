//! LCtoW polynomials: back through the sequences, for members with small leading coefficients.
//!
//! Remainders of one degree in a variable are combined as a sequence of their leading coefficients
//! prescribes. The whole polynomial is then a member that leads with the end of that sequence.

use eliminant_arith::{Arrange, Stop};
use eliminant_groebner::Error;
use eliminant_poly::{Of, Polynomial};

use super::Bridge;
use super::rectangular::{Rectangle, neighbours};
use crate::ground::Ground;

/// The products of terms for one such polynomial. The basis does not need it, and its size can
/// explode. The second element of Sasaki's F2018 takes a tenth of this over Q.
const ALLOWANCE: f64 = 2e7;

impl<D: Ground> Bridge<'_, D> {
    /// `lowest`, and a member for each degree of the remainders, from the last variable back.
    pub(super) fn trace_back(
        &mut self,
        rectangle: &Rectangle<D::Element>,
        lowest: &Of<D>,
    ) -> Result<Vec<Of<D>>, Error> {
        let mut found = vec![lowest.clone()];
        for &(variable, ref sequences) in rectangle.levels.iter().rev() {
            let remainders = sequences
                .iter()
                .flat_map(|sequence| &sequence.elements[2..])
                .map(|element| &element.polynomial);
            let mut remainders: Vec<_> =
                remainders.filter(|remainder| remainder.degree_in(variable) > 0).collect();
            remainders.arrange_by_key(|remainder| remainder.degree_in(variable));
            let below = found.len();
            let groups = remainders
                .chunk_by(|left, right| left.degree_in(variable) == right.degree_in(variable));
            for group in groups.filter(|group| group.len() > 1) {
                let label = format!(
                    "LCtoW polynomial of degree {} in {}",
                    group[0].degree_in(variable),
                    self.journal.names[variable]
                );
                self.allowance = Some(ALLOWANCE);
                let whole =
                    self.whole(group, variable, found.split_at(below), &rectangle.constants);
                if self.allowance.take().is_some_and(|left| left < 0.0) {
                    self.journal.note(format!("{label}: too large, and left to the final step"));
                    return Ok(found);
                }
                if let Some(member) = whole? {
                    self.journal.show(label, &member);
                    found.push(member);
                }
            }
        }
        Ok(found)
    }

    /// The member for one group of remainders. Of those found before, `below` lack the variable.
    fn whole(
        &mut self,
        group: &[&Of<D>],
        variable: usize,
        (below, before): (&[Of<D>], &[Of<D>]),
        constants: &[Of<D>],
    ) -> Result<Option<Of<D>>, Error> {
        let degree = group[0].degree_in(variable);
        let mut group = self.domain.remainders(
            below,
            &group.iter().copied().cloned().collect::<Vec<_>>(),
            self.context,
        )?;
        group.retain(|remainder| remainder.degree_in(variable) == degree);
        let mut wholes = Vec::new();
        for [left, right] in neighbours(group.len()) {
            // Over Q the GCD of the leading coefficients is costly unless their contents go first.
            let whole = self.lowered([&group[left], &group[right]], variable)?;
            wholes.extend(
                self.tidied(whole, below, variable, constants)?
                    .filter(|whole| whole.degree_in(variable) == degree),
            );
        }
        // The trick that lowers the leading coefficient further: that of a lower member joins the GCD.
        if let Some(lower) = before.last().filter(|lower| lower.degree_in(variable) > 0) {
            wholes.push(self.shifted(
                lower.clone(),
                variable,
                degree - lower.degree_in(variable),
            )?);
        }
        let Some(first) = wholes.first().cloned() else { return Ok(None) };
        let whole = wholes[1..]
            .iter()
            .try_fold(first, |whole, next| self.lowered([&whole, next], variable))?;
        self.tidied(whole, &[below, before].concat(), variable, constants)
    }

    /// The member after monomial reduction, and without extraneous content; `None` for zero.
    fn tidied(
        &mut self,
        member: Of<D>,
        reducers: &[Of<D>],
        variable: usize,
        constants: &[Of<D>],
    ) -> Result<Option<Of<D>>, Error> {
        let reduced = self
            .euclid
            .normalized(self.domain.remainders(reducers, &[member], self.context)?.remove(0));
        (!reduced.is_empty())
            .then(|| self.without_content(reduced, variable, constants))
            .transpose()
    }

    /// The combination of two members of one degree that leads with the last remainder of their
    /// leading coefficients, in the greatest variable that those have.
    fn lowered(&mut self, pair: [&Of<D>; 2], variable: usize) -> Result<Of<D>, Stop> {
        let [left, right] = pair.map(|member| member.leading_in(variable));
        let degrees = left.degrees().into_iter().zip(right.degrees());
        let Some(next) = degrees.into_iter().position(|degrees| degrees != (0, 0)) else {
            return Ok(pair[0].clone());
        };
        let sequence = self.sequence(&left, &right, next)?;
        let whole = self.combination(&sequence.last().cofactors, pair)?;
        Ok(self.euclid.normalized(whole))
    }

    /// By Proposition 2, a factor of the content can be cut off the coefficients of the generators
    /// if it divides no generator at the origin. The check decides how much of it goes.
    fn without_content(
        &mut self,
        mut member: Of<D>,
        variable: usize,
        constants: &[Of<D>],
    ) -> Result<Of<D>, Error> {
        let content = self.gcd(member.coefficients_in(variable, |_| true).values())?;
        for (factor, multiplicity) in self.euclid.factor(&content)?.factors {
            let divided = constants.iter().map(|constant| self.euclid.divide(constant, &factor));
            if divided.collect::<Result<Vec<_>, _>>()?.iter().any(Option::is_some) {
                continue;
            }
            let powers = (1..=multiplicity)
                .rev()
                .map(|exponent| factor.power(exponent, self.domain, self.context));
            let powers: Vec<Polynomial<_>> = powers.collect::<Result<_, _>>()?;
            let mut candidates = powers
                .iter()
                .map(|power| self.euclid.quotient(&member, power))
                .collect::<Result<Vec<_>, _>>()?;
            if let Some(index) = self.first_member(&candidates)? {
                self.journal.show("extraneous factor removed by Proposition 2", &powers[index]);
                member = candidates.swap_remove(index);
            }
        }
        Ok(member)
    }
}
