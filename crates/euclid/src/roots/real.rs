//! Isolates real roots by Descartes' rule of signs, with approximate coefficients whose precision
//! rises where it runs out. Where halving leaves all sign changes on one side, the roots form a
//! cluster, and Newton's step jumps to it. After Sagraloff and Mehlhorn, "Computing real roots of
//! real polynomials".

use eliminant_arith::big::traits::{One, Parity, SignificantBits};
use eliminant_arith::{Arrange, Context, Integer, Rational, Scaled, Share, Stop, both, confirm};

use super::bernstein::Bernstein;
use super::check::are_all_real_roots;
use super::interval::Interval;
use super::refine::sign_at;

/// A node whose coefficients are right to fewer bits gets more precision.
const LEAST_ACCURACY: u64 = 24;

/// Halving is so much cheaper than any other cut that Newton's step waits for this many halvings
/// that change nothing, and that a node this shallow is computed anew by halving.
const PATIENCE: usize = 12;
const SHALLOW: u64 = 128;

/// Signs at up to so many powers of two are tried first, from this degree for each sign change.
const MOST_POWERS: i64 = 24;
const POWERS_FROM: usize = 64;

/// The real roots of a square-free polynomial, in ascending order.
pub fn isolate(polynomial: &[Integer], context: &Context) -> Result<Vec<Interval>, Stop> {
    let has_zero = polynomial[0] == 0u32;
    let rest = &polynomial[usize::from(has_zero)..];
    let mirrored: Vec<Integer> = rest
        .iter()
        .enumerate()
        .map(|(degree, value)| if degree % 2 == 1 { -value } else { value.clone() })
        .collect();
    let (negative, positive) =
        both(|| positive_roots(&mirrored, context), || positive_roots(rest, context));
    let negative = negative?
        .into_iter()
        .rev()
        .map(|Interval { low, high }| Interval { low: -high, high: -low });
    let zero = has_zero.then(|| Interval { low: Rational::default(), high: Rational::default() });
    let intervals: Vec<Interval> = negative.chain(zero).chain(positive?).collect();
    confirm(are_all_real_roots(polynomial, &intervals, context)?, "the real roots")
        .map(|()| intervals)
}

/// The values of t = x / (1 + x) from `ends[0]` to `ends[1]`, over 2^`depth`.
#[derive(Clone)]
struct Node {
    ends: [Integer; 2],
    depth: u64,
    /// Which ends are roots.
    roots: [bool; 2],
    form: Bernstein,
    precision: u64,
    /// The sign changes of the parent, for how many generations they have been the same, and the
    /// bits that Newton's step will try to gain.
    inherited: usize,
    stalled: usize,
    leap: u64,
}

struct Search<'a> {
    polynomial: &'a [Integer],
    context: &'a Context,
}

/// The positive roots, if the sign changes between powers of two as often as it does in the coefficients.
/// For a long and sparse polynomial that spares the dense form.
fn between_powers(polynomial: &[Integer], changes: usize) -> Option<Vec<Interval>> {
    let terms = polynomial.iter().zip(0..).filter(|(value, _)| **value != 0u32);
    let terms: Vec<(i64, i64)> =
        terms.map(|(value, degree)| (value.significant_bits() as i64, degree)).collect();
    // Fujiwara's bound, on the roots and on their inverses.
    let [below, above] = [terms[0], terms[terms.len() - 1]].map(|(top, end)| {
        let others = terms.iter().filter(|term| term.1 != end);
        others
            .map(|(bits, degree)| 3 + (bits - top).div_euclid((degree - end).abs()))
            .max()
            .unwrap_or(0)
    });
    if polynomial.len() < POWERS_FROM * changes || below.abs() + above.abs() > MOST_POWERS {
        return None;
    }
    let points = (-below..=above).map(|power| Rational::ONE << power);
    let signs: Vec<_> = points.map(|point| (sign_at(polynomial, &point) as i8, point)).collect();
    let pairs = signs.windows(2).filter(|pair| pair[0].0 * pair[1].0 < 0);
    let intervals = pairs.map(|pair| Interval { low: pair[0].1.clone(), high: pair[1].1.clone() });
    Some(Vec::from_iter(intervals)).filter(|intervals| intervals.len() == changes)
}

