//! Faugère's F4, "A new efficient algorithm for computing Gröbner bases": select the pairs of
//! least degree, preprocess them into a matrix, reduce it, and update the pairs.

mod engine;
mod families;
mod grading;
pub mod pairs;
mod queue;
mod tails;
mod trace;

use eliminant_arith::{Context, LinearAlgebra, Status};
use eliminant_poly::Polynomial;

pub use engine::{Manner, Outcome, Task, Witness, lacks_first, minimal};
pub use trace::Trace;

use crate::halt::Halt;
use crate::shapes::widening;
use crate::signature;
use engine::Engine;

/// A record of signatures fails on any entry that is zero by accident, as many are in smaller fields.
const LEAST_TEACHER_BITS: f64 = 29.0;

/// The reduced basis of `inputs`, which are not empty, in the order of their layout.
///
/// In a layout with components, only component 0 is reduced, and the others follow along.
pub fn run<F: LinearAlgebra>(
    field: &F,
    inputs: &[Polynomial<F::Element>],
    task: Task,
    manner: Manner,
    witness: Option<Witness<F>>,
    context: &Context,
) -> Result<Outcome<F::Element>, Halt> {
    let Some(layout) = inputs.first().map(Polynomial::layout) else {
        let (trace, witnessed) = (manner.learn.then(Trace::default), witness.map(|_| Vec::new()));
        return Ok(Outcome { basis: Vec::new(), status: Status::Proved, trace, witnessed });
    };
    let mut may_switch = matches!(task, Task::Any)
        && !layout.has_component()
        && layout.order().is_graded(layout.variables())
        && manner.eliminated == 0
        && (!manner.learn || field.entropy() > LEAST_TEACHER_BITS);
    widening(inputs, |layout| {
        let mut engine = Engine::new(field, layout, inputs, task, manner, witness, context);
        while engine.round()? {
            let budget = manner.budget.map(|budget| budget - engine.work);
            if engine.suits_signatures()
                && std::mem::take(&mut may_switch)
                && let Some((basis, program)) =
                    signature::run(field, inputs, manner.learn, budget, context)?
            {
                let witnessed = witness
                    .map(|(field, inputs)| program.replay(field, inputs, context))
                    .transpose()?;
                let trace =
                    manner.learn.then(|| Trace { program: Some(program), ..Trace::default() });
                return Ok(Outcome { basis, status: Status::Proved, trace, witnessed });
            }
        }
        engine.finish()
    })
}
