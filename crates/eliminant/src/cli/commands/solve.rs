//! `solve`.

use crate::{Context, Model, Number, Parametric, Representation, Samples, Solutions, Solve};
use serde_json::{Value as Json, json};

use super::groebner::size_keys;
use super::parametric::{self, NOT_WITH, ONLY_WITH, refuse, size_text};
use super::table::{add_multiplicities, entry, exact_value, point_lines, table};
use super::{counted, ideal, real};
use crate::cli::arguments;
use crate::cli::failure::Failure;
use crate::cli::input;
use crate::cli::output::Destination;
use crate::cli::report::{Line, Report, Value};

/// A table for people has at most this many samples of an infinite set.
const MOST_SAMPLES: usize = 16;

pub fn solve(
    command: &arguments::Solve,
    destination: &mut Destination,
    context: &Context,
) -> Result<Report, Failure> {
    let common = &parametric::declared(&command.common, &command.roles, context)?;
    let has_roles = command.roles.are_given();
    refuse(
        &[("--cases", command.cases && !has_roles), ("--classify", command.classify && !has_roles)],
        ONLY_WITH,
    )?;
    let model = input::model(common, None, context)?;
    if has_roles {
        let unfit = [
            ("--method", command.method != "auto"),
            ("--points-only", command.points_only),
            ("--describe", command.describe),
            ("--any", command.any),
        ];
        refuse(&unfit, NOT_WITH)?;
        let system = Parametric::of_model(parametric::divided(&model, &command.roles, context)?)
            .certify(command.certify);
        return match (command.cases, command.classify) {
            (true, _) => parametric::cases(&system, None, common, context),
            (_, true) => real::classify(&system, command, destination, context),
            _ => parametric::solve(&system, model.is_real(), common, context),
        };
    }
    let is_exact = command.exact || common.json && !command.points_only;
    let request =
        Solve::new().digits(command.digits).complex(command.complex).certify(command.certify);
    let request =
        request.method(command.method.parse()?).points_only(!is_exact).formulas(command.exact);
    let request = request
        .describe(command.describe)
        .describe_small(!common.quiet)
        .any(command.any)
        .degrees(command.degrees);
    Ok(report(command, &model, request.run_model(&model, context)?))
}

fn report(command: &arguments::Solve, model: &Model, found: Solutions) -> Report {
    let (ring, digits, Solutions { size, status, existence, points, .. }) =
        (model.ring(), command.digits, &found);
    let (names, is_finite) =
        (ring.variables(), size.dimension().is_none_or(|dimension| dimension == 0));
    let is_listed = is_finite || command.describe && ring.modulus().is_some();
    // An empty list would say that there are none.
    let listed = |list: Vec<Json>| Value::json(is_listed.then_some(list));
    let mut keys = size_keys(size);
    keys.push(("existence", Value::json(existence.to_string())));
    keys.push(("free", Value::json(&found.free_variables[..])));

    let real = points.iter().filter(|point| point.is_real);
    let (count, mut lines) = if let Some(prime) = ring.modulus() {
        let mut rows = vec![names.to_vec()];
        rows.extend(
            found.residues.iter().map(|point| point.iter().map(Number::to_string).collect()),
        );
        keys.push(("solutions", listed(rows[1..].iter().map(|row| json!(row)).collect())));
        keys.push(("multiplicities", Value::json(is_finite.then_some(&found.multiplicities[..]))));
        add_multiplicities(&mut rows, &found.multiplicities);
        (format!("{} modulo {prime}", counted(found.residues.len(), "solution")), table(&rows))
    } else {
        keys.push((
            "real",
            listed(real.clone().map(|point| entry(point, digits, false)).collect()),
        ));
        let count = if command.complex {
            keys.push((
                "complex",
                listed(points.iter().map(|point| entry(point, digits, true)).collect()),
            ));
            format!("{}, {} real", counted(points.len(), "solution"), real.count())
        } else {
            counted(points.len(), "real solution")
        };
        (count, point_lines(names, points, digits))
    };

    // The dimension and degree of a model's rewrite would tell its author nothing.
    let sized = if model.is_real() { String::new() } else { format!("; {}", size_text(size)) };
    let summary = match (size.dimension(), &found.samples) {
        (None, _) => "no solution".to_owned(),
        (Some(0), _) if existence != status && !points.is_empty() => {
            format!("{count}, each proved{sized}; that there are no others is")
        }
        (Some(0), _) => format!("{count}{sized}"),
        (_, Some(samples)) if model.is_real() => {
            lines.extend(sample_lines(command, names, samples, false));
            samples_text(samples, command.any)
        }
        _ => {
            lines.extend(infinite_lines(command, model, &found));
            let place = if ring.modulus().is_some() {
                "solutions over the algebraic closure"
            } else {
                "complex solutions"
            };
            format!(
                "{}infinitely many {place}{sized}",
                if is_listed { format!("{count}; ") } else { String::new() }
            )
        }
    };
    if !is_finite {
        let entries = |own: &Samples| {
            Vec::from_iter(own.points.iter().map(|point| entry(point, digits, false)))
        };
        keys.push((
            "components",
            found
                .components
                .as_ref()
                .map_or(Value::json(()), |own| ideal::components_value(own, Some(digits))),
        ));
        keys.push(("samples", Value::json(found.samples.as_ref().map(entries))));
        let is_known = |own: &&Samples| own.are_all || !command.any;
        keys.push((
            "finite",
            Value::json(found.samples.as_ref().filter(is_known).map(|own| own.are_all)),
        ));
    }
    if command.exact {
        lines.extend(found.representation.iter().flat_map(|own| exact_lines(own, names)));
        keys.push(("parts", parametric::parts_value(&found.parts)));
        for part in found.parts.iter().filter(|part| !part.radicands.is_empty()) {
            lines.push(Line::Comment(format!("{} of them in square roots:", part.degree)));
            lines.extend(parametric::part_lines(part, names));
        }
    }
    keys.push(("representation", found.representation.map_or(Value::json(()), exact_value)));
    Report {
        ring: Some(ring.clone()).filter(|_| command.common.json),
        status: found.status,
        summary,
        lines,
        keys,
    }
}