fn positive_roots(polynomial: &[Integer], context: &Context) -> Result<Vec<Interval>, Stop> {
    let signs: Vec<bool> =
        polynomial.iter().filter(|value| **value != 0u32).map(|value| *value > 0).collect();
    let changes = signs.windows(2).filter(|pair| pair[0] != pair[1]).count();
    if changes == 0 {
        return Ok(Vec::new());
    } else if let Some(intervals) = between_powers(polynomial, changes) {
        return Ok(intervals);
    }
    let (search, precision) = (Search { polynomial, context }, polynomial.len() as u64 + 64);
    let form = Bernstein::of_positive_roots(polynomial, precision);
    let ends = [Integer::default(), Integer::ONE];
    let (mut level, mut found) = (
        vec![Node {
            ends,
            depth: 0,
            roots: [false; 2],
            form,
            precision,
            inherited: 0,
            stalled: 0,
            leap: 2,
        }],
        Vec::new(),
    );
    while !level.is_empty() {
        // A few nodes at a time, since each holds a whole polynomial.
        let wave = level.split_off(level.len().saturating_sub(4 * rayon::current_num_threads()));
        for (intervals, children) in wave
            .into_iter()
            .share(1, |node| search.visit(node))
            .collect::<Result<Vec<_>, Stop>>()?
        {
            found.extend(intervals);
            level.extend(children);
        }
    }
    found.arrange_by(|left, right| left.low.cmp(&right.low));
    Ok(found)
}

impl Node {
    /// The value of x at an end; `None` for infinity.
    fn x(&self, end: usize) -> Option<Rational> {
        let rest = (Integer::ONE << self.depth) - &self.ends[end];
        (rest != 0u32).then(|| Rational::from_integers(self.ends[end].clone(), rest))
    }

    fn variations(&self) -> (usize, usize) {
        self.form.variations(
            usize::from(self.roots[0])..self.form.coefficients.len() - usize::from(self.roots[1]),
        )
    }

    fn end_sign(&self, end: usize) -> Option<bool> {
        self.form.sign(end * (self.form.coefficients.len() - 1))
    }

    /// The parts left and right of `numerator` / 2^`bits` of its width.
    fn cut(self, numerator: &Integer, bits: u64, context: &Context) -> Result<[Self; 2], Stop> {
        let Self { ends: [low, high], depth, roots, form, precision, inherited, stalled, leap } =
            self;
        let (middle, [left, right]) =
            ((&low << bits) + (&high - &low) * numerator, form.cut(numerator, bits, context)?);
        let part = |ends, roots, form| Self {
            ends,
            depth: depth + bits,
            roots,
            form,
            precision,
            inherited,
            stalled,
            leap,
        };
        Ok([
            part([low << bits, middle.clone()], [roots[0], false], left),
            part([middle, high << bits], [false, roots[1]], right),
        ])
    }
}

