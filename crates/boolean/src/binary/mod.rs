//! Gröbner bases over GF(2) with x² = x.
//!
//! Such an ideal is radical, so its zeros determine it. Where they are easy to find, the basis comes
//! from them; elsewhere from F4. No test tells which beforehand, so the ways take turns on a budget
//! that grows. It counts steps and not seconds.

mod diagram;
mod f4;
mod interpolate;
mod matrix;
mod monomial;
mod search;
mod sweep;

use std::collections::BTreeMap;

use eliminant_arith::{Context, Event, Stop};
use eliminant_poly::BlockOrder;

use diagram::{Diagram, Family};

/// A polynomial: its distinct monomials, each with its variables in ascending order. Variable 0 is the
/// greatest.
pub type Terms = Vec<Vec<u32>>;

/// The variables that are left once those with a given value are gone.
const MOST_VARIABLES: usize = 4096;
/// The first budget, in steps of a few nanoseconds.
const FIRST_BUDGET: i64 = 1 << 16;
/// A search that has not ended on this budget holds hundreds of megabytes, and seldom will.
const MOST_SEARCH: i64 = 1 << 26;

/// How a basis is found. It does not depend on this.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Method {
    /// Whichever ends first.
    #[default]
    Auto,
    /// F4 alone.
    F4,
    /// From the zeros alone.
    Zeros,
}

enum Halt {
    Stop(Stop),
    OverBudget,
}

struct Budget<'a> {
    left: i64,
    context: &'a Context,
}

impl Budget<'_> {
    #[inline]
    fn spend(&mut self, steps: usize) -> Result<(), Halt> {
        let before = self.left;
        self.left -= steps as i64;
        if before >> 16 != self.left >> 16 {
            self.context.check().map_err(Halt::Stop)?;
        }
        if self.left < 0 { Err(Halt::OverBudget) } else { Ok(()) }
    }
}

/// x or x + 1.
pub fn unit(variable: u32, value: bool) -> Terms {
    [vec![variable]].into_iter().chain(value.then(Vec::new)).collect()
}

/// The inverse of [`unit()`].
pub fn as_unit(polynomial: &Terms) -> Option<(u32, bool)> {
    match &polynomial[..] {
        [only] if only.len() == 1 => Some((only[0], false)),
        [first, second] if first.len() + second.len() == 1 => {
            Some((*first.first().or(second.first())?, true))
        }
        _ => None,
    }
}

/// Puts in the values that the system gives outright, until there are no more.
fn without_units(system: &[Terms]) -> (BTreeMap<u32, bool>, Vec<Terms>) {
    let (mut values, mut system) = (BTreeMap::new(), system.to_vec());
    loop {
        system.retain(|polynomial| !polynomial.is_empty());
        let known = values.len();
        values.extend(system.iter().filter_map(as_unit));
        if values.len() == known {
            return (values, system);
        }
        for polynomial in system.iter_mut().filter(|polynomial| {
            polynomial.iter().flatten().any(|variable| values.contains_key(variable))
        }) {
            polynomial
                .retain(|term| term.iter().all(|variable| values.get(variable) != Some(&false)));
            polynomial
                .iter_mut()
                .for_each(|term| term.retain(|variable| !values.contains_key(variable)));
            polynomial.sort_unstable();
            *polynomial = polynomial
                .chunk_by(|left, right| left == right)
                .filter(|equal| equal.len() % 2 == 1)
                .map(|equal| equal[0].clone())
                .collect();
        }
    }
}

/// The reduced basis, in no particular sequence. The leading monomial of each element comes first.
pub fn basis(
    system: &[Terms],
    order: BlockOrder,
    method: Method,
    context: &Context,
) -> Result<Vec<Terms>, Stop> {
    let (values, mut system) = without_units(system);
    let one = vec![Vec::new()];
    if system.contains(&one) {
        return Ok(vec![one]);
    }
    let mut occurring: Vec<u32> = system.iter().flatten().flatten().copied().collect();
    occurring.sort_unstable();
    occurring.dedup();
    if occurring.len() > MOST_VARIABLES {
        return Err(Stop::Size(format!(
            "{} Boolean variables pass the limit of {MOST_VARIABLES}",
            occurring.len()
        )));
    }
    system.iter_mut().flatten().flatten().for_each(|variable| {
        *variable = occurring.partition_point(|other| other < variable) as u32
    });
    let mut basis = Race { variables: occurring.len(), order, method, context }.run(system)?;
    if basis.contains(&one) {
        return Ok(vec![one]);
    }
    basis
        .iter_mut()
        .flatten()
        .flatten()
        .for_each(|variable| *variable = occurring[*variable as usize]);
    basis.extend(values.into_iter().map(|(variable, value)| unit(variable, value)));
    Ok(basis)
}

struct Race<'a> {
    variables: usize,
    order: BlockOrder,
    method: Method,
    context: &'a Context,
}

impl Race<'_> {
    fn run(&self, mut system: Vec<Terms>) -> Result<Vec<Terms>, Stop> {
        let mut wants_graded = self.order == BlockOrder::Lex;
        let (mut zeros, mut diagram, mut steps) = (None, Diagram::default(), FIRST_BUDGET);
        loop {
            if self.method != Method::F4 && zeros.is_none() {
                diagram = Diagram::default();
                zeros = self.zeros(&system, &mut diagram, steps)?;
            }
            if let Some(zeros) = zeros {
                self.context.report(Event::Stage("interpolating the basis from the zeros"));
                if let Some(basis) = self.within(steps.saturating_mul(8), |budget| {
                    interpolate::basis(&mut diagram, zeros, self.variables, self.order, budget)
                })? {
                    return Ok(basis);
                }
            }
            if self.method != Method::Zeros {
                self.context.report(Event::Stage("F4"));
                let share = if wants_graded && zeros.is_none() { steps / 8 } else { steps };
                if let Some(basis) = self.within(share, |budget| {
                    f4::basis(&system, self.variables, self.order, budget)
                })? {
                    return Ok(basis);
                }
                // A graded basis often shows the zeros, and is a better start for lex in any case.
                if wants_graded
                    && zeros.is_none()
                    && let Some(graded) = self.within(steps, |budget| {
                        f4::basis(&system, self.variables, BlockOrder::Grevlex, budget)
                    })?
                {
                    (system, wants_graded) = (graded, false);
                    continue;
                }
            }
            steps = steps.saturating_mul(4);
        }
    }

    fn zeros(
        &self,
        system: &[Terms],
        diagram: &mut Diagram,
        steps: i64,
    ) -> Result<Option<Family>, Stop> {
        if sweep::is_due(self.variables, steps) {
            self.context.report(Event::Stage("trying all points"));
            if let Some(zeros) = self.within(steps.saturating_mul(8), |budget| {
                sweep::zeros(system, self.variables, diagram, budget)
            })? {
                return Ok(Some(zeros));
            }
        }
        if steps > MOST_SEARCH && self.method == Method::Auto {
            return Ok(None);
        }
        self.context.report(Event::Stage("searching for the zeros"));
        self.within(steps, |budget| search::zeros(system, self.variables, diagram, budget))
    }

    fn within<T>(
        &self,
        steps: i64,
        work: impl FnOnce(&mut Budget) -> Result<T, Halt>,
    ) -> Result<Option<T>, Stop> {
        match work(&mut Budget { left: steps, context: self.context }) {
            Ok(result) => Ok(Some(result)),
            Err(Halt::OverBudget) => Ok(None),
            Err(Halt::Stop(stop)) => Err(stop),
        }
    }
}
