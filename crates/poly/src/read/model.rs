//! Turns a model into polynomials and conditions, with a helper variable for each reciprocal, root
//! and sine. The real solutions of the two correspond one to one.

use std::collections::HashMap;
use std::sync::Arc;

use eliminant_arith::big::numerator;
use eliminant_arith::big::traits::{DivisibleBy, One, Reciprocal};
use eliminant_arith::{Context, Natural, Rational, Rationals, Stop};

use super::error::{Fault, quoted};
use super::expression::{Expression, Function, Node, Statement};
use super::lexer::Relation;
use super::limits;
use crate::{Builder, Layout, MAX_DEGREE, Order, Polynomial, degree_limit};

type Sum = Polynomial<Rational>;

/// The greatest multiple of an angle, and the greatest degree of a root.
const MOST_MULTIPLE: u32 = 1000;

/// What a helper variable stands for.
#[derive(Clone, Debug, PartialEq)]
pub enum Helper {
    /// One over a polynomial.
    Reciprocal(Sum),
    /// The real root of this degree, which is not negative if the degree is even.
    Root(Sum, u32),
    /// The sine of the variable with this index. The variable itself stands for its cosine.
    Sine(usize),
}

/// A model as polynomials in its variables and then its helpers.
#[derive(Clone, Debug)]
pub struct Rewrite {
    /// The helpers. Each depends on earlier ones alone.
    pub helpers: Vec<Helper>,
    /// These are zero.
    pub equations: Vec<Sum>,
    /// These are positive or, unless they are strict, zero.
    pub conditions: Vec<(Sum, bool)>,
    /// The value that is to be optimized.
    pub objective: Option<Sum>,
}

struct Rewriter<'a> {
    names: &'a [String],
    characteristic: &'a Natural,
    /// The reciprocals of the expressions at these addresses, which nested fractions ask for again.
    inverses: HashMap<*const Expression, Sum>,
    layout: Arc<Layout>,
    found: Rewrite,
    context: &'a Context,
}

/// The names that stand as variables.
pub fn names(statements: &[Statement]) -> Vec<String> {
    let mut names = std::collections::BTreeSet::new();
    for side in statements.iter().flat_map(Statement::sides) {
        side.walk(None, &mut |own, _| {
            if let Node::Name(name, false) = &own.node {
                names.insert(name.clone());
            }
        });
    }
    names.into_iter().collect()
}

/// The rewrite of several texts, of which the last may be an objective. A fault comes with its text.
pub fn rewrite(
    texts: &[Vec<Statement>],
    has_objective: bool,
    (names, characteristic): (&[String], &Natural),
    context: &Context,
) -> Result<Rewrite, (usize, Fault)> {
    let (mut room, mut angles, mut plain) = (0, Vec::new(), Vec::new());
    for (text, statement) in
        texts.iter().enumerate().flat_map(|(at, own)| own.iter().map(move |own| (at, own)))
    {
        room += statement.rest.len();
        for side in statement.sides() {
            side.walk(None, &mut |own, around| match (&own.node, around) {
                (Node::Name(name, _), Some(function)) => {
                    angles.push((name, function, text, own.offset))
                }
                (Node::Name(name, _), None) => plain.push(name),
                (Node::Power(_, exponent), _)
                    if u32::try_from(exponent).is_ok() || own.number().is_some() => {}
                // A reciprocal of a product has a helper for each factor.
                (Node::Power(base, _), _) => base.walk(None, &mut |inner, _| {
                    room += 1 + usize::from(std::ptr::eq(inner, &**base))
                }),
                (Node::Call(..), _) => room += 1,
                _ => {}
            });
        }
    }
    if let Some((name, function, text, offset)) =
        angles.iter().find(|angle| plain.contains(&angle.0))
    {
        let function = match function {
            Function::Sine => "sin",
            Function::Cosine => "cos",
            _ => "tan",
        };
        let message = format!(
            "{} stands both inside `{function}` and outside, which is not algebraic; bound an angle by its sine and cosine, as in sin({name}) > 0",
            quoted(name)
        );
        return Err((*text, Fault::syntax(*offset, message)));
    }
    let layout = Layout::new((2 * names.len() + room).min(limits::VARIABLES), &Order::GREVLEX);
    let found = Rewrite {
        helpers: Vec::new(),
        equations: Vec::new(),
        conditions: Vec::new(),
        objective: None,
    };
    let mut rewriter =
        Rewriter { names, characteristic, inverses: HashMap::new(), layout, found, context };
    for (text, statements) in texts.iter().enumerate() {
        let done = match (has_objective && text + 1 == texts.len(), &statements[..]) {
            (false, _) => statements.iter().try_for_each(|statement| rewriter.statement(statement)),
            (_, [Statement { first, rest }]) if rest.is_empty() => {
                rewriter.value(first).map(|own| rewriter.found.objective = Some(own))
            }
            _ => Err(Fault::syntax(0, "the objective must be one expression")),
        };
        done.map_err(|fault| (text, fault))?;
    }
    rewriter.finish().map_err(|stop| (0, Fault::stop(0, stop)))
}

