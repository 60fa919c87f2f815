//! Bézier patches, in the two formats that the Utah teapot comes in.
//!
//! Both start with the number of patches. Newell's then has a line of 16 vertex numbers for each,
//! the number of vertices, and a line for each vertex. BPT has for each patch a line with its two
//! degrees, and then a line for each control point.

use eliminant_arith::Rational;

use super::error::{Fault, ReadError};
use super::lexer::{Kind, Lexer, Token};
use super::term::decimal;

/// The highest degree of a patch in either direction.
const MOST_DEGREE: usize = 100;

/// The control points of a tensor-product patch, row by row.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Patch {
    /// The points in a row.
    pub columns: usize,
    /// The points.
    pub points: Vec<[Rational; 3]>,
}

/// The patches of a text in either format.
pub fn patches(text: &str) -> Result<Vec<Patch>, ReadError> {
    read(Lines(Lexer::new(text, 0))).map_err(|fault| fault.locate(text))
}

type Entry<'a> = (Token<'a>, Rational);

#[derive(Clone)]
struct Lines<'a>(Lexer<'a>);

impl<'a> Lines<'a> {
    /// The numbers of the next line that is not blank, which should be `what`.
    fn any(&mut self, what: &str) -> Result<Vec<Entry<'a>>, Fault> {
        let (lexer, mut entries) = (&mut self.0, Vec::new());
        lexer.skip_line_ends()?;
        while skip_padding(lexer)? && lexer.skip_line_ends()? {}
        while entries.is_empty() || !matches!(lexer.next.kind, Kind::LineEnd | Kind::End) {
            let first = lexer.advance()?;
            let is_signed = matches!(first.kind, Kind::Plus | Kind::Minus) && lexer.touches(&first);
            let token = if is_signed { lexer.advance()? } else { first };
            if !matches!(token.kind, Kind::Integer | Kind::Decimal) {
                return Err(token.unexpected(if entries.is_empty() { what } else { "a number" }));
            }
            if lexer.touches(&token)
                && !matches!(lexer.next.kind, Kind::Separator | Kind::LineEnd | Kind::End)
            {
                return Err(lexer.next.unexpected("a space or a comma after the number"));
            }
            let value = decimal(token.text).map_err(|stop| Fault::stop(token.offset, stop))?;
            entries.push((first, if first.kind == Kind::Minus { -value } else { value }));
            lexer.accept(Kind::Separator)?;
            skip_padding(lexer)?;
        }
        Ok(entries)
    }

    fn exactly<const N: usize>(&mut self, what: &str) -> Result<[Entry<'a>; N], Fault> {
        self.any(what)?.try_into().map_err(|entries: Vec<Entry>| {
            entries[0].0.fault(format!(
                "expected {what}, but the numbers on this line are {}",
                entries.len()
            ))
        })
    }

    fn count(&mut self, what: &str) -> Result<usize, Fault> {
        whole(&self.exactly::<1>(what)?[0], what, 1..=u32::MAX as usize)
    }

    fn points(&mut self, count: usize) -> Result<Vec<[Rational; 3]>, Fault> {
        (0..count)
            .map(|_| Ok(self.exactly("a point of 3 coordinates")?.map(|entry| entry.1)))
            .collect()
    }
}

/// Skips the empty cells with which a spreadsheet pads a line. True if the line ends there.
fn skip_padding(lexer: &mut Lexer) -> Result<bool, Fault> {
    let mut ahead = lexer.clone();
    while ahead.accept(Kind::Separator)? {}
    let ends = matches!(ahead.next.kind, Kind::LineEnd | Kind::End);
    if ends {
        *lexer = ahead;
    }
    Ok(ends)
}

fn whole(
    (token, value): &Entry,
    what: &str,
    range: std::ops::RangeInclusive<usize>,
) -> Result<usize, Fault> {
    let fault = || {
        token.fault(format!(
            "expected {what}, a whole number from {} to {}",
            range.start(),
            range.end()
        ))
    };
    usize::try_from(value).ok().filter(|value| range.contains(value)).ok_or_else(fault)
}

fn read(mut lines: Lines) -> Result<Vec<Patch>, Fault> {
    let (count, mut patches) = (lines.count("the number of patches")?, Vec::new());
    let either = "the 2 degrees or the 16 vertex numbers of a patch";
    if lines.clone().any(either)?.len() == 16 {
        let rows = (0..count).map(|_| lines.exactly::<16>("the 16 vertex numbers of a patch"));
        let rows = rows.collect::<Result<Vec<_>, _>>()?;
        let count = lines.count("the number of vertices")?;
        let vertices = lines.points(count)?;
        for row in rows {
            let points = row
                .iter()
                .map(|entry| Ok(vertices[whole(entry, "a vertex number", 1..=count)? - 1].clone()));
            patches.push(Patch { columns: 4, points: points.collect::<Result<_, Fault>>()? });
        }
    } else {
        for index in 0..count {
            let degrees =
                lines.exactly::<2>(if index == 0 { either } else { "the 2 degrees of a patch" })?;
            let [rows, columns] = degrees.map(|entry| whole(&entry, "a degree", 0..=MOST_DEGREE));
            let (rows, columns) = (rows? + 1, columns? + 1);
            patches.push(Patch { columns, points: lines.points(rows * columns)? });
        }
    }
    while skip_padding(&mut lines.0)? && lines.0.skip_line_ends()? {}
    match lines.0.next {
        Token { kind: Kind::End, .. } => Ok(patches),
        token => Err(token.unexpected("the end of the input, by the counts above")),
    }
}
