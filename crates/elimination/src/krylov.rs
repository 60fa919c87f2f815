//! The sequences ℓ(b·tⁱ) in a quotient ring, for a linear function ℓ and a linear form t.
//!
//! Most multiples of standard monomials by a variable are standard again, so a step is cheap.
//! The sequences
//! obey the minimal polynomial of t, and the numerators of their series give each b as a function
//! of t. After Faugère and Mou, "Sparse FGLM algorithms", and Bostan, Salvy and Schost, "Fast
//! algorithms for zero-dimensional polynomial systems using duality".

use eliminant_arith::{Carrier, Context, FiniteField, LinearAlgebra, Random, Scalar, Share, Stop};
use eliminant_euclid::univariate::{
    Dense, Modulus, Recurrence, extended_gcd, reversed, series_product, trimmed,
};
use eliminant_groebner::{Error, Image, Staircase};
use eliminant_poly::Of;

/// The most solutions, counted with multiplicity. A dense matrix then takes 4 GiB for each prime.
pub const MOST_SOLUTIONS: usize = 1 << 15;
/// The entries that a thread takes at a time; fewer are not worth waking one for.
const ENTRIES_PER_TASK: usize = 1 << 17;
const ROWS_PER_TASK: usize = 32;
/// With this many sequences a recurrence shows after 9/16 of the steps.
const SEQUENCES: usize = 8;
/// Below this many dense rows, the further sequences cost more than those steps.
const SEQUENCES_FROM_ROWS: usize = 48;

/// Elements of the quotient, at which linear functions are evaluated.
pub struct Elements<C> {
    images: Vec<Image<C>>,
    /// Where the rows of each task end. A normal form has no monomial above its own degree.
    extents: Vec<usize>,
}

impl<C: Clone + Default + PartialEq + Send + Sync> Elements<C> {
    fn new(images: Vec<Image<C>>) -> Self {
        let own = Self { images, extents: Vec::new() };
        let extent = |row: &&[C]| {
            row.iter().rposition(|value| *value != C::default()).map_or(0, |last| last + 1)
        };
        let extents = own
            .rows()
            .chunks(ROWS_PER_TASK)
            .filter_map(|rows| rows.iter().map(extent).max())
            .collect();
        Self { extents, ..own }
    }

    fn rows(&self) -> Vec<&[C]> {
        let rows = self.images.iter().filter_map(|image| match image {
            Image::Negated(row) => Some(&row[..]),
            Image::Standard(_) => None,
        });
        rows.collect()
    }

    /// The values of the function that has these values at the standard monomials.
    #[inline(never)]
    pub fn apply<F: LinearAlgebra<Element = C>>(&self, field: &F, function: &[C]) -> Vec<C> {
        let rows = self.rows();
        let mut dots = vec![C::default(); rows.len()];
        let tasks =
            rows.chunks(ROWS_PER_TASK).zip(dots.chunks_mut(ROWS_PER_TASK)).zip(&self.extents);
        tasks.share(
            1 + ENTRIES_PER_TASK / ROWS_PER_TASK / function.len(),
            |((rows, dots), &extent)| {
                let rows: Vec<_> = rows.iter().map(|row| &row[..extent]).collect();
                field.dots(&rows, &function[..extent], dots);
            },
        );
        let mut dots = dots.iter();
        let value = |image: &Image<C>| match image {
            Image::Standard(index) => function[*index].clone(),
            Image::Negated(_) => field.negate(dots.next().expect("each row has one")),
        };
        self.images.iter().map(value).collect()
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
    /// The coefficients of t as a linear form; none for the last variable, which is far cheaper.
    pub form: &'a [i64],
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
    /// The recurrence must be beyond doubt.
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
        self.staircase.images(self.field, self.basis, &products, self.context).map(Elements::new)
    }

    /// A variable times each standard monomial. Applying it turns ℓ into b ↦ ℓ(variable·b).
    #[inline(never)]
    pub fn multiples(&self, variable: usize) -> Result<Elements<F::Element>, Error> {
        self.elements((0..self.staircase.size()).map(|index| (variable, index)))
    }

