//! Headers, which declare the variables and the characteristic.
//!
//! msolve's is a line of names and a line with a number. Ours is comments, `# vars: x, y`,
//! `# mod: 7` and `# extension: a^2+1`, so that the next command of a pipeline works in the same ring while other
//! programs pass over it.

use eliminant_arith::Natural;

use super::error::Fault;
use super::lexer::{Kind, Lexer, Token};
use super::{limits, names};

const VARIABLES: &str = "# vars:";
const MODULUS: &str = "# mod:";
const EXTENSION: &str = "# extension:";

/// The header that makes [`super::Source::new`] read in this ring.
pub fn write_header(
    variables: &[String],
    characteristic: &Natural,
    extension: Option<String>,
) -> String {
    let mut header = String::new();
    if !variables.is_empty() {
        header += &format!("{VARIABLES} {}\n", variables.join(", "));
    }
    if *characteristic != 0u32 {
        header += &format!("{MODULUS} {characteristic}\n");
    }
    header.extend(extension.map(|minimal| format!("{EXTENSION} {minimal}\n")));
    header
}

/// What a text declares.
#[derive(Debug, Default)]
pub struct Header {
    /// Where the polynomials start; past 0 only in msolve's format, which has commas between them.
    pub body: usize,
    pub variables: Option<Vec<String>>,
    /// 0 or a prime.
    pub characteristic: Option<Natural>,
    /// The text of a minimal polynomial.
    pub extension: Option<String>,
}

pub(super) fn characteristic(digits: &str, offset: usize) -> Result<Natural, Fault> {
    let read = limits::characteristic(digits).map_err(|stop| Fault::stop(offset, stop))?;
    read.map_err(|message| Fault::syntax(offset, message))
}

pub(super) fn msolve(text: &str) -> Result<Option<Header>, Fault> {
    let Ok(Some((start, number, body))) = msolve_lines(text) else { return Ok(None) };
    Ok(Some(Header {
        body,
        variables: Some(names::on_line(text, start)?),
        characteristic: Some(characteristic(number.text, number.offset)?),
        extension: None,
    }))
}

/// Where the names start, the number, and where the polynomials start.
fn msolve_lines(text: &str) -> Result<Option<(usize, Token<'_>, usize)>, Fault> {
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
    Ok(Some((start, number, lexer.next.offset)))
}

/// Looks at every comment line, so that joined outputs of different rings do not pass as one.
pub(super) fn comments(text: &str) -> Result<Header, Fault> {
    let mut header = Header::default();
    for (offset, _) in text.match_indices('#') {
        let before = text[..offset].trim_end_matches([' ', '\t', '\u{feff}']);
        if !before.is_empty() && !before.ends_with(['\n', '\r']) {
            continue;
        }
        let line = text[offset..].split(['\n', '\r']).next().unwrap_or_default();
        let differs = if line.starts_with(VARIABLES) {
            let names = names::on_line(text, offset + VARIABLES.len())?;
            *header.variables.get_or_insert_with(|| names.clone()) != names
        } else if let Some(rest) = line.strip_prefix(MODULUS) {
            let digits = rest.split('#').next().unwrap_or_default();
            let prime = characteristic(digits, offset + MODULUS.len())?;
            *header.characteristic.get_or_insert_with(|| prime.clone()) != prime
        } else if let Some(rest) = line.strip_prefix(EXTENSION) {
            let minimal = rest.split('#').next().unwrap_or_default().trim();
            header.extension.get_or_insert_with(|| minimal.to_owned()) != minimal
        } else {
            false
        };
        if differs {
            return Err(Fault::syntax(offset, "this declaration contradicts an earlier one"));
        }
    }
    Ok(header)
}
