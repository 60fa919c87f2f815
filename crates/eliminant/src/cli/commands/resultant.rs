//! `resultant` and `discriminant`.

use crate::cli::arguments::InVariable;
use crate::cli::failure::Failure;
use crate::cli::input;
use crate::cli::report::Report;
use crate::{Context, Polynomial};

/// The variable of `--var`, which may be left out if only one occurs.
fn variable(command: &InVariable, polynomials: &[&Polynomial]) -> Result<String, Failure> {
    if let Some(name) = &command.var {
        return Ok(name.clone());
    }
    let names = polynomials[0].ring().variables();
    let occurs = |index: usize| {
        polynomials
            .iter()
            .any(|polynomial| polynomial.terms().any(|(_, exponents)| exponents[index] > 0))
    };
    match &(0..names.len())
        .filter(|&index| occurs(index))
        .map(|index| names[index].clone())
        .collect::<Vec<_>>()[..]
    {
        [name] => Ok(name.clone()),
        [] => Err(Failure::bad_input(
            "the input has no variable; declare one with --vars and name it with --var".to_owned(),
        )),
        names => Err(Failure::bad_input(format!(
            "name the variable with --var; the input has: {}",
            names.join(", ")
        ))),
    }
}

pub fn resultant(command: &InVariable, context: &Context) -> Result<Report, Failure> {
    let [left, right] = input::exactly("resultant", &command.common, context)?;
    let variable = variable(command, &[&left, &right])?;
    Ok(Report::single(
        "resultant",
        format!("resultant in {variable}"),
        crate::resultant(&left, &right, &variable, context)?,
    ))
}

pub fn discriminant(command: &InVariable, context: &Context) -> Result<Report, Failure> {
    let [polynomial] = input::exactly("discriminant", &command.common, context)?;
    let variable = variable(command, &[&polynomial])?;
    Ok(Report::single(
        "discriminant",
        format!("discriminant in {variable}"),
        crate::discriminant(&polynomial, &variable, context)?,
    ))
}
