//! Factors in several variables, from those at a point.
//!
//! The image in the main variable may split further than the polynomial. The planes through the
//! point, one for each other variable, show which of its factors belong together. They merge only
//! what must be merged, so if the lifted factors multiply to the input, they are irreducible.

use eliminant_arith::{FiniteField, Random, Ring, Stop};
use eliminant_poly::Polynomial;

use super::Powers;
use super::bivariate::{Rows, Shift, borrowed};
use super::recombine::{Outline, outlines};
use super::sparse_lift::Step;
use crate::domain::{Euclidean, ImageOf, Of};
use crate::engine::{Euclid, Halt};
use crate::univariate::{Dense, is_squarefree, leading, monic, powers, product, scaled};

/// Lifting takes time quadratic in the degree of a variable, and memory for a dense plane.
const LIFTED_DEGREE_LIMIT: usize = 1 << 14;
const PLANE_LIMIT: usize = 1 << 26;

/// The factors at the point, grouped as far as they are known to belong together.
pub struct Sketch<D: Euclidean> {
    pub field: D::Image,
    pub point: Vec<ImageOf<D>>,
    pub factors: Vec<Dense<D>>,
    /// For each other variable, the factors in its plane, around the point.
    pub planes: Vec<Vec<Outline<D::Image>>>,
}

impl<D: Euclidean> Euclid<'_, D> {
    pub(super) fn factor_multivariate(
        &mut self,
        piece: &Of<D>,
        main: usize,
        others: &[usize],
    ) -> Result<Vec<Of<D>>, Halt> {
        let (domain, mut leading_factors) = (self.domain, None::<Powers<D>>);
        self.retry(|this, attempt| {
            // With more variables, a small point could make a term vanish that lifting relies on.
            let bits = if others.len() == 1 { 3 } else { 12 } + 3 * attempt;
            let point: Dense<D> = (0..piece.layout().variables())
                .map(|_| domain.point(bits, &mut this.random))
                .collect();
            let restrictions = this.restrictions(piece, others, &point);
            let Some(sketch) = this.sketch(piece, &restrictions[0], main, others, &point)? else {
                return Ok(None);
            };
            if sketch.factors.len() == 1 {
                return Ok(Some(vec![piece.clone()]));
            }
            let whole = piece.leading_in(main);
            if leading_factors.is_none() {
                leading_factors = Some(this.irreducible_factors(&whole)?);
            }
            let parts = leading_factors.as_deref().expect("they were just found");
            let Some(leads) = this.leading_coefficients(&whole, parts, &sketch, others, &point)?
            else {
                return Ok(None);
            };
            let chains: Vec<_> =
                leads.iter().map(|lead| this.restrictions(lead, others, &point)).collect();
            let mut random = this.random.fork();
            let lift = |field: &D::Image, random: &mut Random| {
                let mut factors = Vec::new();
                for (factor, chain) in sketch.factors.iter().zip(&chains) {
                    let (image, lead) = (
                        this.dense_image(field, factor),
                        this.dense_image(field, chain[0].coefficients()),
                    );
                    let Some(lead) = lead
                        .first()
                        .filter(|lead| !field.is_zero(lead) && !field.is_zero(leading(&image)))
                    else {
                        return Ok(None);
                    };
                    factors.push(Polynomial::from_dense(
                        field,
                        piece.layout(),
                        main,
                        scaled(field, &monic(field, image), lead.clone()),
                    )?);
                }
                for (index, &variable) in others.iter().enumerate() {
                    let step = Step {
                        field,
                        target: this.image(field, restrictions.get(index + 1).unwrap_or(piece)),
                        leads: chains
                            .iter()
                            .zip(&leads)
                            .map(|(chain, lead)| {
                                this.image(field, chain.get(index + 1).unwrap_or(lead))
                            })
                            .collect(),
                        degrees: sketch.planes[index]
                            .iter()
                            .map(|outline| outline.degree)
                            .collect(),
                        variables: (main, &others[..index], variable),
                        value: domain.image(field, &point[variable]),
                        context: this.context,
                    };
                    let Some(lifted) = step.lift(&factors, random)? else { return Ok(None) };
                    factors = lifted;
                }
                Ok(Some(factors))
            };
            Ok(this.recover_factors(piece, &sketch.field, &mut random, &lift)?)
        })
    }

    /// The polynomial in the main variable alone, then with one more of `others` each, but not all.
    fn restrictions(
        &self,
        polynomial: &Of<D>,
        others: &[usize],
        point: &[D::Element],
    ) -> Vec<Of<D>> {
        let mut chain: Vec<Of<D>> = Vec::new();
        for &variable in others.iter().rev() {
            chain.push(chain.last().unwrap_or(polynomial).substitute(
                variable,
                &point[variable],
                self.domain,
            ));
        }
        chain.reverse();
        chain
    }

    fn sketch(
        &mut self,
        piece: &Of<D>,
        restricted: &Of<D>,
        main: usize,
        others: &[usize],
        point: &[D::Element],
    ) -> Result<Option<Sketch<D>>, Stop> {
        let (domain, context, degrees) = (self.domain, self.context, piece.degrees());
        let (field, dense) = (domain.image_field(&mut self.random), restricted.to_dense(main));
        let (image, mut point) =
            (self.dense_image(&field, &dense), self.dense_image(&field, point));
        point[main] = field.one();
        let keeps_degree = image.len() > degrees[main] as usize && !field.is_zero(leading(&image));
        if !keeps_degree
            || others.iter().any(|&variable| field.is_zero(&point[variable]))
            || !is_squarefree(&field, &image, context)?
        {
            return Ok(None);
        }
        let mut sketch = Sketch::<D> {
            factors: domain.factor_dense(dense, &mut self.random, context)?,
            field,
            point,
            planes: Vec::new(),
        };
        let terms = if sketch.factors.len() > 1 {
            self.term_values(&sketch.field, piece, &sketch.point)
        } else {
            Vec::new()
        };
        while sketch.factors.len() > 1 && sketch.planes.len() < others.len() {
            let (field, variable) = (&sketch.field, others[sketch.planes.len()]);
            let rows = plane(field, piece, &terms, Some(main), variable, &sketch.point[variable])?;
            if leading(&rows).iter().all(|value| field.is_zero(value)) {
                return Ok(None);
            }
            let starts: Vec<_> = sketch
                .factors
                .iter()
                .map(|factor| monic(field, self.dense_image(field, factor)))
                .collect();
            let Some(found) = outlines(field, &rows, &starts, &mut self.random, context)? else {
                return Ok(None);
            };
            if found.len() < sketch.factors.len() {
                let joined = |outline: &Outline<_>| {
                    product(
                        domain,
                        &outline
                            .members
                            .iter()
                            .map(|&index| &sketch.factors[index][..])
                            .collect::<Vec<_>>(),
                    )
                };
                sketch.factors = found.iter().map(joined).collect();
                if !std::mem::take(&mut sketch.planes).is_empty() {
                    continue;
                }
            }
            sketch.planes.push(found);
        }
        Ok(Some(sketch))
    }

    /// The factors whose images `lift` gives, if they multiply to `piece`.
    fn recover_factors(
        &self,
        piece: &Of<D>,
        field: &D::Image,
        random: &mut Random,
        lift: &(impl Fn(&D::Image, &mut Random) -> Result<Option<Vec<Of<D::Image>>>, Stop> + Sync),
    ) -> Result<Option<Vec<Of<D>>>, Stop> {
        let Some(shapes) = lift(field, random)? else { return Ok(None) };
        let flat = |factors: &[Of<D::Image>]| {
            factors.iter().flat_map(Polynomial::coefficients).cloned().collect::<Vec<_>>()
        };
        let again = |field: &D::Image, random: &mut Random| {
            let same = |factors: &Vec<Of<D::Image>>| {
                factors.iter().zip(&shapes).all(|(factor, shape)| factor.words() == shape.words())
            };
            Ok(lift(field, random)?.filter(same).map(|factors| flat(&factors)))
        };
        let bits = 2 * self.domain.height(piece.coefficients())
            + 2 * piece.degrees().iter().map(|&degree| u64::from(degree)).sum::<u64>();
        let Some(values) =
            self.domain.recover((field, flat(&shapes)), bits, random, self.context, &again)?
        else {
            return Ok(None);
        };
        let mut values = values.into_iter();
        let factors = shapes.iter().map(|shape| {
            self.normalized(shape.with_coefficients(values.by_ref().take(shape.len()).collect()))
        });
        let factors: Vec<Of<D>> = factors.collect();
        Ok((self.product(&factors)? == *piece).then_some(factors))
    }

    fn product(&self, factors: &[Of<D>]) -> Result<Of<D>, Stop> {
        match factors.split_at(factors.len() / 2) {
            ([], only) => Ok(only[0].clone()),
            (left, right) => self.multiply(&self.product(left)?, &self.product(right)?),
        }
    }
}

