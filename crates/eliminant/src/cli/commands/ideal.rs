//! `decompose`, `radical`, `saturate`, `quotient`, `intersect` and `reduce --radical`.

use crate::{Basis, Component, Context, Error, Ideal, System, Vanishing};

use super::counted;
use super::groebner::{basis_report, size_keys};
use super::parametric::{joined, size_text};
use super::table::{entry, point_lines};
use crate::cli::arguments::{self, Certified};
use crate::cli::failure::Failure;
use crate::cli::input;
use crate::cli::report::{Line, Report, Value};

type Operation = fn(&Ideal, &System, &Context) -> Result<Basis, Error>;

/// An operation on the input and the ideal that an option gives.
pub fn combine(
    input: &Certified,
    option: (&str, &str),
    (kind, operation): (&str, Operation),
    context: &Context,
) -> Result<Report, Failure> {
    let [system, other] = input::read_with_list(&input.common, option, context)?;
    let basis = operation(&Ideal::new(&system).certify(input.certify), &other, context)?;
    basis_report(kind, &basis, false, false, &input.common, context)
}

pub fn radical(input: &Certified, context: &Context) -> Result<Report, Failure> {
    let (system, _) = input::read(&input.common, &[], context)?;
    let basis = Ideal::new(&system).certify(input.certify).radical(context)?;
    basis_report("radical", &basis, false, false, &input.common, context)
}

pub fn decompose(command: &arguments::Decompose, context: &Context) -> Result<Report, Failure> {
    let (system, _) = input::read(&command.input.common, &[], context)?;
    let ideal = Ideal::new(&system).certify(command.input.certify);
    let found = if command.primary {
        ideal.decompose_primary(context)?
    } else {
        ideal.decompose(context)?
    };
    let mut lines = Vec::new();
    for (component, number) in found.components.iter().zip(1..) {
        lines.push(head(component, number));
        lines.push(Line::Polynomials(
            component.primary.as_ref().unwrap_or(&component.basis).clone(),
        ));
        if component.primary.as_ref().is_some_and(|primary| *primary != component.basis) {
            lines.push(Line::Comment(format!("its prime: {}", joined(&component.basis, ", "))));
        }
    }
    Ok(Report {
        ring: Some(system.ring().clone()),
        status: found.status,
        summary: counted(
            found.components.len(),
            if command.primary { "primary component" } else { "component" },
        ),
        lines,
        keys: vec![("components", components_value(&found.components, None))],
    })
}

fn head(component: &Component, number: usize) -> Line {
    let kind = if component.is_embedded { "embedded " } else { "" };
    Line::Comment(format!("{kind}component {number}: {}", size_text(&component.size)))
}

/// The components as JSON. With `digits`, they are those of a description.
pub fn components_value(components: &[Component], digits: Option<u32>) -> Value {
    let keys = |own: &Component| {
        let mut keys = vec![("basis", Value::List(own.basis.clone()))];
        keys.extend(size_keys(&own.size));
        if let Some(primary) = &own.primary {
            keys.extend([
                ("embedded", Value::json(own.is_embedded)),
                ("primary", Value::List(primary.clone())),
            ]);
        }
        if let Some(digits) = digits {
            let pairs = |list: &Vec<(String, crate::Fraction)>| {
                serde_json::Map::from_iter(
                    list.iter().map(|own| (own.0.clone(), own.1.to_string().into())),
                )
            };
            let real = own
                .points
                .iter()
                .filter(|point| point.is_real)
                .map(|point| entry(point, digits, false));
            keys.push(("formulas", Value::json(own.formulas.as_ref().map(pairs))));
            keys.push((
                "real",
                Value::json((own.size.dimension() == Some(0)).then(|| Vec::from_iter(real))),
            ));
        }
        keys
    };
    Value::Objects(components.iter().map(keys).collect())
}

/// Each component in its simplest form, and the isolated points in one table.
pub fn described(components: &[Component], names: &[String], digits: u32) -> Vec<Line> {
    let is_isolated = |own: &&Component| {
        own.size.dimension() == Some(0) && own.basis[0].ring().modulus().is_none()
    };
    let (isolated, others): (Vec<_>, Vec<_>) = components.iter().partition(is_isolated);
    let mut lines = Vec::new();
    for (component, number) in others.into_iter().zip(1..) {
        lines.push(head(component, number));
        let Some(formulas) = &component.formulas else {
            lines.extend(component.basis.iter().map(|own| Line::Text(format!("{own} = 0"))));
            continue;
        };
        let free =
            Vec::from_iter(names.iter().filter(|name| formulas.iter().all(|own| own.0 != **name)));
        let has_poles = formulas.iter().flat_map(|own| &own.1.factors).any(|factor| factor.1 < 0);
        lines.extend(formulas.iter().map(|(name, value)| Line::Text(format!("{name} = {value}"))));
        let limits = if has_poles { ", and the limits of these points" } else { "" };
        lines.extend(
            (!free.is_empty())
                .then(|| Line::Text(format!("for any {}{limits}", joined(&free, ", ")))),
        );
    }
    if !isolated.is_empty() {
        let points = Vec::from_iter(isolated.iter().flat_map(|own| own.points.clone()));
        let count = isolated.iter().filter_map(|own| own.size.degree().to_u64()).sum::<u64>();
        let real = points.iter().filter(|point| point.is_real).count();
        lines.push(Line::Comment(format!(
            "{}, {real} real",
            counted(count as usize, "isolated point")
        )));
        lines.extend(point_lines(names, &points, digits));
    }
    lines
}

/// Completes the report on whether a polynomial vanishes.
pub fn vanishing(mut report: Report, found: Vanishing) -> Report {
    report.summary = match (found.holds, found.is_vacuous) {
        (false, _) => "it does not vanish at all solutions",
        (_, true) => "it vanishes at all solutions, since there are none",
        _ => "it vanishes at all solutions",
    }
    .to_owned()
        + &report.summary;
    report.lines.push(Line::Text(match &found.unless[..] {
        [] => found.holds.to_string(),
        some => format!("true, unless {} = 0", joined(some, " = 0 or ")),
    }));
    report.keys.retain(|key| key.0 != "assumes");
    report.keys.extend([
        ("member", Value::json(found.holds)),
        ("vacuous", Value::json(found.is_vacuous)),
        ("assumes", Value::List(found.unless)),
    ]);
    report
}
