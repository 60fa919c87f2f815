//! The result of a system at given values of its parameters, eight points at a time.

use std::collections::HashMap;

use eliminant_arith::simd::Pack;
use eliminant_arith::{Carrier, Context, Integer, Integers, PrimeLanes, Ring, SmallField};
use eliminant_elimination::krylov::{MOST_SOLUTIONS, Quotient, Reading, Series};
use eliminant_euclid::univariate::derivative;
use eliminant_groebner::modular::Lesson;
use eliminant_groebner::{Options, Staircase};
use eliminant_poly::{Builder, Layout, Polynomial};
use eliminant_solve::separate::Separator;

use super::Wanted;
use crate::algebra::{Outcome, Poly, moved};
use crate::space::Space;

/// Evaluates polynomials together. Each monomial costs one product.
pub struct Evaluator<C> {
    /// Each monomial after 1, as an earlier one times a variable.
    steps: Vec<(usize, usize)>,
    rows: Vec<Vec<(usize, C)>>,
}

impl<C: Clone> Evaluator<C> {
    pub fn new(polynomials: &[Polynomial<C>]) -> Self {
        let (mut steps, mut known) = (Vec::new(), HashMap::new());
        let mut index_of = |exponents: Vec<u32>| {
            let mut index = 0;
            for (variable, exponent) in exponents.into_iter().enumerate() {
                for _ in 0..exponent {
                    index = *known.entry((index, variable)).or_insert_with(|| {
                        steps.push((index, variable));
                        steps.len()
                    });
                }
            }
            index
        };
        let mut row = |own: &Polynomial<C>| {
            let term = |(monomial, value): (_, &C)| {
                (index_of(own.layout().exponents(monomial)), value.clone())
            };
            own.terms().map(term).collect()
        };
        let rows = polynomials.iter().map(&mut row).collect();
        Self { steps, rows }
    }

    pub fn map<D>(&self, image: impl Fn(&C) -> D) -> Evaluator<D> {
        let row = |row: &Vec<_>| row.iter().map(|(index, value)| (*index, image(value))).collect();
        Evaluator { steps: self.steps.clone(), rows: self.rows.iter().map(row).collect() }
    }

    pub fn at<R: Ring<Element = C>>(&self, ring: &R, point: &[C]) -> Vec<C> {
        let mut monomials = Vec::with_capacity(self.steps.len() + 1);
        monomials.push(ring.one());
        for &(earlier, variable) in &self.steps {
            monomials.push(ring.multiply(&monomials[earlier], &point[variable]));
        }
        let value = |row: &Vec<(usize, C)>| {
            let mut sum = R::Sum::default();
            row.iter().for_each(|(at, value)| ring.accumulate(&mut sum, value, &monomials[*at]));
            ring.take(&mut sum)
        };
        self.rows.iter().map(value).collect()
    }
}

/// The inputs as polynomials in the unknowns, and their coefficients.
pub struct Template {
    shapes: Vec<Polynomial<Integer>>,
    pub coefficients: Evaluator<Integer>,
    pub parameters: usize,
}

impl Template {
    pub fn new(inputs: &[Poly], space: &Space) -> Outcome<Self> {
        let parameters = space.variables - space.unknowns;
        let (mut shapes, mut coefficients) = (Vec::new(), Vec::new());
        for input in inputs {
            let mut shape = Builder::new(&Layout::new(space.unknowns, &space.order));
            for (exponents, coefficient) in space.terms(input)? {
                shape.push(&exponents, Integer::from(1))?;
                coefficients.push(moved(&coefficient, parameters, &|at| at - space.unknowns)?);
            }
            shapes.push(shape.finish(&Integers));
        }
        Ok(Self { shapes, coefficients: Evaluator::new(&coefficients), parameters })
    }

    fn filled<C>(&self, values: Vec<C>) -> Vec<Polynomial<C>> {
        let mut values = values.into_iter();
        let fill =
            |shape: &Poly| shape.with_coefficients(values.by_ref().take(shape.len()).collect());
        self.shapes.iter().map(fill).collect()
    }

    /// The inputs at one point.
    pub fn at(&self, field: &SmallField, point: &[u64]) -> Vec<Polynomial<i32>> {
        let point: Vec<_> = point.iter().map(|&value| field.pack(|_| value)).collect();
        self.filled(self.coefficients.map(|value| field.integer(value)).at(field, &point))
    }
}

/// A result at one point: monic polynomials, as the exponents and the coefficient of each term.
pub type Sample = Vec<Terms>;
pub type Terms = Vec<(Vec<u32>, u64)>;

