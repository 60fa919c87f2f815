//! `groebner`, `reduce`, `eliminate` and `solve` with parameters.

use crate::{
    Case, Context, Fraction, GenericBasis, Model, Order, Parametric, Part, Polynomial, Ring, Size,
    Status,
};

use super::counted;
use super::groebner::size_keys;
use super::table::exact_value;
use crate::cli::arguments::{Common, Roles};
use crate::cli::failure::Failure;
use crate::cli::input;
use crate::cli::report::{Line, Report, Value};

/// The names that `--params` and `--for` list.
pub fn names(roles: &Roles, context: &Context) -> Result<[Vec<String>; 2], Failure> {
    let list = |option, own: &[String]| {
        if own.is_empty() { Ok(Vec::new()) } else { input::names(option, own, context) }
    };
    let (parameters, unknowns) =
        (list("--params", &roles.params)?, list("--for", &roles.unknowns)?);
    match parameters.iter().find(|name| unknowns.contains(name)) {
        Some(name) => {
            Err(Failure::bad_input(format!("`{name}` is both an unknown and a parameter")))
        }
        None => Ok([parameters, unknowns]),
    }
}

/// The options with the parameters after the variables of `--vars`, which need not list them.
pub fn declared(common: &Common, roles: &Roles, context: &Context) -> Result<Common, Failure> {
    let mut common = common.clone();
    if let Some(list) = common.vars.as_mut().filter(|_| !roles.params.is_empty()) {
        let listed = input::names("--vars", std::slice::from_ref(list), context)?;
        let [parameters, _] = names(roles, context)?;
        list.extend(
            parameters.iter().filter(|name| !listed.contains(name)).map(|name| format!(",{name}")),
        );
    }
    Ok(common)
}

pub fn divided(model: &Model, roles: &Roles, context: &Context) -> Result<Model, Failure> {
    let [parameters, unknowns] = names(roles, context)?;
    let by_parameters = model.with_parameters(&parameters);
    if unknowns.is_empty() {
        return Ok(by_parameters?);
    }
    let found = by_parameters.and(model.solving_for(&unknowns))?;
    match found
        .parameters()
        .iter()
        .find(|name| !parameters.is_empty() && !parameters.contains(name))
    {
        Some(name) => Err(Failure::bad_input(format!("`{name}` is in neither --for nor --params"))),
        None => Ok(found),
    }
}

/// Fails if one of the `options` is set, each given with its name.
pub fn refuse(options: &[(&str, bool)], reason: &str) -> Result<(), Failure> {
    match options.iter().find(|option| option.1) {
        Some((name, _)) => Err(Failure::bad_input(format!("{name} {reason}"))),
        None => Ok(()),
    }
}

pub const NOT_WITH: &str = "cannot be used with parameters";
pub const ONLY_WITH: &str = "needs parameters; name them with --params, or the unknowns with --for";

pub fn joined(items: &[impl ToString], joint: &str) -> String {
    Vec::from_iter(items.iter().map(ToString::to_string)).join(joint)
}

/// The report on a result in `ring`, whose last variables are the `parameters`.
pub fn report(
    (ring, parameters): (&Ring, &[String]),
    (summary, status): (String, Status),
    assumes: Option<Vec<Polynomial>>,
    common: &Common,
) -> Report {
    let unknowns = 0..ring.variables().len() - parameters.len();
    let (mut lines, mut keys, mut summary) =
        (Vec::new(), vec![("params", Value::json(parameters))], summary);
    if let Some(assumes) = assumes {
        if !parameters.is_empty() {
            summary += &format!("; for almost all {}", parameters.join(", "));
        }
        if !assumes.is_empty() && !common.quiet {
            lines.push(Line::Comment(format!("assumes {} != 0", joined(&assumes, " != 0, "))));
        }
        keys.push(("assumes", Value::List(assumes)));
    }
    let ring = if common.json { ring.with_variables(unknowns) } else { ring.clone() };
    Report { ring: Some(ring), status, summary, lines, keys }
}

pub fn size_text(size: &Size) -> String {
    size.dimension().map_or("no solution".to_owned(), |own| {
        format!("dimension {own}, degree {}", size.degree())
    })
}