    /// The same for t.
    pub fn step(&self) -> Result<Elements<F::Element>, Error> {
        match self.form {
            [] => self.multiples(self.variables() - 1),
            form => self
                .staircase
                .form_images(self.field, self.basis, form, self.context)
                .map(Elements::new),
        }
    }

    /// A random linear function, by its values at the standard monomials.
    pub fn random_function(&self, random: &mut Random) -> Vec<F::Element> {
        (0..self.staircase.size()).map(|_| self.field.random(random)).collect()
    }

    /// For each lane, the series of `function`; `None` where the lane or the recurrence failed.
    #[inline(never)]
    pub fn series(
        &self,
        function: Vec<F::Element>,
        reading: Reading,
        random: &mut Random,
    ) -> Result<Vec<Option<Series<F::Field>>>, Error> {
        let step = self.step()?;
        let rows = step.rows().len();
        // A proof keeps every step, which must not take far more memory than the matrix.
        if rows >= SEQUENCES_FROM_ROWS && (!reading.exact || reading.degree <= 4 * rows) {
            let found = self.walk(&step, function.clone(), reading, SEQUENCES, random)?;
            if !reading.exact || found.iter().all(Option::is_some) {
                return Ok(found);
            }
        }
        self.walk(&step, function, reading, 1, random)
    }

    /// One sequence of twice the degree proves its recurrence. Several shorter ones only suggest it,
    /// and a proof is that the functions themselves obey it.
    fn walk(
        &self,
        step: &Elements<F::Element>,
        mut function: Vec<F::Element>,
        reading: Reading,
        mixed: usize,
        random: &mut Random,
    ) -> Result<Vec<Option<Series<F::Field>>>, Error> {
        let (field, is_checked) = (self.field, reading.exact && mixed > 1);
        let mut probes = vec![Image::Standard(0)];
        probes.extend((1..mixed).map(|_| Image::Negated(self.random_function(random))));
        probes
            .extend(self.elements((0..reading.coordinates).map(|variable| (variable, 0)))?.images);
        let (probes, mut terms, mut functions) = (Elements::new(probes), Vec::new(), Vec::new());
        for _ in 0..Recurrence::<F::Field>::terms(reading.degree, mixed) {
            self.context.check()?;
            terms.push(probes.apply(field, &function));
            let next = step.apply(field, &function);
            functions.extend(Some(std::mem::replace(&mut function, next)).filter(|_| is_checked));
        }
        let in_lane = |lane: usize| {
            let sequence =
                |probe: usize| terms.iter().map(|term| field.unpack(&term[probe], lane)).collect();
            let sequences: Vec<_> = (0..probes.images.len()).map(sequence).collect();
            let series = Series::of(field.field(lane), &sequences, mixed)?;
            (!is_checked || obey(field, lane, &functions, &series.minimal)).then_some(series)
        };
        Ok((0..F::WIDTH)
            .map(|lane| field.is_sound(lane).then(|| in_lane(lane)).flatten())
            .collect())
    }
}

/// Whether the first functions, with these coefficients, add up to zero in a lane.
fn obey<F: Carrier>(
    field: &F,
    lane: usize,
    functions: &[Vec<F::Element>],
    coefficients: &[Scalar<F>],
) -> bool {
    let mut sum = vec![F::Element::default(); functions[0].len()];
    let sources: Vec<_> = functions[..coefficients.len()].iter().map(Vec::as_slice).collect();
    let factors: Vec<_> = coefficients.iter().map(|value| field.pack(|_| value.clone())).collect();
    field.combine(&mut [&mut sum], &sources, &factors);
    sum.iter().all(|value| field.unpack(value, lane) == Scalar::<F>::default())
}

/// The series Σ ℓ(b·tⁱ)/Tⁱ⁺¹ as fractions, for b = 1 and for the variables.
#[derive(Clone)]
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

#[test]
fn a_wrong_recurrence_is_refused() {
    let (field, functions) =
        (&eliminant_arith::WordField::new(7), [vec![1, 0], vec![0, 1], vec![1, 1]]);
    assert!(obey(field, 0, &functions, &[6, 6, 1]) && !obey(field, 0, &functions, &[6, 5, 1]));
}
