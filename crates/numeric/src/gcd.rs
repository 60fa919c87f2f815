//! A GCD as the least element of a basis: Theorems 2 and 3 of the paper.
//!
//! After the shear, a GCD of degree n is the least member of the ideal of the inputs and yⁿ⁺¹. The
//! line gives n, or more if it is special; the candidate then does not divide.

use eliminant_arith::big::content;
use eliminant_arith::{Arrange, Event, Integer, Integers, Ring, Stop};
use eliminant_euclid::Euclid;
use eliminant_euclid::univariate::{gcd, trimmed};
use eliminant_poly::{Layout, Order, Polynomial};

use crate::Whole;
use crate::basis::in_the_plane;
use crate::hensel::from_the_plane;
use crate::precision::{Numeric, Setback, Trial};
use crate::rationals::recover;
use crate::section::{Occurring, Section, linear};

impl Numeric<'_> {
    /// The GCD and the cofactors of one or more polynomials in grevlex, as [`Euclid::gcd`] has them.
    pub fn gcd(&self, inputs: &[Whole]) -> Result<(Whole, Vec<Whole>), Stop> {
        let present: Vec<_> = inputs.iter().filter(|input| !input.is_empty()).cloned().collect();
        if present.is_empty() {
            return Ok((inputs[0].clone(), inputs.to_vec()));
        }
        let common = content(present.iter().flat_map(Polynomial::coefficients));
        let divisor = self.primitive_gcd(&present)?.scale(&common.into(), &Integers);
        let euclid = Euclid::new(&Integers, self.context);
        let cofactor = |input| {
            Ok(euclid
                .divide(input, &divisor)?
                .expect("its primitive part divides, and so does the content"))
        };
        let cofactors = inputs.iter().map(cofactor).collect::<Result<_, Stop>>()?;
        Ok((divisor, cofactors))
    }

    /// For one or more polynomials that are not zero.
    pub(crate) fn primitive_gcd(&self, inputs: &[Whole]) -> Result<Whole, Stop> {
        let occurring = Occurring::new(inputs);
        let mut inputs =
            inputs.iter().map(|input| occurring.enter(input)).collect::<Result<Vec<_>, _>>()?;
        inputs.arrange_by_key(Polynomial::degree);
        inputs.iter().try_for_each(Section::admit)?;
        Ok(occurring.leave(&self.persist(&inputs, |trial| attempt(&inputs, trial))?)?.primitive())
    }
}

fn attempt(inputs: &[Whole], trial: &mut Trial) -> Result<Whole, Setback> {
    let (field, context) = (&trial.guard(), trial.context);
    let (section, line) = Section::candidates(&inputs[0], trial.misses, context)
        .next()
        .expect("there is no end to them")?;
    let image =
        |line: &[Integer]| trimmed(line.iter().map(|value| field.shadows.integer(value)).collect());
    let mut common = image(&line);
    if common.len() < line.len() {
        return Err(Setback::Unlucky);
    }
    for input in &inputs[1..] {
        common = gcd(&field.shadows, &common, &image(&section.line(&Integers, input)?), context)?;
    }
    // The GCD keeps its degree on the line and modulo the prime, so this bounds that degree.
    let degree = common.len() as u32 - 1;
    if degree == 0 {
        return Ok(Polynomial::constant(&Integers, inputs[0].layout(), Integers.one()));
    }
    context.report(Event::Stage("the basis of the inputs and a power of y"));
    let y = linear(&Integers, &Layout::new(2, &Order::GREVLEX), [(Some(1), Integers.one())]);
    let mut ideal = vec![y.power(degree + 1, &Integers, context)?.image(field)];
    for input in inputs {
        ideal.extend(Some(section.plane(input)?.image(field)).filter(|plane| !plane.is_empty()));
    }
    let least = in_the_plane(field, &ideal)?.swap_remove(0);
    if least.layout().exponents(least.monomial(0)) != [degree, 0] {
        return Err(Setback::Unlucky);
    }
    // Lifting needs a multiple whose cofactor is coprime to the GCD, as most combinations have.
    let mut random = context.random(trial.misses.into());
    let multiple =
        inputs[1..].iter().filter(|_| trial.misses > 0).fold(inputs[0].clone(), |sum, input| {
            sum.add(
                &input.clone().scale(&random.i64(1..=8 << trial.misses).into(), &Integers),
                &Integers,
            )
        });
    if multiple.is_empty() || section.line(&Integers, &multiple)?.is_empty() {
        return Err(Setback::Unlucky);
    }
    let divisor = recover(field, &from_the_plane(field, &section, &multiple, least)?)?;
    let euclid = Euclid::new(&Integers, context);
    for input in inputs {
        euclid
            .divide(input, &divisor)?
            .filter(|_| divisor.degree() == u64::from(degree))
            .ok_or(Setback::Unlucky)?;
    }
    Ok(divisor)
}
