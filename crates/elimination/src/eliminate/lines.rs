//! The eliminant on lines that are parallel to the axis of one variable.
//!
//! Above such a line the system has finitely many solutions, and the minimal polynomial of that
//! variable is the restriction of the eliminant. The first line teaches F4 the way for the others.

use eliminant_arith::{Context, FiniteField, Random, Ring, Share, Stop};
use eliminant_euclid::univariate::Dense;
use eliminant_groebner::modular::Lesson;
use eliminant_groebner::{Error, Options, Staircase};
use eliminant_poly::{Layout, Of, Order, Polynomial};

use crate::krylov::{MOST_SOLUTIONS, Quotient, Reading};
use eliminant_arith::{Carrier, Scalar};
use eliminant_groebner::packed;

/// A recorded computation on one line.
pub struct Lines {
    eliminated: usize,
    /// The variable that moves along a line.
    pub main: usize,
    /// The degree of the eliminant in it.
    pub degree: usize,
    templates: Vec<Polynomial<()>>,
    lesson: Lesson,
    staircase: Staircase,
}

/// What a random line shows.
pub enum Probe {
    /// No solution lies above it.
    Empty,
    Finite(Box<Lines>),
    /// Infinitely many do, or too many.
    Unsuited,
}

/// The inputs with the values of `point` for the kept variables, apart from `main`.
fn restricted<R: Ring>(
    ring: &R,
    inputs: &[Of<R>],
    (eliminated, main): (usize, usize),
    point: &[R::Element],
) -> Result<Vec<Of<R>>, Stop> {
    let layout = Layout::new(eliminated + 1, &Order::GREVLEX);
    let restrict = |input: &Of<R>| {
        let fixed = (eliminated..point.len()).filter(|&variable| variable != main);
        let rest = fixed.fold(input.clone(), |rest, variable| {
            rest.substitute(variable, &point[variable], ring)
        });
        rest.rearranged(&layout, |old, new| {
            new[..eliminated].copy_from_slice(&old[..eliminated]);
            new[eliminated] = old[main];
        })
    };
    inputs.iter().map(restrict).collect()
}

impl Lines {
    pub fn probe<F: Carrier>(
        field: &F,
        inputs: &[Polynomial<Scalar<F>>],
        (eliminated, main): (usize, usize),
        random: &mut Random,
        context: &Context,
    ) -> Result<Probe, Error> {
        let point: Vec<_> =
            (0..inputs[0].layout().variables()).map(|_| field.random(random)).collect();
        let inputs = restricted(field, &packed(field, inputs), (eliminated, main), &point)?;
        if inputs.iter().any(Polynomial::is_empty) {
            return Ok(Probe::Unsuited);
        }
        let (basis, lesson) = Lesson::learn(
            field,
            &inputs,
            &Options { variables: eliminated + 1, ..Options::default() },
            context,
        )?;
        let size = basis.size(context)?;
        let count = match (size.dimension, usize::try_from(&size.degree)) {
            (None, _) => return Ok(Probe::Empty),
            (Some(0), Ok(count @ ..=MOST_SOLUTIONS)) => count,
            _ => return Ok(Probe::Unsuited),
        };
        let templates = inputs.iter().map(|input| input.map(|_| ())).collect();
        let mut lines = Self {
            eliminated,
            main,
            degree: count,
            templates,
            lesson,
            staircase: Staircase::new(&basis.elements, count)?,
        };
        let Some(minimal) = lines.minimal(field, &basis.elements, random, context)?.remove(0)
        else {
            return Ok(Probe::Unsuited);
        };
        lines.degree = minimal.len() - 1;
        Ok(Probe::Finite(Box::new(lines)))
    }

    /// The work for each line, in the unit of F4's.
    pub fn work<F: Carrier>(&self) -> u64 {
        let (count, degree) = (self.staircase.size() as u64, self.degree as u64);
        (self.lesson.work() + degree * count * count / 2) / F::Batch::WIDTH as u64 + 200 * degree
    }

