//! Sasaki's method, "A bridge between Euclid and Buchberger": remainder sequences find small
//! members of an ideal, and a Gröbner step that starts from them completes the basis.
//!
//! Its Theorems 1 and 2 fail on some inputs, and a GCD of members need not be one. So whatever is
//! not a member by construction only proposes, and a normal form by the grevlex basis decides.

mod leading;
mod rectangular;
mod sequence;

use eliminant_arith::{Arrange, Context, Event, Stop};
use eliminant_euclid::Euclid;
use eliminant_groebner::{Basis, Error, Method, Options};
use eliminant_poly::{Layout, Of, Order, Polynomial};

use crate::ground::Ground;
use crate::journal::{Journal, sizes};

/// F4 in an order that is not graded can lose its way, so it gets under a second.
const DIRECT_WORK: u64 = 100_000_000;

/// The state of one run. Its polynomials are in lex, as in the paper.
struct Bridge<'a, D: Ground> {
    domain: &'a D,
    euclid: Euclid<'a, D>,
    context: &'a Context,
    journal: &'a mut Journal<D::Element>,
    /// The grevlex basis, which decides membership.
    judge: Vec<Of<D>>,
    /// The products of words that an optional stage may still take.
    allowance: Option<f64>,
}

/// The reduced basis that `options` ask for. If they eliminate no variable, the sequences remove
/// as many of the first ones as they can.
#[inline(never)]
pub fn basis<D: Ground>(
    domain: &D,
    inputs: &[Of<D>],
    options: &Options,
    journal: &mut Journal<D::Element>,
    context: &Context,
) -> Result<Basis<D::Element>, Error> {
    let Options { variables, certify, eliminated, .. } = *options;
    let inputs: Vec<_> = inputs.iter().filter(|input| !input.is_empty()).cloned().collect();
    let (judge, summary) = domain
        .basis(&inputs, &Options { variables, certify, ..Options::default() }, context)?
        .split();
    context.report(Event::Stage("remainder sequences"));
    let mut bridge = Bridge {
        domain,
        euclid: Euclid::new(domain, context),
        context,
        journal,
        judge,
        allowance: None,
    };
    let seeds =
        bridge.seeds(Polynomial::all_in_order(&inputs, variables, &Order::LEX)?, eliminated)?;

    let seeded =
        Polynomial::all_in_order(&[&inputs[..], &seeds].concat(), variables, &Order::GREVLEX)?;
    let direct = Options { method: Method::Direct, ..options.clone() };
    let (basis, way) = match domain.basis_within(&seeded, &direct, DIRECT_WORK, context)? {
        Some(basis) => (basis, ""),
        None => (domain.basis(&seeded, options, context)?, ", by way of grevlex"),
    };
    let (seeds, elements) =
        (if seeds.is_empty() { "none".to_owned() } else { sizes(&seeds) }, basis.elements.len());
    journal.note(format!(
        "final Gröbner step{way}: terms of the seeds: {seeds}; elements: {elements}"
    ));
    let mut whole = summary.with_elements(basis.elements);
    whole.status = whole.status.and(basis.status);
    Ok(whole)
}

