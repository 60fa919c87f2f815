//! `plot`, whose output depends on the extension of the file.

use std::path::Path;

use crate::{Cells, Context, Format, Plot, Status, Style, System};
use serde_json::json;

use super::counted;
use crate::cli::arguments;
use crate::cli::failure::Failure;
use crate::cli::input;
use crate::cli::output::Destination;
use crate::cli::report::{Line, Report, Value};

/// A drawing in a terminal has a dot for each of these cells.
const TERMINAL_GRID: u32 = 96;
/// A longer system is no title.
const LONGEST_TITLE: usize = 90;

/// The format of a picture; `None` if the file is for the report itself.
pub fn format_of(path: Option<&Path>) -> Result<Option<Format>, Failure> {
    let extension =
        path.and_then(Path::extension).map(|text| text.to_string_lossy().to_lowercase());
    match extension.as_deref() {
        None | Some("txt" | "json") => Ok(None),
        Some(other) => Format::of_extension(other).map(Some).ok_or_else(|| {
            Failure::bad_input(format!(
                "a plot cannot be written as .{other}; choose png, svg, html, stl, obj, 3mf, txt or json"
            ))
        }),
    }
}

/// A picture takes the destination, and leaves standard output for the report.
pub fn plot(
    command: &arguments::Plot,
    destination: &mut Destination,
    context: &Context,
) -> Result<Report, Failure> {
    let (common, path) = (&command.common, command.common.output.as_deref());
    let (format, model) = (format_of(path)?, input::model(common, None, context)?);
    let system = model.as_system().cloned().map_or_else(|| System::new(model.ring(), []), Ok)?;

    let mut request =
        Plot::new().range(command.range.iter().cloned()).grid(command.grid.iter().copied());
    request = request.character(command.character.into()).exact_limit(command.exact_limit);
    let (dimension, is_drawn) =
        (request.axes(&system)?.len(), format.is_none() && !common.json && !command.cells);
    if is_drawn && command.grid.is_empty() {
        request = request.grid([TERMINAL_GRID]);
    }
    let mut style = Style::default();
    style.title = command
        .title
        .clone()
        .or_else(|| format.and_then(|_| title(&common.polynomials, &system)))
        .unwrap_or_default();
    (style.smooth, style.view) = (command.smooth, command.view.unwrap_or(style.view));
    Cells::check(dimension, format.unwrap_or(Format::Text), &style)?;
    if command.slices && (dimension, format) != (3, Some(Format::Png)) {
        return Err(Failure::bad_input(
            "--slices needs three variables, and -o with a name that ends in .png".to_owned(),
        ));
    }
    let cells = request.run_model(&model, context)?;
    let mut report = report(command, &cells);
    match format.zip(path) {
        Some((_, path)) if command.slices => slices(&cells, path)?,
        Some((format, _)) => {
            destination.write_first(|out| cells.write(format, &style, out, context))?
        }
        None if is_drawn => {
            let mut text = Vec::new();
            cells
                .write(Format::Text, &style, &mut text, context)
                .map_err(|error| Failure::writing("the drawing", error))?;
            report.lines.push(Line::Text(String::from_utf8_lossy(&text).trim_end().to_owned()));
        }
        None => {}
    }
    if format.is_some() {
        *destination = Destination::Standard;
    }
    Ok(report)
}

