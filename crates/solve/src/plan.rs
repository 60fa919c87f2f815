//! What primes show of a system over Q, and the representation from its images modulo more of them.
//! No basis is lifted: its numbers are many more, and those of a lex basis far longer.
//!
//! Two primes run in full, and must agree on the leading monomials and on the number of distinct
//! solutions. One teaches the others, and one is the witness of the reconstruction.

use std::sync::Arc;

use eliminant_arith::big::traits::{DivExact, Lcm, One};
use eliminant_arith::multimodular::{self, Fractions, Witness};
use eliminant_arith::simd::{LANES, Pack};
use eliminant_arith::{
    Carrier, Context, Event, Integer, Integers, Natural, PrimeLanes, Primes, Ring, Share,
    SmallField, Status, Stop, WordField, both,
};
use eliminant_elimination::compose::{Residues, compose};
use eliminant_elimination::krylov::{Quotient, Reading, Series};
use eliminant_euclid::univariate::{self, Modulus, add_multiple, derivative, resized, trimmed};
use eliminant_groebner::modular::{self, Lesson};
use eliminant_groebner::rational::images;
use eliminant_groebner::{Basis, Error, Options, Staircase};
use eliminant_poly::{Job, Layout, Of, Order};

use crate::boxes::common_part;
use crate::separate::{Separator, form, with_form};
use crate::solved::{Representation, Solved};

/// By then the coefficients of the form are as good as random modulo a prime.
const ATTEMPTS: u32 = 40;
/// From this attempt on, the first form nearly always separates.
const LARGE_FORMS: u32 = 24;

/// Up to this many solutions, the dense matrix of a form costs less than a basis that has it as a variable.
const DIRECT_UP_TO: usize = 400;

/// The forms to try after the last variable.
#[derive(Clone, Copy)]
pub enum Forms {
    /// Those that keep the representation short.
    Small,
    /// Those that need no second try.
    Large,
}

/// Some of the solutions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Part {
    Whole,
    Simple,
    Multiple,
}

/// The bases modulo two primes.
pub struct Count {
    inputs: Vec<Of<Integers>>,
    pub variables: usize,
    pub outline: Solved,
    degree: usize,
    /// Whether the witness takes no chances.
    is_exact: bool,
    fields: [SmallField; 2],
    bases: [Basis<i32>; 2],
    lesson: Arc<Lesson>,
}

impl Count {
    /// `None` if the primes disagree.
    pub fn learn(
        inputs: &[Of<Integers>],
        variables: usize,
        manner: (bool, Option<u64>),
        primes: &mut Primes,
        context: &Context,
    ) -> Result<Option<Self>, Error> {
        let fields = [(); 2].map(|()| SmallField::new(primes.draw()));
        Self::learn_in(fields, inputs.to_vec(), variables, manner, context)
    }

    fn learn_in(
        fields: [SmallField; 2],
        inputs: Vec<Of<Integers>>,
        variables: usize,
        (is_exact, budget): (bool, Option<u64>),
        context: &Context,
    ) -> Result<Option<Self>, Error> {
        let options = Options { variables, budget, ..Options::default() };
        let ([teacher, witness], [first, second]) =
            (&fields, fields.each_ref().map(|field| images(&inputs, field)));
        let learned = if is_exact {
            let checked = Options { certify: true, ..options.clone() };
            let (learned, witnessed) = both(
                || Lesson::learn(teacher, &first, &options, context),
                || modular::basis(witness, &second, &checked, &context.silent()),
            );
            let (learned, lesson) = learned?;
            Some(([learned, witnessed?], lesson))
        } else {
            Lesson::learn_witnessed([(teacher, &first), (witness, &second)], &options, context)?
        };
        let heads = |basis: &Basis<i32>| -> Vec<_> {
            basis.elements.iter().map(|element| element.slice(0..1)).collect()
        };
        let Some((bases, lesson)) =
            learned.filter(|([left, right], _)| heads(left) == heads(right))
        else {
            return Ok(None);
        };
        let outline = Solved::outline(&bases[0], context)?.with_status(Status::Probable);
        let (degree, lesson) = (outline.count()?.unwrap_or(0), lesson.into());
        Ok(Some(Self { inputs, variables, outline, degree, is_exact, fields, bases, lesson }))
    }

