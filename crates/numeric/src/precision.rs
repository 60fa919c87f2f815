//! Chooses the precision, and answers each kind of failure with another attempt or an error.

use std::f64::consts::LOG2_10;

use eliminant_arith::big::height;
use eliminant_arith::{Context, Event, Primes, Stop};
use eliminant_groebner::rational::primes_for;

use crate::Whole;
use crate::guarded::Guard;

/// Up to here a number has under 2¹⁶ limbs, as the bounds of a ball assume.
const MOST_DIGITS: u32 = 1_000_000;
/// A random prime or point seldom fails, so this many failures mean a fault.
const MOST_MISSES: u32 = 40;

pub fn digits_in(bits: u64) -> u64 {
    (bits as f64 / LOG2_10) as u64
}

/// Why an attempt has no result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Setback {
    Stop(Stop),
    /// The errors grew until no digit was left.
    Exhausted,
    /// A sum lost all its digits at once, but is not zero.
    Skeleton,
    /// The result is there, but these bits do not tell its exact coefficients.
    TooFewDigits(u64),
    /// The prime or the point is special.
    Unlucky,
}

impl From<Stop> for Setback {
    fn from(stop: Stop) -> Self {
        Self::Stop(stop)
    }
}

impl From<eliminant_groebner::Error> for Setback {
    fn from(error: eliminant_groebner::Error) -> Self {
        Self::Stop(match error {
            eliminant_groebner::Error::Stop(stop) => stop,
            other => Stop::GaveUp(other.to_string()),
        })
    }
}

/// The circumstances of one attempt.
pub struct Trial<'a> {
    pub bits: u64,
    /// The unlucky attempts so far.
    pub misses: u32,
    /// Whether an attempt has lost all its digits on the way.
    pub has_run_out: bool,
    pub primes: Primes,
    pub context: &'a Context,
}

impl<'a> Trial<'a> {
    pub fn guard(&mut self) -> Guard<'a> {
        Guard::new(self.bits, self.primes.draw(), self.context)
    }
}

/// The methods that work in finite precision. Call them inside [`Context::run`].
#[derive(Clone, Copy)]
pub struct Numeric<'a> {
    /// The decimal digits to work with; without, as many as it takes.
    pub digits: Option<u32>,
    /// How to run.
    pub context: &'a Context,
}

impl<'a> Numeric<'a> {
    /// Repeats an attempt on `inputs` until it succeeds.
    pub(crate) fn persist<T>(
        &self,
        inputs: &[Whole],
        mut attempt: impl FnMut(&mut Trial<'a>) -> Result<T, Setback>,
    ) -> Result<T, Stop> {
        // A fraction as long as the inputs takes twice their bits, and each degree loses some.
        let estimate = inputs
            .iter()
            .map(|input| 4 * height(input.coefficients()) + 24 * input.degree().min(64));
        let bits = self.digits.map_or(128 + estimate.max().unwrap_or(0), |digits| {
            (f64::from(digits) * LOG2_10).ceil() as u64
        });
        let context = self.context;
        let mut trial = Trial {
            bits,
            misses: 0,
            has_run_out: false,
            primes: primes_for(inputs, context),
            context,
        };
        while trial.misses < MOST_MISSES {
            let digits = digits_in(trial.bits);
            if digits > u64::from(MOST_DIGITS) {
                return Err(Stop::Size(format!(
                    "a precision of {digits} digits passes the limit of {MOST_DIGITS}"
                )));
            }
            context.check()?;
            context.report(Event::Stage("computing in finite precision"));
            context.report_precision(0, digits);
            let result = attempt(&mut trial);
            trial.has_run_out |= matches!(result, Err(Setback::Exhausted | Setback::Skeleton));
            let (cause, more) = match result {
                Ok(result) => return Ok(result),
                Err(Setback::Stop(stop)) => return Err(stop),
                Err(Setback::Unlucky) => {
                    context.report(Event::Stage("an unlucky prime or point; starting again"));
                    trial.misses += 1;
                    continue;
                }
                Err(Setback::Exhausted) => ("the precision ran out", trial.bits),
                Err(Setback::Skeleton) => (
                    "a term that is not zero cancelled, which would give a wrong skeleton",
                    trial.bits,
                ),
                Err(Setback::TooFewDigits(left)) => (
                    "too few digits were left to recover the exact result",
                    left.max(trial.bits / 4),
                ),
            };
            if self.digits.is_some() {
                return Err(Stop::GaveUp(format!(
                    "gave up at {digits} digits: {cause}; raise the precision, or leave it automatic"
                )));
            }
            context.report(Event::Stage(cause));
            trial.bits += more;
        }
        Err(Stop::GaveUp(format!(
            "gave up: {MOST_MISSES} primes and points failed; try another seed"
        )))
    }
}
