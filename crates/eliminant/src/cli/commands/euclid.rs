//! `gcd`, `factor`, `resultant` and `discriminant`.

use crate::{AbsoluteFactor, AbsoluteFactorization, Context, Numeric, Polynomial, Ring, Status};
use serde_json::json;

use super::counted;
use crate::cli::arguments::{EuclidMethod, Factor, Gcd, InVariable};
use crate::cli::failure::Failure;
use crate::cli::input;
use crate::cli::report::{Line, Report, Value};

/// The numeric engine, if it is asked for.
fn numeric(EuclidMethod { method, precision }: &EuclidMethod) -> Result<Option<Numeric>, Failure> {
    match (method == "numeric", precision) {
        (false, Some(_)) => {
            Err(Failure::bad_input("a precision needs the method numeric".to_owned()))
        }
        (is_wanted, _) => {
            Ok(is_wanted
                .then(|| precision.iter().copied().fold(Numeric::new(), Numeric::precision)))
        }
    }
}

pub fn gcd(command: &Gcd, context: &Context) -> Result<Report, Failure> {
    let (system, _) = input::read(&command.common, &[], context)?;
    let crate::Gcd { divisor, cofactors, .. } = match numeric(&command.method)? {
        Some(numeric) => numeric.gcd(&system, context)?,
        None => crate::gcd(&system, context)?,
    };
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
    let numeric = numeric(&command.method)?;
    let (found, kind) = match (numeric, command.absolute, command.squarefree) {
        (_, true, _) => {
            let found = numeric.map_or_else(
                || crate::factor_absolute(&polynomial, context),
                |numeric| numeric.factor_absolute(&polynomial, context),
            )?;
            let ring = if command.common.json { polynomial.ring() } else { &found.ring };
            return Ok(absolute(&found, ring));
        }
        (Some(_), _, true) => {
            return Err(Failure::bad_input("--squarefree has only the method auto".to_owned()));
        }
        (None, _, true) => (crate::squarefree(&polynomial, context)?, "square-free factor"),
        (Some(numeric), ..) => (numeric.factor(&polynomial, context)?, "irreducible factor"),
        (None, ..) => (crate::factor(&polynomial, context)?, "irreducible factor"),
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

/// The text is a list with one factor of each class.
fn absolute(found: &AbsoluteFactorization, ring: &Ring) -> Report {
    let (mut lines, mut entries) =
        (vec![Line::Comment(format!("unit: {}", found.unit))], Vec::new());
    for (class, number) in found.factors.iter().zip(1..) {
        let minimal = class.minimal.as_ref().map(ToString::to_string);
        let roots = minimal
            .iter()
            .map(|minimal| format!("for each root {} of {minimal}", found.generator()));
        let power =
            (class.multiplicity > 1).then(|| format!("with multiplicity {}", class.multiplicity));
        let notes = roots.chain(power).collect::<Vec<_>>().join(", ");
        let comma = if number < found.factors.len() { "," } else { "" };
        lines.push(Line::Text(format!(
            "{}{comma}{}{notes}",
            class.factor,
            if notes.is_empty() { "" } else { "  # " }
        )));
        entries.push(json!({"factor": class.factor.to_string(), "minpoly": minimal, "multiplicity": class.multiplicity}));
    }
    let count = found.factors.iter().map(AbsoluteFactor::conjugates).sum();
    let keys = vec![
        ("generator", Value::json(found.generator())),
        ("unit", Value::json(found.unit.to_string())),
        ("factors", Value::json(entries)),
    ];
    Report {
        summary: counted(count, "absolutely irreducible factor"),
        ring: Some(ring.clone()),
        status: Status::Proved,
        lines,
        keys,
    }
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
        crate::resultant(&left, &right, &variable, context)?,
    ))
}

pub fn discriminant(command: &InVariable, context: &Context) -> Result<Report, Failure> {
    let [polynomial] = input::exactly("discriminant", &command.common, context)?;
    let variable = variable(command, &[&polynomial])?;
    Ok(single(
        "discriminant",
        format!("discriminant in {variable}"),
        crate::discriminant(&polynomial, &variable, context)?,
    ))
}
