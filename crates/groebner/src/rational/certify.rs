//! Proves a lifted basis, after Arnold, "Modular algorithms for computing Gröbner bases".
//!
//! Let J be the ideal of the homogenized inputs, and G the lifted candidate for it. Exact
//! arithmetic shows that G is a Gröbner basis and that J ⊆ ⟨G⟩. The leading monomials of G all
//! occur in J modulo a prime, and ranks can only drop there, so in each degree J is at least as
//! large as ⟨G⟩. Hence they are equal, and setting the new variable to 1 gives a basis of the
//! inputs. Without homogenizing, the first half would hold for G = {1} too.

use eliminant_arith::big::height;
use eliminant_arith::{Arrange, Context, Event, Integer, Integers, Primes, SmallField, Status};
use eliminant_poly::{Layout, Order, Polynomial};

use super::{lift, regular};
use crate::check::all_pairs;
use crate::f4::minimal;
use crate::halt::{Error, Halt};
use crate::hilbert::Size;
use crate::hilbert::heads;
use crate::linear::bounded::Prover;
use crate::normal_form::{self, Loaded};
use crate::route::{Basis, Method, Options, lacking_first};
use crate::shapes::widening;

type Polynomials = Vec<Polynomial<Integer>>;

pub fn basis(
    inputs: &[Polynomial<Integer>],
    options: &Options,
    primes: &mut Primes,
    context: &Context,
) -> Result<Basis<Integer>, Error> {
    // The proof needs the whole basis.
    let whole = Options { eliminated: 0, ..options.clone() };
    let basis = lift::retry(context, || attempt(inputs, &whole, primes, context))?;
    Ok(Basis { elements: lacking_first(basis.elements, options.eliminated), ..basis })
}

fn attempt(
    inputs: &[Polynomial<Integer>],
    options: &Options,
    primes: &mut Primes,
    context: &Context,
) -> Result<Basis<Integer>, Halt> {
    let variables = options.variables;
    // The other order is the more likely to pass a budget, so it goes first.
    let is_other = options.order != Order::GREVLEX || options.method == Method::Fglm;
    let candidate = is_other.then(|| lifted(inputs, options, primes, context)).transpose()?;
    let graded = grevlex_basis(inputs, options, primes, context)?;
    let graded_leads = heads(&graded);
    if let Some(candidate) = &candidate {
        context.report(Event::Stage("proving the change of order"));
        require(is_same_ideal(candidate, &graded, inputs, options, context)?)?;
    }
    let elements = candidate.unwrap_or(graded);
    Ok(Basis { elements, graded_leads, variables, status: Status::Proved })
}

/// A candidate, unless exact arithmetic on it would pass the budget.
fn lifted(
    inputs: &[Polynomial<Integer>],
    options: &Options,
    primes: &mut Primes,
    context: &Context,
) -> Result<Polynomials, Halt> {
    let candidate = lift::basis(inputs, options, primes, context).map_err(Halt::Error)?.elements;
    let words = candidate
        .iter()
        .map(|element| element.len() as u64 * (4 + height(element.coefficients()) / 64));
    match options.budget {
        Some(budget) if words.sum::<u64>().saturating_pow(2) > budget => {
            Err(Halt::Error(Error::OverBudget))
        }
        _ => Ok(candidate),
    }
}

fn require(holds: bool) -> Result<(), Halt> {
    if holds { Ok(()) } else { Err(Halt::Diverged) }
}

