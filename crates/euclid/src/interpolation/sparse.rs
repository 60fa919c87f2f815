//! Sparse interpolation, after Ben-Or and Tiwari, "A deterministic algorithm for sparse
//! multivariate polynomial interpolation".
//!
//! Along a geometric progression, a polynomial with T terms obeys a recurrence of order T, whose
//! roots are the values of its monomials. Starting the progression elsewhere multiplies each
//! coefficient by a power that spells out some of its exponents. That needs only a small discrete
//! logarithm, so it works in any field that is large enough.

use std::ops::Range;
use std::sync::Arc;

use eliminant_arith::{Context, FiniteField, Random, Share, Stop};
use eliminant_poly::{Builder, Layout, Polynomial};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::{monomial_values, random_point, random_unit};
use crate::univariate::{Dense, PointTree, Recurrence, inverses, powers, split_roots};

/// Exponents that are read off one logarithm span at most this many values.
const LOGARITHM_RANGE: u64 = 1 << 26;
/// Points asked for at a time, which bounds the memory of a black box.
const MOST_POINTS: usize = 256;

/// The outputs at each of some points; `None` if one of the points is bad.
pub type Values<F> = Result<Option<Vec<Dense<F>>>, Stop>;

/// The index of a target, and its outputs.
pub type Found<C> = (usize, Vec<Polynomial<C>>);

/// Polynomials that are known by their values.
pub trait BlackBox<F: FiniteField> {
    /// A function that gives the outputs at the next so many points of start · ratioᵏ.
    fn walk(&self, start: &[F::Element], ratio: &[F::Element]) -> impl FnMut(usize) -> Values<F>;
}

/// Appends the next `count` values of the outputs in `range` to their sequences.
fn extend<F: FiniteField>(
    next: &mut impl FnMut(usize) -> Values<F>,
    count: usize,
    range: &Range<usize>,
    sequences: &mut [Dense<F>],
) -> Result<bool, Stop> {
    for done in (0..count).step_by(MOST_POINTS) {
        let Some(points) = next(MOST_POINTS.min(count - done))? else { return Ok(false) };
        for point in points {
            sequences
                .iter_mut()
                .zip(&point[range.clone()])
                .for_each(|(sequence, value)| sequence.push(value.clone()));
        }
    }
    Ok(true)
}

/// The sequences of the outputs in `range`, one term longer than the longest list of `roots`.
fn sequences<F: FiniteField>(
    mut next: impl FnMut(usize) -> Values<F>,
    range: &Range<usize>,
    roots: &[Dense<F>],
) -> Values<F> {
    let mut sequences = vec![Vec::new(); range.len()];
    let count = roots.iter().map(Vec::len).max().unwrap_or(0) + 1;
    Ok(extend::<F>(&mut next, count, range, &mut sequences)?.then_some(sequences))
}

fn solve_all<F: FiniteField>(
    trees: &[PointTree<F>],
    sequences: &[Dense<F>],
) -> Option<Vec<Dense<F>>> {
    trees.iter().zip(sequences).share(1, |(tree, sums)| tree.solve_sums(sums)).collect()
}

/// The coefficients of the outputs in `range`, whose monomials are known, one after the other.
pub fn interpolate_known<F: FiniteField>(
    field: &F,
    source: &impl BlackBox<F>,
    range: &Range<usize>,
    supports: &[Polynomial<F::Element>],
    ratio: &[F::Element],
) -> Result<Option<Dense<F>>, Stop> {
    let roots: Vec<_> =
        supports.iter().map(|support| monomial_values(field, support, ratio)).collect();
    let Some(sequences) = sequences::<F>(source.walk(ratio, ratio), range, &roots)? else {
        return Ok(None);
    };
    let trees: Vec<_> = roots.iter().share(1, |roots| PointTree::new(field, roots)).collect();
    Ok(solve_all(&trees, &sequences).and_then(|weights| {
        let mut weights = weights.concat();
        field.cross(&mut weights, &inverses(field, &roots.concat())?, None);
        Some(weights)
    }))
}

