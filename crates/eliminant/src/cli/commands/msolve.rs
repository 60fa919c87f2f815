//! A stand-in for msolve, with its flags and the formats of its version 0.10.

use eliminant_arith::big::traits::Floor;
use eliminant_arith::{Integer, Rational};
use eliminant_parametric::{Poly, Space};

use super::parametric::joined;
use crate::cli::arguments::{self, Common};
use crate::cli::failure::Failure;
use crate::cli::input;
use crate::cli::output::Destination;
use crate::values::algebra::with_algebra;
use crate::values::polynomial::monomial_text;
use crate::{
    BlockOrder, Context, Eliminate, Groebner, Number, Order, Polynomial, Representation, Solution,
    Solve, System,
};

pub fn msolve(
    command: &arguments::Msolve,
    common: &Common,
    destination: &Destination,
    context: &Context,
) -> Result<(), Failure> {
    let (system, _) = input::read(common, &[], context)?;
    let count = system.ring().variables().len();
    let text = match (command.basis, command.eliminated) {
        (_, eliminated) if eliminated >= count.max(1) => {
            return Err(Failure::bad_input(format!(
                "-e {eliminated} leaves none of the {count} variables"
            )));
        }
        (0, 0) => solutions(command, &system, context)?,
        (0, _) => return Err(Failure::bad_input("-e needs -g 1 or -g 2".to_owned())),
        _ => basis(command, &system, context)?,
    };
    destination.write(|out| writeln!(out, "{text}:"))
}

/// Modulo a prime, msolve writes every coefficient and every exponent.
fn element_text(element: &Polynomial, is_whole: bool) -> String {
    let (names, is_modular) = (element.ring().variables(), element.ring().modulus().is_some());
    let term = |(value, exponents): (Number, Vec<u32>)| {
        let powers = names
            .iter()
            .zip(&exponents)
            .filter(|own| *own.1 > 0)
            .map(|(name, power)| format!("{name}^{power}"));
        let factors = Vec::from_iter(is_whole.then(|| value.to_string()).into_iter().chain(powers));
        match (is_modular, factors.is_empty()) {
            (_, true) => "1".to_owned(),
            (true, _) => factors.join("*"),
            _ => monomial_text(names, &exponents),
        }
    };
    match (is_whole, is_modular) {
        (true, false) => element.to_string(),
        _ => Vec::from_iter(element.terms().take(if is_whole { usize::MAX } else { 1 }).map(term))
            .join("+"),
    }
}

fn basis(
    command: &arguments::Msolve,
    system: &System,
    context: &Context,
) -> Result<String, Failure> {
    let (ring, count, is_whole) = (system.ring(), command.eliminated, command.basis == 2);
    let mut order = "graded reverse lexicographical".to_owned();
    let found = match (count, ring.modulus()) {
        (0, _) => Groebner::new().run(system, context)?,
        (_, None) => Eliminate::new().run(system, &ring.variables()[..count], context)?,
        _ => {
            let first =
                if count == 1 { "variable".to_owned() } else { format!("{count} variables") };
            order = format!("eliminating first {first}, blocks: {order}");
            Groebner::new()
                .order(Order::blocks([(BlockOrder::Grevlex, count)], BlockOrder::Grevlex))
                .run(system, context)?
        }
    };
    let elements =
        Vec::from_iter(found.polynomials().iter().map(|own| element_text(own, is_whole)));
    let length = match elements.len() {
        1 => "1 element".to_owned(),
        count => format!("{count} elements sorted by increasing leading monomials"),
    };
    Ok(format!(
        "#{} data\n#---\n#field characteristic: {}\n#variable order:       {}\n#monomial order:       {order}\n#length of basis:      {length}\n#---\n[{}]",
        if is_whole { "Reduced Groebner basis" } else { "Leading ideal" },
        ring.characteristic(),
        found.ring().variables().join(", "),
        if elements.is_empty() {
            "0".to_owned()
        } else {
            elements.join(if ring.modulus().is_some() { ",\n" } else { ", \n" })
        },
    ))
}

fn solutions(
    command: &arguments::Msolve,
    system: &System,
    context: &Context,
) -> Result<String, Failure> {
    let (ring, is_modular) = (system.ring(), system.ring().modulus().is_some());
    let (has_form, has_points) =
        (is_modular || command.parametrization > 0, !is_modular && command.parametrization < 2);
    let digits = if has_points { command.precision / 3 + 1 } else { 1 };
    let found = Solve::new().digits(digits).points_only(!has_form).run(system, context)?;
    match found.size.dimension() {
        None => return Ok("[-1]".to_owned()),
        Some(1..) => return Ok(format!("[1, {}, -1, []]", ring.variables().len())),
        Some(0) => {}
    }
    let mut parts = Vec::new();
    if has_form {
        let too_small = || {
            Failure::from(crate::Stop::GaveUp(
                "gave up: no linear form over this field tells the solutions apart".to_owned(),
            ))
        };
        parts.push(parametrization(
            system,
            found.representation.as_ref().ok_or_else(too_small)?,
            found.size.degree(),
            context,
        )?);
    }
    if has_points {
        let points =
            Vec::from_iter(found.points.iter().map(|point| boxed(point, command.precision)));
        parts.push(format!("[1,\n[{}]\n]", points.join(", ")));
    }
    Ok(format!("[0, {}]", parts.join(",")))
}