/// The polynomial in `main` and in the distance of `variable` from its `value`, given the values
/// of its terms with one for `main`.
pub fn plane<F: FiniteField, C: Clone + Default>(
    field: &F,
    polynomial: &Polynomial<C>,
    terms: &[F::Element],
    main: Option<usize>,
    variable: usize,
    value: &F::Element,
) -> Result<Rows<F>, Stop> {
    let (length, width) = (
        polynomial.degree_in(variable) as usize + 1,
        main.map_or(0, |main| polynomial.degree_in(main)) as usize + 1,
    );
    if length > LIFTED_DEGREE_LIMIT || length * width > PLANE_LIMIT {
        return Err(Stop::Size(format!(
            "the degrees pass the limit for factoring: {LIFTED_DEGREE_LIMIT} in each of several variables, and {PLANE_LIMIT} for the product of two"
        )));
    }
    let (layout, mut rows) =
        (polynomial.layout(), vec![vec![F::Element::default(); width]; length]);
    for (monomial, term) in polynomial.monomials().zip(terms) {
        let sum = &mut rows[layout.exponent(monomial, variable) as usize]
            [main.map_or(0, |main| layout.exponent(monomial, main)) as usize];
        *sum = field.add(sum, term);
    }
    let unscaled = rows
        .iter()
        .zip(powers(field, &field.inverse(value), length))
        .map(|(row, scale)| scaled(field, row, scale));
    Ok(Shift::new(field, value, length, length).apply(
        field,
        &borrowed(&unscaled.collect::<Vec<_>>()),
        length,
    ))
}