/// Interpolates whichever of the `targets`, each a range of outputs, has the fewest terms, and
/// says which. `degrees` bounds the degree in each variable. `None` means bad luck.
pub fn interpolate<F: FiniteField>(
    field: &F,
    source: &impl BlackBox<F>,
    targets: &[Range<usize>],
    (layout, degrees): (&Arc<Layout>, &[u32]),
    random: &mut Random,
    context: &Context,
) -> Result<Option<Found<F::Element>>, Stop> {
    let fixed: Vec<usize> = (0..degrees.len()).filter(|&variable| degrees[variable] == 0).collect();
    let ratio = random_point(field, degrees.len(), &fixed, random);
    let Some((target, first, recurrences)) =
        first_to_settle(field, source.walk(&ratio, &ratio), targets)?
    else {
        return Ok(None);
    };
    let seed = random.u64(..);
    let roots = recurrences.iter().share(1, |recurrence| {
        split_roots(field, recurrence, &mut Random::with_seed(seed), context)
    });
    let Some(roots) = roots.collect::<Result<Option<Vec<_>>, Stop>>()? else { return Ok(None) };
    let trees: Vec<_> = roots.iter().share(1, |roots| PointTree::new(field, roots)).collect();
    let Some(mut weights) = solve_all(&trees, &first).map(|weights| weights.concat()) else {
        return Ok(None);
    };
    let Some((reciprocals, root_inverses)) =
        inverses(field, &weights).zip(inverses(field, &roots.concat()))
    else {
        return Ok(None);
    };
    let mut exponents = vec![vec![0; degrees.len()]; weights.len()];
    for group in groups(
        degrees,
        u64::try_from(&(field.order() >> 4u32))
            .map_or(LOGARITHM_RANGE, |most| most.min(LOGARITHM_RANGE)),
    ) {
        let reach = group.iter().map(|&variable| u64::from(degrees[variable]) + 1).product();
        let (base, mut start, mut span) =
            (base_for(field, reach, random, context)?, ratio.clone(), 1);
        for &variable in &group {
            start[variable] = field.multiply(&start[variable], &field.power(&base, span));
            span *= u64::from(degrees[variable]) + 1;
        }
        let shifted = sequences::<F>(source.walk(&start, &ratio), &targets[target], &roots)?;
        let Some(mut marks) =
            shifted.and_then(|sums| solve_all(&trees, &sums)).map(|marks| marks.concat())
        else {
            return Ok(None);
        };
        field.cross(&mut marks, &reciprocals, None);
        let Some(logarithms) = logarithms(field, &base, span, marks, context)? else {
            return Ok(None);
        };
        for (exponents, mut rest) in exponents.iter_mut().zip(logarithms) {
            for &variable in &group {
                let radix = u64::from(degrees[variable]) + 1;
                (exponents[variable], rest) = ((rest % radix) as u32, rest / radix);
            }
        }
    }
    field.cross(&mut weights, &root_inverses, None);
    let mut terms = exponents.iter().zip(weights);
    let outputs = roots.iter().map(|roots| {
        let mut sum = Builder::new(layout);
        terms
            .by_ref()
            .take(roots.len())
            .try_for_each(|(exponents, value)| sum.push(exponents, value))?;
        Ok(sum.finish(field))
    });
    Ok(Some((target, outputs.collect::<Result<_, Stop>>()?)))
}

/// A target, its sequences, and their characteristic polynomials.
type Settled<F> = (usize, Vec<Dense<F>>, Vec<Dense<F>>);

fn first_to_settle<F: FiniteField>(
    field: &F,
    mut next: impl FnMut(usize) -> Values<F>,
    targets: &[Range<usize>],
) -> Result<Option<Settled<F>>, Stop> {
    let all = 0..targets.iter().map(|target| target.end).max().unwrap_or(0);
    let (mut sequences, mut recurrences) =
        (vec![Vec::new(); all.end], vec![Recurrence::new(field); all.end]);
    while extend::<F>(
        &mut next,
        (sequences[0].len() / 8).clamp(4, MOST_POINTS),
        &all,
        &mut sequences,
    )? {
        for (index, target) in targets.iter().enumerate() {
            // An output is looked at only once those before it have settled.
            let is_settled = target.clone().all(|output| {
                recurrences[output].extend(field, &sequences[output..=output]);
                recurrences[output].settled().is_some()
            });
            if is_settled {
                let settled = recurrences[target.clone()]
                    .iter()
                    .flat_map(Recurrence::settled)
                    .map(<[_]>::to_vec);
                return Ok(Some((index, sequences[target.clone()].to_vec(), settled.collect())));
            }
        }
    }
    Ok(None)
}

/// The variables that occur, in groups whose exponents together span at most `range` values.
fn groups(degrees: &[u32], range: u64) -> Vec<Vec<usize>> {
    let mut groups: Vec<(u64, Vec<usize>)> = Vec::new();
    for (variable, &degree) in degrees.iter().enumerate().filter(|(_, degree)| **degree > 0) {
        let radix = u64::from(degree) + 1;
        match groups.iter_mut().find(|group| group.0 * radix <= range) {
            Some((span, members)) => {
                *span *= radix;
                members.push(variable);
            }
            None => groups.push((radix, vec![variable])),
        }
    }
    groups.into_iter().map(|group| group.1).collect()
}

/// A random unit whose powers below `span` differ, unless several have failed. Where the span is near
/// the size of the field, many units repeat earlier, and would spell out wrong exponents.
fn base_for<F: FiniteField>(
    field: &F,
    span: u64,
    random: &mut Random,
    context: &Context,
) -> Result<F::Element, Stop> {
    let mut base = random_unit(field, random);
    for _ in (0..8).filter(|_| field.order() < span << 12) {
        if logarithms(field, &base, span, vec![field.inverse(&base)], context)?.is_none() {
            break;
        }
        base = random_unit(field, random);
    }
    Ok(base)
}

/// The logarithms below `span`, by Shanks's baby steps and giant steps.
fn logarithms<F: FiniteField>(
    field: &F,
    base: &F::Element,
    span: u64,
    values: Dense<F>,
    context: &Context,
) -> Result<Option<Vec<u64>>, Stop> {
    let stride = (span * values.len() as u64 / 8).isqrt().min(span).clamp(1, 1 << 20);
    let babies: FxHashMap<F::Element, u64> =
        powers(field, base, stride as usize).into_iter().zip(0..).collect();
    let giant = field.inverse(&field.power(base, stride));
    let logarithm = |mut value: F::Element| {
        context.check()?;
        Ok((0..span).step_by(stride as usize).find_map(|reached| {
            let found = babies.get(&value).map(|rest| reached + rest);
            value = field.multiply(&value, &giant);
            found
        }))
    };
    if (babies.len() as u64) < stride {
        return Ok(None);
    }
    values.into_par_iter().map(logarithm).collect()
}
