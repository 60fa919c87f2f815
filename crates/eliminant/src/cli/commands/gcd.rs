//! `gcd`.

use super::counted;
use crate::Context;
use crate::cli::arguments::Gcd;
use crate::cli::failure::Failure;
use crate::cli::input;
use crate::cli::report::{Line, Report, Value};

pub fn gcd(command: &Gcd, context: &Context) -> Result<Report, Failure> {
    let (system, _) = input::read(&command.common, &[], context)?;
    let crate::Gcd { divisor, cofactors, .. } = match command.method.numeric()? {
        Some(numeric) => numeric.gcd(&system, context)?,
        None => crate::gcd(&system, context)?,
    };
    let mut report = Report::single(
        "gcd",
        format!("gcd of {}", counted(cofactors.len(), "polynomial")),
        divisor,
    );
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