/// The equations with raised exponents: as they were typed, if they are the arguments.
fn title(typed: &[String], system: &System) -> Option<String> {
    let (mut title, mut is_raised) = (String::new(), false);
    let is_typed = (typed.len() == system.polynomials().len() || system.polynomials().is_empty())
        && !typed.concat().contains(['#', '\\', '{', '.']);
    let texts = if is_typed {
        typed.to_vec()
    } else {
        system.polynomials().iter().map(ToString::to_string).collect()
    };
    let equations: Vec<_> = texts
        .iter()
        .map(|text| {
            text.replace("**", "^").replace("==", "=")
                + if text.contains(['=', '<', '>', '≤', '≥']) { "" } else { "=0" }
        })
        .collect();
    let text = equations.join(",").split_whitespace().collect::<Vec<_>>().join(" ");
    let text = text.replace("<=", "≤").replace(">=", "≥");
    let has_long_names = system.ring().variables().iter().any(|name| name.chars().count() > 1);
    for (index, letter) in text.char_indices() {
        is_raised = letter == '^'
            && text[index + 1..].starts_with(|next: char| next.is_ascii_digit())
            || is_raised && letter.is_ascii_digit();
        match letter {
            _ if is_raised => title.extend(
                letter.to_digit(10).and_then(|digit| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit as usize)),
            ),
            '*' if has_long_names
                || text.contains('/')
                || !text[index + 1..]
                    .starts_with(|next: char| next.is_alphabetic() || next == '(') =>
            {
                title.push('·')
            }
            '*' => {}
            ' ' if title.ends_with(' ') => {}
            '-' if title.is_empty() || title.trim_end().ends_with(['(', '=', ',']) => {
                title.push('−')
            }
            '+' | '-' | '=' | '<' | '>' | '≤' | '≥' => {
                title =
                    format!("{} {} ", title.trim_end(), if letter == '-' { '−' } else { letter })
            }
            ',' => title += ", ",
            _ => title.push(letter),
        }
    }
    (title.chars().count() <= LONGEST_TITLE).then_some(title)
}

fn slices(cells: &Cells, path: &Path) -> Result<(), Failure> {
    let (layers, stem) = (cells.grid()[2], path.file_stem().unwrap_or_default().to_string_lossy());
    let digits = (layers - 1).to_string().len();
    (0..layers).try_for_each(|layer| {
        let path = path.with_file_name(format!("{stem}-{layer:0digits$}.png"));
        Destination::check(Some(&path))?.write_first(|out| cells.write_layer(layer as u16, out))
    })
}

fn report(command: &arguments::Plot, cells: &Cells) -> Report {
    let (character, range, grid) =
        (crate::Character::from(command.character), cells.range(), cells.grid());
    let sides: Vec<_> = grid.iter().map(ToString::to_string).collect();
    let mut summary = format!(
        "{character} plot: {} of {}",
        counted(cells.marked().len(), "cell"),
        sides.join(" × ")
    );
    if !cells.undecided().is_empty() {
        summary += &format!(", and {} undecided (see --exact-limit)", cells.undecided().len());
    }
    let ends: Vec<_> = range.iter().map(|[low, high]| format!("{low:#}:{high:#}")).collect();
    let mut lines = vec![Line::Comment(format!(
        "{}range: {}",
        if command.range.is_empty() { "chosen " } else { "" },
        ends.join(",")
    ))];
    let range: Vec<_> = range.iter().map(|ends| ends.each_ref().map(ToString::to_string)).collect();
    let mut keys = vec![
        ("character", Value::json(character.to_string())),
        ("range", Value::json(json!(range))),
        ("grid", Value::json(grid.clone())),
        ("count", Value::json(cells.marked().len())),
        ("undecided", Value::json(cells.undecided().len())),
    ];
    for (key, list, mark) in
        [("cells", cells.marked(), ""), ("undecided_cells", cells.undecided(), " ?")]
            .into_iter()
            .filter(|_| command.cells)
    {
        let row = |cell: &[u16; 3], separator: &str| {
            cell[..grid.len()].iter().map(ToString::to_string).collect::<Vec<_>>().join(separator)
        };
        if command.common.json {
            keys.push((
                key,
                Value::Raw(format!(
                    "[{}]",
                    list.iter()
                        .map(|cell| format!("[{}]", row(cell, ",")))
                        .collect::<Vec<_>>()
                        .join(",")
                )),
            ));
        } else {
            lines.extend(list.iter().map(|cell| Line::Text(row(cell, " ") + mark)));
        }
    }
    Report { ring: Some(cells.ring().clone()), status: Status::Proved, summary, lines, keys }
}
