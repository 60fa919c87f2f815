//! `solve`.

use crate::{Context, Coordinate, Number, Representation, Solution, Solutions, Solve};
use serde_json::{Value as Json, json};

use super::groebner::size_keys;
use super::{complex_text, counted};
use crate::cli::arguments;
use crate::cli::failure::Failure;
use crate::cli::input;
use crate::cli::report::{Line, Report, Value};

pub fn solve(command: &arguments::Solve, context: &Context) -> Result<Report, Failure> {
    let (system, _) = input::read(&command.common, &[], context)?;
    let (ring, digits) = (system.ring(), command.digits);
    let request = Solve::new().digits(digits).complex(command.complex).certify(command.certify);
    let is_exact = command.exact || command.common.json && !command.points_only;
    let request = request.method(command.method.parse()?).points_only(!is_exact);
    let Solutions {
        size,
        status,
        existence,
        free_variables,
        points,
        residues,
        multiplicities,
        representation,
        ..
    } = request.describe(command.describe).run(&system, context)?;
    let is_finite = size.dimension().is_none_or(|dimension| dimension == 0);
    // An empty list would say that there are none.
    let listed = |list: Vec<Json>| Value::json((is_finite || command.describe).then_some(list));
    let mut keys = size_keys(&size);
    keys.push(("existence", Value::json(existence.to_string())));
    keys.push(("free", Value::json(&free_variables[..])));

    let (mut rows, real) =
        (vec![ring.variables().to_vec()], points.iter().filter(|point| point.is_real));
    let found = if let Some(prime) = ring.modulus() {
        rows.extend(residues.iter().map(|point| point.iter().map(Number::to_string).collect()));
        keys.push(("solutions", listed(rows[1..].iter().map(|row| json!(row)).collect())));
        keys.push(("multiplicities", Value::json(is_finite.then_some(&multiplicities[..]))));
        add_multiplicities(&mut rows, &multiplicities);
        format!("{} modulo {prime}", counted(residues.len(), "solution"))
    } else {
        rows.extend(points.iter().map(|point| texts(point, digits)));
        add_multiplicities(
            &mut rows,
            &Vec::from_iter(points.iter().map(|point| point.multiplicity)),
        );
        keys.push((
            "real",
            listed(real.clone().map(|point| entry(point, digits, false)).collect()),
        ));
        if command.complex {
            keys.push((
                "complex",
                listed(points.iter().map(|point| entry(point, digits, true)).collect()),
            ));
            format!("{}, {} real", counted(points.len(), "solution"), real.count())
        } else {
            counted(points.len(), "real solution")
        }
    };

    let mut lines =
        if rows.len() > 1 && !ring.variables().is_empty() { table(&rows) } else { Vec::new() };
    let summary = match size.dimension() {
        None => "no solution".to_owned(),
        Some(0) if existence != status && !points.is_empty() => {
            format!(
                "{found}, each proved; dimension 0, degree {}; that there are no others is",
                size.degree()
            )
        }
        Some(0) => format!("{found}; dimension 0, degree {}", size.degree()),
        Some(dimension) => {
            if !command.describe {
                lines.push(Line::Text(format!("free variables: {}", free_variables.join(", "))));
                lines.extend(
                    ring.modulus()
                        .map(|_| Line::Comment("--describe lists those in the field".to_owned()))
                        .filter(|_| !command.common.quiet),
                );
            }
            let listed = if command.describe { format!("{found}; ") } else { String::new() };
            let place = if ring.modulus().is_some() {
                "solutions over the algebraic closure"
            } else {
                "complex solutions"
            };
            format!(
                "{listed}infinitely many {place}; dimension {dimension}, degree {}",
                size.degree()
            )
        }
    };
    if command.exact {
        lines.extend(representation.iter().flat_map(|found| exact_lines(found, ring.variables())));
    }
    keys.push((
        "representation",
        representation.map_or_else(|| Value::json(Json::Null), exact_value),
    ));
    Ok(Report {
        ring: Some(ring.clone()).filter(|_| command.common.json),
        status,
        summary,
        lines,
        keys,
    })
}

/// One more column, if it has anything but ones.
fn add_multiplicities(rows: &mut [Vec<String>], multiplicities: &[u32]) {
    if multiplicities.iter().any(|&multiplicity| multiplicity > 1) {
        let column = multiplicities.iter().map(u32::to_string);
        let cells = ["multiplicity".to_owned()].into_iter().chain(column);
        rows.iter_mut().zip(cells).for_each(|(row, cell)| row.push(cell));
    }
}

fn texts(point: &Solution, digits: u32) -> Vec<String> {
    let text = |coordinate: &Coordinate| match (coordinate.exact(), coordinate.decimals(digits)) {
        (Some(value), _) => value.to_string(),
        (_, [real, _]) if point.is_real => real,
        (_, parts) => complex_text(parts),
    };
    point.coordinates.iter().map(text).collect()
}

fn entry(point: &Solution, digits: u32, complex: bool) -> Json {
    let side = |ends: &[Number; 2]| json!(ends.each_ref().map(Number::to_string));
    let sides = point.coordinates.iter().map(|Coordinate { real, imaginary, .. }| {
        if complex { json!([side(real), side(imaginary)]) } else { side(real) }
    });
    json!({"point": texts(point, digits), "box": sides.collect::<Json>(), "multiplicity": point.multiplicity})
}

/// Columns in which the first digits line up.
fn table(rows: &[Vec<String>]) -> Vec<Line> {
    let mut lines = vec![String::new(); rows.len()];
    for column in 0..rows[0].len() {
        let has_signs = rows.iter().any(|row| row[column].starts_with('-'));
        let start = lines
            .iter()
            .map(|line| line.chars().count() + 2)
            .max()
            .filter(|_| column > 0)
            .unwrap_or(0);
        for (line, row) in lines.iter_mut().zip(rows) {
            let indent = start + usize::from(has_signs && !row[column].starts_with('-'));
            *line += &(" ".repeat(indent - line.chars().count()) + &row[column]);
        }
    }
    lines.into_iter().map(Line::Text).collect()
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

fn exact_value(found: Representation) -> Value {
    Value::Object(vec![
        ("variable", Value::json(&found.minimal.ring().variables()[0][..])),
        ("form", Value::Polynomial(found.form)),
        ("minimal", Value::Polynomial(found.minimal)),
        ("denominator", Value::Polynomial(found.denominator)),
        ("numerators", Value::List(found.numerators)),
    ])
}
