//! An ideal seen over the fractions in some free variables, where it has finitely many solutions.
//! After Gianni, Trager and Zacharias, "Gröbner bases and primary decomposition of polynomial ideals".

use eliminant_arith::{Arrange, Integer, Stop};
use eliminant_parametric::{Outcome, Poly, Space, moved, solve};
use eliminant_poly::{BlockOrder, Order};

use crate::operations::{Ideal, Ideals, is_whole};

/// Elements to try, for one that tells the solutions apart.
const ATTEMPTS: usize = 200;
/// Up to this many solutions, a minimal polynomial over the fractions costs no more than one at a point.
const CHEAP_DEGREE: u32 = 4;
/// Sets of free variables to try, for a simpler chart.
const EXCHANGES: usize = 60;

/// A choice of free variables. In its own polynomials they come last, as parameters.
pub struct Chart<'a> {
    ideals: Ideals<'a>,
    /// The variable at each of its own places.
    pub sequence: Vec<usize>,
    /// Its unknowns and parameters.
    pub space: Space,
}

impl<'a> Chart<'a> {
    /// The chart with these free variables.
    pub fn new(ideals: Ideals<'a>, free: &[usize]) -> Self {
        let bound = (0..ideals.variables).filter(|at| !free.contains(at));
        let space = Space::new(ideals.variables - free.len(), ideals.variables);
        Self { ideals, sequence: bound.chain(free.iter().copied()).collect(), space }
    }

