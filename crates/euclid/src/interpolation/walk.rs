//! Values of a sparse polynomial along a geometric progression of points. Each term is then a
//! geometric progression too, and costs one product for each point.

use eliminant_arith::{Context, FiniteField, Share, Stop};
use eliminant_poly::Polynomial;

use crate::univariate::{Dense, powers};

/// The value of each monomial at a point.
pub fn monomial_values<F: FiniteField, C: Clone + Default>(
    field: &F,
    polynomial: &Polynomial<C>,
    point: &[F::Element],
) -> Dense<F> {
    let (mut values, mut factors) = (vec![field.one(); polynomial.len()], Vec::new());
    for (variable, (base, degree)) in point.iter().zip(polynomial.degrees()).enumerate() {
        if degree == 0 || *base == field.one() {
            continue;
        }
        let table = powers(field, base, (degree as usize + 1).min(8 * polynomial.len()));
        let power = |exponent: u32| {
            table
                .get(exponent as usize)
                .cloned()
                .unwrap_or_else(|| field.power(base, exponent.into()))
        };
        factors.clear();
        factors.extend(polynomial.exponents_of(variable).map(power));
        field.cross(&mut values, &factors, None);
    }
    values
}

/// The terms that are summed into one output.
struct Bucket<C> {
    output: usize,
    values: Vec<C>,
    ratios: Vec<C>,
}

/// Sums of terms at the points start · ratioᵏ.
pub struct Walk<'a, F: FiniteField> {
    field: &'a F,
    outputs: usize,
    buckets: Vec<Bucket<F::Element>>,
}

impl<'a, F: FiniteField> Walk<'a, F> {
    /// Sums each term into the output with its index in `places`, which is below `outputs`.
    pub fn new(
        field: &'a F,
        polynomial: &Polynomial<F::Element>,
        [start, ratio]: [&[F::Element]; 2],
        places: impl Iterator<Item = usize>,
        outputs: usize,
    ) -> Self {
        let ratios = monomial_values(field, polynomial, ratio);
        let mut values =
            if start == ratio { ratios.clone() } else { monomial_values(field, polynomial, start) };
        field.cross(&mut values, polynomial.coefficients(), None);
        let (mut bucket_of, mut buckets) = (vec![u32::MAX; outputs], Vec::new());
        for ((output, value), ratio) in places.zip(values).zip(ratios) {
            if bucket_of[output] == u32::MAX {
                bucket_of[output] = buckets.len() as u32;
                buckets.push(Bucket { output, values: Vec::new(), ratios: Vec::new() });
            }
            let bucket = &mut buckets[bucket_of[output] as usize];
            bucket.values.push(value);
            bucket.ratios.push(ratio);
        }
        Self { field, outputs, buckets }
    }

    /// The outputs at each of the next `count` points.
    pub fn advance(&mut self, count: usize, context: &Context) -> Result<Vec<Dense<F>>, Stop> {
        let field = self.field;
        let sums = self.buckets.iter_mut().share(1, |Bucket { output, values, ratios }| {
            context.check()?;
            let mut sums = vec![F::Element::default(); count];
            field.power_sums(values, ratios, &mut sums);
            Ok((*output, sums))
        });
        let mut points = vec![vec![F::Element::default(); self.outputs]; count];
        for (output, sums) in sums.collect::<Result<Vec<_>, Stop>>()? {
            points.iter_mut().zip(sums).for_each(|(point, sum)| point[output] = sum);
        }
        Ok(points)
    }
}
