//! Global optima.

use eliminant_euclid::roots::Interval;
use eliminant_parametric::{Poly, moved};
use eliminant_real::{self as real, Condition, Problem};

use super::describe::SPARE_BITS;
use crate::values::algebra::with_algebra;
use crate::values::decimal::bits_for;
use crate::{Context, Coordinate, Error, Model, Solution, Status};

/// A request for the global optimum of a model's objective, on its real solutions.
///
/// ```
/// use eliminant::{Context, Optimize, Reader};
///
/// let context = Context::new();
/// let model = Reader::new().read_model(&["x + y = 4"], Some("x*y"), &context)?;
/// let found = Optimize::new().maximize(&model, &context)?;
/// assert_eq!(found.value.unwrap().exact(), Some(&4.into()));
/// # Ok::<(), eliminant::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Optimize {
    digits: u32,
    degrees: bool,
    certify: bool,
}

/// The result of optimizing.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Optimum {
    /// Whether any real point meets the constraints.
    pub is_feasible: bool,
    /// The infimum or supremum; `None` if the model is infeasible or the objective unbounded.
    pub value: Option<Coordinate>,
    /// A point that attains it, if any does.
    pub at: Option<Solution>,
    /// How far this can be trusted.
    pub status: Status,
}

impl Default for Optimize {
    fn default() -> Self {
        Self { digits: 15, degrees: false, certify: false }
    }
}

impl Optimize {
    /// Asks for 15 digits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the significant digits of the value and of each coordinate.
    #[must_use]
    pub fn digits(self, digits: u32) -> Self {
        Self { digits, ..self }
    }

    /// Asks for angles in degrees.
    #[must_use]
    pub fn degrees(self, degrees: bool) -> Self {
        Self { degrees, ..self }
    }

    /// Asks for [`Status::Proved`], which can take many times longer.
    #[must_use]
    pub fn certify(self, certify: bool) -> Self {
        Self { certify, ..self }
    }

    /// The least value.
    pub fn minimize(&self, model: &Model, context: &Context) -> Result<Optimum, Error> {
        self.run(model, 1, context)
    }

    /// The greatest value.
    pub fn maximize(&self, model: &Model, context: &Context) -> Result<Optimum, Error> {
        self.run(model, -1, context)
    }

    fn run(&self, model: &Model, sign: i32, context: &Context) -> Result<Optimum, Error> {
        let (above, below) = model
            .objective
            .as_ref()
            .ok_or_else(|| Error::Invalid("the model has no objective".to_owned()))?;
        let (bits, variables) =
            (bits_for(self.digits)? + SPARE_BITS, model.helpers() + model.sines.len() + 1);
        with_algebra(&model.system, self.certify, context, &|algebra, inputs| {
            let (inputs, conditions) = model.for_sampling(algebra, inputs)?;
            let wider = |own: &Poly| moved(own, variables, &|at| at);
            let value =
                algebra.scaled(&algebra.monomial(variables, variables - 1, 1)?, below.clone());
            let mut equations = inputs.iter().map(wider).collect::<Result<Vec<_>, _>>()?;
            equations.push(algebra.subtract(&value, &algebra.scaled(&wider(above)?, sign)));
            let condition = |own: &Condition| Ok(own.on(wider(&own.polynomial)?));
            let conditions =
                &conditions.iter().map(condition).collect::<Result<Vec<_>, Error>>()?;
            let (is_feasible, value, at) =
                match (Problem { algebra, variables, conditions, bits }).least(&equations)? {
                    real::Optimum::Infeasible => (false, None, None),
                    real::Optimum::Unbounded => (true, None, None),
                    real::Optimum::Least(own, at) if sign > 0 => (true, Some(own), at),
                    real::Optimum::Least(own, at) => {
                        (true, Some(Interval { low: -own.high, high: -own.low }), at)
                    }
                };
            let at =
                at.map(|own| Solution { multiplicity: 1, ..model.point(own, self.degrees, bits) });
            Ok(Optimum {
                is_feasible,
                value: value.map(Coordinate::real),
                at,
                status: algebra.status(),
            })
        })
    }
}
