//! Equations in an environment of LaTeX. There `\\` alone ends a row, and `xy` is a product.

use super::{Dialect, Hints, Rewritten};
use crate::read::error::Fault;
use crate::read::lines::filled;

/// Commands that go, and those that take their argument with them.
const SILENT: [&str; 22] = [
    "nonumber",
    "notag",
    "displaystyle",
    "textstyle",
    "left",
    "right",
    "big",
    "Big",
    "bigl",
    "bigr",
    "Bigl",
    "Bigr",
    "bigg",
    "biggl",
    "biggr",
    "mathrm",
    "mathit",
    "mathbf",
    "[",
    "]",
    "(",
    ")",
];
const NOTES: [&str; 5] = ["tag", "label", "hspace", "phantom", "end"];
const SPACES: [&str; 7] = ["quad", "qquad", ",", ";", ":", "!", " "];

pub fn is_marked(text: &str) -> bool {
    text.contains("\\begin") && filled(text).any(|(_, line)| line.contains("\\begin{"))
        || text.contains("\\tag{") && filled(text).any(|(_, line)| line.contains("\\tag{"))
}

#[derive(Default)]
struct Row<'a> {
    pieces: Vec<(&'a str, usize)>,
    /// Whether it starts right of the margin, as the rest of a long line does.
    is_indented: bool,
}

impl Row<'_> {
    fn is_equation(&self) -> bool {
        self.pieces.iter().any(|piece| piece.0 == "=")
    }

    fn continues(&self, earlier: &Self) -> bool {
        let is_operator =
            |piece: &(&str, usize)| matches!(piece.0, "+" | "-" | "−" | "=" | "\\cdot" | "\\times");
        earlier.pieces.last().is_some_and(is_operator)
            || self.pieces[0].0 == "="
            || is_operator(&self.pieces[0])
                && match (earlier.is_equation(), self.is_equation()) {
                    (true, true) => false,
                    (false, false) => self.is_indented || self.pieces[0].0 == "+",
                    _ => true,
                }
    }
}

/// What follows the group in these brackets, if `rest` starts with one.
fn after_group(rest: &str, [opener, closer]: [char; 2]) -> Option<&str> {
    let mut depth = 0;
    let ends = |c: char| {
        depth += i32::from(c == opener) - i32::from(c == closer);
        depth == 0
    };
    rest.starts_with(opener).then(|| rest.find(ends))?.map(|end| &rest[end + 1..])
}

/// The length of a subscript or of primes.
fn decoration(rest: &str) -> usize {
    let after = match rest.strip_prefix('_') {
        Some(index) if index.starts_with(|c: char| c.is_ascii_digit()) => {
            index.trim_start_matches(|c: char| c.is_ascii_digit())
        }
        Some(index) => after_group(index, ['{', '}'])
            .or(index.strip_prefix(char::is_alphabetic))
            .unwrap_or(index),
        None => rest.trim_start_matches(|c: char| c.is_ascii_digit()),
    };
    rest.len() - after.trim_start_matches('\'').len()
}

