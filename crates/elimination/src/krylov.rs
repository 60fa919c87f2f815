//! The sequences ℓ(b·tⁱ) in a quotient ring, for a linear function ℓ and the last variable t.
//!
//! Most multiples of standard monomials by t are standard again, so a step is cheap. The sequences
//! obey the minimal polynomial of t, and the numerators of their series give each b as a function
//! of t. After Faugère and Mou, "Sparse FGLM algorithms", and Bostan, Salvy and Schost, "Fast
//! algorithms for zero-dimensional polynomial systems using duality".

use eliminant_arith::{Context, FiniteField, LinearAlgebra, Random, Stop};
use eliminant_euclid::univariate::{
    Dense, Modulus, Recurrence, extended_gcd, reversed, series_product, trimmed,
};
use eliminant_groebner::{Error, Image, Staircase};
use eliminant_poly::Of;
use rayon::prelude::*;

use eliminant_arith::Carrier;

/// The most solutions, counted with multiplicity. A dense matrix then takes 4 GiB for each prime.
pub const MOST_SOLUTIONS: usize = 1 << 15;
/// The entries that a thread takes at a time; fewer are not worth waking one for.
const ENTRIES_PER_TASK: usize = 1 << 17;
/// With this many sequences a recurrence shows after 9/16 of the steps.
const SEQUENCES: usize = 8;
/// Below this many dense rows, the further sequences cost more than those steps.
const SEQUENCES_FROM_ROWS: usize = 48;

/// Elements of the quotient, at which linear functions are evaluated.
pub struct Elements<C>(Vec<Image<C>>);

impl<C: Clone + Default + Send + Sync> Elements<C> {
    fn rows(&self) -> Vec<&[C]> {
        let rows = self.0.iter().filter_map(|image| match image {
            Image::Negated(row) => Some(&row[..]),
            Image::Standard(_) => None,
        });
        rows.collect()
    }

    /// The values of the function that has these values at the standard monomials.
    #[inline(never)]
    pub fn apply<F: LinearAlgebra<Element = C>>(&self, field: &F, function: &[C]) -> Vec<C> {
        let rows = self.rows();
        let (mut dots, share) = (
            vec![C::default(); rows.len()],
            (ENTRIES_PER_TASK / function.len()).max(1).next_multiple_of(4),
        );
        if rows.len() <= share {
            field.dots(&rows, function, &mut dots);
        } else {
            let tasks = rows.par_chunks(share).zip(dots.par_chunks_mut(share));
            tasks.for_each(|(rows, dots)| field.dots(rows, function, dots));
        }
        let mut dots = dots.iter();
        let value = |image: &Image<C>| match image {
            Image::Standard(index) => function[*index].clone(),
            Image::Negated(_) => field.negate(dots.next().expect("each row has one")),
        };
        self.0.iter().map(value).collect()
    }
}

/// The quotient by an ideal with finitely many solutions.
pub struct Quotient<'a, F: Carrier> {
    /// The field, or several.
    pub field: &'a F,
    /// The reduced grevlex basis of the ideal.
    pub basis: &'a [Of<F>],
    /// Its standard monomials.
    pub staircase: &'a Staircase,
    /// How to run.
    pub context: &'a Context,
}

/// What to read off the sequences.
#[derive(Clone, Copy)]
pub struct Reading {
    /// A bound on the degree of the minimal polynomial.
    pub degree: usize,
    /// This many first variables are wanted as functions of the last.
    pub coordinates: usize,
    /// Use one sequence of twice that degree, whose recurrence is beyond doubt.
    pub exact: bool,
}

