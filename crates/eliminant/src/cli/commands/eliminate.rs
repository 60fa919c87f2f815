//! `eliminate` and `implicitize`.

use crate::{Basis, Context, Eliminate, Error, Method, Order, Parametric, Parametrization, Status};

use super::groebner::basis_report;
use super::{counted, parametric};
use crate::cli::arguments::{self, EliminationOptions};
use crate::cli::failure::Failure;
use crate::cli::input;
use crate::cli::report::{Line, Report, Value};

fn request(options: &EliminationOptions) -> Eliminate {
    let request = Eliminate::new().method(options.method.into()).certify(options.certify);
    options.precision.into_iter().fold(request, Eliminate::precision)
}

pub fn eliminate(command: &arguments::Eliminate, context: &Context) -> Result<Report, Failure> {
    let (common, options) =
        (&parametric::declared(&command.common, &command.roles, context)?, &command.options);
    let (system, _) = input::read(common, &[], context)?;
    let names = input::names("-e", &command.eliminate, context)?;
    if command.roles.are_given() {
        let has_method = Method::from(options.method) != Method::Auto;
        let unfit = [
            ("--cofactors", command.cofactors),
            ("--explain", options.explain),
            ("--method", has_method),
            ("--precision", options.precision.is_some()),
        ];
        parametric::refuse(&unfit, parametric::NOT_WITH)?;
        let system =
            Parametric::of_model(parametric::divided(&system.into(), &command.roles, context)?)
                .certify(options.certify);
        let found = system.eliminate(&names, context)?;
        let mut report = parametric::basis(
            "elimination ideal",
            &Order::GREVLEX,
            found,
            system.parameters(),
            common,
        );
        report.keys.insert(0, ("eliminated", Value::json(names)));
        return Ok(report);
    }
    let basis = request(&command.options).run(&system, &names, context)?;
    let mut report = basis_report(
        "elimination ideal",
        &basis,
        command.cofactors,
        command.options.explain,
        &command.common,
        context,
    )?;
    report.keys.insert(0, ("eliminated", Value::json(names)));
    Ok(report)
}

pub fn implicitize(command: &arguments::Implicitize, context: &Context) -> Result<Report, Failure> {
    let (request, common) = (request(&command.options), &command.common);
    let report = |basis: &Basis| {
        basis_report("implicit form", basis, false, command.options.explain, common, context)
    };
    let Some(path) = &command.patches else {
        return report(&request.implicitize(&input::parametrization(common, context)?, context)?);
    };
    let (label, text) = input::file(path)?;
    let patches = Parametrization::patches(&text, context).map_err(|error| match error {
        Error::Read { error, .. } => Failure::reading(&label, &error),
        other => other.into(),
    })?;
    if let Some(number) = command.patch {
        let missing = || {
            Failure::bad_input(format!(
                "--patch counts from 1 to {}, the patches in {label}",
                patches.len()
            ))
        };
        return report(
            &request
                .implicitize(patches.get(number.wrapping_sub(1)).ok_or_else(missing)?, context)?,
        );
    }
    let bases = patches.iter().map(|patch| request.implicitize(patch, context));
    Ok(patches_report(&bases.collect::<Result<Vec<_>, _>>()?, command.options.explain))
}

fn patches_report(bases: &[Basis], explain: bool) -> Report {
    let (mut lines, mut explanations) = (Vec::new(), Vec::new());
    for (basis, number) in bases.iter().zip(1..) {
        lines.push(Line::Comment(format!("patch {number}")));
        let steps: Vec<String> =
            basis.steps().iter().filter(|_| explain).map(ToString::to_string).collect();
        lines.extend(steps.iter().cloned().map(Line::Comment));
        explanations.push(steps);
        lines.push(Line::Polynomials(basis.polynomials().to_vec()));
        // Commas within a patch and none after it would join a leading minus to the line before.
        lines.extend((number < bases.len()).then(|| Line::Text(";".to_owned())));
    }
    let rows: Vec<_> = bases.iter().map(|basis| basis.polynomials().to_vec()).collect();
    let mut keys = vec![("basis", Value::List(rows.concat())), ("patches", Value::Rows(rows))];
    keys.extend(explain.then(|| ("explanation", Value::json(explanations))));
    Report {
        ring: Some(bases[0].ring().clone()),
        status: bases.iter().map(Basis::status).fold(Status::Proved, Status::and),
        summary: format!("implicit forms of {}", counted(bases.len(), "patch")),
        lines,
        keys,
    }
}
