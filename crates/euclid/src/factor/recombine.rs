//! Finds which lifted factors in two variables belong together.

use eliminant_arith::{Context, FiniteField, Random, Stop};

use super::bivariate::{Rows, column, lift, times_series};
use crate::univariate::{
    Dense, derivative, divide, gcd, monic, powers, product, quotient, series_product,
    series_quotient, trimmed,
};

/// An irreducible factor in two variables.
pub struct Outline<F: FiniteField> {
    /// The factors of the first row that it is made of.
    pub members: Vec<usize>,
    /// Its leading coefficient in x.
    pub leading: Dense<F>,
    /// Its degree in y.
    pub degree: usize,
}

/// The irreducible factors of `rows`, whose first row has the coprime monic `factors`. `None` if
/// the polynomial has a factor in y alone, or the field is too small.
///
/// After Lecerf, "New recombination algorithms for bivariate polynomial factorization based on
/// Hensel lifting": for a true factor g, f·g′/g is a polynomial, and that is linear in the members.
pub fn outlines<F: FiniteField>(
    field: &F,
    rows: &Rows<F>,
    factors: &[Dense<F>],
    random: &mut Random,
    context: &Context,
) -> Result<Option<Vec<Outline<F>>>, Stop> {
    if content(field, rows, context)?.len() > 1 {
        return Ok(None);
    }
    let count = factors.len();
    let mut groups = match super::traces::equations(field, rows, factors, context)? {
        Some(equations) => equal_columns(&kernel(field, equations, count), count),
        None => (0..count).map(|index| vec![index]).collect(),
    };
    let mut extra = 1 + groups.len() / 4;
    // A tiny field may lack the values of x that tell the factors apart, however far they are lifted.
    let most = rows.len() * if field.order() < 64u32 { 2 } else { 4 * rows[0].len() } + extra;
    while groups.len() > 1 && extra <= most {
        let starts = groups.iter().map(|group| {
            product(field, &group.iter().map(|&index| &factors[index][..]).collect::<Vec<_>>())
        });
        let mut padded = rows.clone();
        padded.resize(rows.len() + extra, vec![F::Element::default(); rows[0].len()]);
        let Some(lifted) = lift(field, padded, &starts.collect::<Vec<_>>(), context)? else {
            break;
        };
        if let Some(shapes) = true_shapes(field, rows, &lifted, context)? {
            let outlines = groups
                .into_iter()
                .zip(shapes)
                .map(|(members, (leading, degree))| Outline { members, leading, degree });
            return Ok(Some(outlines.collect()));
        }
        let classes = equal_columns(
            &kernel(field, equations(field, rows, &lifted, random), groups.len()),
            groups.len(),
        );
        if classes.len() == groups.len() {
            extra = (4 * extra).max(rows.len() / 4);
            if rows.len() + extra >= 1 << 16 {
                break;
            }
        }
        groups = classes
            .iter()
            .map(|class| class.iter().flat_map(|&group| groups[group].clone()).collect())
            .collect();
    }
    let (leading, degree) = (trimmed(column(rows, rows[0].len() - 1)), rows.len() - 1);
    Ok(<[_; 1]>::try_from(groups).ok().map(|[members]| vec![Outline { members, leading, degree }]))
}

/// The greatest factor in y alone.
fn content<F: FiniteField>(field: &F, rows: &Rows<F>, context: &Context) -> Result<Dense<F>, Stop> {
    let mut divisor = Vec::new();
    for index in (0..rows[0].len()).rev() {
        let next = trimmed(column(rows, index));
        divisor = gcd(
            field,
            &divisor,
            &if divisor.is_empty() { next } else { divide(field, &next, &divisor).1 },
            context,
        )?;
        if divisor.len() == 1 {
            break;
        }
    }
    Ok(divisor)
}

type Shapes<F> = Option<Vec<(Dense<F>, usize)>>;