impl<F: Carrier> Quotient<'_, F> {
    /// The number of variables.
    pub fn variables(&self) -> usize {
        self.basis[0].layout().variables()
    }

    fn elements(
        &self,
        products: impl Iterator<Item = (usize, usize)>,
    ) -> Result<Elements<F::Element>, Error> {
        let products: Vec<_> = products.collect();
        self.staircase.images(self.field, self.basis, &products, self.context).map(Elements)
    }

    /// A variable times each standard monomial. Applying it turns ℓ into b ↦ ℓ(variable·b).
    #[inline(never)]
    pub fn multiples(&self, variable: usize) -> Result<Elements<F::Element>, Error> {
        self.elements((0..self.staircase.size()).map(|index| (variable, index)))
    }

    /// A random linear function, by its values at the standard monomials.
    pub fn random_function(&self, random: &mut Random) -> Vec<F::Element> {
        (0..self.staircase.size()).map(|_| self.field.random(random)).collect()
    }

    /// For each lane, the series of `function`; `None` where the lane or the recurrence failed.
    #[inline(never)]
    pub fn series(
        &self,
        mut function: Vec<F::Element>,
        reading: Reading,
        random: &mut Random,
    ) -> Result<Vec<Option<Series<F::Field>>>, Error> {
        let (field, step) = (self.field, self.multiples(self.variables() - 1)?);
        let mixed =
            if reading.exact || step.rows().len() < SEQUENCES_FROM_ROWS { 1 } else { SEQUENCES };
        let mut probes = vec![Image::Standard(0)];
        probes.extend((1..mixed).map(|_| Image::Negated(self.random_function(random))));
        probes.extend(self.elements((0..reading.coordinates).map(|variable| (variable, 0)))?.0);
        let (probes, mut terms) = (Elements(probes), Vec::new());
        for _ in 0..Recurrence::<F::Field>::terms(reading.degree, mixed) {
            self.context.check()?;
            terms.push(probes.apply(field, &function));
            function = step.apply(field, &function);
        }
        let in_lane = |lane: usize| {
            let sequence =
                |probe: usize| terms.iter().map(|term| field.unpack(&term[probe], lane)).collect();
            let sequences: Vec<_> = (0..probes.0.len()).map(sequence).collect();
            Series::of(field.field(lane), &sequences, mixed)
        };
        Ok((0..F::WIDTH)
            .map(|lane| field.is_sound(lane).then(|| in_lane(lane)).flatten())
            .collect())
    }
}

/// The series Σ ℓ(b·tⁱ)/Tⁱ⁺¹ as fractions, for b = 1 and for the variables.
pub struct Series<F: FiniteField> {
    /// The field of their lane.
    pub field: F,
    /// Their monic denominator, which divides the minimal polynomial of t.
    pub minimal: Dense<F>,
    /// The numerator for 1.
    pub unit: Dense<F>,
    /// The numerators for the variables.
    pub coordinates: Vec<Dense<F>>,
}

impl<F: FiniteField> Series<F> {
    /// The sequence of 1 and the random ones are the first `mixed`.
    fn of(field: F, sequences: &[Dense<F>], mixed: usize) -> Option<Self> {
        let mut recurrence = Recurrence::new(&field);
        recurrence.extend(&field, &sequences[..mixed]);
        let minimal = recurrence.settled()?.to_vec();
        let (backwards, degree) = (reversed(&minimal), minimal.len() - 1);
        let numerator = |sequence: &Dense<F>| {
            trimmed(reversed(&series_product(&field, sequence, &backwards, degree)))
        };
        let (unit, coordinates) =
            (numerator(&sequences[0]), sequences[mixed..].iter().map(numerator).collect());
        Some(Self { field, minimal, unit, coordinates })
    }

    /// The degree of the denominator.
    pub fn degree(&self) -> usize {
        self.minimal.len() - 1
    }

    /// The same quotients of the coordinates by `unit`, over another denominator. If the powers of
    /// t span the ring, these are the variables. `None` if `unit` has no inverse.
    #[inline(never)]
    pub fn over(mut self, denominator: Dense<F>, context: &Context) -> Result<Option<Self>, Stop> {
        let [divisor, _, inverse] = extended_gcd(&self.field, &self.minimal, &self.unit, context)?;
        if divisor.len() > 1 {
            return Ok(None);
        }
        let modulus = Modulus::new(&self.field, &self.minimal);
        let factor = modulus.multiply(&inverse, &denominator);
        self.coordinates.iter_mut().for_each(|values| *values = modulus.multiply(values, &factor));
        Ok(Some(Self { unit: denominator, ..self }))
    }
}