    fn minimal<F: Carrier>(
        &self,
        field: &F,
        basis: &[Of<F>],
        random: &mut Random,
        context: &Context,
    ) -> Result<Vec<Option<Dense<F::Field>>>, Error> {
        let quotient = Quotient { field, basis, staircase: &self.staircase, form: &[], context };
        let reading = Reading { degree: self.degree, coordinates: 0, exact: false };
        let series = quotient.series(quotient.random_function(random), reading, random)?;
        Ok(series.into_iter().map(|series| Some(series?.minimal)).collect())
    }

    /// The monic restriction to the line through each point; `None` where the line is special.
    pub fn through<F: Carrier>(
        &self,
        field: &F,
        inputs: &[Polynomial<Scalar<F>>],
        points: &[Vec<Scalar<F>>],
        random: &mut Random,
        context: &Context,
    ) -> Result<Vec<Option<Dense<F::Field>>>, Error> {
        let (inputs, seed) = (packed(&field.batch(), inputs), random.u64(..));
        let batch = |(index, points): (usize, &[Vec<Scalar<F>>])| {
            let (lanes, mut random) =
                (&field.batch(), Random::with_seed(seed ^ index as u64).fork());
            let coordinate =
                |variable: usize| lanes.pack(|lane| points[lane % points.len()][variable].clone());
            let point: Vec<_> = (0..points[0].len()).map(coordinate).collect();
            let inputs = restricted(lanes, &inputs, (self.eliminated, self.main), &point)?;
            let is_alike = inputs
                .iter()
                .zip(&self.templates)
                .all(|(input, template)| input.map(|_| ()) == *template);
            let mut found = match is_alike
                .then(|| self.lesson.replay(lanes, &inputs, context))
                .transpose()?
                .flatten()
            {
                Some(basis) => self.minimal(lanes, &basis.elements, &mut random, context)?,
                None => Vec::new(),
            };
            found.resize(points.len(), None);
            Ok(found
                .into_iter()
                .map(|minimal| minimal.filter(|minimal| minimal.len() == self.degree + 1))
                .collect())
        };
        let found = points.chunks(F::Batch::WIDTH).enumerate().share(1, batch);
        Ok(found.collect::<Result<Vec<Vec<_>>, Error>>()?.concat())
    }

    /// The restriction to a special line, from ordinary ones in a random plane through it.
    pub fn around<F: Carrier>(
        &self,
        field: &F,
        inputs: &[Polynomial<Scalar<F>>],
        point: &[Scalar<F>],
        random: &mut Random,
        context: &Context,
    ) -> Result<Option<Dense<F::Field>>, Error> {
        use eliminant_euclid::univariate::{PointTree, add_multiple, resized};
        let (scalars, count) = (&field.field(0), self.degree + 1);
        let direction: Vec<_> = point.iter().map(|_| scalars.sample(random)).collect();
        let (mut nodes, mut values) = (Vec::new(), Vec::new());
        for _ in 0..4 {
            let steps: Vec<_> = (0..(count - nodes.len()).next_multiple_of(F::Batch::WIDTH))
                .map(|_| scalars.sample(random))
                .collect();
            let moved = |step: &Scalar<F>| {
                resized(
                    add_multiple(scalars, point.to_vec(), step.clone(), &direction),
                    point.len(),
                )
            };
            let found = self.through(
                field,
                inputs,
                &steps.iter().map(moved).collect::<Vec<_>>(),
                random,
                context,
            )?;
            for (step, value) in steps.into_iter().zip(found) {
                if let Some(value) = value.filter(|_| nodes.len() < count && !nodes.contains(&step))
                {
                    nodes.push(step);
                    values.push(value);
                }
            }
            if nodes.len() == count {
                let tree = PointTree::new(scalars, &nodes);
                let at_zero = |power: usize| {
                    let column: Vec<_> = values.iter().map(|value| value[power].clone()).collect();
                    Some(tree.interpolate(&column)?.into_iter().next().unwrap_or_default())
                };
                return Ok((0..count).map(at_zero).collect());
            }
        }
        Ok(None)
    }
}