/// The leading coefficients and degrees of the lifted factors, if all are true ones. They are if
/// those coefficients multiply to the right one and the degrees add up: their product then agrees
/// with the polynomial in more rows than either has.
fn true_shapes<F: FiniteField>(
    field: &F,
    rows: &Rows<F>,
    lifted: &[Rows<F>],
    context: &Context,
) -> Result<Shapes<F>, Stop> {
    let (leading, mut shapes) = (trimmed(column(rows, rows[0].len() - 1)), Vec::new());
    for factor in lifted {
        let mut multiple = times_series(field, factor, &leading, factor.len());
        while multiple.pop_if(|row| row.iter().all(|value| field.is_zero(value))).is_some() {}
        if multiple.len() > rows.len() {
            return Ok(None);
        }
        let content = content(field, &multiple, context)?;
        shapes.push((quotient(field, &leading, &content), multiple.len() - content.len()));
    }
    let all = product(field, &shapes.iter().map(|shape| &shape.0[..]).collect::<Vec<_>>());
    let add_up = shapes.iter().map(|shape| shape.1).sum::<usize>() + 1 == rows.len();
    Ok((add_up && monic(field, all) == monic(field, leading)).then_some(shapes))
}

/// The coefficients of f·g′/g past the degree of f, at random values of x: one entry for each g.
fn equations<F: FiniteField>(
    field: &F,
    rows: &Rows<F>,
    lifted: &[Rows<F>],
    random: &mut Random,
) -> Rows<F> {
    let (length, mut equations) = (lifted[0].len(), Vec::new());
    for _ in 0..(lifted.len() + 2).min(12) {
        let steps = powers(field, &field.sample(random), rows[0].len());
        let at_point =
            |rows: &Rows<F>| rows.iter().map(|row| field.dot(row, &steps)).collect::<Dense<F>>();
        let whole = at_point(rows);
        if field.is_zero(&whole[0]) {
            continue;
        }
        let series = lifted.iter().map(|factor| {
            let slopes = at_point(&factor.iter().map(|row| derivative(field, row)).collect());
            series_quotient(
                field,
                &series_product(field, &whole, &slopes, length),
                &at_point(factor),
                length,
            )
        });
        let series: Rows<F> = series.collect();
        equations.extend((rows.len()..length).map(|index| column(&series, index)));
    }
    equations
}

/// A basis of the solutions, which is cut down by one equation after another.
fn kernel<F: FiniteField>(field: &F, equations: Rows<F>, unknowns: usize) -> Rows<F> {
    let unit = |index: usize| {
        (0..unknowns)
            .map(|other| if other == index { field.one() } else { F::Element::default() })
            .collect()
    };
    let mut basis: Rows<F> = (0..unknowns).map(unit).collect();
    for equation in equations {
        if let Some(index) =
            basis.iter().position(|vector| !field.is_zero(&field.dot(vector, &equation)))
        {
            let pivot = basis.swap_remove(index);
            let scale = field.negate(&field.inverse(&field.dot(&pivot, &equation)));
            for vector in &mut basis {
                let factor = field.multiply(&field.dot(vector, &equation), &scale);
                field.add_combination(vector, &[&pivot], &[factor]);
            }
        }
    }
    basis
}

/// The classes of the first `count` columns that are equal in every vector. Whatever the vectors
/// span takes each class whole or not at all.
pub fn equal_columns<C: Eq + std::hash::Hash>(vectors: &[Vec<C>], count: usize) -> Vec<Vec<usize>> {
    let (mut classes, mut class_of) = (Vec::<Vec<usize>>::new(), rustc_hash::FxHashMap::default());
    for index in 0..count {
        let class = *class_of
            .entry(vectors.iter().map(|vector| &vector[index]).collect::<Vec<_>>())
            .or_insert(classes.len());
        classes.resize_with(classes.len().max(class + 1), Vec::new);
        classes[class].push(index);
    }
    classes
}
