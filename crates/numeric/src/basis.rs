//! Gröbner bases on balls. A run of F4 on the shadows finds the pairs and the rows that matter, and
//! the balls replay it.

use eliminant_arith::big::traits::Zero;
use eliminant_arith::{
    Context, Event, Integer, Rational, Ring, SmallField, Status, Stop, WordField,
};
use eliminant_elimination::compose::{Polynomials, compose};
use eliminant_euclid::roots::{Disk, complex_roots};
use eliminant_euclid::univariate::{leading, roots};
use eliminant_groebner::modular::Lesson;
use eliminant_groebner::{Basis, Error, Options, rational};
use eliminant_poly::{Layout, Order, Polynomial};

use crate::Whole;
use crate::guarded::{Guard, Guarded};
use crate::precision::{Numeric, Setback, Trial, digits_in};
use crate::rationals::recover;
use crate::section::linear;
use eliminant_arith::Ball;

/// An approximate basis with an automatic precision keeps at least those of a double.
const LEAST_BITS: u64 = 53;

/// A reduced basis in finite precision.
pub struct ApproximateBasis {
    /// The monic elements, by ascending leading monomial.
    pub elements: Vec<Polynomial<Ball>>,
    /// The significant digits that every coefficient has.
    pub digits: u64,
}

/// An algebraic number.
pub struct Adjoined<'a> {
    /// Its irreducible polynomial, from the constant coefficient up.
    pub minimal: &'a [Integer],
    /// Picks it among the roots.
    pub choose: &'a (dyn Fn(&[Disk]) -> usize + Sync),
}

impl Adjoined<'_> {
    /// A field with the number in it. Any root modulo a prime will do for its shadow, since the
    /// polynomial is irreducible.
    pub(crate) fn enter<'a>(&self, trial: &mut Trial<'a>) -> Result<(Guard<'a>, Guarded), Stop> {
        let (context, mut random) = (trial.context, trial.context.random(0));
        let disks = complex_roots(self.minimal, trial.bits, context)?;
        let disk = &disks[(self.choose)(&disks)];
        loop {
            let field = trial.guard();
            let image: Vec<u64> =
                self.minimal.iter().map(|value| field.shadows.integer(value)).collect();
            if *leading(&image) != 0
                && let Some(&shadow) = roots(&field.shadows, &image, &mut random, context)?.first()
                && (shadow == 0) == (self.minimal[0] == Integer::ZERO)
            {
                let ball = if shadow == 0 { Ball::default() } else { field.balls.around(disk) };
                return Ok((field, Guarded { ball, shadow }));
            }
        }
    }
}

/// Whether a disk of [`complex_roots`] holds a real root.
pub fn is_real(disk: &Disk) -> bool {
    disk.centre[1] == Rational::ZERO
}

/// The basis of inputs that are not zero. `rounds` gets the news of the run on the shadows.
pub fn on_balls(
    field: &Guard,
    inputs: &[Polynomial<Guarded>],
    options: &Options,
    rounds: &Context,
) -> Result<Basis<Guarded>, Setback> {
    field.check()?;
    let small = |shadows: &WordField, value: &Guarded| shadows.balanced(value.shadow) as i32;
    let images: Vec<_> =
        inputs.iter().map(|input| input.map(|value| small(&field.shadows, value))).collect();
    let teacher = SmallField::new(field.shadows.prime() as u32);
    let (_, lesson) = Lesson::learn(&teacher, &images, options, rounds)?;

    let replayed = lesson.replay(field, inputs, &rounds.silent())?;
    field.check()?;
    let (elements, summary) = replayed.ok_or(Setback::Unlucky)?.split();
    let elements: Vec<_> =
        elements.into_iter().map(|element| element.without_zeros(field)).collect();
    if !field.is_bold {
        field.report(elements.iter().flat_map(Polynomial::coefficients));
    }
    Ok(summary.with_elements(elements))
}

/// The grevlex basis in two variables.
pub fn in_the_plane(
    field: &Guard,
    inputs: &[Polynomial<Guarded>],
) -> Result<Vec<Polynomial<Guarded>>, Setback> {
    Ok(on_balls(
        field,
        inputs,
        &Options { variables: 2, ..Options::default() },
        &field.context.silent(),
    )?
    .elements)
}

impl Numeric<'_> {
    /// The reduced basis, with primitive elements. Unless variables are eliminated, exact arithmetic
    /// confirms that it is a Gröbner basis and reduces the inputs to zero.
    pub fn basis(&self, inputs: &[Whole], options: &Options) -> Result<Basis<Integer>, Error> {
        let (context, inputs) = (
            self.context,
            &inputs.iter().filter(|input| !input.is_empty()).cloned().collect::<Vec<_>>(),
        );

        let ordered = Polynomial::all_in_order(inputs, options.variables, &options.order)?;
        let proved = options
            .certify
            .then(|| rational::basis(inputs, options, &context.silent()))
            .transpose()?;
        Ok(self.persist(inputs, |trial| {
            let mut field = trial.guard();
            (field.is_bold, field.shows_rounds) = (trial.has_run_out, !trial.has_run_out);
            let (elements, mut summary) =
                on_balls(&field, &rational::images(inputs, &field), options, context)?.split();
            context.report(Event::Stage("recovering and checking the exact basis"));
            let elements = elements
                .iter()
                .map(|element| recover(&field, element))
                .collect::<Result<Vec<_>, _>>()?;
            let holds = match &proved {
                Some(proved) => proved.elements == elements,
                None => options.eliminated > 0 || rational::covers(&elements, &ordered, context)?,
            };
            summary.status = proved.as_ref().map_or(Status::Probable, |proved| proved.status);
            holds.then(|| summary.with_elements(elements)).ok_or(Setback::Unlucky)
        })?)
    }

    /// The reduced basis on balls. With a `number`, the inputs have one variable more than the
    /// options, which is last and stands for it.
    pub fn approximate_basis(
        &self,
        inputs: &[Whole],
        options: &Options,
        number: Option<&Adjoined>,
    ) -> Result<ApproximateBasis, Stop> {
        let layout = Layout::new(options.variables, &Order::GREVLEX);
        self.persist(inputs, |trial| {
            let (mut field, root) = match number {
                Some(number) => number.enter(trial).map(|(field, root)| (field, Some(root)))?,
                None => (trial.guard(), None),
            };
            field.shows_rounds = true;
            let mut images = rational::images(inputs, &field);
            if let Some(root) = root {
                let variables = (0..options.variables)
                    .map(|variable| linear(&field, &layout, [(Some(variable), field.one())]));
                let values: Vec<_> =
                    variables.chain([linear(&field, &layout, [(None, root)])]).collect();
                let algebra = Polynomials(&field, &layout, self.context);
                images = images
                    .iter()
                    .map(|image| compose(&algebra, image, &values))
                    .collect::<Result<_, _>>()?;
            }
            images.retain(|image| !image.is_empty());
            let elements = on_balls(&field, &images, options, self.context)?.elements;
            let left = field.accuracy(elements.iter().flat_map(Polynomial::coefficients));
            if self.digits.is_none() && left < LEAST_BITS {
                return Err(Setback::TooFewDigits(left));
            }
            let elements = elements.iter().map(|element| element.map(|value| value.ball.clone()));
            Ok(ApproximateBasis { elements: elements.collect(), digits: digits_in(left) })
        })
    }
}