fn samples_text(samples: &Samples, is_one_enough: bool) -> String {
    match samples.are_all {
        true if samples.points.is_empty() => "no real solution".to_owned(),
        true => counted(samples.points.len(), "real solution"),
        false if is_one_enough => "a real solution, of perhaps many".to_owned(),
        false => format!(
            "infinitely many real solutions; {}, at least one on each connected part",
            counted(samples.points.len(), "sample")
        ),
    }
}

fn sample_lines(
    command: &arguments::Solve,
    names: &[String],
    samples: &Samples,
    has_head: bool,
) -> Vec<Line> {
    let shown = if samples.are_all { usize::MAX } else { MOST_SAMPLES }.min(samples.points.len());
    let mut lines =
        Vec::from_iter(has_head.then(|| Line::Comment(samples_text(samples, command.any))));
    lines.extend(point_lines(names, &samples.points[..shown], command.digits));
    lines.extend((shown < samples.points.len()).then(|| {
        Line::Comment(format!("and {} more, which --json lists", samples.points.len() - shown))
    }));
    lines
}

/// What there is to say on infinitely many complex solutions.
fn infinite_lines(command: &arguments::Solve, model: &Model, found: &Solutions) -> Vec<Line> {
    let (names, common, mut lines) = (model.ring().variables(), &command.common, Vec::new());
    if !command.describe {
        lines.push(Line::Text(format!("free variables: {}", found.free_variables.join(", "))));
    }
    lines.extend(
        found.components.iter().flat_map(|own| ideal::described(own, names, command.digits)),
    );
    match &found.samples {
        // Unasked, samples of an infinite set would only repeat the components.
        Some(samples) if samples.are_all || command.describe || command.any => {
            lines.extend(sample_lines(command, names, samples, true))
        }
        None if command.describe && model.ring().modulus().is_none() => lines.push(Line::Comment(
            "the real solutions are undecided; --any looks for one without a limit".to_owned(),
        )),
        _ => {}
    }
    if !command.describe && !common.quiet {
        let what = if model.ring().modulus().is_some() {
            "those in the field"
        } else {
            "the components, and real samples"
        };
        lines.extend(
            found.components.is_none().then(|| Line::Comment(format!("--describe lists {what}"))),
        );
        lines.extend(parametric::hint(names, &found.free_variables, common));
    }
    lines
}

fn exact_lines(found: &Representation, names: &[String]) -> Vec<Line> {
    let parameter = &found.minimal.ring().variables()[0];
    let mut lines = vec![
        Line::Comment(format!("exactly, with {parameter} = {}:", found.form)),
        Line::Text(format!("{} = 0", found.minimal)),
    ];
    let denominator = found.denominator.to_string();
    lines.extend(
        names
            .iter()
            .zip(&found.numerators)
            .map(|(name, numerator)| Line::Text(format!("{name} = ({numerator})/({denominator})"))),
    );
    lines
}
