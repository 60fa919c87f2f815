//! Lifts a factorization modulo p to powers of p, on a tree, doubling the precision at each step.
//! After von zur Gathen and Gerhard, "Modern Computer Algebra".

use eliminant_arith::big::traits::{DivExact, Pow};
use eliminant_arith::{BigField, Context, Integer, Natural, Ring, Stop, WordField, both};

use super::bivariate::borrowed;
use crate::univariate::{Modulus, extended_gcd, monic, product, quotient, resized, subtract};

type Residues = Vec<Natural>;

/// A monic product, and how it splits.
struct Node {
    product: Residues,
    /// The two halves, each with the inverse of the other modulo it.
    halves: Option<Box<[(Node, Residues); 2]>>,
}

pub struct Lifting<'a> {
    polynomial: &'a [Integer],
    prime: Natural,
    root: Node,
    /// The factors are known modulo this power of the prime.
    exponent: u64,
    /// The inverses are known modulo this one, at least half as high.
    inverse_exponent: u64,
}

/// The integers modulo a power of the prime, and the step from a lower power to their product.
struct Leap {
    from: Natural,
    by: BigField,
}

impl Leap {
    /// What each half gains, given an error that is a multiple of the lower power.
    fn corrections(&self, halves: &[(Node, Residues); 2], error: Vec<Integer>) -> [Residues; 2] {
        let (ring, from) = (&self.by, Integer::from(&self.from));
        let error: Residues =
            error.into_iter().map(|value| ring.integer(&value.div_exact(&from))).collect();
        let low = |values: &Residues| {
            values.iter().map(|value| value % ring.modulus()).collect::<Residues>()
        };
        // The error is u·h + v·g for the halves g and h, so v follows from u by one division.
        let short = usize::from(halves[1].0.product.len() < halves[0].0.product.len());
        let [divisor, other] = [short, 1 - short].map(|side| low(&halves[side].0.product));
        let modulus = Modulus::new(ring, &divisor);
        let own = modulus.multiply(&modulus.reduce(error.clone()), &low(&halves[short].1));
        let rest = quotient(ring, &subtract(ring, error, &ring.convolve(&own, &other)), &divisor);
        if short == 0 { [own, rest] } else { [rest, own] }
    }

    fn add(&self, target: &mut Residues, correction: Residues) {
        target.iter_mut().zip(correction).for_each(|(value, step)| *value += step * &self.from);
    }
}

fn exact_product(left: &[Natural], right: &[Natural]) -> Vec<Integer> {
    eliminant_arith::convolution::kronecker::naturals(left, right)
        .into_iter()
        .map(Integer::from)
        .collect()
}

impl Node {
    fn new(field: &WordField, factors: &[Vec<u64>], context: &Context) -> Result<Self, Stop> {
        let big =
            |values: &[u64]| values.iter().map(|&value| Natural::from(value)).collect::<Residues>();
        let whole = product(field, &borrowed(factors));
        if factors.len() == 1 {
            return Ok(Self { product: big(&whole), halves: None });
        }
        let mut reached = 0;
        let light = factors.iter().take_while(|factor| {
            reached += factor.len() - 1;
            2 * reached < whole.len()
        });
        let (left, right) = factors.split_at(light.count().clamp(1, factors.len() - 1));
        let [_, for_right, for_left] = extended_gcd(
            field,
            &product(field, &borrowed(left)),
            &product(field, &borrowed(right)),
            context,
        )?;
        let half = |factors, inverse: Vec<u64>| {
            Self::new(field, factors, context)
                .map(|node| (resized(big(&inverse), node.product.len() - 1), node))
                .map(|(inverse, node)| (node, inverse))
        };
        Ok(Self {
            product: big(&whole),
            halves: Some(Box::new([half(left, for_left)?, half(right, for_right)?])),
        })
    }

    /// Lifts the inverses by the first leap, if any, and then the halves to the new `product`.
    fn lift(&mut self, leaps: (Option<&Leap>, &Leap), context: &Context) -> Result<(), Stop> {
        use eliminant_arith::Integers;
        let Some(halves) = self.halves.as_deref_mut() else { return Ok(()) };
        context.check()?;
        if let Some(leap) = leaps.0 {
            let rest = subtract(
                &Integers,
                vec![Integer::from(1)],
                &exact_product(&halves[0].1, &halves[1].0.product),
            );
            let error =
                subtract(&Integers, rest, &exact_product(&halves[1].1, &halves[0].0.product));
            let corrections = leap.corrections(halves, error);
            halves
                .iter_mut()
                .zip(corrections)
                .for_each(|((_, inverse), step)| leap.add(inverse, step));
        }
        let target = self.product.iter().map(Integer::from).collect();
        let error =
            subtract(&Integers, target, &exact_product(&halves[0].0.product, &halves[1].0.product));
        let corrections = leaps.1.corrections(halves, error);
        halves
            .iter_mut()
            .zip(corrections)
            .for_each(|((half, _), step)| leaps.1.add(&mut half.product, step));
        let [(left, _), (right, _)] = halves;
        let results = both(|| left.lift(leaps, context), || right.lift(leaps, context));
        results.0.and(results.1)
    }

    fn leaves<'a>(&'a self, out: &mut Vec<&'a [Natural]>) {
        match self.halves.as_deref() {
            Some(halves) => halves.iter().for_each(|(half, _)| half.leaves(out)),
            None => out.push(&self.product),
        }
    }
}

impl<'a> Lifting<'a> {
    /// Starts from the coprime monic factors modulo a prime that spares the leading coefficient.
    pub fn new(
        polynomial: &'a [Integer],
        field: &WordField,
        factors: &[Vec<u64>],
        context: &Context,
    ) -> Result<Self, Stop> {
        Ok(Self {
            polynomial,
            prime: field.prime().into(),
            root: Node::new(field, factors, context)?,
            exponent: 1,
            inverse_exponent: 1,
        })
    }

    fn power(&self, exponent: u64) -> Natural {
        (&self.prime).pow(exponent)
    }

    /// The integers modulo the power reached.
    pub fn ring(&self) -> BigField {
        BigField::new(self.power(self.exponent))
    }

    /// The monic polynomial and its monic factors, in that ring.
    pub fn factors(&self) -> (&[Natural], Vec<&[Natural]>) {
        let mut leaves = Vec::new();
        self.root.leaves(&mut leaves);
        (&self.root.product, leaves)
    }

    /// Lifts to at least this exponent.
    pub fn reach(&mut self, exponent: u64, context: &Context) -> Result<(), Stop> {
        if exponent <= self.exponent {
            return Ok(());
        }
        self.reach(exponent.div_ceil(2), context)?;
        let leap = |from: u64, to: u64| Leap {
            from: self.power(from),
            by: BigField::new(self.power(to - from)),
        };
        let for_inverses = (self.inverse_exponent < self.exponent)
            .then(|| leap(self.inverse_exponent, self.exponent));
        let for_factors = leap(self.exponent, exponent);
        (self.inverse_exponent, self.exponent) = (self.exponent, exponent);
        let ring = self.ring();
        self.root.product =
            monic(&ring, self.polynomial.iter().map(|value| ring.integer(value)).collect());
        self.root.lift((for_inverses.as_ref(), &for_factors), context)
    }
}
