//! `roots`.

use crate::{ComplexRoot, Context, RealRoot, Status};
use serde_json::{Value as Json, json};

use super::{complex_text, counted};
use crate::cli::arguments::Roots;
use crate::cli::failure::Failure;
use crate::cli::input;
use crate::cli::report::{Line, Report, Value};

pub fn roots(command: &Roots, context: &Context) -> Result<Report, Failure> {
    let ([polynomial], digits) =
        (input::exactly("roots", &command.common, context)?, command.digits);
    let (kind, found): (_, Vec<_>) = match command.complex {
        true => (
            "complex",
            crate::complex_roots(&polynomial, digits, context)?
                .iter()
                .map(|root| complex(root, digits))
                .collect(),
        ),
        false => (
            "real",
            crate::real_roots(&polynomial, digits, context)?
                .iter()
                .map(|root| real(root, digits))
                .collect(),
        ),
    };
    let line = |entry: &Json| {
        let (point, multiplicity) =
            (entry["point"].as_str().unwrap_or_default(), &entry["multiplicity"]);
        Line::Text(if multiplicity == 1 {
            point.to_owned()
        } else {
            format!("{point}  # multiplicity {multiplicity}")
        })
    };
    Ok(Report {
        ring: Some(polynomial.ring().clone()).filter(|_| command.common.json),
        status: Status::Proved,
        summary: format!(
            "{}, to {}",
            counted(found.len(), &format!("{kind} root")),
            counted(digits as usize, "digit")
        ),
        lines: found.iter().map(line).collect(),
        keys: vec![(kind, Value::json(found))],
    })
}

fn real(root: &RealRoot, digits: u32) -> Json {
    let point = if root.low == root.high { root.low.to_string() } else { root.decimal(digits) };
    json!({"point": point, "interval": [root.low.to_string(), root.high.to_string()], "multiplicity": root.multiplicity})
}

fn complex(root: &ComplexRoot, digits: u32) -> Json {
    let point = match root.decimals(digits) {
        _ if root.radius == 0.into() => root.real.to_string(),
        [real, _] if root.imaginary == 0.into() => real,
        parts => complex_text(parts),
    };
    let centre = [root.real.to_string(), root.imaginary.to_string()];
    json!({"point": point, "centre": centre, "radius": root.radius.to_string(), "multiplicity": root.multiplicity})
}
