//! `groebner` and `reduce`.

use crate::{Basis, Context, Groebner, Ideal, Parametric, Size, System};

use super::ideal;
use super::parametric::{self, NOT_WITH, ONLY_WITH, refuse};
use crate::cli::arguments::{self, BasisOptions, Common, Roles};
use crate::cli::failure::Failure;
use crate::cli::input;
use crate::cli::report::{Line, Report, Value};

fn basis(system: &System, options: &BasisOptions, context: &Context) -> Result<Basis, Failure> {
    let request = Groebner::new().order(options.order.clone()).method(options.method.into());
    let request = options.precision.into_iter().fold(request, Groebner::precision);
    Ok(request.certify(options.certify).run(system, context)?)
}

fn with_roles(
    system: &System,
    roles: &Roles,
    (options, cofactors): (&BasisOptions, bool),
    context: &Context,
) -> Result<Parametric, Failure> {
    let has_method = crate::Method::from(options.method) != crate::Method::Auto;
    refuse(
        &[
            ("--cofactors", cofactors),
            ("--method", has_method),
            ("--precision", options.precision.is_some()),
        ],
        NOT_WITH,
    )?;
    Ok(Parametric::of_model(parametric::divided(&system.clone().into(), roles, context)?)
        .certify(options.certify))
}

pub fn groebner(command: &arguments::Groebner, context: &Context) -> Result<Report, Failure> {
    let (common, order) =
        (&parametric::declared(&command.common, &command.roles, context)?, &command.basis.order);
    refuse(&[("--cases", command.cases && !command.roles.are_given())], ONLY_WITH)?;
    let (system, _) = input::read(common, &[], context)?;
    if command.roles.are_given() {
        refuse(&[("--explain", command.explain)], NOT_WITH)?;
        let system =
            with_roles(&system, &command.roles, (&command.basis, command.cofactors), context)?;
        if command.cases {
            return parametric::cases(&system, Some(order), common, context);
        }
        let found = system.groebner(order, context)?;
        return Ok(parametric::basis(
            &format!("{order} basis"),
            order,
            found,
            system.parameters(),
            common,
        ));
    }
    let basis = basis(&system, &command.basis, context)?;
    let kind = format!("{} basis", basis.order());
    basis_report(&kind, &basis, command.cofactors, command.explain, &command.common, context)
}

pub fn size_keys(size: &Size) -> Vec<(&'static str, Value)> {
    let dimension = size.dimension().map_or(-1, |dimension| dimension as i64);
    vec![("dimension", Value::json(dimension)), ("degree", Value::Raw(size.degree().to_string()))]
}

pub fn basis_report(
    kind: &str,
    basis: &Basis,
    cofactors: bool,
    explain: bool,
    common: &Common,
    context: &Context,
) -> Result<Report, Failure> {
    let (elements, order) = (basis.polynomials().to_vec(), basis.order());
    let mut summary = format!("{kind} of {}", super::counted(elements.len(), "polynomial"));
    let mut keys = vec![("order", Value::Raw(format!("\"{order}\"")))];
    // With many variables the dimension can cost more than the basis.
    if common.json || !common.quiet {
        let size = basis.size(context)?;
        summary += &format!("; {}", parametric::size_text(&size));
        keys.extend(size_keys(&size));
    }
    let mut lines = Vec::new();
    if explain {
        let mut steps: Vec<String> = basis.steps().iter().map(ToString::to_string).collect();
        steps.extend(steps.is_empty().then(|| "F4, whose rounds -v shows".to_owned()));
        lines.extend(steps.iter().cloned().map(Line::Comment));
        keys.push(("explanation", Value::json(steps)));
    }
    keys.push(("basis", Value::List(elements.clone())));
    lines.push(Line::Polynomials(elements));
    if cofactors {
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
    Ok(Report { ring: Some(basis.ring().clone()), status: basis.status(), summary, lines, keys })
}

pub fn reduce(command: &arguments::Reduce, context: &Context) -> Result<Report, Failure> {
    let common = &parametric::declared(&command.common, &command.roles, context)?;
    let (system, extras) = input::read(common, &[("--poly", &command.poly)], context)?;
    if command.roles.are_given() {
        let system =
            with_roles(&system, &command.roles, (&command.basis, command.cofactors), context)?;
        if command.radical {
            let found = system.vanishes(&extras[0], context)?;
            let mut report = parametric::report(
                (system.ring(), system.parameters()),
                (String::new(), found.status),
                Some(Vec::new()),
                common,
            );
            report.ring.take_if(|_| !common.json);
            return Ok(ideal::vanishing(report, found));
        }
        return parametric::reduce(&system, &extras[0], &command.basis.order, common, context);
    }
    if command.radical {
        let found =
            Ideal::new(&system).certify(command.basis.certify).vanishes(&extras[0], context)?;
        let ring = Some(system.ring().clone()).filter(|_| common.json);
        let report = Report {
            ring,
            status: found.status,
            summary: String::new(),
            lines: Vec::new(),
            keys: Vec::new(),
        };
        return Ok(ideal::vanishing(report, found));
    }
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
