//! A representation modulo a prime, if the last variable t takes a different value at each solution.
//!
//! A random linear function serves where all solutions are simple. Otherwise the function is the
//! trace, Σ multiplicity · value over the solutions, which is blind to nilpotents. The prime must
//! exceed the number of solutions, so that no sum of multiplicities vanishes.

use eliminant_arith::{Integer, Random, Ring, Stop};
use eliminant_euclid::univariate::{derivative, is_squarefree};
use eliminant_groebner::Error;
use eliminant_poly::{Builder, Layout, Of, Order, Polynomial};

use eliminant_arith::Carrier;
use eliminant_elimination::krylov::{Elements, Quotient, Reading, Series};

/// The linear form to try after so many have failed. The first is the last variable. Later ones
/// grow slowly, since the numbers in the result grow with them, and do not depend on the seed.
pub fn form(variables: usize, attempt: u32) -> Vec<i64> {
    if attempt == 0 {
        return (1..=variables).map(|number| i64::from(number == variables)).collect();
    }
    let (mut random, reach) =
        (Random::with_seed(attempt.into()), (variables as i64) << (attempt - 1));
    let mut form = Vec::new();
    while form.len() < variables {
        form.extend(
            Some(random.i64(-reach..=reach)).filter(|value| *value != 0 && !form.contains(value)),
        );
    }
    form
}

/// The polynomials in one more variable, and the equation that makes it the linear form.
pub fn with_form<R: Ring>(
    ring: &R,
    polynomials: &[Of<R>],
    form: &[i64],
) -> Result<Vec<Of<R>>, Stop> {
    let mut wider = Polynomial::all_in_order(polynomials, form.len() + 1, &Order::GREVLEX)?;
    let mut terms = Builder::new(&Layout::new(form.len() + 1, &Order::GREVLEX));
    for (variable, &value) in form.iter().chain(&[-1]).enumerate() {
        terms.push_powers(&[(variable, 1)], ring.integer(&Integer::from(value)))?;
    }
    wider.push(terms.finish(ring));
    Ok(wider)
}

/// A quotient whose solutions are to be told apart.
pub struct Separator<'a, F: Carrier>(pub Quotient<'a, F>);

impl<'a, F: Carrier> std::ops::Deref for Separator<'a, F> {
    type Target = Quotient<'a, F>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<F: Carrier> Separator<'_, F> {
    fn all_multiples(&self) -> Result<Vec<Elements<F::Element>>, Error> {
        (0..self.variables()).map(|variable| self.multiples(variable)).collect()
    }

    /// The trace of c is the sum, over the standard monomials b, of the coefficient of b in b·c.
    /// Horner's rule on the tree of those monomials gives it with one product for each.
    fn trace(&self, multiples: &[Elements<F::Element>]) -> Result<Vec<F::Element>, Stop> {
        let (field, size) = (self.field, self.staircase.size());
        let mut sums = vec![Vec::new(); size];
        let completed = |mut sum: Vec<F::Element>, index: usize| {
            sum.resize(size, F::Element::default());
            sum[index] = field.add(&sum[index], &field.one());
            sum
        };
        for (child, &(variable, parent)) in self.staircase.origins().iter().enumerate().rev() {
            self.context.check()?;
            let mut moved = multiples[variable]
                .apply(field, &completed(std::mem::take(&mut sums[child + 1]), child + 1));
            moved
                .iter_mut()
                .zip(&sums[parent])
                .for_each(|(value, earlier)| *value = field.add(value, earlier));
            sums[parent] = moved;
        }
        Ok(completed(sums.swap_remove(0), 0))
    }

    /// In each lane, the representation that is known to have `reading.degree` points. Its `unit`
    /// is the derivative of `minimal` times the multiplicity.
    pub fn representations(
        &self,
        reading: Reading,
    ) -> Result<Vec<Option<Series<F::Field>>>, Error> {
        let mut random = self.context.random(reading.degree as u64);
        let is_simple = reading.degree == self.staircase.size();
        let function = if is_simple {
            self.random_function(&mut random)
        } else {
            self.trace(&self.all_multiples()?)?
        };
        let finish = |series: Option<Series<F::Field>>| match series
            .filter(|series| series.degree() == reading.degree)
        {
            Some(series) if is_simple => Ok(over_derivative(series, self)?),
            series => Ok(series),
        };
        self.series(function, reading, &mut random)?.into_iter().map(finish).collect()
    }
}

fn over_derivative<F: Carrier>(
    series: Series<F::Field>,
    quotient: &Separator<F>,
) -> Result<Option<Series<F::Field>>, Stop> {
    let slope = derivative(&series.field, &series.minimal);
    series.over(slope, quotient.context)
}

impl<F: Carrier> Separator<'_, F> {
    /// The representation, as [`Self::representations`] gives it, if t is seen to separate.
    ///
    /// A generic form shows multiple solutions by a repeated root. So a minimal polynomial that is
    /// square-free but too short is reason enough to try another form.
    pub fn separate(
        &self,
        coordinates: usize,
        exact: bool,
    ) -> Result<Option<Series<F::Field>>, Error> {
        // The form that succeeds is part of the answer, and so must not depend on the seed.
        let (degree, mut random) =
            (self.staircase.size(), self.context.unseeded_random(self.variables() as u64));
        let reading = Reading { degree, coordinates, exact };
        let Some(series) =
            self.series(self.random_function(&mut random), reading, &mut random)?.remove(0)
        else {
            return Ok(None);
        };
        if is_squarefree(&series.field, &series.minimal, self.context)? {
            return Ok(if series.degree() == degree {
                over_derivative(series, self)?
            } else {
                None
            });
        }
        let multiples = self.all_multiples()?;
        let trace = self.trace(&multiples)?;
        match self.series(trace.clone(), reading, &mut random)?.remove(0) {
            Some(series) if self.holds_at_each_solution(&series, trace, &multiples)? => {
                Ok(Some(series))
            }
            _ => Ok(None),
        }
    }

    /// Where t joins solutions, the series give their mean. They give the solutions themselves if
    /// each unit(t)·x − coordinate(t) is nilpotent, which is when all its multiples have trace 0.
    fn holds_at_each_solution(
        &self,
        series: &Series<F::Field>,
        mut function: Vec<F::Element>,
        multiples: &[Elements<F::Element>],
    ) -> Result<bool, Error> {
        let step = self.step()?;
        let (field, polynomials) = (self.field, || series.coordinates.iter().chain([&series.unit]));
        let mut sums = vec![vec![F::Element::default(); function.len()]; polynomials().count()];
        for power in 0..series.degree() {
            self.context.check()?;
            let factors: Vec<_> = polynomials()
                .map(|values| field.pack(|_| values.get(power).cloned().unwrap_or_default()))
                .collect();
            field.combine(
                &mut sums.iter_mut().map(Vec::as_mut_slice).collect::<Vec<_>>(),
                &[&function],
                &factors,
            );
            function = step.apply(field, &function);
        }
        let unit = sums.pop().expect("the unit comes last");
        Ok(sums.iter().zip(multiples).all(|(sum, multiples)| multiples.apply(field, &unit) == *sum))
    }
}