pub fn basis(
    kind: &str,
    order: &Order,
    found: GenericBasis,
    parameters: &[String],
    common: &Common,
) -> Report {
    let summary = format!(
        "{kind} of {}; {}",
        counted(found.polynomials.len(), "polynomial"),
        size_text(&found.size)
    );
    let mut report =
        report((&found.ring, parameters), (summary, found.status), Some(found.assumes), common);
    report.lines.push(Line::Polynomials(found.polynomials.clone()));
    report.keys.push(("order", Value::json(order.to_string())));
    report.keys.extend(size_keys(&found.size));
    report.keys.push(("basis", Value::List(found.polynomials)));
    report
}

pub fn reduce(
    system: &Parametric,
    target: &Polynomial,
    order: &Order,
    common: &Common,
    context: &Context,
) -> Result<Report, Failure> {
    let found = system.reduce(target, order, context)?;
    let is_member = found.numerator.is_zero();
    let summary =
        format!("{order} normal form; {}in the ideal", if is_member { "" } else { "not " });
    let mut report = report(
        (system.ring(), system.parameters()),
        (summary, found.status),
        Some(found.assumes),
        common,
    );
    report.lines.push(Line::Text(match &found.denominator.to_string()[..] {
        "1" => found.numerator.to_string(),
        below => format!("({})/({below})", found.numerator),
    }));
    report.keys.extend([
        ("order", Value::json(order.to_string())),
        ("member", Value::json(is_member)),
        ("remainder", Value::Polynomial(found.numerator)),
        ("denominator", Value::Polynomial(found.denominator)),
    ]);
    Ok(report)
}

pub fn assignments<'a>(
    names: &'a [String],
    values: &'a [Fraction],
) -> impl Iterator<Item = String> + 'a {
    names.iter().zip(values).map(|(name, value)| format!("{name} = {value}"))
}

fn conditions(part: &Part) -> impl Iterator<Item = String> {
    part.conditions
        .iter()
        .map(|(value, is_strict)| format!("{value} {} 0", if *is_strict { ">" } else { ">=" }))
}

/// The formulas of a part, after what defines its helpers.
pub fn part_lines(part: &Part, names: &[String]) -> Vec<Line> {
    let roots = part
        .helpers
        .iter()
        .zip(&part.radicands)
        .map(|(name, own)| format!("{name} = ±sqrt({own})"));
    let minimal = part.minimal.iter().map(|own| format!("{own} = 0"));
    let conditions = conditions(part).map(|own| format!("if {own}"));
    roots
        .chain(minimal)
        .chain(assignments(names, &part.values))
        .chain(conditions)
        .map(Line::Text)
        .collect()
}

pub fn parts_lines(parts: &[Part], names: &[String]) -> Vec<Line> {
    let lines = |part: &Part| {
        let how = match (&part.minimal, part.degree) {
            (Some(_), _) => format!(", one for each root {}", part.helpers[0]),
            (_, 1) => String::new(),
            _ => ", one for each choice of signs".to_owned(),
        };
        let head = Line::Comment(format!("{}{how}", counted(part.degree as usize, "solution")));
        (parts.len() > 1 || part.degree > 1)
            .then_some(head)
            .into_iter()
            .chain(part_lines(part, names))
    };
    parts.iter().flat_map(lines).collect()
}

pub fn texts(items: &[impl ToString]) -> Value {
    Value::json(Vec::from_iter(items.iter().map(ToString::to_string)))
}

pub fn parts_value(parts: &[Part]) -> Value {
    let keys = |part: &Part| {
        vec![
            ("degree", Value::json(part.degree)),
            ("helpers", texts(&part.helpers)),
            ("radicands", texts(&part.radicands)),
            ("minimal", Value::json(part.minimal.as_ref().map(ToString::to_string))),
            ("values", texts(&part.values)),
            ("conditions", texts(&Vec::from_iter(conditions(part)))),
        ]
    };
    Value::Objects(parts.iter().map(keys).collect())
}

