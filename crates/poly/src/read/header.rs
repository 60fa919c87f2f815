//! Headers, which declare the variables and the characteristic.
//!
//! msolve's is a line of names and a line with a number. Ours is two comments, `# vars: x, y`
//! and `# mod: 7`, so that the next command of a pipeline works in the same ring while other
//! programs pass over it.

use eliminant_arith::Natural;

use super::error::Fault;
use super::lexer::{Kind, Lexer};
use super::{Source, limits, names};

const VARIABLES: &str = "# vars:";
const MODULUS: &str = "# mod:";

/// The header that makes [`Source::new`] read in this ring.
pub fn write_header(variables: &[String], characteristic: &Natural) -> String {
    let mut header = String::new();
    if !variables.is_empty() {
        header += &format!("{VARIABLES} {}\n", variables.join(", "));
    }
    if *characteristic != 0u32 {
        header += &format!("{MODULUS} {characteristic}\n");
    }
    header
}

pub(super) fn read(text: &str) -> Result<Source<'_>, Fault> {
    match msolve(text)? {
        Some(source) => Ok(source),
        None => comments(text),
    }
}

fn characteristic(digits: &str, offset: usize) -> Result<Natural, Fault> {
    let read = limits::characteristic(digits).map_err(|stop| Fault::stop(offset, stop))?;
    read.map_err(|message| Fault::syntax(offset, message))
}

fn msolve(text: &str) -> Result<Option<Source<'_>>, Fault> {
    let mut lexer = Lexer::new(text, 0);
    lexer.skip_line_ends()?;
    let start = lexer.next.offset;
    // A trailing comma is allowed only after several names: `x,` then `5` is a plain list.
    let (mut count, mut open) = (0, true);
    while open && lexer.accept(Kind::Name)? {
        (count, open) = (count + 1, lexer.accept(Kind::Separator)?);
    }
    if count == 0 || (open && count == 1) || !lexer.skip_line_ends()? {
        return Ok(None);
    }
    let number = lexer.advance()?;
    if number.kind != Kind::Integer || !lexer.skip_line_ends()? || lexer.next.kind == Kind::End {
        return Ok(None);
    }
    Ok(Some(Source {
        text,
        body: lexer.next.offset,
        variables: Some(names::list(&mut Lexer::new(text, start), Kind::LineEnd)?),
        characteristic: Some(characteristic(number.text, number.offset)?),
        universe: None,
    }))
}

/// Looks at every comment line, so that joined outputs of different rings do not pass as one.
fn comments(text: &str) -> Result<Source<'_>, Fault> {
    let mut source = Source::plain(text);
    for (offset, _) in text.match_indices('#') {
        let before = text[..offset].trim_end_matches([' ', '\t', '\u{feff}']);
        if !before.is_empty() && !before.ends_with(['\n', '\r']) {
            continue;
        }
        let line = text[offset..].split(['\n', '\r']).next().unwrap_or_default();
        let differs = if line.starts_with(VARIABLES) {
            let mut lexer = Lexer::new(text, offset + VARIABLES.len());
            let names = names::list(&mut lexer, Kind::LineEnd)?;
            *source.variables.get_or_insert_with(|| names.clone()) != names
        } else if let Some(rest) = line.strip_prefix(MODULUS) {
            let digits = rest.split('#').next().unwrap_or_default();
            let prime = characteristic(digits, offset + MODULUS.len())?;
            *source.characteristic.get_or_insert_with(|| prime.clone()) != prime
        } else {
            false
        };
        if differs {
            return Err(Fault::syntax(offset, "this declaration contradicts an earlier one"));
        }
    }
    Ok(source)
}
