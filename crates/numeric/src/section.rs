//! Coordinates in which a factor can be read from a line and a plane.
//!
//! The first variable is x. Each other variable v moves to v + a·x + b, such that x alone reaches
//! the total degree. Every factor is then monic in x, so contents need no care. The *line* is where
//! the others vanish, and the *plane* where they are fixed multiples of y.

use std::cmp::Reverse;
use std::sync::Arc;

use eliminant_arith::{Arrange, Context, Integer, Integers, Random, Ring, Stop};
use eliminant_elimination::compose::{Polynomials, compose};
use eliminant_poly::{Builder, Layout, Of, Order, Polynomial};

use crate::Whole;

/// The terms of a dense polynomial in the new coordinates.
const MOST_TERMS: f64 = 2e6;

/// The variables that occur, the one of highest degree first. There are at least two.
pub struct Occurring {
    given: Arc<Layout>,
    variables: Vec<usize>,
}

impl Occurring {
    /// There is at least one input.
    pub fn new(inputs: &[Whole]) -> Self {
        let given = inputs[0].layout().clone();
        let degree = |variable: usize| inputs.iter().map(|input| input.degree_in(variable)).max();
        let mut variables: Vec<_> =
            (0..given.variables()).filter(|&variable| degree(variable) > Some(0)).collect();
        variables.arrange_by_key(|&variable| Reverse(degree(variable)));
        Self { given, variables }
    }

    pub fn enter(&self, polynomial: &Whole) -> Result<Whole, Stop> {
        polynomial.rearranged(
            &Layout::new(self.variables.len().max(2), &Order::GREVLEX),
            |old, new| {
                new.iter_mut()
                    .zip(&self.variables)
                    .for_each(|(new, &variable)| *new = old[variable]);
            },
        )
    }

    pub fn leave<C: Clone>(&self, polynomial: &Polynomial<C>) -> Result<Polynomial<C>, Stop> {
        polynomial.rearranged(&self.given, |old, new| {
            old.iter().zip(&self.variables).for_each(|(&old, &variable)| new[variable] = old);
        })
    }
}

/// A sum of multiples of variables, where no variable stands for one.
pub fn linear<R: Ring>(
    ring: &R,
    layout: &Arc<Layout>,
    terms: impl IntoIterator<Item = (Option<usize>, R::Element)>,
) -> Of<R> {
    let mut sum = Builder::new(layout);
    for (variable, factor) in terms.into_iter().filter(|term| !ring.is_zero(&term.1)) {
        sum.push_powers(variable.map(|variable| (variable, 1)).as_slice(), factor)
            .expect("any layout holds degree one");
    }
    sum.finish(ring)
}

/// The number of monomials up to the degree of a polynomial.
pub fn dense_terms(polynomial: &Whole) -> f64 {
    let degree = polynomial.degree() as f64;
    (1..=polynomial.layout().variables())
        .map(|index| (degree + index as f64) / index as f64)
        .product()
}

pub struct Section<'a> {
    /// For each variable but x: a, b, and its multiple of y in the plane.
    moves: Vec<[i64; 3]>,
    context: &'a Context,
}

impl<'a> Section<'a> {
    /// Sections whose line has the full degree of `polynomial`, with that line. Small numbers keep
    /// digits and sparsity, so they come first; each miss skips some.
    pub fn candidates(
        polynomial: &'a Whole,
        misses: u32,
        context: &'a Context,
    ) -> impl Iterator<Item = Result<(Self, Vec<Integer>), Stop>> {
        let (degree, mut random) = (polynomial.degree(), context.random(misses.into()));
        let needs_shear = u64::from(polynomial.degree_in(0)) < degree;
        (4 * misses..).filter_map(move |count| {
            let (reach, others) = (
                (1i64 << (count / 3).min(40)) - i64::from(count == 0),
                polynomial.layout().variables() - 1,
            );
            let draw = |random: &mut Random| random.i64(-reach..=reach);
            let moves = (0..others).map(|index| {
                let direction = if index == 0 { 1 } else { random.i64(1..=16 * (reach + 1)) };
                [draw(&mut random) * i64::from(needs_shear), draw(&mut random), direction]
            });
            let section = Self { moves: moves.collect(), context };
            let line = section.line(&Integers, polynomial);
            line.map(|line| (line.len() as u64 > degree).then_some((section, line))).transpose()
        })
    }

    /// Refuses a polynomial that would be too long in such coordinates.
    pub fn admit(polynomial: &Whole) -> Result<(), Stop> {
        match dense_terms(polynomial) {
            terms if terms > MOST_TERMS => Err(Stop::Size(format!(
                "the method numeric makes its input dense, and {terms:.0} terms pass the limit of {MOST_TERMS}"
            ))),
            _ => Ok(()),
        }
    }

    /// Substitutes, for each variable but x, `sign` times its move plus the term that `own` gives.
    fn substituted<R: Ring>(
        &self,
        ring: &R,
        polynomial: &Of<R>,
        (variables, sign): (usize, i64),
        own: impl Fn(usize, i64) -> (usize, i64),
    ) -> Result<Of<R>, Stop> {
        self.context.check()?;
        let (layout, number) =
            (Layout::new(variables, &Order::GREVLEX), |value: i64| ring.integer(&value.into()));
        let others = self.moves.iter().zip(1..).map(|(&[slope, offset, direction], index)| {
            let (variable, factor) = own(index, direction);
            linear(
                ring,
                &layout,
                [
                    (Some(0), number(sign * slope)),
                    (Some(variable), number(factor)),
                    (None, number(sign * offset)),
                ],
            )
        });
        let values: Vec<_> =
            [linear(ring, &layout, [(Some(0), ring.one())])].into_iter().chain(others).collect();
        compose(&Polynomials(ring, &layout, self.context), polynomial, &values)
    }

    fn shifted<R: Ring>(&self, ring: &R, polynomial: &Of<R>, sign: i64) -> Result<Of<R>, Stop> {
        if self.moves.iter().all(|[slope, offset, _]| (*slope, *offset) == (0, 0)) {
            return Ok(polynomial.clone());
        }
        self.substituted(ring, polynomial, (self.moves.len() + 1, sign), |index, _| (index, 1))
    }

    /// The polynomial in the new coordinates.
    pub fn moved(&self, polynomial: &Whole) -> Result<Whole, Stop> {
        self.shifted(&Integers, polynomial, 1)
    }

    /// The polynomial in the old coordinates again.
    pub fn restored<R: Ring>(&self, ring: &R, polynomial: &Of<R>) -> Result<Of<R>, Stop> {
        self.shifted(ring, polynomial, -1)
    }

    /// A polynomial in the old coordinates, on the plane.
    pub fn plane(&self, polynomial: &Whole) -> Result<Whole, Stop> {
        self.substituted(&Integers, polynomial, (2, 1), |_, direction| (1, direction))
    }

    /// A polynomial in the old coordinates, on the line.
    pub fn line<R: Ring>(&self, ring: &R, polynomial: &Of<R>) -> Result<Vec<R::Element>, Stop> {
        Ok(self.substituted(ring, polynomial, (1, 1), |_, _| (0, 0))?.to_dense(0))
    }
}
