//! `lll` and `recognize`.

use crate::{Context, Error, Lattice, Number, Status, Stop};

use crate::cli::arguments::{Lll, Recognize};
use crate::cli::failure::Failure;
use crate::cli::input;
use crate::cli::report::{Line, Report, Value};

fn lattice(label: &str, text: &str) -> Result<Lattice, Failure> {
    text.parse().map_err(|error| match error {
        Error::Read { error, .. } => Failure::reading(label, &error),
        other => other.into(),
    })
}

pub fn lll(command: &Lll, context: &Context) -> Result<Report, Failure> {
    let (label, text) = input::numbers("lll", &command.common)?;
    let (rows, last) = eliminant_poly::read::matrix_and_target(&text)
        .map_err(|error| Failure::reading(&label, &error))?;
    let target = match (last, &command.closest) {
        (Some(_), Some(_)) => {
            return Err(Failure::bad_input(
                "the input has a target after its matrix, and --closest is a second".to_owned(),
            ));
        }
        (Some(row), None) => Some(Lattice::of_rows(vec![row])),
        (None, given) => given.as_ref().map(|text| lattice("--closest", text)).transpose()?,
    };
    let given = Lattice::of_rows(rows);
    let basis = given.reduce(context)?;
    let texts = |row: &[Number]| row.iter().map(Number::to_string).collect::<Vec<_>>();
    let mut rows: Vec<_> = basis.rows().iter().map(|row| texts(row)).collect();
    let (mut summary, mut keys) = (
        format!("LLL-reduced basis of rank {}", rows.len()),
        vec![("basis", Value::json(rows.clone()))],
    );
    if let Some(target) = target {
        rows = vec![texts(&basis.closest(&target.rows().concat(), context)?)];
        summary = "closest vector".to_owned();
        keys.push(("closest", Value::json(rows.concat())));
    }
    if rows.is_empty() {
        // A zero row keeps the text valid input.
        rows.push(texts(&given.rows()[0]));
    }
    Ok(Report {
        ring: None,
        status: Status::Proved,
        summary,
        lines: rows.iter().map(|row| Line::Text(row.join(" "))).collect(),
        keys,
    })
}

pub fn recognize(command: &Recognize, context: &Context) -> Result<Report, Failure> {
    let (_, digits) = input::numbers("recognize", &command.common)?;
    if digits.split_whitespace().count() != 1 {
        return Err(Failure::bad_input("recognize takes one number".to_owned()));
    }
    let Some(polynomial) = crate::recognize(&digits, command.degree, context)? else {
        let message = format!(
            "found no polynomial of degree up to {} that these digits justify; more digits, zeros too, may show one",
            command.degree
        );
        return Err(Stop::GaveUp(message).into());
    };
    Ok(Report {
        ring: Some(polynomial.ring().clone()),
        status: Status::Probable,
        summary: "minimal polynomial".to_owned(),
        lines: vec![Line::Polynomials(vec![polynomial.clone()])],
        keys: vec![("minpoly", Value::Polynomial(polynomial))],
    })
}