    /// The number of solutions; zero if they are infinitely many.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// About the nanoseconds of one batch of primes.
    pub fn work(&self) -> u64 {
        let degree = self.degree as u64;
        let rows = (self.bases[0].elements.len() as u64).min(degree);
        self.lesson.work()
            + degree * degree * (rows + 30 * (self.variables as u64 + 2)) / 2
            + 100_000
    }

    /// Tells the solutions apart by a linear form. `None` if the primes disagree.
    pub fn plan(&self, forms: Forms, context: &Context) -> Result<Option<Plan>, Error> {
        let variables = self.variables;
        let later = match forms {
            Forms::Small => 1..ATTEMPTS,
            Forms::Large => LARGE_FORMS..ATTEMPTS,
        };
        for attempt in (variables > 0).then_some(0).into_iter().chain(later) {
            let (form, mut wider) = (form(variables, attempt), None);
            let direct =
                if attempt > 0 && self.degree <= DIRECT_UP_TO { form.clone() } else { Vec::new() };
            if attempt > 0 && direct.is_empty() {
                let inputs = with_form(&Integers, &self.inputs, &form)?;
                wider = Self::learn_in(
                    self.fields.clone(),
                    inputs,
                    variables + 1,
                    (self.is_exact, None),
                    context,
                )?;
                if wider.as_ref().is_none_or(|wider| wider.degree != self.degree) {
                    return Ok(None);
                }
            }
            let own = wider.as_ref().unwrap_or(self);
            context.report(Event::Stage("sparse FGLM"));
            let staircase = Staircase::new(&own.bases[0].elements, self.degree)?;
            let separate = |index: usize| {
                let (field, basis) = (&own.fields[index], &own.bases[index].elements[..]);
                Separator(Quotient { field, basis, staircase: &staircase, form: &direct, context })
                    .separate(variables, self.is_exact)
            };
            let (first, second) = both(|| separate(0), || separate(1));
            let series = match (first?, second?) {
                (None, None) => continue,
                (Some(first), Some(second)) if first.degree() == second.degree() => [first, second],
                _ => return Ok(None),
            };
            let reading =
                Reading { degree: series[1].degree(), coordinates: variables, exact: false };
            return Ok(Some(Plan {
                replay: Replay {
                    inputs: own.inputs.clone(),
                    lesson: own.lesson.clone(),
                    staircase,
                    form: direct,
                    reading,
                },
                multiplicities: multiplicities(&series[1], context)?,
                witness: own.fields[1].clone(),
                work: own.work(),
                form,
                series,
            }));
        }
        Ok(None)
    }
}

/// What the teacher's prime showed, from which the images modulo other primes follow.
pub struct Replay {
    inputs: Vec<Of<Integers>>,
    lesson: Arc<Lesson>,
    staircase: Staircase,
    /// The form that tells the solutions apart; none if the last variable does.
    form: Vec<i64>,
    reading: Reading,
}

impl Replay {
    /// The kind of its job.
    pub const KIND: &str = "representation";

    /// Learns what the process that wrote `job` did.
    pub fn of_job(mut job: Job, context: &Context) -> Result<Self, Error> {
        let (teacher, count) = (&SmallField::new(job.word()?), job.word()?);
        let reading = Reading { degree: job.word()?, coordinates: job.word()?, exact: false };
        let form = (0..job.word::<usize>()?).map(|_| job.word()).collect::<Result<_, _>>()?;
        let options = Options { variables: job.variables, ..Options::default() };
        let (basis, lesson) =
            Lesson::learn(teacher, &images(&job.inputs, teacher), &options, context)?;
        let staircase = Staircase::new(&basis.elements, count)?;
        Ok(Self { inputs: job.inputs, lesson: lesson.into(), staircase, form, reading })
    }

    fn series(
        &self,
        lanes: &PrimeLanes,
        reading: Reading,
        context: &Context,
    ) -> Result<Vec<Option<Series<WordField>>>, Error> {
        let Some(basis) =
            self.lesson.replay(lanes, &images(&self.inputs, lanes), &context.silent())?
        else {
            return Ok((0..LANES).map(|_| None).collect());
        };
        let (basis, staircase) = (&basis.elements[..], &self.staircase);
        Separator(Quotient { field: lanes, basis, staircase, form: &self.form, context })
            .representations(reading)
    }

    /// The coefficients of the whole representation.
    pub fn images(&self, lanes: &PrimeLanes, context: &Context) -> Result<Vec<Vec<Pack>>, Error> {
        self.images_of((Part::Whole, self.reading.degree), lanes, context)
    }

