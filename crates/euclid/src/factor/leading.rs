//! The leading coefficient of each factor, before the factors are known. After Kaltofen, "Sparse
//! Hensel lifting": each irreducible part of the input's leading coefficient is traced in a plane.

use eliminant_arith::Stop;

use super::multivariate::{Sketch, plane};
use crate::domain::{Euclidean, Of};
use crate::engine::Euclid;
use crate::univariate::{divide_exactly, leading, trimmed};

impl<D: Euclidean> Euclid<'_, D> {
    /// For each factor, a constant multiple of its leading coefficient. `parts` are the factors of
    /// `whole`, the leading coefficient of the input.
    pub(super) fn leading_coefficients(
        &self,
        whole: &Of<D>,
        parts: &[(Of<D>, u32)],
        sketch: &Sketch<D>,
        others: &[usize],
        point: &[D::Element],
    ) -> Result<Option<Vec<Of<D>>>, Stop> {
        let (domain, field) = (self.domain, &sketch.field);
        let mut leads = vec![self.one(whole); sketch.factors.len()];
        for (part, multiplicity) in parts {
            let degrees = part.degrees();
            let index = others
                .iter()
                .rposition(|&variable| degrees[variable] > 0)
                .expect("a part is not constant");
            let terms = self.term_values(field, part, &sketch.point);
            let line = trimmed(
                plane(field, part, &terms, None, others[index], &sketch.point[others[index]])?
                    .concat(),
            );
            if line.len() < 2 {
                return Ok(None);
            }
            let counts = sketch.planes[index].iter().map(|outline| {
                let quotients = std::iter::successors(Some(outline.leading.clone()), |rest| {
                    divide_exactly(field, rest, &line)
                });
                quotients.count() as u32 - 1
            });
            let counts: Vec<u32> = counts.collect();
            if counts.iter().sum::<u32>() != *multiplicity {
                return Ok(None);
            }
            for (lead, count) in leads.iter_mut().zip(counts) {
                *lead = self.multiply(lead, &part.power(count, domain, self.context)?)?;
            }
        }
        // Each factor needs some of the integer content for its image to be whole. What is left
        // could belong to any of them, so all get it.
        let (mut spare, mut needs) = (domain.content(whole.coefficients()), Vec::new());
        for (lead, factor) in leads.iter().zip(&sketch.factors) {
            let value = others.iter().fold(lead.clone(), |rest, &variable| {
                rest.substitute(variable, &point[variable], domain)
            });
            let Some(value) = value.coefficients().first() else { return Ok(None) };
            let need = domain.divider(domain.common_divisor(leading(factor), value))(
                leading(factor).clone(),
            )
            .expect("it divides");
            let Some(rest) = domain.divider(need.clone())(spare) else { return Ok(None) };
            spare = rest;
            needs.push(need);
        }
        Ok(Some(
            leads
                .into_iter()
                .zip(needs)
                .map(|(lead, need)| lead.scale(&domain.multiply(&need, &spare), domain))
                .collect(),
        ))
    }
}
