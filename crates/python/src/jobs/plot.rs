//! Plots. Cells cross as bytes: three indices each, of 16 bits in the machine's order.

use eliminant::{Cells, Character, Context, Error, Format, Number, Plot, Stop, Style, bridge};
use pyo3::prelude::*;

use crate::call::{Call, Options, Outcome};
use crate::failure::invalid;
use crate::number;
use crate::value::{Value, tuple};

/// The ends and the cells, once for all axes or for each.
pub type Window<'py> = (Vec<[Bound<'py, PyAny>; 2]>, Vec<u32>);

pub fn request((range, grid): Window) -> PyResult<Plot> {
    let range = range.iter().map(|[low, high]| Ok([number::read(low)?, number::read(high)?]));
    Ok(Plot::new().range(range.collect::<PyResult<Vec<[Number; 2]>>>()?).grid(grid))
}

fn bytes(cells: &[[u16; 3]]) -> Value {
    Value::Bytes(cells.as_flattened().iter().flat_map(|index| index.to_ne_bytes()).collect())
}

fn cells(bytes: &[u8]) -> Vec<[u16; 3]> {
    bytes.as_chunks().0.as_chunks().0.iter().map(|cell| cell.map(u16::from_ne_bytes)).collect()
}

/// The equations, the conditions, and the names, the ends and the cells of the axes.
#[pyfunction]
pub fn frame<'py>(
    inputs: &Bound<'py, PyAny>,
    window: Window<'py>,
    options: Options<'_, 'py>,
) -> Outcome<'py> {
    let (mut call, request) = (Call::new(options)?, request(window)?);
    call.reading.is_model = true;
    let items = call.reading.items(inputs)?;
    call.run(|reading, context| {
        let model = reading.model(&items, None, context)?;
        let (frame, (equations, conditions)) =
            (bridge::frame(&request, &model, context)?, bridge::statements(&model));
        Ok(tuple![equations, conditions, frame.ring().variables(), frame.range(), frame.grid()])
    })
}

/// The marked and the undecided cells.
#[pyfunction]
pub fn plot<'py>(
    inputs: &Bound<'py, PyAny>,
    window: Window<'py>,
    character: &str,
    exact_limit: u64,
    options: Options<'_, 'py>,
) -> Outcome<'py> {
    let all = [Character::Faithful, Character::Boundary, Character::Interval, Character::Sign];
    let Some(character) = all.into_iter().find(|own| own.to_string() == character) else {
        return Err(invalid(format!(
            "`{character}` is no character; there are faithful, boundary, interval and sign"
        )));
    };
    let (mut call, request) =
        (Call::new(options)?, request(window)?.character(character).exact_limit(exact_limit));
    let items = call.reading.items(inputs)?;
    call.run(|reading, context| {
        let found = request.run_model(&reading.model(&items, None, context)?, context)?;
        Ok(tuple![bytes(found.marked()), bytes(found.undecided())])
    })
}

/// The contents of a file with this extension.
#[pyfunction]
pub fn draw<'py>(
    inputs: &Bound<'py, PyAny>,
    window: Window<'py>,
    found: [Bound<'py, PyAny>; 2],
    extension: &str,
    look: (String, bool, Option<[f64; 2]>),
    options: Options<'_, 'py>,
) -> Outcome<'py> {
    let (title, smooth, view) = look;
    let format = match extension {
        "txt" => Format::Text,
        _ => Format::of_extension(extension).ok_or_else(|| {
            invalid(format!("a plot cannot be written as `{extension}`; choose png, svg, html, stl, obj, 3mf or txt"))
        })?,
    };
    let (mut call, request, mut style) = (Call::new(options)?, request(window)?, Style::default());
    (style.title, style.smooth, style.view) = (title, smooth, view.unwrap_or(style.view));
    let (items, found) =
        (call.reading.items(inputs)?, [cells(found[0].extract()?), cells(found[1].extract()?)]);
    call.run(|reading, context| {
        let frame = bridge::frame(&request, &reading.system(&items, context)?.into(), context)?;
        contents(&bridge::restored(frame, found)?, format, &style, context)
    })
}

pub fn contents(
    cells: &Cells,
    format: Format,
    style: &Style,
    context: &Context,
) -> Result<Value, Error> {
    Cells::check(cells.grid().len(), format, style)?;
    let mut contents = Vec::new();
    cells.write(format, style, &mut contents, context).map_err(|error| {
        error.downcast::<Stop>().map_or_else(|other| Error::Invalid(other.to_string()), Error::from)
    })?;
    Ok(Value::Bytes(contents))
}
