//! `gcd`, `factor`, `resultant` and `discriminant`.

use eliminant::{Context, Polynomial, Status};
use serde_json::json;

use super::counted;
use crate::arguments::{Factor, Gcd, InVariable};
use crate::failure::Failure;
use crate::input;
use crate::report::{Line, Report, Value};

pub fn gcd(command: &Gcd, context: &Context) -> Result<Report, Failure> {
    let (system, _) = input::read(&command.common, &[], context)?;
    let eliminant::Gcd { divisor, cofactors, .. } = eliminant::gcd(&system, context)?;
    let mut report =
        single("gcd", format!("gcd of {}", counted(cofactors.len(), "polynomial")), divisor);
    if command.cofactors && !command.common.json {
        report.lines.extend(
            cofactors
                .iter()
                .zip(1..)
                .map(|(cofactor, number)| Line::Comment(format!("f{number} / gcd = {cofactor}"))),
        );
    }
    report.keys.push(("cofactors", Value::List(cofactors)));
    Ok(report)
}

/// The report of one proved polynomial.
fn single(key: &'static str, summary: String, result: Polynomial) -> Report {
    let (ring, lines) =
        (Some(result.ring().clone()), vec![Line::Polynomials(vec![result.clone()])]);
    Report {
        ring,
        status: Status::Proved,
        summary,
        lines,
        keys: vec![(key, Value::Polynomial(result))],
    }
}

pub fn factor(command: &Factor, context: &Context) -> Result<Report, Failure> {
    let [polynomial] = input::exactly("factor", &command.common, context)?;
    let (found, kind) = match command.squarefree {
        true => (eliminant::squarefree(&polynomial, context)?, "square-free factor"),
        false => (eliminant::factor(&polynomial, context)?, "irreducible factor"),
    };
    let unit = found.unit.to_string();
    let mut parts: Vec<String> =
        (unit != "1" || found.factors.is_empty()).then(|| unit.clone()).into_iter().collect();
    let mut entries = Vec::new();
    for (factor, multiplicity) in &found.factors {
        let text = factor.to_string();
        let power = if *multiplicity > 1 { format!("^{multiplicity}") } else { String::new() };
        parts.push(if factor.term_count() > 1 || text.contains(['*', '^']) {
            format!("({text}){power}")
        } else {
            format!("{text}{power}")
        });
        entries.push(json!({"factor": text, "multiplicity": multiplicity}));
    }
    // A line that ends with an operator continues, so the text is the input again.
    let separator =
        if parts.iter().map(|part| part.len() + 3).sum::<usize>() > 80 { " *\n" } else { " * " };
    Ok(Report {
        ring: Some(polynomial.ring().clone()),
        status: Status::Proved,
        summary: counted(entries.len(), kind),
        lines: vec![Line::Text(parts.join(separator))],
        keys: vec![("unit", Value::json(unit)), ("factors", Value::json(entries))],
    })
}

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
    Ok(single(
        "resultant",
        format!("resultant in {variable}"),
        eliminant::resultant(&left, &right, &variable, context)?,
    ))
}

pub fn discriminant(command: &InVariable, context: &Context) -> Result<Report, Failure> {
    let [polynomial] = input::exactly("discriminant", &command.common, context)?;
    let variable = variable(command, &[&polynomial])?;
    Ok(single(
        "discriminant",
        format!("discriminant in {variable}"),
        eliminant::discriminant(&polynomial, &variable, context)?,
    ))
}
