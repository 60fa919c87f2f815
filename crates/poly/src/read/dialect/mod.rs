//! Text of other systems, rewritten in the one syntax that the parser knows.
//!
//! A dialect is recognized by a mark that plain text cannot have, or by a declaration that nobody
//! would mean as a product. What surrounds the polynomials is blanked, which keeps all offsets; the
//! rest is copied piece by piece, and each piece remembers where it came from.

mod expression;
mod formats;
mod latex;
mod margins;
mod recognize;
mod rewritten;
mod rings;
mod script;
mod statements;
mod tokens;

use std::borrow::Cow;

pub use rewritten::{Dialect, Hints, Rewritten};

use super::error::Fault;
use super::header::{self, Header};

/// The text in plain syntax, with all that it declares.
pub fn translate<'a>(text: &'a str, hints: Hints) -> Result<Rewritten<'a>, Fault> {
    let Some((inside, label)) = margins::fenced(text) else { return unfenced(text, None, hints) };
    let mut found = unfenced(&inside, Dialect::labelled(label), hints)?.into_owned();
    found.dialect.get_or_insert(Dialect::Markdown);
    Ok(found)
}

fn unfenced<'a>(
    text: &'a str,
    label: Option<Dialect>,
    hints: Hints,
) -> Result<Rewritten<'a>, Fault> {
    if let Some(header) = header::msolve(text)? {
        return Ok(formats::msolve(text, header));
    }
    let Header { variables, characteristic, extension, .. } = header::comments(text)?;
    let declared = [hints.declared, variables.as_deref().unwrap_or_default()].concat();
    let mut found = body(text, label, Hints { declared: &declared, ..hints })?;
    found.header.variables = variables.or(found.header.variables);
    found.header.characteristic = characteristic.or(found.header.characteristic);
    found.header.extension = extension;
    Ok(found)
}

fn body<'a>(text: &'a str, label: Option<Dialect>, hints: Hints) -> Result<Rewritten<'a>, Fault> {
    if let Some(found) = formats::recognize(text, hints)? {
        return Ok(found);
    }
    if latex::is_marked(text) {
        return latex::translate(text, hints);
    }
    if let Some(transcript) = margins::transcript(text) {
        let dialect = transcript.dialect.or(recognize::dialect(&transcript.whole, hints));
        let dialect = dialect.unwrap_or(Dialect::Program);
        return match script::translate(&transcript.typed, dialect, hints)? {
            typed if typed.text.is_empty() => script::translate(&transcript.whole, dialect, hints),
            typed => Ok(typed),
        };
    }
    let (listed, inside) = margins::listed(text)
        .map_or((None, Cow::Borrowed(text)), |inside| (Some(Dialect::List), Cow::Owned(inside)));
    match recognize::dialect(&inside, hints) {
        Some(dialect) => script::translate(&inside, label.unwrap_or(dialect), hints),
        None => Ok(Rewritten::verbatim(inside, listed)),
    }
}
