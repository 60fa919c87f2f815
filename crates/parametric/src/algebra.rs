//! One arithmetic for Q and all prime fields, for algorithms that only combine larger steps.
//!
//! The field is a value here and no type, so that those algorithms compile once.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use eliminant_arith::big::traits::{Mod, One};
use eliminant_arith::{
    Coefficients, Context, Integer, Integers, Numbers, Ring, Status, Stop, by_field,
};
use eliminant_elimination::{Ground, is_quick_to_prove};
use eliminant_euclid::{Euclid, Factorization};
use eliminant_groebner::{Basis, Error, Options, Size};
use eliminant_poly::{Builder, Layout, Of, Order, Polynomial};

/// A polynomial over Z, which stands for Q, or with residues from 0 up. It is in grevlex unless a
/// function says otherwise.
pub type Poly = Polynomial<Integer>;
/// A result, or why there is none.
pub type Outcome<T> = Result<T, Error>;

/// The steps, and the work of each run of F4, that take next to no time: about 1 ms.
pub(crate) const QUICK: (u64, u64) = (2000, 1_000_000);

/// The field, the limits, and a record of whether all steps so far are proved.
#[derive(Clone)]
pub struct Algebra<'a> {
    /// The field.
    pub coefficients: &'a Coefficients,
    /// How to run.
    pub context: &'a Context,
    /// Whether every step must be proved.
    pub certify: bool,
    /// The context of the single steps, whose progress would drown that of the whole.
    quiet: Context,
    prime: Option<Integer>,
    /// The work that one run of F4 may take, and the number of steps that are left.
    allowance: Option<(u64, Arc<AtomicU64>)>,
    has_doubt: Arc<AtomicBool>,
}

/// Evaluates `$body` with `$domain` bound to Z or the prime field.
macro_rules! in_domain {
    ($algebra:expr, |$domain:ident| $body:expr) => {
        by_field!(
            $algebra.coefficients,
            {
                let $domain = &Integers;
                $body
            },
            |$domain| $body
        )
    };
}

fn down<D: Ring>(domain: &D, polynomials: &[Poly]) -> Vec<Of<D>> {
    polynomials.iter().map(|polynomial| polynomial.image(domain)).collect()
}

fn up<D: Ring>(domain: &D, polynomial: Of<D>) -> Poly {
    polynomial.into_map(|value| domain.lift(value).expect("integers map onto the domain"))
}

fn all_up<D: Ring>(domain: &D, polynomials: Vec<Of<D>>) -> Vec<Poly> {
    polynomials.into_iter().map(|polynomial| up(domain, polynomial)).collect()
}

fn factors_up<D: Ring>(domain: &D, found: Factorization<D::Element>) -> Vec<(Poly, u32)> {
    found.factors.into_iter().map(|(factor, power)| (up(domain, factor), power)).collect()
}

/// The polynomial among so many `variables`, where `place` has the new index of each that occurs.
pub fn moved(polynomial: &Poly, variables: usize, place: &dyn Fn(usize) -> usize) -> Outcome<Poly> {
    let change = |old: &[u32], new: &mut [u32]| {
        new.fill(0);
        for (variable, &exponent) in old.iter().enumerate().filter(|entry| *entry.1 > 0) {
            new[place(variable)] = exponent;
        }
    };
    Ok(polynomial.rearranged(&Layout::new(variables, &Order::GREVLEX), change)?)
}

impl<'a> Algebra<'a> {
    /// Works over this field.
    pub fn new(coefficients: &'a Coefficients, certify: bool, context: &'a Context) -> Self {
        let (quiet, has_doubt) = (context.silent(), Arc::default());
        Self { coefficients, context, certify, quiet, prime: None, allowance: None, has_doubt }
            .over(coefficients)
    }

    /// The characteristic, unless it is zero.
    pub fn prime(&self) -> Option<&Integer> {
        self.prime.as_ref()
    }

    /// What the results so far rest on.
    pub fn status(&self) -> Status {
        if self.has_doubt.load(Relaxed) { Status::Probable } else { Status::Proved }
    }

    /// Records the status of a step.
    pub fn note(&self, status: Status) {
        self.has_doubt.fetch_or(status != Status::Proved, Relaxed);
    }