impl Rewriter<'_> {
    /// Drops the room for helpers that stayed unused.
    fn finish(mut self) -> Result<Rewrite, Stop> {
        let layout = &Layout::new(self.names.len() + self.found.helpers.len(), &Order::GREVLEX);
        let Rewrite { helpers, equations, conditions, objective } = &mut self.found;
        let inside = helpers.iter_mut().filter_map(|helper| match helper {
            Helper::Reciprocal(inner) | Helper::Root(inner, _) => Some(inner),
            Helper::Sine(_) => None,
        });
        for own in inside
            .chain(equations)
            .chain(conditions.iter_mut().map(|own| &mut own.0))
            .chain(objective)
        {
            *own = own.rearranged(layout, |old, new| new.copy_from_slice(&old[..new.len()]))?;
        }
        Ok(self.found)
    }

    fn constant(&self, value: impl Into<Rational>) -> Sum {
        Sum::constant(&Rationals, &self.layout, value.into())
    }

    fn variable(&self, index: usize) -> Result<Sum, Stop> {
        let mut term = Builder::new(&self.layout);
        term.push_powers(&[(index, 1)], Rational::ONE)?;
        Ok(term.finish(&Rationals))
    }

    fn product(&self, left: &Sum, right: &Sum) -> Result<Sum, Stop> {
        if left.len() as f64 * right.len() as f64 > limits::EXPANSION_WORK / 100.0 {
            return Err(Stop::Size("this product has too many terms to expand".to_owned()));
        }
        left.multiply(right, &Rationals, self.context)
    }

    fn power(&self, base: &Sum, exponent: u32) -> Result<Sum, Stop> {
        limits::power(&Rationals, base, exponent)?;
        base.power(exponent, &Rationals, self.context)
    }

    /// The variable for a helper. A new one gets its equation and its condition.
    fn helper(&mut self, helper: Helper) -> Result<Sum, Stop> {
        let known = self.found.helpers.iter().position(|own| *own == helper);
        let index = self.names.len() + known.unwrap_or(self.found.helpers.len());
        limits::variables(index + 1)?;
        let own = self.variable(index)?;
        if known.is_none() {
            let [left, right] = match &helper {
                Helper::Reciprocal(divisor) => [self.product(&own, divisor)?, self.constant(1)],
                Helper::Root(radicand, degree) => [self.power(&own, *degree)?, radicand.clone()],
                Helper::Sine(angle) => [
                    self.power(&own, 2)?.add(&self.power(&self.variable(*angle)?, 2)?, &Rationals),
                    self.constant(1),
                ],
            };
            self.found.equations.push(left.subtract(&right, &Rationals));
            if matches!(helper, Helper::Root(_, degree) if degree % 2 == 0) {
                self.found.conditions.push((own.clone(), false));
            }
            self.found.helpers.push(helper);
        }
        Ok(own)
    }

    /// One over a polynomial. For zero it is a helper whose equation has no solution.
    fn reciprocal(&mut self, divisor: Sum) -> Result<Sum, Stop> {
        let is_unit = |own: &&Rational| {
            [own.numerator_ref(), own.denominator_ref()]
                .iter()
                .all(|part| !part.divisible_by(self.characteristic))
        };
        let Some(scale) =
            divisor.coefficients().first().filter(is_unit).map(Reciprocal::reciprocal)
        else {
            return self.helper(Helper::Reciprocal(divisor));
        };
        let unit = match divisor.is_constant() {
            true => self.constant(1),
            false => self.helper(Helper::Reciprocal(divisor.scale(&scale, &Rationals)))?,
        };
        Ok(unit.scale(&scale, &Rationals))
    }

    fn statement(&mut self, statement: &Statement) -> Result<(), Fault> {
        let mut left = self.value(&statement.first)?;
        if statement.rest.is_empty() {
            self.found.equations.push(left.clone());
        }
        for (relation, side) in &statement.rest {
            let right = self.value(side)?;
            let excess = left.subtract(&right, &Rationals);
            match *relation {
                None => self.found.equations.push(excess),
                Some(Relation::Unequal) => {
                    drop(self.reciprocal(excess).map_err(|stop| Fault::stop(side.offset, stop))?)
                }
                Some(Relation::Greater { is_strict }) => {
                    self.found.conditions.push((excess, is_strict))
                }
                Some(Relation::Less { is_strict }) => {
                    self.found.conditions.push((right.subtract(&left, &Rationals), is_strict))
                }
            }
            left = right;
        }
        Ok(())
    }

    fn index(&self, name: &str, is_called: bool, offset: usize) -> Result<usize, Fault> {
        let why = match is_called {
            true => "is called like a function; if it is a factor, write `*` after it",
            false => "is not among the declared variables",
        };
        self.names
            .iter()
            .position(|own| own == name)
            .ok_or_else(|| Fault::syntax(offset, format!("{} {why}", quoted(name))))
    }

    fn value(&mut self, expression: &Expression) -> Result<Sum, Fault> {
        let stop = |stop| Fault::stop(expression.offset, stop);
        self.context.check().map_err(stop)?;
        Ok(match &expression.node {
            Node::Number(value) => self.constant(value.clone()),
            Node::Name(name, is_called) => {
                self.variable(self.index(name, *is_called, expression.offset)?).map_err(stop)?
            }
            Node::Negative(inner) => self.value(inner)?.map(|value| -value),
            Node::Sum(terms) => {
                let mut sum = Builder::new(&self.layout);
                for term in terms {
                    sum.append(self.value(term)?);
                }
                sum.finish(&Rationals)
            }
            Node::Product(factors) => self.all(factors, Self::value)?,
            Node::Power(base, exponent) => self.raised(base, exponent)?,
            Node::Call(Function::Absolute, inner) => {
                let square = self.value(inner).and_then(|own| self.power(&own, 2).map_err(stop))?;
                self.helper(Helper::Root(square, 2)).map_err(stop)?
            }
            Node::Call(function, inner) => match (function, self.turn(inner)?) {
                (Function::Cosine, [cosine, _]) => cosine,
                (Function::Sine, [_, sine]) => sine,
                (_, [cosine, sine]) => self
                    .reciprocal(cosine)
                    .and_then(|own| self.product(&sine, &own))
                    .map_err(stop)?,
            },
        })
    }

    fn all(
        &mut self,
        factors: &[Expression],
        each: fn(&mut Self, &Expression) -> Result<Sum, Fault>,
    ) -> Result<Sum, Fault> {
        factors.iter().try_fold(self.constant(1), |product, factor| {
            let own = each(self, factor)?;
            self.product(&product, &own).map_err(|stop| Fault::stop(factor.offset, stop))
        })
    }

    /// One over an expression, factor by factor, which keeps the degrees low.
    fn inverse(&mut self, divisor: &Expression) -> Result<Sum, Fault> {
        if let Some(known) = self.inverses.get(&std::ptr::from_ref(divisor)) {
            return Ok(known.clone());
        }
        let is_zero = |value: Rational| value.numerator_ref().divisible_by(self.characteristic);
        let found = match &divisor.node {
            _ if divisor.number().is_some_and(is_zero) => {
                Err(Fault::syntax(divisor.offset, "division by zero"))
            }
            Node::Product(factors) => self.all(factors, Self::inverse),
            Node::Power(base, exponent) if *exponent != 0u32 => {
                // A divisor inside a divisor must not be zero either.
                self.value(divisor)?;
                self.raised(base, &-exponent)
            }
            _ => self.value(divisor).and_then(|own| {
                self.reciprocal(own).map_err(|stop| Fault::stop(divisor.offset, stop))
            }),
        }?;
        self.inverses.insert(divisor, found.clone());
        Ok(found)
    }

    fn raised(&mut self, base: &Expression, exponent: &Rational) -> Result<Sum, Fault> {
        let stop = |stop| Fault::stop(base.offset, stop);
        let (power, degree) = exponent.to_numerator_and_denominator();
        let power = u32::try_from(&power)
            .ok()
            .filter(|&own| own <= MAX_DEGREE)
            .ok_or_else(|| stop(degree_limit()))?;
        let too_high = || {
            stop(Stop::Size(format!(
                "a root of degree {degree} passes the limit of {MOST_MULTIPLE}"
            )))
        };
        let degree =
            u32::try_from(&degree).ok().filter(|&own| own <= MOST_MULTIPLE).ok_or_else(too_high)?;
        let own = match (degree, *exponent < 0u32) {
            (1, false) => self.value(base)?,
            (1, true) => self.inverse(base)?,
            (_, is_negative) => {
                let radicand = self.value(base)?;
                let root = self.helper(Helper::Root(radicand, degree)).map_err(stop)?;
                if is_negative { self.reciprocal(root).map_err(stop)? } else { root }
            }
        };
        self.power(&own, power).map_err(stop)
    }

    /// The cosine and the sine of an integer combination of angles.
    fn turn(&mut self, argument: &Expression) -> Result<[Sum; 2], Fault> {
        let (stop, mut is_plain) = (|stop| Fault::stop(argument.offset, stop), true);
        argument.walk(None, &mut |own, _| {
            is_plain &= match &own.node {
                Node::Power(_, exponent) => {
                    u32::try_from(exponent).is_ok() || own.number().is_some()
                }
                other => !matches!(other, Node::Call(..)),
            }
        });
        let unfit = || {
            Fault::syntax(
                argument.offset,
                "an angle must be an integer combination of unknowns, and anything else counts as not algebraic; write known values out, as sqrt(3)/2",
            )
        };
        let (sum, mut turn) = (self.value(argument)?, [self.constant(1), self.constant(0)]);
        for (monomial, value) in sum.terms() {
            let angle = sum.layout().exponents(monomial).iter().position(|&own| own > 0);
            let angle =
                angle.filter(|&own| own < self.names.len() && sum.layout().degree(monomial) == 1);
            let Some(angle) = angle.filter(|_| is_plain && *value.denominator_ref() == 1u32) else {
                return Err(unfit());
            };
            let too_high = || {
                stop(Stop::Size(format!(
                    "{value} times an angle passes the limit of {MOST_MULTIPLE}"
                )))
            };
            let times = i32::try_from(&numerator(value))
                .ok()
                .filter(|own| own.unsigned_abs() <= MOST_MULTIPLE)
                .ok_or_else(too_high)?;
            let sine = self
                .helper(Helper::Sine(angle))
                .map_err(stop)?
                .scale(&times.signum().into(), &Rationals);
            let cosine = self.variable(angle).map_err(stop)?;
            for _ in 0..times.abs() {
                let with = |side: usize, by: &Sum| self.product(&turn[side], by).map_err(stop);
                turn = [
                    with(0, &cosine)?.subtract(&with(1, &sine)?, &Rationals),
                    with(1, &cosine)?.add(&with(0, &sine)?, &Rationals),
                ];
            }
        }
        Ok(turn)
    }
}