pub fn solve(
    system: &Parametric,
    is_real: bool,
    common: &Common,
    context: &Context,
) -> Result<Report, Failure> {
    let found = system.solve(context)?;
    let count = found.parts.iter().map(|part| part.degree as usize).sum();
    let summary = match found.size.dimension() {
        None => size_text(&found.size),
        Some(0) if is_real => {
            format!("{}, valid where all values and roots are real", counted(count, "candidate"))
        }
        Some(0) => format!("{}; {}", counted(count, "solution"), size_text(&found.size)),
        Some(_) => format!("infinitely many solutions; {}", size_text(&found.size)),
    };
    let mut report = report(
        (system.ring(), system.parameters()),
        (summary, found.status),
        Some(found.assumes),
        common,
    );
    report.ring.take_if(|_| !common.json);
    if !common.json {
        report.lines.extend(parts_lines(&found.parts, &found.names));
    }
    if !found.free_variables.is_empty() {
        report
            .lines
            .push(Line::Text(format!("free variables: {}", found.free_variables.join(", "))));
        report.lines.extend(hint(system.unknowns(), &found.free_variables, common));
    }
    if found.size.dimension().is_none() && !common.quiet {
        report.lines.push(Line::Comment("--cases shows the values that have solutions".to_owned()));
    }
    report.keys.extend(size_keys(&found.size));
    report.keys.extend([
        ("free", texts(&found.free_variables)),
        ("representation", found.representation.map_or(Value::json(()), exact_value)),
        ("names", texts(&found.names)),
        ("parts", parts_value(&found.parts)),
    ]);
    Ok(report)
}

/// Suggests to solve for the unknowns that are not free.
pub fn hint(unknowns: &[String], free: &[String], common: &Common) -> Option<Line> {
    let bound = Vec::from_iter(unknowns.iter().filter(|name| !free.contains(name)));
    let text = format!("--for {} gives formulas in {}", joined(&bound, ","), free.join(", "));
    (!common.quiet && !bound.is_empty()).then_some(Line::Comment(text))
}

fn condition(case: &Case) -> String {
    let mut clauses = Vec::from_iter(case.zero.iter().map(|own| format!("{own} = 0")));
    let is_common =
        |factor: &&(Polynomial, i64)| case.nonzero.iter().all(|own| own.factors.contains(factor));
    clauses.extend(
        case.nonzero[0].factors.iter().filter(is_common).map(|own| format!("{} != 0", own.0)),
    );
    let rest = |own: &Fraction| {
        let factors = own.factors.iter().filter(|factor| !is_common(factor)).cloned().collect();
        Fraction { factors, ..own.clone() }
    };
    let rests = Vec::from_iter(case.nonzero.iter().map(rest));
    if rests.iter().all(|own| !own.factors.is_empty()) {
        clauses.push(format!("({} != 0)", joined(&rests, " != 0 or ")));
    }
    if clauses.is_empty() { "always".to_owned() } else { format!("if {}", clauses.join(" and ")) }
}

/// The cases, with bases in `order` or, without one, in words.
pub fn cases(
    system: &Parametric,
    order: Option<&Order>,
    common: &Common,
    context: &Context,
) -> Result<Report, Failure> {
    let found = system.cases(order.unwrap_or(&Order::GREVLEX), context)?;
    let summary = format!(
        "{} for all {}",
        counted(found.cases.len(), "case"),
        system.parameters().join(", ")
    );
    let mut report =
        report((system.ring(), system.parameters()), (summary, found.status), None, common);
    report.ring.take_if(|_| !common.json);
    let mut list = Vec::new();
    for case in found.cases {
        let mut lines = Vec::from_iter(
            assignments(system.unknowns(), &case.values).filter(|_| order.is_none()),
        );
        if lines.is_empty() && (order.is_some() || case.size.dimension().is_some()) {
            lines.extend(
                case.basis
                    .iter()
                    .map(|own| format!("{own}{}", if order.is_some() { "" } else { " = 0" })),
            );
        }
        let words = match case.size.dimension() {
            None => "no solution".to_owned(),
            Some(0) if !case.values.is_empty() => "1 solution".to_owned(),
            Some(0) => format!("{} solutions, counted with multiplicity", case.size.degree()),
            Some(_) if case.basis.is_empty() => "every point is a solution".to_owned(),
            Some(dimension) => format!("infinitely many solutions, of dimension {dimension}"),
        };
        report.lines.push(Line::Text(format!("{}: {words}", condition(&case))));
        report.lines.extend(lines.iter().map(|line| Line::Text(format!("  {line}"))));
        let mut keys = vec![
            ("zero", Value::List(case.zero)),
            ("nonzero", texts(&case.nonzero)),
            ("basis", Value::List(case.basis)),
        ];
        keys.extend(
            size_keys(&case.size)
                .into_iter()
                .take(1 + usize::from(order.is_none_or(|own| *own == Order::GREVLEX))),
        );
        list.push(keys);
    }
    report.keys.push(("cases", Value::Objects(list)));
    Ok(report)
}