impl Search<'_> {
    /// The roots that a node settles, and the nodes that it leaves.
    fn visit(&self, mut node: Node) -> Result<(Option<Interval>, Vec<Node>), Stop> {
        while node.form.accuracy() < LEAST_ACCURACY
            || (0..2).any(|end| !node.roots[end] && node.end_sign(end).is_none())
        {
            self.sharpen(&mut node, 0)?;
        }
        let (least, most) = node.variations();
        if most == 0 {
            return Ok((None, Vec::new()));
        }
        if let (1, 1, [false, false], Some(low), Some(high)) =
            (least, most, node.roots, node.x(0).filter(|low| *low > 0u32), node.x(1))
        {
            return Ok((Some(Interval { low, high }), Vec::new()));
        }
        let touches_limit = node.ends[0] == 0u32 || node.x(1).is_none();
        node.stalled = if least == node.inherited { node.stalled + 1 } else { 0 };
        if node.stalled > PATIENCE
            && least == most
            && (least > 1 || touches_limit)
            && node.roots == [false; 2]
        {
            if let Some(inner) = self.newton(&mut node, least)? {
                return Ok((None, vec![inner]));
            }
            node.leap = (node.leap / 2).max(2);
            if node.leap == 2 {
                node.stalled = 0;
            }
        }
        node.inherited = least;
        let [mut left, mut right] = node.cut(&Integer::ONE, 1, self.context)?;
        let root = left.x(1).filter(|middle| {
            left.end_sign(1).is_none() && sign_at(self.polynomial, middle).is_eq()
        });
        (left.roots[1], right.roots[0]) = (root.is_some(), root.is_some());
        Ok((root.map(|root| Interval { low: root.clone(), high: root }), vec![right, left]))
    }

    /// Computes a node's coefficients anew, with at least `more` further bits.
    fn sharpen(&self, node: &mut Node, more: u64) -> Result<(), Stop> {
        node.precision += more.max(node.precision / 2);
        let mut form = Bernstein::of_positive_roots(self.polynomial, node.precision);
        let [low, high] = &node.ends;
        if node.depth <= SHALLOW && high - low == 1u32 {
            for bit in (0..node.depth).rev() {
                let [left, right] = form.cut(&Integer::ONE, 1, self.context)?;
                form = if (low >> bit).odd() { right } else { left };
            }
            node.form = form;
            return Ok(());
        }
        if *high != Integer::ONE << node.depth {
            [form, _] = form.cut(high, node.depth, self.context)?;
        }
        if *low != 0u32 {
            // The ratio is rounded, by so little that no coefficient moves by a unit.
            let bits = node.precision + 2 + (form.coefficients.len() as u64).significant_bits() + 4;
            [_, form] = form.cut(&((low << bits) / high), bits, self.context)?;
            form.error += 1;
        }
        node.form = form;
        Ok(())
    }

    /// A far shorter node with all of this one's roots, if Newton's step for a root of that
    /// multiplicity finds one.
    fn newton(&self, node: &mut Node, multiplicity: usize) -> Result<Option<Node>, Stop> {
        let (bits, degree) = (node.leap + 1, node.form.coefficients.len() - 1);
        let step = |end: usize, next: usize| {
            let values = &node.form.coefficients;
            let slope = (&values[end] - &values[next]) * Integer::from(degree);
            (slope != 0u32).then(|| ((&values[end] * Integer::from(multiplicity)) << bits) / slope)
        };
        let whole = Integer::ONE << bits;
        let guesses = step(0, 1).zip(step(degree, degree - 1).map(|step| &whole - step));
        // Near a cluster the steps from both ends agree; the shorter one is the better.
        let agree = |(left, right): &(Integer, Integer)| {
            Scaled::from_integer(&(left - right), 0).log2() < 1.0 + bits as f64 / 2.0
        };
        let Some((left, right)) = guesses.filter(agree) else { return Ok(None) };
        let guess = if left < &whole - &right { left } else { right };
        let start = (guess - Integer::ONE).clamp(Integer::default(), &whole - Integer::from(4));
        if let Some(lacking @ 1..) =
            (multiplicity as u64 * bits + 2 * LEAST_ACCURACY).checked_sub(node.form.accuracy())
        {
            self.sharpen(node, lacking)?;
        }
        let is_empty = |part: &Node| {
            part.variations().1 == 0 && (0..2).all(|end| part.end_sign(end).is_some())
        };
        let mut inner = node.clone();
        if start > 0u32 {
            let [outer, rest] = inner.cut(&start, bits, self.context)?;
            if !is_empty(&outer) {
                return Ok(None);
            }
            inner = rest;
        }
        // Three units of the old width or a little more, as a share of what is left of it.
        let share = (Integer::from(3) << (bits + 2)) / (&whole - start) + Integer::ONE;
        let [inner, outer] = inner.cut(&share, bits + 2, self.context)?;
        Ok(is_empty(&outer).then_some(Node { leap: 2 * node.leap, ..inner }))
    }
}