    fn images_of(
        &self,
        (part, degree): (Part, usize),
        lanes: &PrimeLanes,
        context: &Context,
    ) -> Result<Vec<Vec<Pack>>, Error> {
        let mut found = Vec::new();
        for series in self.series(lanes, self.reading, context)? {
            let series = series.map(|series| restricted(series, part, context)).transpose()?;
            found.push(series.filter(|series| series.degree() == degree).map(vectors));
        }
        let lengths =
            (0..self.reading.coordinates + 2).map(|index| degree + usize::from(index == 0));
        Ok(lanes.interleaved(&found, lengths))
    }
}

/// The representations modulo two primes, and the way to more.
pub struct Plan {
    replay: Replay,
    form: Vec<i64>,
    series: [Series<WordField>; 2],
    witness: SmallField,
    /// Each multiplicity, with the number of solutions that have it.
    multiplicities: Vec<(u32, usize)>,
    /// About the nanoseconds of one batch of primes.
    pub work: u64,
}

impl Plan {
    /// The number of simple solutions.
    pub fn simple(&self) -> usize {
        self.multiplicities.iter().filter(|own| own.0 == 1).map(|own| own.1).sum()
    }

    /// The number of the others.
    pub fn multiple(&self) -> usize {
        self.series[1].degree() - self.simple()
    }

    /// The number of simple solutions at which a polynomial vanishes. An unlucky prime sees more.
    pub fn zeros(&self, polynomial: &Of<Integers>, context: &Context) -> Result<usize, Stop> {
        let homogeneous =
            polynomial.homogenized(&Layout::new(self.form.len() + 1, &Order::GREVLEX))?;
        let counts = self.series.iter().map(|series| {
            let Series { field, minimal, unit, mut coordinates } =
                restricted(series.clone(), Part::Simple, context)?;
            coordinates.push(unit);
            let algebra = Residues(&field, Modulus::new(&field, &minimal), context);
            let value = compose(&algebra, &homogeneous.image(&field), &coordinates)?;
            Ok(univariate::gcd(&field, &minimal, &trimmed(value), context)?.len() - 1)
        });
        Ok(counts.collect::<Result<Vec<_>, Stop>>()?.into_iter().min().unwrap_or(0))
    }

    /// The least number of simple solutions in the field of a prime: of the two, or of a fresh batch.
    pub fn in_fields(
        &self,
        primes: Option<&mut Primes>,
        context: &Context,
    ) -> Result<usize, Error> {
        let all = match primes {
            None => self.series.to_vec(),
            Some(primes) => {
                let lanes = &PrimeLanes::new([(); LANES].map(|()| primes.draw()));
                let reading = Reading { coordinates: 0, ..self.replay.reading };
                self.replay.series(lanes, reading, context)?.into_iter().flatten().collect()
            }
        };
        let counts = all.into_iter().share(1, |series| {
            let Series { field, minimal, .. } = restricted(series, Part::Simple, context)?;
            Ok(univariate::roots(&field, &minimal, &mut context.random(0), context)?.len())
        });
        Ok(counts.collect::<Result<Vec<_>, Stop>>()?.into_iter().min().unwrap_or(usize::MAX))
    }

    /// The representation over Q of some solutions. `None` if the primes disagree.
    pub fn lift(
        &self,
        part: Part,
        primes: &mut Primes,
        context: &Context,
    ) -> Result<Option<Representation>, Error> {
        context.report(Event::Stage("lifting to Q"));
        let (Self { replay, witness: field, .. }, series) =
            (self, restricted(self.series[1].clone(), part, context)?);
        let (degree, narrowed) = (series.degree(), |vector: Vec<u64>| {
            vector.into_iter().map(|value| field.pack(|_| value)).collect()
        });
        let witness = Witness {
            vectors: vectors(series).into_iter().map(narrowed).collect(),
            field: field.clone(),
        };
        let job = || {
            let sizes = [replay.staircase.size(), degree, self.form.len(), replay.form.len()];
            let numbers = [self.series[0].field.prime() as i64]
                .into_iter()
                .chain(sizes.map(|size| size as i64));
            let numbers: Vec<i64> = numbers.chain(replay.form.iter().copied()).collect();
            let words: Vec<_> = numbers.iter().map(|number| number as _).collect();
            let variables = replay.inputs[0].layout().variables();
            (part == Part::Whole)
                .then(|| Job::write(Replay::KIND, &words, variables, &replay.inputs))
        };
        let lifted =
            multimodular::lift_shared(&witness, primes, context, (self.work, job), |lanes| {
                replay.images_of((part, degree), lanes, context)
            })?;
        let Some(lifted) = lifted else { return Ok(None) };
        let is_kept =
            |own: &&(u32, usize)| part == Part::Whole || (own.0 == 1) == (part == Part::Simple);
        let multiplicities: Vec<_> = self.multiplicities.iter().filter(is_kept).copied().collect();
        Ok(assemble(self.form.clone(), lifted, &multiplicities, context)?)
    }
}

