//! Points, as a table and as JSON.

use serde_json::{Value as Json, json};

use super::complex_text;
use crate::cli::report::{Line, Value};
use crate::{Coordinate, Number, Representation, Solution};

/// The table of some points, if there are any.
pub fn point_lines(names: &[String], points: &[Solution], digits: u32) -> Vec<Line> {
    let mut rows = Vec::from_iter(
        [names.to_vec()].into_iter().chain(points.iter().map(|point| texts(point, digits))),
    );
    add_multiplicities(&mut rows, &Vec::from_iter(points.iter().map(|point| point.multiplicity)));
    table(&rows)
}

/// A real number, exactly if it is known to be rational.
pub fn number_text(value: &Coordinate, digits: u32) -> String {
    value.exact().map_or_else(|| value.decimals(digits)[0].clone(), Number::to_string)
}

/// One more column, if it has anything but ones.
pub fn add_multiplicities(rows: &mut [Vec<String>], multiplicities: &[u32]) {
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

pub fn entry(point: &Solution, digits: u32, complex: bool) -> Json {
    let side = |ends: &[Number; 2]| json!(ends.each_ref().map(Number::to_string));
    let sides = point.coordinates.iter().map(|Coordinate { real, imaginary, .. }| {
        if complex { json!([side(real), side(imaginary)]) } else { side(real) }
    });
    json!({"point": texts(point, digits), "box": sides.collect::<Json>(), "multiplicity": point.multiplicity})
}

/// Columns in which the first digits line up.
pub fn table(rows: &[Vec<String>]) -> Vec<Line> {
    if rows.len() < 2 || rows[0].is_empty() {
        return Vec::new();
    }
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

pub fn exact_value(found: Representation) -> Value {
    Value::Object(vec![
        ("variable", Value::json(&found.minimal.ring().variables()[0][..])),
        ("form", Value::Polynomial(found.form)),
        ("minimal", Value::Polynomial(found.minimal)),
        ("denominator", Value::Polynomial(found.denominator)),
        ("numerators", Value::List(found.numerators)),
    ])
}
