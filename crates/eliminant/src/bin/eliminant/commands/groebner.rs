//! `groebner` and `reduce`.

use eliminant::{Basis, Context, Groebner, Method, System};

use crate::arguments::{self, BasisOptions};
use crate::failure::Failure;
use crate::input;
use crate::report::{Line, Report, Value};

fn basis(system: &System, options: &BasisOptions, context: &Context) -> Result<Basis, Failure> {
    let method = match options.method {
        arguments::Method::Auto => Method::Auto,
        arguments::Method::F4 => Method::F4,
        arguments::Method::Fglm => Method::Fglm,
    };
    let request = Groebner::new().order(options.order.clone()).method(method);
    Ok(request.certify(options.certify).run(system, context)?)
}

pub fn groebner(command: &arguments::Groebner, context: &Context) -> Result<Report, Failure> {
    let (system, _) = input::read(&command.common, &[], context)?;
    let basis = basis(&system, &command.basis, context)?;
    let (elements, order) = (basis.polynomials().to_vec(), basis.order());
    let mut summary = format!("{order} basis of {}", super::counted(elements.len(), "polynomial"));
    let mut keys = vec![("order", Value::Raw(format!("\"{order}\"")))];
    // With many variables the dimension can cost more than the basis.
    if command.common.json || !command.common.quiet {
        let size = basis.size(context)?;
        summary += &match size.dimension() {
            Some(dimension) => format!("; dimension {dimension}, degree {}", size.degree()),
            None => "; no solution".to_owned(),
        };
        let dimension = size.dimension().map_or(-1, |dimension| dimension as i64);
        keys.push(("dimension", Value::Raw(dimension.to_string())));
        keys.push(("degree", Value::Raw(size.degree().to_string())));
    }
    keys.push(("basis", Value::List(elements.clone())));
    let mut lines = vec![Line::Polynomials(elements)];
    if command.cofactors {
        let rows = basis.cofactors(context)?;
        lines.push(Line::Comment(
            "g1, g2, ... are the elements, and f1, f2, ... the inputs".to_owned(),
        ));
        lines.extend(rows.iter().zip(1..).map(|(row, number)| Line::Combination {
            label: format!("g{number}"),
            factors: row.clone(),
        }));
        keys.push(("cofactors", Value::Rows(rows)));
    }
    Ok(Report { ring: Some(system.ring().clone()), status: basis.status(), summary, lines, keys })
}

pub fn reduce(command: &arguments::Reduce, context: &Context) -> Result<Report, Failure> {
    let (system, extras) = input::read(&command.common, &[("--poly", &command.poly)], context)?;
    let basis = basis(&system, &command.basis, context)?;
    let remainder = basis.reduce(&extras[0], context)?;
    let verdict = if remainder.is_zero() { "in the ideal" } else { "not in the ideal" };
    let summary = format!("{} normal form; {verdict}", basis.order());
    let mut lines = vec![Line::Polynomials(vec![remainder.clone()])];
    let mut keys = vec![
        ("order", Value::Raw(format!("\"{}\"", basis.order()))),
        ("member", Value::Raw(remainder.is_zero().to_string())),
        ("remainder", Value::Polynomial(remainder)),
    ];
    if command.cofactors {
        let factors = basis.cofactors_of(&extras[0], context)?;
        lines.push(Line::Comment("f1, f2, ... are the inputs".to_owned()));
        lines.push(Line::Combination {
            label: "poly - remainder".to_owned(),
            factors: factors.clone(),
        });
        keys.push(("cofactors", Value::List(factors)));
    }
    Ok(Report { ring: Some(system.ring().clone()), status: basis.status(), summary, lines, keys })
}