/// A computation at one point, recorded for all others.
pub struct Probe {
    lesson: Lesson,
    /// For a representation, the standard monomials and the number of distinct solutions.
    quotient: Option<(Staircase, Reading)>,
    /// The result at that point.
    pub sample: Sample,
}

impl Probe {
    /// `None` if a representation is wanted, and the last unknown does not separate the solutions.
    pub fn learn(
        template: &Template,
        (space, wanted): (&Space, Wanted),
        (field, point): (&SmallField, &[u64]),
        context: &Context,
    ) -> Outcome<Option<Self>> {
        let (variables, order) = (space.unknowns, space.order.clone());
        let eliminated = if let Wanted::Basis { eliminated } = wanted { eliminated } else { 0 };
        let options = Options { variables, order, eliminated, ..Options::default() };
        let (basis, lesson) = Lesson::learn(field, &template.at(field, point), &options, context)?;
        if wanted != Wanted::Representation {
            let terms = |element: &Polynomial<i32>| {
                let term = |(monomial, value)| {
                    (element.layout().exponents(monomial), field.unpack(value, 0))
                };
                element.terms().map(term).collect()
            };
            let sample = basis.elements.iter().map(terms).collect();
            return Ok(Some(Self { lesson, quotient: None, sample }));
        }
        let size = basis.size(context)?;
        let degree = usize::try_from(&size.degree).ok().filter(|&degree| degree <= MOST_SOLUTIONS);
        let (Some(0), Some(degree)) = (size.dimension, degree) else { return Ok(None) };
        let (basis, staircase) = (&basis.elements, Staircase::new(&basis.elements, degree)?);
        let quotient = Quotient { field, basis, staircase: &staircase, form: &[], context };
        let Some(series) = Separator(quotient).separate(variables - 1, false)? else {
            return Ok(None);
        };
        let degree = series.degree();
        let Some(rows) = rows_of(series, context)? else { return Ok(None) };
        // The row of an unknown stands for that unknown plus its numerator.
        let terms = |(row, values): (usize, Vec<u64>)| {
            let term = |(index, value): (usize, u64)| {
                let mut exponents = vec![0; variables];
                match (row, index) {
                    (1.., 0) => exponents[row - 1] = 1,
                    _ => exponents[variables - 1] = (degree - index) as u32,
                }
                (exponents, value)
            };
            values.into_iter().enumerate().map(term).collect()
        };
        let sample = rows.into_iter().enumerate().map(terms).collect();
        let reading = Reading { degree, coordinates: variables - 1, exact: false };
        Ok(Some(Self { lesson, quotient: Some((staircase, reading)), sample }))
    }

    /// About the nanoseconds that a batch of points takes.
    pub fn work(&self) -> u64 {
        let reading = self.quotient.as_ref().map_or(0, |own| 20_000 * own.1.degree as u64);
        20_000 + self.lesson.work() + reading
    }

    /// The coefficients of the result, given those of the inputs. `None` if a point is special.
    pub fn replay(
        &self,
        template: &Template,
        (lanes, coefficients): (&PrimeLanes, Vec<Pack>),
        context: &Context,
    ) -> Outcome<Option<Vec<Vec<Pack>>>> {
        let Some(basis) = self.lesson.replay(lanes, &template.filled(coefficients), context)?
        else {
            return Ok(None);
        };
        let rows: Vec<Vec<Pack>> = match &self.quotient {
            None => basis.elements.into_iter().map(|element| element.into_parts().1).collect(),
            Some((staircase, reading)) => {
                let basis = &basis.elements;
                let quotient = Quotient { field: lanes, basis, staircase, form: &[], context };
                let all = Separator(quotient).representations(*reading)?.into_iter();
                let all = all.map(|series| series.map_or(Ok(None), |own| rows_of(own, context)));
                let all = all.collect::<Outcome<Vec<_>>>()?;
                lanes.interleaved(&all, self.sample.iter().map(Vec::len))
            }
        };
        let is_same = rows.iter().map(Vec::len).eq(self.sample.iter().map(Vec::len));
        Ok((is_same && lanes.sound_lanes().count() == PrimeLanes::WIDTH).then_some(rows))
    }
}

/// The minimal polynomial and then the numerators over its derivative, each after a one, descending.
fn rows_of(
    series: Series<eliminant_arith::WordField>,
    context: &Context,
) -> Outcome<Option<Vec<Vec<u64>>>> {
    let (slope, degree) = (derivative(&series.field, &series.minimal), series.degree());
    let series = if series.unit == slope { Some(series) } else { series.over(slope, context)? };
    let row = |mut values: Vec<u64>| {
        values.resize(degree, 0);
        values.push(1);
        values.reverse();
        values
    };
    Ok(series.map(|own| [own.minimal].into_iter().chain(own.coordinates).map(row).collect()))
}
