//! An absolute factor modulo a prime, and modulo a large number.
//!
//! Conjugate factors share their rational points, which are therefore singular. So the factor modulo
//! p through a smooth point over F_p is absolutely irreducible. Reduction can only split factors, so
//! its degree bounds that of the factors over the closure of Q from below.

use eliminant_arith::Domain;
use eliminant_arith::big::traits::Pow;
use eliminant_arith::{
    BigField, Context, Crt, Event, Integers, Natural, Random, Ring, Stop, WordField,
};
use eliminant_arith::{Field, FiniteField};
use eliminant_euclid::Euclid;
use eliminant_euclid::interpolation::monomial_values;
use eliminant_euclid::univariate::{
    derivative, evaluate, leading, monic, roots, subtract, trimmed,
};
use eliminant_poly::Polynomial;

use crate::Whole;
use crate::factor::is_separable;
use crate::hensel::{Monic, inverse, lift};
use crate::section::{Section, dense_terms};

/// Lifting makes a polynomial dense. With under one term in this many, more primes cost less.
const SPARSE_FROM: f64 = 24.0;
/// The primes have more bits than this.
const PRIME_BITS: u64 = 49;

pub struct Witness {
    field: WordField,
    /// Monic and absolutely irreducible.
    factor: Polynomial<u64>,
}

impl Witness {
    /// For a square-free polynomial, in each of whose variables it has positive degree.
    pub fn find(whole: &Whole, random: &mut Random, context: &Context) -> Result<Self, Stop> {
        let (degrees, layout) = (whole.degrees(), whole.layout());
        let main = (0..degrees.len())
            .min_by_key(|&variable| degrees[variable])
            .expect("there is a variable");
        loop {
            context.check()?;
            let field = Integers.image_field(random);
            let (image, mut point) = (whole.image(&field), Vec::new());
            point.resize_with(layout.variables(), || field.sample(random));
            point[main] = 1;
            let mut line = vec![0; degrees[main] as usize + 1];
            for ((power, value), factor) in image
                .exponents_of(main)
                .zip(image.coefficients())
                .zip(monomial_values(&field, &image, &point))
            {
                field.add_product(&mut line[power as usize], value, &factor);
            }
            if image.coefficients().contains(&0) || *leading(&line) == 0 {
                continue;
            }
            let slope = derivative(&field, &line);
            let is_simple = |root: &u64| evaluate(&field, &slope, root) != 0;
            let Some(root) = roots(&field, &line, random, context)?.into_iter().find(is_simple)
            else {
                continue;
            };
            point[main] = root;
            let mut factors = Euclid::new(&field, context).factor(&image)?.factors.into_iter();
            let found = factors.find(|(factor, _)| {
                field.dot(factor.coefficients(), &monomial_values(&field, factor, &point)) == 0
            });
            return Ok(Self { factor: found.expect("the product vanishes there").0, field });
        }
    }

    /// The most factors that the polynomial can have, and nearly always their number.
    pub fn conjugates(&self, whole: &Whole) -> Option<usize> {
        whole
            .degree()
            .is_multiple_of(self.factor.degree())
            .then(|| (whole.degree() / self.factor.degree()) as usize)
    }

    /// The monic factor modulo a number of this many bits; `None` if a prime was unlucky.
    pub fn lifted(
        self,
        whole: &Whole,
        bits: u64,
        random: &mut Random,
        context: &Context,
    ) -> Result<Option<(BigField, Polynomial<Natural>)>, Stop> {
        context.report(Event::Stage("lifting an absolute factor"));
        let primes = bits.div_ceil(PRIME_BITS);
        if dense_terms(whole) > SPARSE_FROM * whole.len() as f64 {
            self.with_other_primes(whole, primes as usize, random, context)
        } else {
            self.modulo_a_power(whole, primes, context)
        }
    }

    /// Each prime is a place of the field, whichever conjugate it gives, so they need no matching.
    fn with_other_primes(
        self,
        whole: &Whole,
        count: usize,
        random: &mut Random,
        context: &Context,
    ) -> Result<Option<(BigField, Polynomial<Natural>)>, Stop> {
        let mut all = vec![self];
        while all.len() < count {
            let next = Self::find(whole, random, context)?;
            if next.factor.words() != all[0].factor.words() {
                return Ok(None);
            } else if all.iter().all(|known| known.field.prime() != next.field.prime()) {
                all.push(next);
            }
        }
        let crt = Crt::new(all.iter().map(|witness| witness.field.prime()).collect());
        let ring = BigField::new(crt.modulus().clone());
        let value = |term: usize| {
            ring.integer(&crt.combine(
                &all.iter().map(|witness| witness.factor.coefficients()[term]).collect::<Vec<_>>(),
            ))
        };
        let factor = all[0].factor.with_coefficients((0..all[0].factor.len()).map(value).collect());
        Ok(Some((ring, factor)))
    }

    fn modulo_a_power(
        self,
        whole: &Whole,
        exponent: u64,
        context: &Context,
    ) -> Result<Option<(BigField, Polynomial<Natural>)>, Stop> {
        let field = &self.field;
        let mut candidates = Section::candidates(whole, 0, context).take(100);
        let (section, line) = loop {
            match candidates.next().transpose()? {
                Some((section, line)) if is_separable(field, &line, context)? => {
                    break (section, line);
                }
                Some(_) => {}
                None => return Ok(None),
            }
        };
        let start = monic(field, section.line(field, &self.factor)?);
        let [_, cofactor] = Monic::new(field, &start)
            .divide(line.iter().map(|value| field.integer(value)).collect());
        let first = inverse(field, &cofactor, &start).expect("the line has no repeated root");
        let [mut start, mut inverse] =
            [start, first].map(|values| values.into_iter().map(Natural::from).collect::<Vec<_>>());
        let mut ring = BigField::new(field.prime().into());
        // Newton's iteration on the factor of the line, and on the inverse of its cofactor.
        for halvings in (0..exponent.next_power_of_two().ilog2()).rev() {
            context.check()?;
            ring =
                BigField::new(Natural::from(field.prime()).pow(exponent.div_ceil(1 << halvings)));
            let image: Vec<_> = line.iter().map(|value| ring.integer(value)).collect();
            let modulus = Monic::new(&ring, &start);
            let step = modulus.multiply(&modulus.reduce(image.clone()), &inverse);
            start.iter_mut().zip(step).for_each(|(value, step)| *value = ring.add(value, &step));
            let modulus = Monic::new(&ring, &start);
            let [_, cofactor] = modulus.divide(image);
            let product = modulus.multiply(&modulus.reduce(cofactor), &inverse);
            inverse =
                modulus.multiply(&inverse, &trimmed(subtract(&ring, vec![2u32.into()], &product)));
        }
        let moved = lift(&ring, &section.moved(whole)?.image(&ring), &start, &inverse, context)?;
        let factor = section.restored(&ring, &moved)?;
        if field.residue(&factor.coefficients()[0]) == 0 {
            return Ok(None);
        }
        let scale = ring.inverse(&factor.coefficients()[0]);
        Ok(Some((ring.clone(), factor.scale(&scale, &ring))))
    }
}
