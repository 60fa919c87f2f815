//! `boolean groebner`, `boolean reduce` and `boolean solve`.

use crate::boolean::{BooleanGroebner, BooleanSystem, Inoue, Singletons};
use crate::{Context, Method, Status};
use serde_json::json;

use super::counted;
use crate::cli::arguments::{BooleanBasis, BooleanInput, BooleanReduce, BooleanSolve, Search};
use crate::cli::failure::Failure;
use crate::cli::input;
use crate::cli::report::{Line, Report, Value};

pub fn texts(system: &BooleanSystem) -> Value {
    Value::json(system.polynomials().iter().map(ToString::to_string).collect::<Vec<_>>())
}

fn report(
    input: &BooleanInput,
    system: &BooleanSystem,
    summary: String,
    lines: Vec<Line>,
    keys: Vec<(&'static str, Value)>,
) -> Report {
    let mut all = vec![
        ("universe", Value::json(system.universe())),
        ("order", Value::json(input.order.to_string())),
    ];
    all.extend(keys);
    Report { ring: Some(system.ring().clone()), status: Status::Proved, summary, lines, keys: all }
}

pub fn boolean_groebner(
    BooleanBasis { input, method, reduced }: &BooleanBasis,
    context: &Context,
) -> Result<Report, Failure> {
    let (system, _) = input::boolean(input, &[], context)?;
    let method = [Method::F4, Method::Zeros]
        .into_iter()
        .find(|named| named.to_string() == *method)
        .unwrap_or_default();
    let basis = BooleanGroebner::new()
        .order(input.order.clone())
        .method(method)
        .stratified(!reduced)
        .run(&system, context)?;
    let summary = format!(
        "{} {} basis of {}",
        if *reduced { "reduced" } else { "stratified" },
        input.order,
        counted(basis.polynomials().len(), "polynomial")
    );
    Ok(match input.common.json {
        true => report(input, &basis, summary, Vec::new(), vec![("basis", texts(&basis))]),
        false => report(input, &basis, summary, vec![Line::Text(basis.to_string())], Vec::new()),
    })
}

pub fn boolean_reduce(
    BooleanReduce { input, poly, divide }: &BooleanReduce,
    context: &Context,
) -> Result<Report, Failure> {
    let (mut system, extras) = input::boolean(input, &[("--poly", poly)], context)?;
    let [dividend] = extras[0].polynomials() else {
        return Err(Failure::bad_input("--poly takes one polynomial".to_owned()));
    };
    if !divide {
        system = BooleanGroebner::new().order(input.order.clone()).run(&system, context)?;
    }
    let (quotients, remainder) = system.divide(dividend, &input.order, context)?;
    let mut lines: Vec<_> = (system.universe() > 1)
        .then(|| Line::Comment(format!("universe: {}", system.universe())))
        .into_iter()
        .collect();
    let mut keys = vec![("remainder", Value::json(remainder.to_string()))];
    lines.push(Line::Text(remainder.to_string()));
    if *divide {
        lines.extend(
            quotients.polynomials().iter().zip(1..).map(|(quotient, number)| {
                Line::Comment(format!("quotient by f{number}: {quotient}"))
            }),
        );
        keys.push(("quotients", texts(&quotients)));
    }
    Ok(report(
        input,
        &system,
        format!("{} {}", input.order, if *divide { "remainder" } else { "normal form" }),
        lines,
        keys,
    ))
}

impl Search {
    pub fn request(&self) -> Inoue {
        Inoue::new().limit(self.limit).tree(self.tree.is_some())
    }

    /// The tree, if it is asked for.
    pub fn drawn(&self, found: &Singletons) -> Option<String> {
        self.tree.as_ref().map(|kind| if kind == "dot" { found.dot() } else { found.tree() })
    }

    pub fn keys(&self, found: &Singletons) -> Vec<(&'static str, Value)> {
        let keys = [
            ("complete", Value::json(found.invariant.is_some())),
            ("invariant", Value::json(json!(found.invariant))),
        ];
        keys.into_iter().chain(self.drawn(found).map(|tree| ("tree", Value::json(tree)))).collect()
    }

    /// The tree as text stands in comments. Graphviz takes ours for comments too, so DOT stands alone.
    pub fn lines(&self, found: &Singletons, solutions: impl Iterator<Item = String>) -> Vec<Line> {
        let tree = self.drawn(found).unwrap_or_default();
        if self.tree.as_deref() == Some("dot") {
            return vec![Line::Text(tree.trim_end().to_owned())];
        }
        solutions
            .map(Line::Text)
            .chain(tree.lines().map(|line| Line::Comment(line.to_owned())))
            .collect()
    }
}

/// The number of solutions, and the invariant.
pub fn verdict(found: &Singletons) -> String {
    let solutions = counted(found.solutions.len(), "solution");
    match found.invariant {
        Some([nodes, leaves, depth]) => {
            format!("{solutions}; invariant ({nodes}, {leaves}, {depth})")
        }
        None => format!("more than {solutions} (--limit)"),
    }
}

pub fn boolean_solve(
    BooleanSolve { input, search, .. }: &BooleanSolve,
    context: &Context,
) -> Result<Report, Failure> {
    let (system, _) = input::boolean(input, &[], context)?;
    let found = search.request().order(input.order.clone()).solve(&system, context)?;
    let value = |element: &u8| {
        if system.universe() == 1 { element.to_string() } else { format!("{{{element}}}") }
    };
    let rows = found
        .solutions
        .iter()
        .map(|solution| solution.iter().map(value).collect::<Vec<_>>().join(" "));
    let mut keys = vec![("solutions", Value::json(json!(found.solutions)))];
    keys.extend(search.keys(&found));
    Ok(report(input, &system, verdict(&found), search.lines(&found, rows), keys))
}