impl<D: Ground> Bridge<'_, D> {
    fn multiply(&self, left: &Of<D>, right: &Of<D>) -> Result<Of<D>, Stop> {
        left.multiply(right, self.domain, self.context)
    }

    fn gcd<'p>(&mut self, polynomials: impl IntoIterator<Item = &'p Of<D>>) -> Result<Of<D>, Stop> {
        Ok(self.euclid.gcd(&polynomials.into_iter().collect::<Vec<_>>())?.0)
    }

    /// The index of the first candidate that lies in the ideal.
    fn first_member(&self, candidates: &[Of<D>]) -> Result<Option<usize>, Error> {
        let Some(variables) = candidates.first().map(|first| first.layout().variables()) else {
            return Ok(None);
        };
        let candidates = Polynomial::all_in_order(candidates, variables, &Order::GREVLEX)?;
        Ok(self
            .domain
            .remainders(&self.judge, &candidates, self.context)?
            .iter()
            .position(Polynomial::is_empty))
    }

    /// Members of the ideal. A common factor is split off, and then the parts that share no
    /// variable that may go: one of the first `eliminated`, or any if that is zero.
    fn seeds(&mut self, mut inputs: Vec<Of<D>>, eliminated: usize) -> Result<Vec<Of<D>>, Error> {
        if inputs.len() < 2 {
            return Ok(Vec::new());
        }
        let (common, cofactors) = self.euclid.gcd(&inputs.iter().collect::<Vec<_>>())?;
        let variables = common.layout().variables();
        if !common.is_constant() {
            self.journal.show("common factor split off", &common);
            // A basis of the smaller ideal is that of the whole over the factor.
            let divisor =
                self.euclid.normalized(common.in_layout(&Layout::new(variables, &Order::GREVLEX))?);
            let quotients = self
                .judge
                .iter()
                .filter_map(|element| self.euclid.divide(element, &divisor).transpose());
            (self.judge, inputs) = (quotients.collect::<Result<_, _>>()?, cofactors);
        }
        let parts = connected_parts(inputs, if eliminated == 0 { variables } else { eliminated });
        if parts.len() > 1 {
            self.journal.note(format!("{} disconnected subsystems", parts.len()));
        }
        let mut seeds = Vec::new();
        for (part, mut occurring) in parts {
            if eliminated == 0 {
                occurring.truncate(part.len().min(occurring.len()).saturating_sub(1));
            }
            if part.len() > 1 && !occurring.is_empty() {
                seeds.extend(self.descend(part, &occurring)?);
            }
        }
        Ok(seeds.iter().map(|seed| self.multiply(seed, &common)).collect::<Result<_, _>>()?)
    }

    /// The mixed scheme: two variables at a time go from the first two polynomials and each other
    /// one, by a rectangle of three. The last rectangle takes all that is left.
    fn descend(
        &mut self,
        mut generators: Vec<Of<D>>,
        mut variables: &[usize],
    ) -> Result<Vec<Of<D>>, Error> {
        let mut seeds = Vec::new();
        while variables.len() > 2 && generators.len() > 3 {
            let (pair, rest) = variables.split_at(2);
            self.journal.note(format!(
                "triangular step: {} go by rectangles of three",
                self.journal.list(pair)
            ));
            let degrees = |generator: &Of<D>| [0, 1].map(|index| generator.degree_in(pair[index]));
            let (mut bound, free): (Vec<_>, Vec<_>) =
                generators.into_iter().partition(|generator| degrees(generator) != [0, 0]);
            bound.arrange_by_key(|generator| {
                (degrees(generator)[0] == 0, degrees(generator), generator.len())
            });
            let mut groups: Vec<_> = bound
                .iter()
                .skip(2)
                .map(|other| [&bound[..2], std::slice::from_ref(other)].concat())
                .collect();
            groups.extend((bound.len() == 2).then_some(bound));
            generators = free;
            for group in groups {
                let rectangle = self.rectangle(&group, pair)?;
                let lowest = self.lowest(&rectangle)?.into_iter().min_by_key(Polynomial::len);
                seeds.extend(lowest.clone());
                generators.extend(lowest);
            }
            variables = rest;
        }
        let rectangle = self.rectangle(&generators, variables)?;
        let lowest = self.lowest(&rectangle)?;
        self.judge_health(&rectangle, &lowest, variables);
        seeds.extend(match &lowest[..] {
            [only] if !only.is_constant() => self.trace_back(&rectangle, only)?,
            _ => lowest,
        });
        Ok(seeds)
    }
}

/// The polynomials that are linked by the first `count` variables, each part with those it has.
fn connected_parts<C: Clone + Default>(
    inputs: Vec<Polynomial<C>>,
    count: usize,
) -> Vec<(Vec<Polynomial<C>>, Vec<usize>)> {
    let mut parts: Vec<(Vec<_>, Vec<usize>)> = Vec::new();
    for input in inputs {
        let degrees = input.degrees();
        let linked =
            parts.extract_if(.., |part| part.1.iter().any(|&variable| degrees[variable] > 0));
        let (members, variables): (Vec<_>, Vec<_>) = linked.unzip();
        let (mut members, mut variables) = (members.concat(), variables.concat());
        members.push(input);
        variables.extend((0..count).filter(|&variable| degrees[variable] > 0));
        variables.arrange();
        variables.dedup();
        parts.push((members, variables));
    }
    parts
}
