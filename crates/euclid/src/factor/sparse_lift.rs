//! Brings one more variable into the factors, after Chen and Monagan, "The complexity and parallel
//! implementation of two sparse multivariate Hensel lifting algorithms for polynomial factorization".
//!
//! The new coefficients have no monomials but those already known. So the known variables are
//! evaluated, at as many points as there are monomials, and each image is lifted in a plane.

use eliminant_arith::{Context, FiniteField, Random, Share, Stop};
use eliminant_poly::{Builder, Polynomial};

use super::bivariate::{Shift, borrowed, lift, times_series};
use crate::domain::Of;
use crate::interpolation::{Walk, monomial_values, random_unit};
use crate::univariate::{Dense, PointTree, inverses, leading, monic, trimmed};

/// The planes held at a time have about this many coefficients.
const COEFFICIENTS_PER_WAVE: usize = 1 << 18;

pub struct Step<'a, F: FiniteField> {
    pub field: &'a F,
    /// The product, with the new variable.
    pub target: Of<F>,
    /// The leading coefficient of each factor, with the new variable.
    pub leads: Vec<Of<F>>,
    /// The degree of each factor in the new variable.
    pub degrees: Vec<usize>,
    /// The main variable, the known ones and the new one.
    pub variables: (usize, &'a [usize], usize),
    /// The value that the new variable has had so far.
    pub value: F::Element,
    pub context: &'a Context,
}

impl<F: FiniteField> Step<'_, F> {
    /// The factors with the new variable; `None` means bad luck.
    pub fn lift(&self, factors: &[Of<F>], random: &mut Random) -> Result<Option<Vec<Of<F>>>, Stop> {
        let (field, (main, known, _)) = (self.field, self.variables);
        let mut ratio = vec![field.one(); self.target.layout().variables()];
        known.iter().for_each(|&variable| ratio[variable] = random_unit(field, random));
        let support = |factor: &Of<F>| match known {
            // A coefficient may vanish at the point by chance, and here it costs nothing to allow for that.
            [] => (0..=factor.degree_in(main))
                .map(|power| (power, Polynomial::constant(field, factor.layout(), field.one())))
                .collect(),
            _ => factor.coefficients_in(main, |_| true),
        };
        let supports: Vec<_> = factors.iter().map(support).collect();
        let most = supports
            .iter()
            .flat_map(|support| support.values())
            .map(Polynomial::len)
            .max()
            .unwrap_or(0);
        // One more point than unknowns shows when a monomial is missing.
        let Some(images) = self.images(factors, &ratio, most + usize::from(!known.is_empty()))?
        else {
            return Ok(None);
        };
        let lifted = supports.iter().enumerate().share(1, |(index, support)| {
            let (layout, width) =
                (self.target.layout(), factors[index].degree_in(main) as usize + 1);
            let mut terms = Builder::new(layout);
            for (&power, coefficient) in support {
                self.context.check()?;
                let roots = monomial_values(field, coefficient, &ratio);
                let (tree, scales) = (
                    PointTree::new(field, &roots),
                    inverses(field, &roots).expect("they are units"),
                );
                for exponent in 0..=self.degrees[index] {
                    let sums: Dense<F> = images
                        .iter()
                        .map(|image| image[index][exponent * width + power as usize].clone())
                        .collect();
                    if sums.iter().all(|sum| field.is_zero(sum)) {
                        continue;
                    }
                    let Some(mut values) = tree.solve_sums(&sums) else { return Ok(None) };
                    field.cross(&mut values, &scales, None);
                    for (monomial, value) in coefficient
                        .monomials()
                        .zip(values)
                        .filter(|(_, value)| !field.is_zero(value))
                    {
                        terms.push_multiple(
                            coefficient.layout(),
                            monomial,
                            &[(main, power), (self.variables.2, exponent as u32)],
                            value,
                        )?;
                    }
                }
            }
            Ok(Some(terms.finish(field)))
        });
        lifted.collect()
    }

    /// For each point and each factor, the rows of its image in the plane, joined.
    fn images(
        &self,
        factors: &[Of<F>],
        ratio: &[F::Element],
        count: usize,
    ) -> Result<Option<Vec<Vec<Dense<F>>>>, Stop> {
        let (field, context, (main, _, new)) = (self.field, self.context, self.variables);
        let (width, length) =
            (self.target.degree_in(main) as usize + 1, self.target.degree_in(new) as usize + 1);
        let line = |polynomial: &Of<F>, variable: usize| {
            let places = polynomial.exponents_of(variable).map(|exponent| exponent as usize);
            Walk::new(
                field,
                polynomial,
                [ratio; 2],
                places,
                polynomial.degree_in(variable) as usize + 1,
            )
        };
        let places = self
            .target
            .exponents_of(new)
            .zip(self.target.exponents_of(main))
            .map(|(y, x)| y as usize * width + x as usize);
        let mut planes = Walk::new(field, &self.target, [ratio; 2], places, width * length);
        let mut starts: Vec<_> = factors.iter().map(|factor| line(factor, main)).collect();
        let mut leads: Vec<_> = self.leads.iter().map(|lead| line(lead, new)).collect();
        let kept = self.degrees.iter().max().unwrap_or(&0) + 1;
        let (there, back) = (
            Shift::new(field, &self.value, length, kept),
            Shift::new(field, &field.negate(&self.value), kept, kept),
        );
        let (mut images, wave) =
            (Vec::new(), (COEFFICIENTS_PER_WAVE / (width * length)).clamp(1, 256));
        while images.len() < count {
            let wave = wave.min(count - images.len());
            let advance = |walks: &mut Vec<Walk<F>>| {
                walks
                    .iter_mut()
                    .map(|walk| walk.advance(wave, context))
                    .collect::<Result<Vec<_>, _>>()
            };
            let (planes, starts, leads) =
                (planes.advance(wave, context)?, advance(&mut starts)?, advance(&mut leads)?);
            let found = planes.iter().enumerate().share(1, |(point, plane)| {
                if starts.iter().any(|start| field.is_zero(leading(&start[point]))) {
                    return Ok(None);
                }
                let starts: Vec<_> =
                    starts.iter().map(|start| monic(field, start[point].clone())).collect();
                let rows = there.apply(field, &plane.chunks(width).collect::<Vec<_>>(), kept);
                let Some(lifted) = lift(field, rows, &starts, context)? else { return Ok(None) };
                let finished =
                    lifted.iter().zip(&leads).zip(&self.degrees).map(|((factor, lead), degree)| {
                        let lead = trimmed(
                            there
                                .apply(
                                    field,
                                    &lead[point].chunks(1).collect::<Vec<_>>(),
                                    kept.min(lead[point].len()),
                                )
                                .concat(),
                        );
                        back.apply(
                            field,
                            &borrowed(&times_series(field, factor, &lead, degree + 1)),
                            degree + 1,
                        )
                        .concat()
                    });
                Ok(Some(finished.collect()))
            });
            let Some(found) = found.collect::<Result<Option<Vec<_>>, Stop>>()? else {
                return Ok(None);
            };
            images.extend(found);
        }
        Ok(Some(images))
    }
}
