//! The minimal primes of an ideal.
//!
//! Cheap steps come first: a basis element that factors splits the solutions, and one that is linear
//! in a variable removes that variable. What is left is decided over its free variables.

use std::cmp::Reverse;

use eliminant_arith::{Arrange, Event, confirm};
use eliminant_parametric::{Outcome, Poly};

use crate::chart::Chart;
use crate::operations::{Ideal, Ideals, is_whole};

/// Longer elements seldom factor, and are left to the last step.
const MOST_TERMS: usize = 2000;

/// One search. It finds primes that contain the ideal, among them all that are minimal.
struct Search<'a> {
    ideals: Ideals<'a>,
    /// By Krull's theorem, no minimal prime has a lower dimension.
    least: usize,
    found: Vec<Ideal>,
    /// Irreducible polynomials that have been met.
    irreducible: Vec<Poly>,
}

impl Ideals<'_> {
    /// The minimal primes of the ideal of some generators, by falling dimension and then by rising degree.
    pub fn primes(&self, generators: &[Poly]) -> Outcome<Vec<Ideal>> {
        self.algebra.context.report(Event::Stage("components"));
        let primes = self.primes_outside(generators, &[])?;
        confirm(self.are_apart(generators, &primes)?, "the components")?;
        Ok(primes)
    }

    /// Those on which none of `nonzero` vanishes.
    pub fn primes_outside(&self, generators: &[Poly], nonzero: &[Poly]) -> Outcome<Vec<Ideal>> {
        let ideal = self.of(generators)?;
        let least = self.variables.saturating_sub(generators.len().min(ideal.len()));
        let mut search =
            Search { ideals: *self, least, found: Vec::new(), irreducible: Vec::new() };
        search.split(ideal, nonzero)?;
        let mut minimal: Vec<(usize, Ideal)> = Vec::new();
        for (dimension, prime) in self.arranged(search.found)? {
            let higher = minimal.iter().filter(|own| own.0 > dimension || own.1 == prime);
            if !self.lies_in_one(&prime, higher.map(|own| &own.1))? {
                minimal.push((dimension, prime));
            }
        }
        Ok(minimal.into_iter().map(|own| own.1).collect())
    }

    /// The ideals with their dimensions, in the sequence of [`Self::primes`].
    pub(crate) fn arranged(&self, ideals: Vec<Ideal>) -> Outcome<Vec<(usize, Ideal)>> {
        let sized =
            ideals.into_iter().map(|own| Ok((self.algebra.size(&own, self.variables)?, own)));
        let mut sized = sized.collect::<Outcome<Vec<_>>>()?;
        sized.arrange_by_key(|(size, own)| {
            (Reverse(size.dimension), size.degree.clone(), self.key(own))
        });
        Ok(sized.into_iter().map(|(size, own)| (size.dimension.unwrap_or(0), own)).collect())
    }

    /// Whether `ideal` contains one of `others`, so that its solutions lie in those of that one.
    fn lies_in_one<'b>(
        &self,
        ideal: &[Poly],
        others: impl Iterator<Item = &'b Ideal>,
    ) -> Outcome<bool> {
        let leads = Vec::from_iter(ideal.iter().map(|own| own.layout().exponents(own.monomial(0))));
        let is_led = |own: &Poly| {
            let exponents = own.layout().exponents(own.monomial(0));
            leads.iter().any(|lead| lead.iter().zip(&exponents).all(|(low, high)| low <= high))
        };
        for other in others.filter(|other| other.iter().all(is_led)) {
            if self.algebra.contains(ideal, other)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The final check: each component has solutions and contains the input, and none contains another.
    pub(crate) fn are_apart(&self, input: &[Poly], components: &[Ideal]) -> Outcome<bool> {
        for (index, own) in components.iter().enumerate() {
            let others = components[..index].iter().chain(&components[index + 1..]);
            if is_whole(own)
                || !self.algebra.contains(own, input)?
                || self.lies_in_one(own, others)?
            {
                return Ok(false);
            }
        }
        Ok(!components.is_empty() || is_whole(&self.of(input)?))
    }

    /// The polynomials that vanish on all solutions.
    pub fn radical(&self, generators: &[Poly]) -> Outcome<Ideal> {
        let ideal = self.of(generators)?;
        // Square-free leading monomials leave no room for a nilpotent.
        if ideal.iter().all(|own| own.slice(0..1).degrees().iter().all(|&degree| degree < 2)) {
            return Ok(ideal);
        }
        self.intersection_of(&self.primes(generators)?)
    }
}

impl Search<'_> {
    fn factors(&mut self, element: &Poly) -> Outcome<Vec<Poly>> {
        if element.degree() == 1 || element.len() > MOST_TERMS || self.irreducible.contains(element)
        {
            return Ok(vec![element.clone()]);
        }
        let factors =
            Vec::from_iter(self.ideals.algebra.factors(element)?.into_iter().map(|own| own.0));
        if factors == std::slice::from_ref(element) {
            self.irreducible.push(element.clone());
        }
        Ok(factors)
    }

    fn split_sum(&mut self, ideal: &[Poly], more: &[Poly], nonzero: &[Poly]) -> Outcome<()> {
        self.split(self.ideals.sum(ideal, more)?, nonzero)
    }

    /// Finds the minimal primes that have none of `nonzero`, unless they contain one that is known.
    fn split(&mut self, ideal: Ideal, nonzero: &[Poly]) -> Outcome<()> {
        let (ideals, algebra) = (self.ideals, self.ideals.algebra);
        if is_whole(&ideal)
            || self.least > 0 && ideals.dimension(&ideal)? < self.least
            || algebra.remainders(&ideal, nonzero)?.iter().any(Poly::is_empty)
            || ideals.lies_in_one(&ideal, self.found.iter())?
        {
            return Ok(());
        }
        let (mut simpler, mut products) = (Vec::new(), Vec::new());
        for element in &ideal {
            let mut factors = self.factors(element)?;
            factors.retain(|factor| !nonzero.contains(factor));
            match factors.len() {
                0 => return Ok(()),
                1 if factors[0] == *element => {}
                1 => simpler.extend(factors),
                _ => products.push(factors),
            }
        }
        if !simpler.is_empty() {
            return self.split_sum(&ideal, &simpler, nonzero);
        }
        let cost =
            |factors: &&Vec<Poly>| (factors.len(), factors.iter().map(Poly::len).sum::<usize>());
        if let Some(factors) = products.iter().min_by_key(cost) {
            for (index, factor) in factors.iter().enumerate() {
                self.split_sum(
                    &ideal,
                    std::slice::from_ref(factor),
                    &[nonzero, &factors[..index]].concat(),
                )?;
            }
            return Ok(());
        }
        self.peel(ideal, nonzero)
    }

    /// Removes variables until the ideal splits or is seen to be prime.
    fn peel(&mut self, ideal: Ideal, nonzero: &[Poly]) -> Outcome<()> {
        let (ideals, algebra) = (self.ideals, self.ideals.algebra);
        // The ideal has no component on which one of `units` vanishes, and so is prime if `rest` is.
        let (mut rest, mut units) = (ideal.clone(), Vec::<Poly>::new());
        loop {
            let mut linear = Vec::new();
            for element in &rest {
                let degrees = element.degrees();
                for at in (0..ideals.variables).filter(|&at| degrees[at] == 1) {
                    let (lead, others) = (
                        element.leading_in(at),
                        rest.iter().filter(|own| own.degree_in(at) > 0).count() - 1,
                    );
                    let is_unit =
                        lead.is_constant() || units.contains(&algebra.normalized(lead.clone()));
                    linear.push((
                        (!is_unit, lead.len(), lead.degree(), others.min(1), element.len(), others),
                        at,
                        lead,
                    ));
                }
            }
            let is_finite = rest.len() > 1 && ideals.dimension(&ideal)? == 0;
            let best =
                linear.into_iter().min_by_key(|own| own.0).filter(|own| !is_finite || own.0.3 == 0);
            let Some((_, variable, lead)) = best else { break };
            for factor in algebra.distinct_factors([&lead])? {
                if !units.contains(&factor) {
                    if self.parted(&ideal, &factor, nonzero)? {
                        return Ok(());
                    }
                    units.push(factor);
                }
            }
            let (with, without): (Vec<_>, Vec<_>) =
                rest.iter().cloned().partition(|own| own.degree_in(variable) > 0);
            let is_alone = with.len() == 1
                && (lead.is_constant() && with[0].degree() == 1 || without.is_empty());
            rest = if is_alone { without } else { ideals.eliminated(&rest, &[variable])? };
            for element in &rest {
                let factors = self.factors(element)?;
                if factors != std::slice::from_ref(element) {
                    let nonzero = [nonzero, &units].concat();
                    for (index, factor) in factors.iter().enumerate() {
                        let part = ideals.saturated_by_each(
                            &ideals.sum(&ideal, std::slice::from_ref(factor))?,
                            &units,
                        )?;
                        self.split(part, &[&nonzero, &factors[..index]].concat())?;
                    }
                    return Ok(());
                }
            }
        }
        if rest.len() > 1 || rest.first().is_some_and(|own| own.len() > MOST_TERMS) {
            let chart = Chart::new(ideals, &ideals.free_variables(&rest)?);
            for divisor in chart.divisors(&rest)? {
                if !units.contains(&divisor) && self.parted(&ideal, &divisor, nonzero)? {
                    return Ok(());
                }
            }
            for prime in chart.primes(&rest)? {
                let whole = if prime == rest {
                    ideal.clone()
                } else {
                    ideals.saturated_by_each(&ideals.sum(&ideal, &prime)?, &units)?
                };
                self.keep(whole, nonzero)?;
            }
            return Ok(());
        }
        self.keep(ideal, nonzero)
    }

    fn keep(&mut self, prime: Ideal, nonzero: &[Poly]) -> Outcome<()> {
        let algebra = self.ideals.algebra;
        if !is_whole(&prime) && !algebra.remainders(&prime, nonzero)?.iter().any(Poly::is_empty) {
            self.found.push(prime);
        }
        Ok(())
    }

    /// If `divisor` vanishes on some part of the ideal, searches that part and the other.
    fn parted(&mut self, ideal: &[Poly], divisor: &Poly, nonzero: &[Poly]) -> Outcome<bool> {
        // Where a proof is given up anyway, a prime tells quickly that the divisor changes nothing.
        if self.ideals.seems_regular(ideal, divisor)? {
            return Ok(false);
        }
        let outside = self.ideals.saturated(ideal, divisor)?;
        if outside == ideal {
            return Ok(false);
        }
        let divisor = std::slice::from_ref(divisor);
        self.split(outside, &[nonzero, divisor].concat())?;
        if !nonzero.contains(&divisor[0]) {
            self.split_sum(ideal, divisor, nonzero)?;
        }
        Ok(true)
    }
}