    /// The same field with a record of its own, for a step that only guides the search.
    pub fn guessing(&self) -> Self {
        Self { certify: false, has_doubt: Arc::new(true.into()), ..self.clone() }
    }

    /// The same limits and record over another field.
    pub fn over<'b>(self, coefficients: &'b Coefficients) -> Algebra<'b>
    where
        'a: 'b,
    {
        let prime = by_field!(coefficients, None, |field| Some(field.characteristic().into()));
        Algebra { coefficients, prime, ..self }
    }

    /// The result of `work`, unless it takes more than so many `steps`, or a run of F4 in it more
    /// than about `nanoseconds`. The limit is a count, and so the same on every machine.
    pub fn within<T>(
        &self,
        (steps, nanoseconds): (u64, u64),
        work: impl FnOnce(&Self) -> Outcome<T>,
    ) -> Outcome<Option<T>> {
        self.spend(1)?;
        let most = self.allowance.as_ref().map_or(nanoseconds, |own| own.0.min(nanoseconds));
        let has_doubt = Arc::new(self.has_doubt.load(Relaxed).into());
        let limited =
            Self { allowance: Some((most, Arc::new(steps.into()))), has_doubt, ..self.clone() };
        match work(&limited) {
            Err(Error::OverBudget) => Ok(None),
            result => {
                self.note(limited.status());
                result.map(Some)
            }
        }
    }

    /// The proved result of `work`, if it is asked for or takes next to no time.
    pub fn proved<T>(&self, work: impl FnOnce(&Self) -> Outcome<T>) -> Outcome<Option<T>> {
        match (self.certify, self.status()) {
            (true, _) => work(self).map(Some),
            (_, Status::Proved) => Self { certify: true, ..self.clone() }.within(QUICK, work),
            _ => Ok(None),
        }
    }

    /// Counts steps against the limit of [`Self::within`]. One takes some microseconds.
    pub fn spend(&self, steps: u64) -> Outcome<()> {
        self.context.check()?;
        let Some((_, left)) = &self.allowance else { return Ok(()) };
        let spent = left.fetch_update(Relaxed, Relaxed, |left| left.checked_sub(steps));
        spent.map(drop).map_err(|_| Error::OverBudget)
    }

    /// The image of a polynomial over Z.
    pub fn reduced(&self, polynomial: Poly) -> Poly {
        let Some(prime) = &self.prime else { return polynomial };
        polynomial.into_map(|value| value.mod_op(prime)).without_zeros(&Integers)
    }

    /// The sum of `terms`, each a coefficient and some `(variable, exponent)`.
    pub fn sum_of(&self, variables: usize, terms: &[(i64, &[(usize, u32)])]) -> Outcome<Poly> {
        let mut sum = Builder::new(&Layout::new(variables, &Order::GREVLEX));
        for (value, powers) in terms {
            sum.push_powers(powers, Integer::from(*value))?;
        }
        Ok(self.reduced(sum.finish(&Integers)))
    }

    /// A power of one of so many variables.
    pub fn monomial(&self, variables: usize, variable: usize, exponent: u32) -> Outcome<Poly> {
        self.sum_of(variables, &[(1, &[(variable, exponent)])])
    }

    /// The linear form with these first coefficients.
    pub fn linear(&self, variables: usize, form: &[i64]) -> Outcome<Poly> {
        let powers: Vec<_> = (0..form.len()).map(|variable| [(variable, 1)]).collect();
        let terms = form.iter().zip(&powers).map(|(value, power)| (*value, &power[..]));
        self.sum_of(variables, &Vec::from_iter(terms))
    }

    /// A constant among so many variables.
    pub fn constant(&self, variables: usize, value: impl Into<Integer>) -> Poly {
        let layout = Layout::new(variables, &Order::GREVLEX);
        self.reduced(Poly::constant(&Integers, &layout, value.into()))
    }

    /// The sum.
    pub fn add(&self, left: &Poly, right: &Poly) -> Poly {
        self.reduced(left.add(right, &Integers))
    }

    /// The difference.
    pub fn subtract(&self, left: &Poly, right: &Poly) -> Poly {
        self.reduced(left.subtract(right, &Integers))
    }

    /// A multiple.
    pub fn scaled(&self, polynomial: &Poly, factor: impl Into<Integer>) -> Poly {
        self.reduced(polynomial.clone().scale(&factor.into(), &Integers))
    }

    /// The product.
    pub fn multiply(&self, left: &Poly, right: &Poly) -> Outcome<Poly> {
        self.spend((left.len() * right.len()) as u64 / 256)?;
        Ok(self.reduced(left.multiply(right, &Integers, self.context)?))
    }

    /// The product of all `factors`, which are among so many variables.
    pub fn product<'b>(
        &self,
        variables: usize,
        factors: impl IntoIterator<Item = &'b Poly>,
    ) -> Outcome<Poly> {
        let one = self.constant(variables, 1);
        factors.into_iter().try_fold(one, |product, factor| self.multiply(&product, factor))
    }

    /// A power.
    pub fn power(&self, base: &Poly, exponent: u32) -> Outcome<Poly> {
        let mut result = self.constant(base.layout().variables(), 1);
        for bit in (0..u32::BITS - exponent.leading_zeros()).rev() {
            result = self.multiply(&result, &result)?;
            if exponent >> bit & 1 == 1 {
                result = self.multiply(&result, base)?;
            }
        }
        Ok(result)
    }

    /// A partial derivative.
    pub fn derivative(&self, polynomial: &Poly, variable: usize) -> Poly {
        self.reduced(polynomial.derivative(variable, &Integers))
    }

    /// The value at fractions over one denominator, times the least power of it that clears them.
    /// `values` replace the first variables, and `place` moves the others.
    pub fn substituted(
        &self,
        polynomial: &Poly,
        (values, denominator): (&[Poly], &Poly),
        place: &dyn Fn(usize) -> usize,
    ) -> Outcome<Poly> {
        let (layout, variables) = (polynomial.layout(), denominator.layout().variables());
        let mut groups: std::collections::BTreeMap<Vec<u32>, Builder<Integer>> = Default::default();
        for (monomial, value) in polynomial.terms() {
            let mut exponents = layout.exponents(monomial);
            let rest = exponents.split_off(values.len()).into_iter().zip(values.len()..);
            let powers = rest.filter(|power| power.0 > 0).map(|(power, at)| (place(at), power));
            (groups.entry(exponents).or_insert_with(|| Builder::new(denominator.layout())))
                .push_powers(&Vec::from_iter(powers), value.clone())?;
        }
        let degree = groups.keys().map(|key| key.iter().sum::<u32>()).max().unwrap_or(0);
        let mut sum = self.constant(variables, 0);
        for (exponents, coefficient) in groups {
            let mut term = coefficient.finish(&Integers);
            let lacking = (denominator, degree - exponents.iter().sum::<u32>());
            for (base, exponent) in values.iter().zip(exponents).chain([lacking]) {
                if exponent > 0 {
                    term = self.multiply(&term, &self.power(base, exponent)?)?;
                }
            }
            sum = self.add(&sum, &term);
        }
        Ok(sum)
    }

    /// The multiple that is monic, or primitive with a positive leading coefficient. Any order.
    pub fn normalized(&self, polynomial: Poly) -> Poly {
        match polynomial.is_empty() {
            true => polynomial,
            false => by_field!(self.coefficients, polynomial.primitive(), |field| {
                up(field, polynomial.image(field).monic(field))
            }),
        }
    }

    /// The quotient, if it is exact.
    pub fn divide(&self, dividend: &Poly, divisor: &Poly) -> Outcome<Option<Poly>> {
        if divisor.is_constant() && divisor.coefficients() == [Integer::ONE] {
            return Ok(Some(dividend.clone()));
        }
        in_domain!(self, |domain| {
            let (dividend, divisor) = (dividend.image(domain), divisor.image(domain));
            let quotient = Euclid::new(domain, &self.quiet).divide(&dividend, &divisor)?;
            Ok(quotient.map(|quotient| up(domain, quotient)))
        })
    }

    /// The quotient of a division that is known to be exact.
    pub fn quotient(&self, dividend: &Poly, divisor: &Poly) -> Outcome<Poly> {
        let inexact = || Stop::GaveUp("gave up: a division left a remainder".to_owned()).into();
        self.divide(dividend, divisor)?.ok_or_else(inexact)
    }

    /// The greatest common divisor of polynomials that are not all zero, and their cofactors.
    pub fn gcd(&self, polynomials: &[Poly]) -> Outcome<(Poly, Vec<Poly>)> {
        self.spend(1 + polynomials.iter().map(Poly::len).sum::<usize>() as u64 / 16)?;
        in_domain!(self, |domain| {
            let images = down(domain, polynomials);
            let (divisor, cofactors) =
                Euclid::new(domain, &self.quiet).gcd(&Vec::from_iter(&images))?;
            Ok((up(domain, divisor), all_up(domain, cofactors)))
        })
    }

    /// The fraction in lowest terms, with a denominator whose leading coefficient is positive or one.
    pub fn cancelled(&self, fraction: [Poly; 2]) -> Outcome<[Poly; 2]> {
        let cofactors = self.gcd(&fraction)?.1;
        let lead = &cofactors[1].coefficients()[0];
        let unit = by_field!(self.coefficients, (1 - 2 * i8::from(*lead < 0)).into(), |field| {
            use eliminant_arith::Field;
            field.lift(&field.inverse(&field.integer(lead))).expect("it is a residue")
        });
        Ok([0, 1].map(|index| self.scaled(&cofactors[index], Integer::clone(&unit))))
    }

    /// The numerators of fractions, of which there is at least one, over their least denominator.
    pub fn over_one_denominator(&self, fractions: &[[Poly; 2]]) -> Outcome<(Vec<Poly>, Poly)> {
        let mut common = fractions[0][1].clone();
        for [_, below] in &fractions[1..] {
            common = self.multiply(&self.gcd(&[common.clone(), below.clone()])?.1[1], &common)?;
        }
        let numerator =
            |[above, below]: &[Poly; 2]| self.multiply(above, &self.quotient(&common, below)?);
        Ok((fractions.iter().map(numerator).collect::<Outcome<_>>()?, common))
    }

    /// The irreducible factors with their multiplicities; none for a constant.
    pub fn factors(&self, polynomial: &Poly) -> Outcome<Vec<(Poly, u32)>> {
        if polynomial.is_constant() || polynomial.degree() == 1 {
            let own = (!polynomial.is_constant()).then(|| (self.normalized(polynomial.clone()), 1));
            return Ok(Vec::from_iter(own));
        }
        self.spend(4 + polynomial.len() as u64 / 4)?;
        in_domain!(self, |domain| {
            let found = Euclid::new(domain, &self.quiet).factor(&polynomial.image(domain))?;
            Ok(factors_up(domain, found))
        })
    }

    /// The distinct irreducible factors of all `polynomials`, the simplest first.
    pub fn distinct_factors<'b>(
        &self,
        polynomials: impl IntoIterator<Item = &'b Poly>,
    ) -> Outcome<Vec<Poly>> {
        let mut all: Vec<_> = polynomials.into_iter().filter(|own| !own.is_constant()).collect();
        eliminant_arith::Arrange::arrange_by_key(&mut all[..], |own| own.len());
        let mut known: Vec<Poly> = Vec::new();
        for (index, polynomial) in all.iter().enumerate() {
            if all[..index].contains(polynomial) {
                continue;
            }
            let mut rest = Poly::clone(polynomial);
            for factor in known.iter().filter(|factor| factor.degree() <= polynomial.degree()) {
                while let Some(quotient) = self.divide(&rest, factor)? {
                    rest = quotient;
                }
            }
            known.extend(self.factors(&rest)?.into_iter().map(|factor| factor.0));
        }
        eliminant_arith::Arrange::arrange_by_key(&mut known[..], |own| {
            (own.degree(), own.len(), std::cmp::Reverse(own.layout().exponents(own.monomial(0))))
        });
        Ok(known)
    }

    /// Coprime square-free parts with their multiplicities.
    pub fn squarefree(&self, polynomial: &Poly) -> Outcome<Vec<(Poly, u32)>> {
        if polynomial.is_constant() {
            return Ok(Vec::new());
        }
        in_domain!(self, |domain| {
            let found = Euclid::new(domain, &self.quiet).squarefree(&polynomial.image(domain))?;
            Ok(factors_up(domain, found))
        })
    }

    /// The resultant in a variable.
    pub fn resultant(&self, left: &Poly, right: &Poly, variable: usize) -> Outcome<Poly> {
        self.spend(4 + (left.len() * right.len()) as u64 / 16)?;
        in_domain!(self, |domain| {
            let (left, right) = (left.image(domain), right.image(domain));
            Ok(up(domain, Euclid::new(domain, &self.quiet).resultant(&left, &right, variable)?))
        })
    }

    /// The reduced basis in the order of `options`.
    pub fn basis_by(&self, inputs: &[Poly], options: &Options) -> Outcome<Basis<Integer>> {
        self.spend(20)?;
        let run = |algebra: &Self| {
            let budget = algebra.allowance.as_ref().map(|own| own.0);
            let options = &Options { certify: algebra.certify, budget, ..options.clone() };
            in_domain!(self, |domain| run_in(domain, inputs, options, &self.quiet))
        };
        let is_short = self.prime.is_some() || is_quick_to_prove(&Integers, inputs);
        let proved = if is_short || self.certify { self.proved(run)? } else { None };
        let basis = proved.map_or_else(|| run(self), Ok)?;
        self.note(basis.status);
        Ok(basis)
    }

    /// The reduced grevlex basis of polynomials among so many variables.
    pub fn basis(&self, inputs: &[Poly], variables: usize) -> Outcome<Vec<Poly>> {
        Ok(self.basis_by(inputs, &Options { variables, ..Options::default() })?.elements)
    }

    /// The dimension and degree for a grevlex basis.
    pub fn size(&self, basis: &[Poly], variables: usize) -> Outcome<Size> {
        Ok(Size::of(basis, variables, self.context)?)
    }

    /// Multiples of the normal forms by a basis.
    pub fn remainders(&self, basis: &[Poly], targets: &[Poly]) -> Outcome<Vec<Poly>> {
        if basis.is_empty() || targets.is_empty() {
            return Ok(targets.to_vec());
        }
        self.spend(5)?;
        in_domain!(self, |domain| {
            use eliminant_groebner::Bases;
            let (basis, targets) = (down(domain, basis), down(domain, targets));
            Ok(all_up(domain, domain.remainders(&basis, &targets, &self.quiet)?))
        })
    }

    /// Whether the ideal with this basis has all of `members`.
    pub fn contains(&self, basis: &[Poly], members: &[Poly]) -> Outcome<bool> {
        Ok(self.remainders(basis, members)?.iter().all(Poly::is_empty))
    }

    /// The polynomials after a new first variable, and the equation that makes it 1 over `divisor`.
    pub fn with_inverse(&self, polynomials: &[Poly], divisor: &Poly) -> Outcome<Vec<Poly>> {
        let variables = divisor.layout().variables() + 1;
        let shifted = |own| moved(own, variables, &|variable| variable + 1);
        let product = self.multiply(&shifted(divisor)?, &self.monomial(variables, 0, 1)?)?;
        let equation = self.subtract(&product, &self.constant(variables, 1));
        polynomials.iter().map(shifted).chain([Ok(equation)]).collect()
    }

    /// Whether `polynomial` vanishes at all solutions of a basis, by the trick of Rabinowitsch.
    pub fn vanishes_on(&self, polynomial: &Poly, basis: &[Poly]) -> Outcome<bool> {
        let rest = self.remainders(basis, std::slice::from_ref(polynomial))?.remove(0);
        if rest.is_empty() || rest.is_constant() || basis.is_empty() {
            return Ok(rest.is_empty());
        }
        let variables = rest.layout().variables() + 1;
        let inverted = self.basis(&self.with_inverse(basis, &rest)?, variables)?;
        Ok(inverted.first().is_some_and(Poly::is_constant))
    }
}

fn run_in<D: Ground>(
    domain: &D,
    inputs: &[Poly],
    options: &Options,
    context: &Context,
) -> Outcome<Basis<Integer>> {
    let (elements, summary) = domain.basis(&down(domain, inputs), options, context)?.split();
    Ok(summary.with_elements(all_up(domain, elements)))
}