fn rows<'a>(text: &'a str, hints: Hints) -> Result<Vec<Row<'a>>, Fault> {
    let (mut rows, mut rest, mut is_split) = (vec![Row::default()], text, false);
    while let Some(first) = rest.chars().next() {
        let (offset, mut after) = (text.len() - rest.len(), &rest[first.len_utf8()..]);
        let row = rows.last_mut().expect("there is always one");
        let mut is_kept = false;
        match first {
            '%' | '#' => after = after.trim_start_matches(|c| !matches!(c, '\n' | '\r')),
            '&' => row.is_indented |= row.pieces.is_empty(),
            ',' | ';' => rows.push(Row::default()),
            '.' if !after.starts_with(|c: char| c.is_ascii_digit()) => {}
            '\\' => {
                let letters = after.bytes().take_while(u8::is_ascii_alphabetic).count();
                let name;
                (name, after) =
                    after.split_at(letters.max(after.chars().next().map_or(0, char::len_utf8)));
                let argument = after_group(after.trim_start_matches(['*', ' ']), ['{', '}']);
                match name {
                    "\\" => {
                        after = after_group(after, ['[', ']']).unwrap_or(after);
                        rows.push(Row { is_indented: is_split, ..Row::default() });
                    }
                    "begin" => {
                        let kind = &after[..after.len() - argument.unwrap_or(after).len()];
                        is_split = kind.contains("split") || kind.contains("multline");
                        after = argument.unwrap_or(after);
                        if kind.contains("{array")
                            || kind.contains("alignat")
                            || kind.contains("alignedat")
                        {
                            after = after_group(after.trim_start(), ['{', '}']).unwrap_or(after);
                        }
                        rows.push(Row::default());
                    }
                    "text" | "mbox" | "textrm" => {
                        let words = &after[..after.len() - argument.unwrap_or(after).len()];
                        if !matches!(words.trim_matches(['{', '}', ' ', ',', '.']), "" | "and") {
                            return Err(Fault::syntax(
                                offset,
                                "these words are no part of a polynomial",
                            ));
                        }
                        after = argument.unwrap_or(after);
                        rows.push(Row::default());
                    }
                    // A brace beside an environment only marks it as a system.
                    "{" | "lbrace" if after.trim_start().starts_with("\\begin") => {}
                    "}" | "rbrace" if row.pieces.is_empty() => {}
                    _ if NOTES.contains(&name) => {
                        after = argument.unwrap_or(after);
                        rows.extend((name == "end").then(Row::default));
                    }
                    _ if SPACES.contains(&name) => row.is_indented |= row.pieces.is_empty(),
                    _ if SILENT.contains(&name) => {}
                    _ => {
                        after =
                            &after[if after.starts_with('_') { decoration(after) } else { 0 }..];
                        is_kept = true;
                    }
                }
            }
            '0'..='9' | '.' => {
                let is_point = |rest: &str| {
                    rest.starts_with('.') && rest[1..].starts_with(|c: char| c.is_ascii_digit())
                };
                after = after.trim_start_matches(|c: char| c.is_ascii_digit());
                if is_point(after) {
                    after = after[1..].trim_start_matches(|c: char| c.is_ascii_digit());
                }
                is_kept = true;
            }
            _ if first.is_alphabetic() => {
                let letters = rest.find(|c: char| !c.is_alphabetic()).unwrap_or(rest.len());
                let word = &rest[..letters + decoration(&rest[letters..])];
                let is_whole = hints.declares(word) || crate::read::names::is_function(word);
                after = if is_whole { &rest[word.len()..] } else { &after[decoration(after)..] };
                is_kept = true;
            }
            _ => is_kept = !first.is_whitespace() && !matches!(first, '$' | '~' | '\u{feff}'),
        }
        if is_kept {
            rows.last_mut()
                .expect("there is always one")
                .pieces
                .push((&rest[..rest.len() - after.len()], offset));
        }
        rest = after;
    }
    rows.retain(|row| !row.pieces.is_empty());
    Ok(rows)
}

pub fn translate(text: &str, hints: Hints) -> Result<Rewritten<'static>, Fault> {
    let (mut found, mut equations) = (Rewritten::empty(Dialect::Latex), Vec::<Row>::new());
    for row in rows(text, hints)? {
        match equations.last_mut() {
            Some(last) if row.continues(last) => last.pieces.extend(row.pieces),
            _ => equations.push(row),
        }
    }
    for Row { pieces, .. } in equations {
        // A number in brackets after an equation's last number is its tag, and no factor.
        if let [.., (last, _), ("(", offset), (number, _), (")", _)] = pieces[..]
            && text[..offset].trim_end_matches(['&', '{']).ends_with([' ', 'd'])
            && number.starts_with(|c: char| c.is_ascii_digit())
            && last.ends_with(char::is_alphanumeric)
        {
            return Err(Fault::syntax(
                offset,
                "this could be the number of the equation or a factor; remove it, or write `\\cdot`",
            ));
        }
        for &(piece, offset) in &pieces {
            found.push(piece, offset);
            found.push(" ", offset);
        }
        found.push(",\n", pieces[pieces.len() - 1].1);
    }
    Ok(found)
}
