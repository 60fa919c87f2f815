//! What solving finds.

use eliminant_arith::{Context, Integer, Status, Stop};
use eliminant_elimination::krylov::MOST_SOLUTIONS;
use eliminant_groebner::{Basis, Size};

/// The solutions are `numerators(t) / denominator(t)` at the roots t of `minimal`, one for each.
/// Polynomials are dense, with the constant coefficient first.
#[derive(Clone, Debug)]
pub struct Representation {
    /// The coefficients of t as a linear form in the variables.
    pub form: Vec<i64>,
    /// A square-free polynomial.
    pub minimal: Vec<Integer>,
    /// A polynomial that is coprime to it.
    pub denominator: Vec<Integer>,
    /// One polynomial for each variable.
    pub numerators: Vec<Vec<Integer>>,
    /// Over Q, the factors of `minimal` by the multiplicity of their solutions.
    pub(crate) parts: Vec<(Vec<Integer>, u32)>,
}

/// What is known of the solutions of a system.
#[derive(Clone, Debug)]
pub struct Solved {
    /// Their dimension and degree.
    pub size: Size,
    /// As many variables as the dimension, which can take almost any values.
    pub free: Vec<usize>,
    /// How far all this can be trusted.
    pub status: Status,
    /// How far it can be trusted that each listed point is a solution. It is never below `status`.
    pub existence: Status,
    /// Present if there are finitely many and some, unless the field is too small for one.
    pub representation: Option<Representation>,
    /// Modulo a prime, the points over that field in ascending order with their multiplicities, if the
    /// dimension is zero.
    pub points: Vec<(Vec<Integer>, u32)>,
}

impl Solved {
    /// What a grevlex basis shows at once.
    pub(crate) fn outline<C>(basis: &Basis<C>, context: &Context) -> Result<Self, Stop> {
        let (size, free) = (basis.size(context)?, basis.free_variables(context)?);
        let (status, existence) = (basis.status, basis.status);
        Ok(Self { size, free, status, existence, representation: None, points: Vec::new() })
    }

    pub(crate) fn with_status(self, status: Status) -> Self {
        Self { status, existence: status, ..self }
    }

    /// The number of solutions, if there are finitely many and some.
    pub(crate) fn count(&self) -> Result<Option<usize>, Stop> {
        match usize::try_from(&self.size.degree) {
            _ if self.size.dimension != Some(0) => Ok(None),
            Ok(count) if count <= MOST_SOLUTIONS => Ok(Some(count)),
            _ => Err(Stop::Size(format!(
                "{} solutions pass the limit of {MOST_SOLUTIONS} for solving",
                self.size.degree
            ))),
        }
    }
}
