//! A shortest primary decomposition, after Shimoyama and Yokoyama, "Localization and primary
//! decomposition of polynomial ideals", and Kawazoe and Noro, "Algorithms for computing a primary
//! ideal decomposition without producing intermediate redundant components".

use eliminant_arith::confirm;
use eliminant_parametric::{Outcome, Poly};

use crate::chart::Chart;
use crate::operations::{Ideal, Ideals, is_whole};

/// An associated prime, and a primary component for it.
#[derive(Clone, Debug)]
pub struct Primary {
    /// The prime.
    pub prime: Ideal,
    /// The component. It is unique unless it is embedded.
    pub primary: Ideal,
    /// Whether the prime is not minimal.
    pub is_embedded: bool,
}

impl Ideals<'_> {
    /// The components, the isolated ones first.
    pub fn primary(&self, generators: &[Poly]) -> Outcome<Vec<Primary>> {
        let (algebra, primes) = (self.algebra, self.primes(generators)?);
        let ideal = &self.of(generators)?[..];
        let mut found = Vec::new();
        for prime in &primes {
            let primary = self.isolated(ideal, prime, &primes)?;
            found.push(Primary { prime: prime.clone(), primary, is_embedded: false });
        }
        let mut common =
            self.intersection_of(&Vec::from_iter(found.iter().map(|own| own.primary.clone())))?;
        // The minimal primes of what the components so far lack are associated.
        while common != ideal {
            let lacking = self.quotient(ideal, &common)?;
            confirm(!is_whole(&lacking), "the primary components")?;
            for prime in self.primes(&lacking)? {
                let chart = Chart::new(*self, &self.free_variables(&prime)?);
                let local = chart.hull(ideal)?;
                let mut powers = prime.clone();
                let (primary, next) = loop {
                    let primary = chart.hull(&self.sum(&local, &powers)?)?;
                    let next = self.intersection(&common, &primary)?;
                    if next != common
                        && !algebra.contains(&prime, &self.quotient(&local, &next)?)?
                    {
                        break (primary, next);
                    }
                    powers = powers
                        .iter()
                        .zip(&prime)
                        .map(|(power, base)| algebra.multiply(power, base))
                        .collect::<Outcome<_>>()?;
                };
                common = next;
                found.push(Primary { prime, primary, is_embedded: true });
            }
        }
        for own in &found {
            confirm(
                algebra.contains(&own.primary, ideal)?
                    && algebra.contains(&own.prime, &own.primary)?,
                "the primary components",
            )?;
        }
        Ok(found)
    }

    /// The primary component for one of the minimal `primes`.
    fn isolated(&self, ideal: &[Poly], prime: &Ideal, primes: &[Ideal]) -> Outcome<Ideal> {
        let mut separators: Vec<Poly> = Vec::new();
        for other in primes.iter().filter(|other| *other != prime) {
            if !self.algebra.remainders(other, &separators)?.iter().any(Poly::is_empty) {
                let rests = self.algebra.remainders(prime, other)?;
                let outside = other.iter().zip(rests).filter(|own| !own.1.is_empty());
                separators.extend(
                    outside.map(|own| own.0).min_by_key(|own| (own.len(), own.degree())).cloned(),
                );
            }
        }
        let alone = self.saturated_by_each(ideal, &separators)?;
        if alone == *prime {
            return Ok(alone);
        }
        Chart::new(*self, &self.free_variables(prime)?).hull(&alone)
    }
}
