//! What the Python package needs beyond the public interface. None of it is stable.

use eliminant_arith::multimodular::remote;
use eliminant_elimination::Interpolation;
use eliminant_groebner::rational::Replay;
use eliminant_parametric::Sampler;
use eliminant_poly::Job;
use eliminant_solve::Paths;

use crate::{Context, Error, Number, Order, Polynomial};

pub use eliminant_arith::multimodular::remote::{Lanes, Workers};
pub use eliminant_arith::{Integer, Natural, Rational};
pub use eliminant_poly::read::{natural_order, variable_list};

pub use crate::jobs::groebner::normal_form;
pub use crate::jobs::plot::{frame, restored, statements};

/// The number with this value.
pub fn number(value: Rational) -> Number {
    Number(value)
}

/// The value of a number.
pub fn value(number: Number) -> Rational {
    number.0
}

/// The order in which the terms of a polynomial stand.
pub fn order_of(polynomial: &Polynomial) -> &Order {
    polynomial.order()
}

/// The same polynomial with its terms in another order.
pub fn in_order(polynomial: &Polynomial, order: &Order) -> Result<Polynomial, Error> {
    crate::jobs::groebner::options_for(polynomial.ring(), order)?;
    Ok(polynomial.in_order(order)?)
}

/// A process's part in a job whose primes or paths are spread over many.
pub enum Worker {
    /// Replays F4.
    Basis(Box<Replay>),
    /// Interpolates; `None` if no plan was found, so that every batch is lost.
    Eliminant(Option<Box<Interpolation>>),
    /// Finds the exact representation of solutions.
    Representation(Box<eliminant_solve::Replay>),
    /// Follows paths to solutions.
    Paths(Box<Paths>),
    /// Interpolates in parameters; `None` as for an eliminant.
    Parameters(Option<Box<Sampler>>),
}

impl Worker {
    /// Does the work that all tasks of a job share.
    pub fn prepare(job: &str, context: &Context) -> Result<Self, Error> {
        let context = &context.bound_to(job);
        let job = Job::read(job, context)?;
        context.run(|| match job.kind {
            Replay::KIND => Ok(Self::Basis(Replay::of_job(job, context)?.into())),
            Interpolation::KIND => {
                Ok(Self::Eliminant(Interpolation::of_job(job, context)?.map(Box::new)))
            }
            eliminant_solve::Replay::KIND => {
                Ok(Self::Representation(eliminant_solve::Replay::of_job(job, context)?.into()))
            }
            Paths::KIND => Ok(Self::Paths(Paths::of_job(job)?.into())),
            Sampler::KIND => Ok(Self::Parameters(Sampler::of_job(job, context)?.map(Box::new))),
            other => Err(Error::Invalid(format!("`{other}` is no kind of job"))),
        })
    }

    /// The images modulo the primes of a task, or the ends of its paths.
    pub fn answer(&self, task: &[Lanes], context: &Context) -> Result<Vec<u8>, Error> {
        let context = &context.bound_to(task);
        let answer = || match self {
            Self::Basis(replay) => {
                remote::answer(task, context, |lanes| replay.images(lanes, context))
            }
            Self::Eliminant(plan) => remote::answer(task, context, |lanes| {
                plan.as_ref().map(|plan| plan.images(lanes, context)).transpose()
            }),
            Self::Representation(replay) => {
                remote::answer(task, context, |lanes| replay.images(lanes, context).map(Some))
            }
            Self::Parameters(plan) => remote::answer(task, context, |lanes| {
                plan.as_ref().map(|plan| plan.images(lanes, context)).transpose()
            }),
            Self::Paths(paths) => Ok(paths.answer(task, context)?),
        };
        Ok(context.run(answer)?)
    }
}
