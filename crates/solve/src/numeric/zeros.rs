//! Decides where a polynomial vanishes among the solutions. No ball can show that by its size alone.
//!
//! Primes tell at how many solutions it does, and the others show themselves as their balls shrink.
//! That is probable. There are two proofs. Coordinates may be put in, so that as many equations drop
//! out. Or the value may be smaller than any other that an algebraic number of its height could have.

use eliminant_arith::big::traits::SignificantBits;
use eliminant_arith::big::{height, numerator};
use eliminant_arith::{
    Ball, Balls, Context, Integer, Integers, Rational, Rationals, Share, Status, Stop, confirm,
};
use eliminant_poly::{Of, Polynomial};

use super::equations::Equations;
use super::krawczyk::{Isolated, Prover};
use crate::check::value_on;

/// A proof by heights comes unasked within this many nanoseconds, by a count of work.
const QUICK_WORK: f64 = 5e7;
/// With `certify` it may take this many, before the exact route is the better proof.
const PATIENT_WORK: f64 = 1e10;
/// Values that are not zero are told from it long before these bits, unless the primes were unlucky.
const MOST_BITS: u64 = 1 << 21;

/// All simple solutions of a square system, up to conjugation.
pub struct Boxes<'a> {
    pub system: &'a [Of<Integers>],
    pub equations: &'a Equations,
    pub prover: &'a Prover<'a>,
    pub all: Vec<Isolated>,
    pub certify: bool,
    pub context: &'a Context,
}

/// The bits of the sum of the absolute values of the coefficients, at most.
fn length(polynomial: &Of<Integers>) -> f64 {
    (height(polynomial.coefficients()) + (polynomial.len() as u64).significant_bits()) as f64
}

impl Boxes<'_> {
    /// Refines the boxes at these places to the bits that `bits` gives.
    pub fn refine(
        &mut self,
        places: &[usize],
        bits: impl Fn(&Isolated) -> u64 + Sync,
    ) -> Result<(), Stop> {
        let refined = places
            .iter()
            .share(1, |&place| self.prover.within(&self.all[place], bits(&self.all[place])));
        for (&place, refined) in places.iter().zip(refined) {
            let refined = refined?;
            confirm(refined.is_some(), "a refined solution")?;
            self.all[place] = refined.expect("it is confirmed");
        }
        Ok(())
    }

    pub fn value(&self, polynomial: &Of<Integers>, place: usize) -> Ball {
        value_on(&Balls(self.all[place].bits + 64), polynomial, &self.all[place].disks)
    }

    /// The places of the `count` solutions at which all `polynomials` vanish. `None` if that count
    /// cannot be right.
    pub fn zeros(
        &mut self,
        polynomials: &[Of<Integers>],
        count: usize,
    ) -> Result<Option<Vec<usize>>, Stop> {
        let mut places: Vec<usize> = (0..self.all.len()).collect();
        loop {
            let may_vanish =
                |place| polynomials.iter().all(|own| self.value(own, place).may_be_zero());
            places = places
                .into_iter()
                .share(8, |place| may_vanish(place).then_some(place))
                .flatten()
                .collect();
            let left: usize = places.iter().map(|&place| self.all[place].weight()).sum();
            if left <= count || places.iter().any(|&place| self.all[place].bits > MOST_BITS) {
                return Ok((left == count).then_some(places));
            }
            self.refine(&places, |own| 2 * own.bits)?;
        }
    }

    /// Bounds on the number of solutions, and on the sum of their heights in bits. The second is the
    /// arithmetic Bézout theorem of Krick, Pardo and Sombra, "Sharp estimates for the arithmetic
    /// Nullstellensatz".
    pub fn bounds(&self) -> (f64, f64) {
        let size = self.system.len() as f64;
        let bezout: f64 = self.system.iter().map(|own| own.degree() as f64).product();
        let heights: f64 = self.system.iter().map(|own| length(own) / own.degree() as f64).sum();
        (bezout, bezout * (heights + 2.0 * size * (size + 1.0).log2()))
    }

    /// Whether heights prove that the polynomials vanish at these places. Liouville's inequality keeps
    /// a value that is not zero above 2^−`gap`.
    pub fn prove_zeros(
        &mut self,
        polynomials: &[Of<Integers>],
        places: &[usize],
    ) -> Result<Status, Stop> {
        let (bezout, total) = self.bounds();
        let gap = |own: &Of<Integers>| own.degree() as f64 * total + bezout * length(own) + 8.0;
        let most = polynomials.iter().map(gap).fold(0.0, f64::max);
        let work = places.len() as f64 * self.equations.work() as f64 * (most / 64.0).powi(2);
        if work > if self.certify { PATIENT_WORK } else { QUICK_WORK } {
            return Ok(Status::Probable);
        }
        let mut open = places.to_vec();
        loop {
            let values = |place| polynomials.iter().map(move |own| (own, place));
            let all = || open.iter().flat_map(|&place| values(place));
            confirm(
                all().all(|(own, place)| self.value(own, place).may_be_zero()),
                "an exact value",
            )?;
            open.retain(|&place| {
                values(place).any(|(own, _)| self.value(own, place).reach().log2() > -gap(own))
            });
            if open.is_empty() {
                return Ok(Status::Proved);
            }
            self.refine(&open, |own| (most as u64 + 64).max(own.bits + own.bits / 2))?;
        }
    }

    /// The places, among these, of the solutions that provably have these coordinates.
    pub fn having(
        &self,
        values: &[Option<Rational>],
        places: &[usize],
    ) -> Result<Vec<usize>, Stop> {
        let known = || {
            values
                .iter()
                .enumerate()
                .filter_map(|(variable, value)| Some((variable, value.as_ref()?)))
        };
        let mut system: Vec<Of<Integers>> = Vec::new();
        for input in self.system {
            let rest = known().fold(input.to_rational(), |rest, (variable, value)| {
                rest.substitute(variable, value, &Rationals)
            });
            let rest = Some(rest)
                .filter(|rest| !rest.is_empty())
                .map(|rest| rest.clear_denominators().0.primitive());
            system.extend(rest.filter(|rest| !system.contains(rest)));
        }
        for (variable, value) in known() {
            system.push(self.line(variable, value)?);
        }
        if system.len() != self.system.len() {
            return Ok(Vec::new());
        }
        let equations = Equations::new(&system);
        let prover = Prover::new(&equations, self.context);
        let proved =
            places.iter().share(1, |&place| Ok(prover.within(&self.all[place], 0)?.map(|_| place)));
        proved.filter_map(Result::transpose).collect()
    }

    /// The equation of a coordinate.
    pub fn line(&self, variable: usize, value: &Rational) -> Result<Of<Integers>, Stop> {
        let dense = vec![-numerator(value), Integer::from(value.denominator_ref())];
        Polynomial::from_dense(&Integers, self.system[0].layout(), variable, dense)
    }
}