/// A box around a point whose ends are dyadic.
fn boxed(point: &Solution, precision: u32) -> String {
    let side = |[low, high]: &[Number; 2]| {
        let smallness = if low.0 == 0u32 { 0 } else { (-low.0.floor_log_base_2_abs()).max(0) };
        let bits = i64::from(precision) + 8 + smallness;
        let down = |value: Rational| Rational::from((value << bits).floor()) >> bits;
        let text = |end: Rational| match end.denominator_ref().trailing_zeros() {
            Some(power @ 1..) => format!("{} / 2^{power}", end << power),
            _ => end.to_string(),
        };
        format!("[{}, {}]", text(down(low.0.clone())), text(-down(-&high.0)))
    };
    format!(
        "[{}]",
        joined(&Vec::from_iter(point.coordinates.iter().map(|own| side(&own.real))), ", ")
    )
}

/// The variables are minus their numerators over the denominator. Where the last one is not the
/// parameter, one more variable is, and the form with it added is zero.
fn parametrization(
    system: &System,
    found: &Representation,
    degree: &Number,
    context: &Context,
) -> Result<String, Failure> {
    let (ring, mut names) = (system.ring(), system.ring().variables().to_vec());
    let mut form = vec![Integer::from(0); names.len()];
    for (value, exponents) in found.form.terms() {
        form[exponents.iter().position(|&own| own > 0).unwrap_or(0)] = value.0.floor();
    }
    if found.form.term_count() > 1 || form[names.len() - 1] != 1 {
        names.extend(ring.new_names('A', 1));
        form = form.into_iter().map(|value| -value).chain([1.into()]).collect();
    }
    let (minimal, denominator) = (found.minimal.integral(), found.denominator.integral());
    let numerators =
        Vec::from_iter(found.numerators[..names.len() - 1].iter().map(Polynomial::integral));
    let dense = |own: &Poly| match own.is_empty() {
        true => "[-1, [0]]".to_owned(),
        false => format!("[{}, [{}]]", own.degree(), joined(&own.to_dense(0), ", ")),
    };
    let lists = with_algebra(system, false, context, &|algebra, _| {
        let opposites = numerators.iter().map(|own| algebra.scaled(own, -1));
        if ring.modulus().is_none() {
            // The denominator is a multiple of the derivative, which msolve gives.
            let slope = algebra.derivative(&minimal, 0);
            let [above, below] = algebra.cancelled([slope.clone(), denominator.clone()])?;
            let one = |own: Poly| {
                let [own, scale] =
                    algebra.cancelled([algebra.multiply(&own, &above)?, below.clone()])?;
                Ok(format!("[{},\n{}]", dense(&own), scale.coefficients()[0]))
            };
            return Ok((
                dense(&slope),
                opposites.map(one).collect::<Result<Vec<_>, crate::Error>>()?,
            ));
        }
        // Modulo a prime the denominator is one. Its inverse is the value of a new variable.
        let inverted = algebra.with_inverse(std::slice::from_ref(&minimal), &denominator)?;
        let basis =
            Space { order: Order::LEX, ..Space::new(2, 2) }.block_basis(algebra, &inverted)?;
        let rest = algebra.subtract(&algebra.monomial(2, 0, 1)?, &basis[1]);
        let inverse = eliminant_parametric::moved(&rest, 1, &|_| 0)?;
        let products =
            opposites.map(|own| algebra.multiply(&own, &inverse)).collect::<Result<Vec<_>, _>>()?;
        let values = algebra.remainders(std::slice::from_ref(&minimal), &products)?;
        Ok(("[0, [1]]".to_owned(), values.iter().map(|own| format!("[{}]", dense(own))).collect()))
    })?;
    let characteristic = ring.characteristic();
    Ok(format!(
        "[{characteristic}, \n{}, \n{degree}, \n['{}'],\n[{}],\n[1,\n[{},\n{},\n[\n{}\n]]]]",
        names.len(),
        names.join("', '"),
        joined(&form, ", "),
        dense(&minimal),
        lists.0,
        lists.1.join(",\n"),
    ))
}