    /// A chart of a prime with few solutions over the fractions, and their number. It has the
    /// variable `last` for its last free one; `None` if that is constant on the prime.
    pub fn simplest(
        ideals: Ideals<'a>,
        prime: &[Poly],
        last: Option<usize>,
    ) -> Outcome<Option<(Self, u32)>> {
        let guessing = &ideals.algebra.guessing();
        let degree = |free: &[usize]| {
            if let [only] = prime {
                let bound = (0..ideals.variables).find(|at| !free.contains(at));
                return Ok(bound.map(|at| only.degree_in(at)).filter(|&degree| degree > 0));
            }
            let chart = Chart::new(Ideals { algebra: guessing, ..ideals }, free);
            chart.degree(&chart.inward(prime)?)
        };
        let mut free = ideals.free_variables(prime)?;
        let is_fit = |free: &[usize]| last.is_none_or(|last| free.contains(&last));
        let (mut least, mut trials) = (if is_fit(&free) { degree(&free)? } else { None }, 0);
        // Exchanges of one variable lead from any such set to any other.
        'search: while least != Some(1) {
            for entering in (0..ideals.variables).rev().filter(|at| !free.contains(at)) {
                for place in 0..free.len() {
                    let mut other = free.clone();
                    other[place] = entering;
                    if is_fit(&other) && (least.is_none() || trials < EXCHANGES) {
                        trials += 1;
                        if let Some(own) =
                            degree(&other)?.filter(|&own| least.is_none_or(|least| own < least))
                        {
                            (free, least) = (other, Some(own));
                            continue 'search;
                        }
                    }
                }
            }
            break;
        }
        free.arrange_by_key(|&at| (Some(at) == last, at));
        Ok(least.map(|degree| (Self::new(ideals, &free), degree)))
    }

    /// The polynomials with the variables in their places here.
    pub fn inward(&self, polynomials: &[Poly]) -> Outcome<Vec<Poly>> {
        let place = |at| self.sequence.iter().position(|&own| own == at).unwrap_or(at);
        polynomials.iter().map(|own| moved(own, self.space.variables, &place)).collect()
    }

    /// The way back.
    pub fn outward(&self, polynomials: &[Poly]) -> Outcome<Vec<Poly>> {
        polynomials
            .iter()
            .map(|own| moved(own, self.space.variables, &|at| self.sequence[at]))
            .collect()
    }

    /// Irreducible polynomials in the free variables, such that saturating by them leaves just the
    /// components on which those variables are free.
    pub(crate) fn divisors(&self, ideal: &[Poly]) -> Outcome<Vec<Poly>> {
        let (algebra, free) = (self.ideals.algebra, &self.sequence[self.space.unknowns..]);
        // If no leading monomial has a free variable, no polynomial in them divides zero.
        if ideal.iter().all(|own| free.iter().all(|&at| own.slice(0..1).degree_in(at) == 0)) {
            return Ok(Vec::new());
        }
        self.leading_factors(
            &self.space.minimal(&self.space.block_basis(algebra, &self.inward(ideal)?)?)?,
        )
    }

    /// The irreducible factors of the leading coefficients of its own polynomials, in the outer variables.
    pub fn leading_factors(&self, basis: &[Poly]) -> Outcome<Vec<Poly>> {
        let leads =
            basis.iter().map(|own| Ok(self.space.lead(own)?.1)).collect::<Outcome<Vec<_>>>()?;
        self.ideals.algebra.distinct_factors(&self.outward(&leads)?)
    }

    /// The components of an ideal on which the free variables are free, as one ideal.
    pub(crate) fn hull(&self, ideal: &[Poly]) -> Outcome<Ideal> {
        self.ideals.saturated_by_each(ideal, &self.divisors(ideal)?)
    }

    /// The number of solutions over the fractions, if it is finite and fits.
    pub fn degree(&self, own: &[Poly]) -> Outcome<Option<u32>> {
        let (size, _) = self.space.size(self.ideals.algebra, own)?;
        Ok(u32::try_from(&size.degree).ok().filter(|_| size.dimension == Some(0)))
    }

    /// The minimal primes of an ideal that is its own hull.
    pub(crate) fn primes(&self, ideal: &[Poly]) -> Outcome<Vec<Ideal>> {
        let own = self.inward(ideal)?;
        let mut found = Vec::new();
        for generators in self.generic_primes(own.clone(), 0)? {
            found.push(if generators == own {
                ideal.to_vec()
            } else {
                self.contracted(&generators)?
            });
        }
        Ok(found)
    }

    /// The ideal that `generators` give over the fractions, among the polynomials.
    fn contracted(&self, generators: &[Poly]) -> Outcome<Ideal> {
        if self.space.unknowns == self.space.variables {
            return self.ideals.of(&self.outward(generators)?);
        }
        let basis = self.space.basis(self.ideals.algebra, generators, 0)?;
        let ideal = self.ideals.of(&self.outward(&[generators, &basis].concat())?)?;
        self.ideals.saturated_by_each(&ideal, &self.leading_factors(&basis)?)
    }

    /// Whether small values of the free variables keep the number of solutions, and make them
    /// conjugate. Then the ideal is prime, by a factorization in one variable.
    fn is_prime_at_a_point(&self, generators: &[Poly], degree: u32) -> Outcome<bool> {
        let (algebra, unknowns) = (self.ideals.algebra, self.space.unknowns);
        if algebra.prime().is_some() || unknowns == self.space.variables {
            return Ok(false);
        }
        let mut random = algebra.context.random(degree.into());
        let values = Vec::from_iter(
            (unknowns..self.space.variables).map(|_| Integer::from(random.i32(-99..100))),
        );
        let special = |own: &Poly| {
            let at_point = values.iter().zip(unknowns..).fold(own.clone(), |own, (value, at)| {
                own.substitute(at, value, &eliminant_arith::Integers)
            });
            moved(&at_point, unknowns, &|at| at)
        };
        // A proof needs a basis whose leading coefficients do not vanish there.
        let basis = match algebra.status() {
            eliminant_arith::Status::Proved => self.space.basis(algebra, generators, 0)?,
            _ => generators.to_vec(),
        };
        let inputs = basis.iter().map(special).collect::<Outcome<Vec<_>>>()?;
        for element in &basis {
            if special(&self.space.lead(element)?.1)?.is_empty() {
                return Ok(false);
            }
        }
        let Some(found) =
            solve(algebra, &inputs, &Space::new(unknowns, unknowns), 0)?.representation
        else {
            return Ok(false);
        };
        Ok(found.minimal.degree() == u64::from(degree)
            && algebra.factors(&found.minimal)?.len() == 1)
    }

    /// The element to try at an attempt: each unknown, then linear forms, then any polynomials,
    /// which a small field needs.
    fn element(&self, attempt: usize) -> Outcome<Poly> {
        let (algebra, Space { unknowns, variables, .. }) = (self.ideals.algebra, &self.space);
        let Some(round) = attempt.checked_sub(*unknowns) else {
            return algebra.monomial(*variables, unknowns - 1 - attempt, 1);
        };
        let (mut random, reach) =
            (algebra.context.unseeded_random(attempt as u64), 2 + round as i64);
        let mut sum = algebra.linear(
            *variables,
            &Vec::from_iter((0..*unknowns).map(|_| random.i64(-reach..=reach))),
        )?;
        for _ in 0..round.saturating_sub(2).min(12) {
            let (first, count) =
                (random.usize(..*unknowns), random.usize(1..=1 + round / 4).min(6));
            let powers = Vec::from_iter(
                (0..count).map(|_| (random.usize(..*variables), 1)).chain([(first, 1)]),
            );
            sum = algebra.add(&sum, &algebra.sum_of(*variables, &[(1, &powers)])?);
        }
        Ok(sum)
    }

    /// Generators over the fractions of the minimal primes. An element's minimal polynomial either
    /// splits the ideal, or shows by its degree that the quotient is a field, or tells nothing.
    fn generic_primes(&self, generators: Vec<Poly>, first: usize) -> Outcome<Vec<Vec<Poly>>> {
        let (algebra, Space { unknowns, variables, .. }) =
            (self.ideals.algebra, self.space.clone());
        let Some(degree) = self.degree(&generators)? else { return Ok(Vec::new()) };
        if degree == 1 || degree > CHEAP_DEGREE && self.is_prime_at_a_point(&generators, degree)? {
            return Ok(vec![generators]);
        }
        let wider = |own: &Poly| moved(own, variables + 1, &|at| at + usize::from(at >= unknowns));
        let order = Order::blocks([(BlockOrder::Grevlex, unknowns)], BlockOrder::Grevlex);
        let space = Space { unknowns: unknowns + 1, variables: variables + 1, order };
        let mut is_separable = true;
        for attempt in first..unknowns + ATTEMPTS {
            if attempt == unknowns + 2 && !is_separable {
                return self.inseparable_primes(&generators);
            }
            let element = self.element(attempt)?;
            let mut inputs = generators.iter().map(wider).collect::<Outcome<Vec<_>>>()?;
            inputs.push(
                algebra.subtract(&wider(&element)?, &algebra.monomial(variables + 1, unknowns, 1)?),
            );
            let minimal = space.basis(algebra, &inputs, unknowns)?.remove(0);
            let factors = algebra.factors(&minimal)?;
            if let [(only, 1)] = &factors[..] {
                if only.degree_in(unknowns) == degree {
                    return Ok(vec![generators]);
                }
                is_separable &= !algebra.derivative(only, unknowns).is_empty();
                continue;
            }
            let mut found = Vec::new();
            for (factor, _) in factors {
                // The element stays a variable until the factor has been reduced.
                let last = |at| match at {
                    _ if at == unknowns => 0,
                    _ => at + usize::from(at < unknowns),
                };
                let part = match attempt < unknowns {
                    true => {
                        let own = moved(&factor, variables, &|at| {
                            if at == unknowns { unknowns - 1 - attempt } else { at - 1 }
                        })?;
                        self.space.basis(algebra, &[&generators[..], &[own]].concat(), 0)?
                    }
                    false => {
                        let order = Order::blocks([(BlockOrder::Grevlex, 1)], BlockOrder::Grevlex);
                        let graded = Space::new(unknowns + 1, variables + 1).basis(
                            algebra,
                            &[&inputs[..], &[factor]].concat(),
                            0,
                        )?;
                        let all = graded
                            .iter()
                            .map(|own| moved(own, variables + 1, &last))
                            .collect::<Outcome<Vec<_>>>()?;
                        let basis = Space { order, ..space.clone() }.basis(algebra, &all, 1)?;
                        let basis = basis.iter().map(|own| moved(own, variables, &|at| at - 1));
                        basis.chain(generators.iter().cloned().map(Ok)).collect::<Outcome<_>>()?
                    }
                };
                found.extend(self.generic_primes(
                    part,
                    if attempt < unknowns && is_separable { attempt } else { 0 },
                )?);
            }
            return Ok(found);
        }
        Err(Stop::GaveUp("gave up: no element tells the solutions apart".to_owned()).into())
    }

    /// Taking p-th roots of the free variables changes no component, and in the end makes each
    /// minimal polynomial a power of a separable one.
    fn inseparable_primes(&self, generators: &[Poly]) -> Outcome<Vec<Vec<Poly>>> {
        let (algebra, Space { unknowns, variables, .. }) =
            (self.ideals.algebra, self.space.clone());
        let prime = algebra.prime().and_then(|prime| u32::try_from(prime).ok()).unwrap_or(1);
        let inflated = |own: &Poly| {
            let change = |old: &[u32], new: &mut [u32]| {
                new.copy_from_slice(old);
                new[unknowns..]
                    .iter_mut()
                    .for_each(|exponent| *exponent = exponent.saturating_mul(prime));
            };
            Ok(own.rearranged(own.layout(), change)?)
        };
        let (free, mut found) = (variables - unknowns, Vec::new());
        for part in
            self.generic_primes(generators.iter().map(inflated).collect::<Outcome<_>>()?, 0)?
        {
            let rooted = self.inward(&self.contracted(&part)?)?;
            let first = rooted.iter().map(|own| {
                moved(own, variables + free, &|at| at.checked_sub(unknowns).unwrap_or(at + free))
            });
            let power = |at| {
                algebra.sum_of(
                    variables + free,
                    &[(1, &[(at, prime)]), (-1, &[(free + unknowns + at, 1)])],
                )
            };
            let ideal = self.ideals.lacking_first(
                &first.chain((0..free).map(power)).collect::<Outcome<Vec<_>>>()?,
                free,
            )?;
            found.extend((!is_whole(&ideal)).then_some(ideal));
        }
        Ok(found)
    }
}
