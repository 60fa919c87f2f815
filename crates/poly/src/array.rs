//! Products and exact quotients summed in an array, for polynomials too dense for a heap and too
//! sparse for transforms. The array has a place for every monomial in the last few variables, and
//! serves each monomial in the others in turn.

use eliminant_arith::{Context, Ring, Stop};

use crate::kronecker::Substitution;
use crate::{Builder, Of, Polynomial};

/// The array fits in the second-level cache.
const MOST_PLACES: usize = 1 << 15;

/// The terms that share their first variables, with their places.
type Chunk<C> = Vec<(u32, C)>;

fn chunks<C: Clone>(
    dense: &Substitution,
    polynomial: &Polynomial<C>,
    places: usize,
) -> Vec<Chunk<C>> {
    let mut chunks = Vec::new();
    for (monomial, value) in polynomial.terms() {
        let index = dense.index(polynomial.layout(), monomial);
        chunks.resize_with(chunks.len().max(index / places + 1), Vec::new);
        chunks[index / places].push(((index % places) as u32, value.clone()));
    }
    chunks.iter_mut().for_each(|chunk: &mut Chunk<C>| chunk.sort_unstable_by_key(|term| term.0));
    chunks
}

#[inline]
fn add_multiple<R: Ring>(
    ring: &R,
    sums: &mut [R::Sum],
    factor: &R::Element,
    terms: &[(u32, R::Element)],
) {
    terms
        .iter()
        .for_each(|(place, value)| ring.accumulate(&mut sums[*place as usize], factor, value));
}

/// Adds the products of chunks whose indices sum to `index`. False if there are none.
fn add_products<R: Ring>(
    ring: &R,
    sums: &mut [R::Sum],
    [left, right]: [&[Chunk<R::Element>]; 2],
    index: usize,
    context: &Context,
) -> Result<bool, Stop> {
    let first = (index + 1).saturating_sub(right.len());
    let pairs = left.iter().skip(first).zip(right.iter().take(index + 1 - first).rev());
    let mut any = false;
    for (left, right) in pairs.filter(|(left, right)| !left.is_empty() && !right.is_empty()) {
        context.check()?;
        left.iter().for_each(|(place, factor)| {
            add_multiple(ring, &mut sums[*place as usize..], factor, right)
        });
        any = true;
    }
    Ok(any)
}

/// The product, which `dense` holds.
pub fn multiply<R: Ring>(
    ring: &R,
    dense: &Substitution,
    left: &Of<R>,
    right: &Of<R>,
    context: &Context,
) -> Result<Of<R>, Stop> {
    let (places, mut terms) = (dense.last_digits(MOST_PLACES), Builder::new(left.layout()));
    let (mut sums, mut exponents) =
        (vec![R::Sum::default(); places], vec![0; left.layout().variables()]);
    let (left, right) = (chunks(dense, left, places), chunks(dense, right, places));
    for index in (0..left.len() + right.len() - 1).rev() {
        if !add_products(ring, &mut sums, [&left, &right], index, context)? {
            continue;
        }
        for (place, sum) in sums.iter_mut().enumerate().rev() {
            let value = ring.take(sum);
            if !ring.is_zero(&value) {
                dense.exponents(index * places + place, &mut exponents);
                terms.push(&exponents, value)?;
            }
        }
    }
    Ok(terms.finish(ring))
}

/// The quotient, if it is exact and within the degrees `room`. `dense` holds the dividend, and
/// `divider` prepares the division by a coefficient.
pub fn divide<R: Ring, D: Fn(R::Element) -> Option<R::Element>>(
    ring: &R,
    (dense, room): (&Substitution, &[u32]),
    (dividend, divisor): (&Of<R>, &Of<R>),
    divider: impl FnOnce(R::Element) -> D,
    context: &Context,
) -> Result<Option<Of<R>>, Stop> {
    let (places, mut terms) = (dense.last_digits(MOST_PLACES), Builder::new(dividend.layout()));
    let (mut sums, mut exponents) = (vec![R::Sum::default(); places], vec![0; room.len()]);
    let (dividend, mut divisor) = (chunks(dense, dividend, places), chunks(dense, divisor, places));
    let mut top = divisor.pop().expect("the divisor is not zero");
    let (lead_place, lead) = top.pop().expect("the last chunk has a term");
    let (by_leading, minus_one) = (divider(lead), ring.negate(&ring.one()));
    let mut quotient = vec![Vec::new(); dividend.len().saturating_sub(divisor.len())];
    for (index, chunk) in dividend.iter().enumerate().rev() {
        if !add_products(ring, &mut sums, [&quotient, &divisor], index, context)?
            && chunk.is_empty()
        {
            continue;
        }
        add_multiple(ring, &mut sums, &minus_one, chunk);
        for place in (0..places).rev() {
            let excess = ring.take(&mut sums[place]);
            if ring.is_zero(&excess) {
                continue;
            }
            let Some((index, place)) =
                index.checked_sub(divisor.len()).zip(place.checked_sub(lead_place as usize))
            else {
                return Ok(None);
            };
            dense.exponents(index * places + place, &mut exponents);
            let fits = exponents.iter().zip(room).all(|(exponent, most)| exponent <= most);
            let Some(value) = by_leading(ring.negate(&excess)).filter(|_| fits) else {
                return Ok(None);
            };
            add_multiple(ring, &mut sums[place..], &value, &top);
            quotient[index].push((place as u32, value.clone()));
            terms.push(&exponents, value)?;
        }
    }
    Ok(Some(terms.finish(ring)))
}
