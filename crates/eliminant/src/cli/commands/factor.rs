//! `factor`.

use serde_json::json;

use super::counted;
use crate::cli::arguments::Factor;
use crate::cli::failure::Failure;
use crate::cli::input;
use crate::cli::report::{Line, Report, Value};
use crate::{AbsoluteFactor, AbsoluteFactorization, Context, Ring, Status};

pub fn factor(command: &Factor, context: &Context) -> Result<Report, Failure> {
    let [polynomial] = input::exactly("factor", &command.common, context)?;
    let numeric = command.method.numeric()?;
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
    let unit = found.algebraic_unit.as_ref().map_or(found.unit.to_string(), ToString::to_string);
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