/// The series of some solutions. It is a sum over them, so this is a partial fraction.
fn restricted(
    series: Series<WordField>,
    part: Part,
    context: &Context,
) -> Result<Series<WordField>, Stop> {
    let Series { field, minimal, unit, coordinates } = &series;
    let excess = univariate::subtract(field, unit.clone(), &derivative(field, minimal));
    if part == Part::Whole || part == Part::Simple && trimmed(excess.clone()).is_empty() {
        return Ok(series);
    }
    let simple = univariate::gcd(field, minimal, &trimmed(excess), context)?;
    let multiple = univariate::quotient(field, minimal, &simple);
    let [kept, dropped] =
        if part == Part::Simple { [simple, multiple] } else { [multiple, simple] };
    if kept.len() == 1 {
        return Ok(Series {
            minimal: kept,
            unit: Vec::new(),
            coordinates: vec![Vec::new(); coordinates.len()],
            ..series
        });
    }
    let modulus = Modulus::new(field, &kept);
    let [_, _, inverse] =
        univariate::extended_gcd(field, &kept, &modulus.reduce(dropped), context)?;
    let share = |values: &Vec<u64>| modulus.multiply(&modulus.reduce(values.clone()), &inverse);
    let (unit, coordinates) = (share(unit), coordinates.iter().map(share).collect());
    Ok(Series { field: field.clone(), minimal: kept, unit, coordinates })
}

/// The minimal polynomial comes first, since the others mostly share its denominator.
fn vectors(Series { minimal, unit, coordinates, .. }: Series<WordField>) -> Vec<Vec<u64>> {
    let degree = minimal.len() - 1;
    let rest = [unit].into_iter().chain(coordinates).map(|values| resized(values, degree));
    [minimal].into_iter().chain(rest).collect()
}

/// Each multiplicity, with the number of solutions that have it.
fn multiplicities(
    Series { field, minimal, unit, .. }: &Series<WordField>,
    context: &Context,
) -> Result<Vec<(u32, usize)>, Stop> {
    let (slope, mut rest, mut found) = (derivative(field, minimal), minimal.clone(), Vec::new());
    for multiplicity in 1..=eliminant_elimination::krylov::MOST_SOLUTIONS as u32 {
        if rest.len() == 1 {
            break;
        }
        let difference =
            add_multiple(field, unit.clone(), field.negate(&multiplicity.into()), &slope);
        let part = univariate::gcd(field, &rest, &difference, context)?;
        rest = univariate::quotient(field, &rest, &part);
        found.extend((part.len() > 1).then_some((multiplicity, part.len() - 1)));
    }
    Ok(found)
}

/// `None` if the multiplicities over Q are not those modulo the prime.
fn assemble(
    form: Vec<i64>,
    lifted: Vec<Fractions>,
    multiplicities: &[(u32, usize)],
    context: &Context,
) -> Result<Option<Representation>, Stop> {
    let common = lifted.iter().fold(Natural::ONE, |common, vector| common.lcm(&vector.denominator));
    let minimal = lifted[0].numerators.clone();
    let mut scaled = lifted.into_iter().map(|Fractions { mut numerators, denominator }| {
        let factor = Integer::from((&common).div_exact(denominator));
        numerators.iter_mut().for_each(|value| *value *= &factor);
        trimmed(numerators)
    });
    let slope = derivative(&Integers, &scaled.next().expect("the minimal polynomial is first"));
    let denominator = scaled.next().expect("the denominator is second");
    let mut parts = Vec::new();
    for &(multiplicity, count) in multiplicities {
        let multiple: Vec<Integer> =
            slope.iter().map(|value| value * Integer::from(multiplicity)).collect();
        let [part, _] = common_part(
            &minimal,
            univariate::subtract(&Integers, multiple, &denominator),
            context,
        )?;
        if part.len() != count + 1 {
            return Ok(None);
        }
        parts.push((part, multiplicity));
    }
    Ok(Some(Representation { form, minimal, denominator, numerators: scaled.collect(), parts }))
}