fn grevlex_basis(
    inputs: &[Polynomial<Integer>],
    &Options { variables, budget, .. }: &Options,
    primes: &mut Primes,
    context: &Context,
) -> Result<Polynomials, Halt> {
    let layout = Layout::new(variables + 1, &Order::GREVLEX);
    let homogeneous = inputs.iter().map(|input| input.homogenized(&layout));
    let homogeneous = homogeneous.collect::<Result<Polynomials, _>>()?;
    let options = Options { variables: variables + 1, certify: true, budget, ..Options::default() };
    let candidate = lifted(&homogeneous, &options, primes, context)?;
    context.report(Event::Stage("proving"));
    require(
        match !homogeneous.is_empty() && regular::has_series(&candidate, &homogeneous, context)? {
            true => regular::are_members(
                &candidate,
                &homogeneous,
                &SmallField::new(primes.draw()),
                context,
            )?,
            false => covers(&candidate, &homogeneous, context)?,
        },
    )?;
    interreduced(&Polynomial::all_in_order(&candidate, variables, &Order::GREVLEX)?, context)
}

/// Whether the reduced `candidate` is a basis, in the wanted order, of the ideal of `graded`.
fn is_same_ideal(
    candidate: &[Polynomial<Integer>],
    graded: &[Polynomial<Integer>],
    inputs: &[Polynomial<Integer>],
    &Options { variables, ref order, .. }: &Options,
    context: &Context,
) -> Result<bool, Halt> {
    let members = Polynomial::all_in_order(candidate, variables, &Order::GREVLEX)?;
    if !all_reduce_to_zero(&members, graded, context)? {
        return Ok(false);
    }
    // Members whose staircase is no larger than that of the ideal are a basis of it.
    let size = Size::of(graded, variables, context)?;
    if size.dimension.is_none_or(|dimension| dimension == 0) {
        return Ok(Size::of(candidate, variables, context)? == size);
    }
    covers(candidate, &Polynomial::all_in_order(inputs, variables, order)?, context)
}

/// Whether the reduced `candidate` is a Gröbner basis of an ideal that holds `inputs`.
pub fn covers(
    candidate: &[Polynomial<Integer>],
    inputs: &[Polynomial<Integer>],
    context: &Context,
) -> Result<bool, Halt> {
    Ok(all_reduce_to_zero(inputs, candidate, context)? && is_basis(candidate, context)?)
}

fn all_reduce_to_zero(
    targets: &[Polynomial<Integer>],
    basis: &[Polynomial<Integer>],
    context: &Context,
) -> Result<bool, Halt> {
    Ok(normal_form::exact(basis, targets, context)?.iter().all(|(form, _)| form.is_empty()))
}

/// Buchberger's test, on a candidate in which no leading monomial divides another.
fn is_basis(candidate: &[Polynomial<Integer>], context: &Context) -> Result<bool, Halt> {
    Ok(candidate.is_empty()
        || widening(candidate, |layout| {
            let loaded = Loaded::new(layout, candidate, &[]);
            let mut prover = Prover::new(&loaded.leading, &loaded.tails, context);
            all_pairs(&loaded, context, |matrix| Ok(prover.vanishes(matrix)?))
        })?)
}

/// The reduced form of a Gröbner basis.
fn interreduced(basis: &[Polynomial<Integer>], context: &Context) -> Result<Polynomials, Halt> {
    let mut basis = basis.to_vec();
    let Some(least) = basis.first().map(|element| element.layout().clone()) else {
        return Ok(basis);
    };
    let layout = Polynomial::unify(&least, &mut basis);
    basis.arrange_by(|left, right| layout.compare(left.monomial(0), right.monomial(0)));
    let shapes = Loaded::new(&layout, &heads(&basis), &[]).shapes;
    let kept = minimal(&shapes, (0..shapes.len()).collect());
    let basis: Polynomials =
        kept.into_iter().map(|element| basis[element as usize].clone()).collect();
    let tails: Polynomials = basis.iter().map(|element| element.slice(1..element.len())).collect();
    let reduced = normal_form::exact(&basis, &tails, context)?.into_iter().zip(&basis);
    let joined = reduced.map(|((tail, below), element)| {
        element.slice(0..1).scale(&below, &Integers).add(&tail, &Integers).primitive()
    });
    Ok(joined.collect())
}
