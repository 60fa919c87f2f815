//! One page with a WebGL viewer. Texts enter it as escaped HTML, and its script gets numbers alone.

use std::io::{self, Write};

use base64::Engine;
use rayon::prelude::*;

use super::surface::Surface;
use super::ticks::ticks;
use super::{Drawing, escaped, unit};

pub fn write(drawing: &Drawing, out: &mut dyn Write) -> io::Result<()> {
    let records = drawing.computed(|| {
        let (surface, seen) = (Surface::new(drawing)?, drawing.seen_by_sign()?);
        // Three indices of two bytes, a normal of three, and 0 for seen, 1 for missed or 2 for undecided.
        let record = |(cell, is_decided): (crate::Cell, bool)| {
            let kind = if is_decided { u8::from(seen.binary_search(&cell).is_err()) } else { 2 };
            let offset =
                surface.offset(cell.map(|index| f64::from(index) + 0.4999)).filter(|_| kind == 0);
            let ([[a, b], [c, d], [e, f]], [x, y, z]) = (
                cell.map(u16::to_le_bytes),
                unit(offset.unwrap_or_default()).map(|part| (127.0 * part) as i8 as u8),
            );
            [a, b, c, d, e, f, x, y, z, kind]
        };
        Ok(drawing.all().collect::<Vec<_>>().into_par_iter().map(record).collect::<Vec<_>>())
    })?;
    let mut labels = String::new();
    for (index, (axis, name)) in drawing.axes.iter().zip(drawing.names).enumerate() {
        labels += &format!("<i data-axis=\"{index}\" data-share=\"0.5\">{}</i>\n", escaped(name));
        labels.extend(ticks(axis, 6).into_iter().map(|tick| {
            format!(
                "<span data-axis=\"{index}\" data-share=\"{}\">{}</span>\n",
                tick.share, tick.label
            )
        }));
    }
    let (dimension, view) = (
        drawing.axes.len(),
        if drawing.axes.len() == 2 { [-90.0, 90.0] } else { drawing.style.view },
    );
    // The template is cut first, so nothing that is put in can be taken for a slot.
    for (index, piece) in include_str!("viewer.html").split("@@").enumerate() {
        let text = match piece {
            _ if index % 2 == 0 => piece.to_owned(),
            "title" => escaped(&drawing.style.title),
            "labels" => labels.clone(),
            "shape" => format!(
                r#"{{"dimension": {dimension}, "counts": {:?}, "sides": {:?}, "view": {view:?}}}"#,
                drawing.counts(),
                drawing.proportions()
            ),
            "cells" => base64::prelude::BASE64_STANDARD.encode(records.as_flattened()),
            "script" => include_str!("viewer.js").to_owned(),
            _ => unreachable!("the template has no other slot"),
        };
        out.write_all(text.as_bytes())?;
    }
    Ok(())
}
