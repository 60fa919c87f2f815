//! Many points at once: evaluation, interpolation and transposed Vandermonde systems, on a tree of
//! products. After Borodin and Moenck, "Fast modular transforms", and Kaltofen and Lakshman,
//! "Improved sparse multivariate polynomial interpolation algorithms".

use std::sync::OnceLock;

use eliminant_arith::{Field, FiniteField, Ring};

use super::{Dense, add_multiple, derivative, divide, resized, reversed, series_product, trimmed};

/// Up to this many points, Horner's rule on all of them at once beats a further level.
const LEAF_POINTS: usize = 128;

/// The first `count` powers of `base`.
pub fn powers<R: Ring>(ring: &R, base: &R::Element, count: usize) -> Dense<R> {
    std::iter::successors(Some(ring.one()), |power| Some(ring.multiply(power, base)))
        .take(count)
        .collect()
}

/// The inverses, by one inversion; `None` if a value is zero.
pub fn inverses<F: Field>(field: &F, values: &[F::Element]) -> Option<Dense<F>> {
    let mut total = field.one();
    let mut prefix = |value| {
        let next = field.multiply(&total, value);
        std::mem::replace(&mut total, next)
    };
    let mut result: Dense<F> = values.iter().map(&mut prefix).collect();
    let mut inverse = (!field.is_zero(&total)).then(|| field.inverse(&total))?;
    for (prefix, value) in result.iter_mut().zip(values).rev() {
        (*prefix, inverse) = (field.multiply(prefix, &inverse), field.multiply(&inverse, value));
    }
    Some(result)
}

/// Points, with the products of x − point over their halves.
pub struct PointTree<'a, F: FiniteField> {
    field: &'a F,
    points: &'a [F::Element],
    product: Dense<F>,
    halves: Option<Box<[Self; 2]>>,
    weights: OnceLock<Option<Dense<F>>>,
}

impl<'a, F: FiniteField> PointTree<'a, F> {
    /// The tree of `points`.
    pub fn new(field: &'a F, points: &'a [F::Element]) -> Self {
        if points.len() > LEAF_POINTS {
            let (left, right) = points.split_at(points.len() / 2);
            let halves = [Self::new(field, left), Self::new(field, right)];
            let product = field.convolve(&halves[0].product, &halves[1].product);
            return Self {
                field,
                points,
                product,
                halves: Some(Box::new(halves)),
                weights: OnceLock::new(),
            };
        }
        let mut product = vec![F::Element::default(); points.len()];
        product.push(field.one());
        let mut before = Vec::new();
        for (start, point) in (0..points.len()).rev().zip(points) {
            product[start + 1..].clone_into(&mut before);
            field.add_combination(
                &mut product[start..points.len()],
                &[&before],
                &[field.negate(point)],
            );
        }
        Self { field, points, product, halves: None, weights: OnceLock::new() }
    }

    /// The values of a polynomial.
    pub fn evaluate(&self, polynomial: &[F::Element]) -> Dense<F> {
        let (field, count) = (self.field, self.points.len());
        let remainder = divide(field, polynomial, &self.product).1;
        if let Some(halves) = &self.halves {
            return halves.iter().flat_map(|half| half.evaluate(&remainder)).collect();
        }
        let (mut values, mut power) =
            (vec![F::Element::default(); count], vec![field.one(); count]);
        for coefficient in remainder {
            field.add_combination(&mut values, &[&power], &[coefficient]);
            field.cross(&mut power, self.points, None);
        }
        values
    }

    /// Each value over the product of its point's differences from the others.
    fn weighted(&self, mut values: Dense<F>) -> Option<Dense<F>> {
        let slopes = || self.evaluate(&derivative(self.field, &self.product));
        let weights = self.weights.get_or_init(|| inverses(self.field, &slopes()));
        self.field.cross(&mut values, weights.as_ref()?, None);
        Some(values)
    }

    /// The polynomial of least degree with these values; `None` if two points are equal.
    pub fn interpolate(&self, values: &[F::Element]) -> Option<Dense<F>> {
        Some(self.numerator(self.weighted(values.to_vec())?))
    }

    /// The numerator of Σ weight / (x − point).
    fn numerator(&self, mut weights: Dense<F>) -> Dense<F> {
        let (field, count) = (self.field, self.points.len());
        if let Some([left, right]) = self.halves.as_deref() {
            let upper = field
                .convolve(&right.numerator(weights.split_off(left.points.len())), &left.product);
            return add_multiple(
                field,
                field.convolve(&left.numerator(weights), &right.product),
                field.one(),
                &upper,
            );
        }
        let mut sums = vec![F::Element::default(); count];
        field.power_sums(&mut weights, self.points, &mut sums);
        self.numerator_of_sums(&sums)
    }

    /// The same numerator, from the sums Σ weight · pointᵏ.
    fn numerator_of_sums(&self, sums: &[F::Element]) -> Dense<F> {
        trimmed(reversed(&series_product(
            self.field,
            sums,
            &reversed(&self.product),
            self.points.len(),
        )))
    }

    /// The weights with Σ weight · pointᵏ = `sums[k]`. `None` if two points are equal, or if there
    /// are more sums than points and they disagree.
    pub fn solve_sums(&self, sums: &[F::Element]) -> Option<Dense<F>> {
        let windows = sums.windows(self.product.len());
        let agree = windows
            .take(2)
            .all(|window| self.field.is_zero(&self.field.dot(window, &self.product)));
        let values = resized(self.evaluate(&self.numerator_of_sums(sums)), self.points.len());
        self.weighted(values).filter(|_| agree)
    }
}
