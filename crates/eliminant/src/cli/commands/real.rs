//! `minimize`, `maximize` and `solve --classify`.

use std::io::IsTerminal;

use serde_json::json;

use crate::{Context, Format, Number, Optimize, Parametric, Plot, Style};

use super::parametric::{self, joined, texts};
use super::table::{entry, number_text, point_lines, table};
use super::{counted, plot};
use crate::cli::arguments;
use crate::cli::failure::Failure;
use crate::cli::input;
use crate::cli::output::Destination;
use crate::cli::report::{Line, Report, Value};

pub fn optimize(
    command: &arguments::Optimize,
    is_least: bool,
    context: &Context,
) -> Result<Report, Failure> {
    let (mut common, digits) = (command.input.common.clone(), command.digits);
    // At a terminal, no input means no constraints.
    if common.polynomials.is_empty() && common.file.is_none() && std::io::stdin().is_terminal() {
        common.polynomials.push(String::new());
    }
    let model = input::model(&common, Some(&command.objective), context)?;
    let request =
        Optimize::new().digits(digits).degrees(command.degrees).certify(command.input.certify);
    let found = if is_least {
        request.minimize(&model, context)?
    } else {
        request.maximize(&model, context)?
    };
    let [attained, bound, side] =
        if is_least { ["minimum", "infimum", "below"] } else { ["maximum", "supremum", "above"] };
    let value = found.value.as_ref().map(|own| number_text(own, digits));
    let text = match (&value, &found.at) {
        _ if !found.is_feasible => "infeasible".to_owned(),
        (None, _) => format!("unbounded {side}"),
        (Some(value), None) => format!("{bound} {value}, not attained"),
        (Some(value), _) => format!("{attained} {value}"),
    };
    let mut lines = vec![Line::Text(text)];
    lines.extend(point_lines(model.ring().variables(), found.at.as_slice(), digits));
    let boxed = found
        .value
        .as_ref()
        .map(|own| json!({"point": value, "box": own.real.each_ref().map(Number::to_string)}));
    let keys = vec![
        ("feasible", Value::json(found.is_feasible)),
        ("value", Value::json(boxed)),
        ("attained", Value::json(found.at.is_some())),
        ("at", Value::json(found.at.as_ref().map(|point| entry(point, digits, false)))),
    ];
    let ring = Some(model.ring().clone()).filter(|_| common.json);
    Ok(Report { ring, status: found.status, summary: format!("global {attained}"), lines, keys })
}

/// A picture takes the destination, and leaves standard output for the report.
pub fn classify(
    system: &Parametric,
    command: &arguments::Solve,
    destination: &mut Destination,
    context: &Context,
) -> Result<Report, Failure> {
    let (common, names) = (&command.common, system.parameters());
    let format = plot::format_of(common.output.as_deref())?;
    if format.is_some_and(|own| names.len() != 2 || !matches!(own, Format::Png | Format::Svg)) {
        return Err(Failure::bad_input(
            "a picture of regions needs two parameters, and a name that ends in .png or .svg"
                .to_owned(),
        ));
    }
    let found = system.classify(context)?;
    if let Some(format) = format {
        let cells = Plot::new()
            .range(command.range.iter().cloned())
            .run_regions(system, &found, context)?;
        destination.write_first(|out| cells.write(format, &Style::default(), out, context))?;
        *destination = Destination::Standard;
    }
    let summary = format!(
        "real solutions in {} off the border",
        counted(found.regions.len(), if names.len() == 1 { "interval" } else { "cell" })
    );
    let mut report =
        parametric::report((system.ring(), names), (summary, found.status), None, common);
    report.ring.take_if(|_| !common.json);
    let border = if found.border.is_empty() {
        "none".to_owned()
    } else {
        joined(&found.border, " = 0, ") + " = 0"
    };
    report.lines.push(Line::Text(format!("border: {border}")));
    if let [name] = names {
        let end =
            |at: usize| found.ends.get(at).map(|own| number_text(own, command.digits.min(15)));
        for (at, region) in found.regions.iter().enumerate() {
            let interval = match (at.checked_sub(1).and_then(end), end(at)) {
                (None, None) => format!("any {name}"),
                (Some(low), None) => format!("{name} > {low}"),
                (None, Some(high)) => format!("{name} < {high}"),
                (Some(low), Some(high)) => format!("{low} < {name} < {high}"),
            };
            report
                .lines
                .push(Line::Text(format!("{interval}: {}", counted(region.count, "solution"))));
        }
    } else {
        let rows = found.regions.iter().map(|own| {
            own.sample.iter().map(Number::to_string).chain([own.count.to_string()]).collect()
        });
        report.lines.extend(table(&Vec::from_iter(
            [[names, &["solutions".to_owned()]].concat()].into_iter().chain(rows),
        )));
    }
    let regions = found
        .regions
        .iter()
        .map(|own| vec![("sample", texts(&own.sample)), ("count", Value::json(own.count))]);
    report.keys.extend([
        ("regions", Value::Objects(regions.collect())),
        ("border", Value::List(found.border)),
    ]);
    Ok(report)
}
