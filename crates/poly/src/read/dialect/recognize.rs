//! Tells a program's language by its marks.

use super::tokens::{Kind, Token, Tokens};
use super::{Dialect, Hints};
use crate::read::lines::{filled, listing_entry};

/// Names under which a listing such as `I[1]=x` is an ideal, and not a list of equations.
const IDEALS: [&str; 8] = ["_", "I", "J", "G", "i", "j", "gb", "GB"];

/// How much a mark says.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Weight {
    /// The text is not plain.
    Hint,
    /// Several languages have it.
    Likely,
    Certain,
}

/// Whether the text is Singular's listing of an ideal.
fn is_listing(text: &str, hints: Hints) -> bool {
    let mut entries = filled(text).map(|(_, line)| listing_entry(line));
    let Some(Some((name, _))) = entries.next() else { return false };
    let count = 1 + entries.flatten().filter(|entry| entry.0 == name).count();
    IDEALS.contains(&name)
        && !hints.declares(name)
        && text.matches(&format!("{name}[")).count() == count
}

/// Whether a line has only terms, and so none of the marks below. Long inputs are like that, and this
/// test is many times faster than theirs.
fn is_arithmetic(line: &[u8]) -> bool {
    let is_word = |byte: u8| byte.is_ascii_alphanumeric() | (byte == b'_');
    let is_sign = |byte: u8| matches!(byte, b'+' | b'-' | b'*' | b'/' | b'^' | b',');
    let is_plain = |before: u8, byte: u8, next: u8| {
        let is_gap = (byte == b' ') & (next != b' ') & !(is_word(before) & is_word(next));
        is_word(byte) | is_gap | is_sign(byte) & !is_sign(next)
    };
    let inner = line.iter().zip(&line[1..]).zip(line.iter().skip(2));
    inner.fold(true, |all, ((&before, &byte), &next)| all & is_plain(before, byte, next))
        && is_plain(b' ', line[0], *line.get(1).unwrap_or(&b'0'))
        && is_plain(b' ', line[line.len() - 1], b'0')
}

/// `None` for plain text.
pub fn dialect(text: &str, hints: Hints) -> Option<Dialect> {
    if filled(text).all(|(_, line)| is_arithmetic(line.as_bytes())) {
        return None;
    } else if is_listing(text, hints) {
        return Some(Dialect::Singular);
    }
    let edge = Token { kind: Kind::LineEnd, text: "", offset: 0, touches: false };
    let (mut window, mut best, mut brackets) = ([edge; 4], None, Brackets::default());
    for next in Tokens::new(text, None).chain([edge; 2]) {
        window = [window[1], window[2], window[3], next];
        let found = match window[1].kind {
            Kind::Word => by_word(&window).filter(|_| !hints.declares(window[1].text)),
            Kind::Number | Kind::LineEnd => None,
            Kind::Mark | Kind::Comment => by_mark(&window, text),
        };
        let found =
            found.or(brackets.see(&window, hints).then_some((Weight::Hint, Dialect::Program)));
        match found {
            Some((Weight::Certain, dialect)) => return Some(dialect),
            Some((weight, _)) if best.is_none_or(|(known, _)| weight > known) => best = found,
            _ => {}
        }
    }
    best.map(|(_, dialect)| dialect)
}

/// The second token of the window is the word.
fn by_word([before, word, next, last]: &[Token; 4]) -> Option<(Weight, Dialect)> {
    use Dialect::*;
    let opens = before.kind == Kind::LineEnd || matches!(before.text, ";" | ":");
    let is_capital = |token: &Token| token.text.starts_with(|c: char| c.is_ascii_uppercase());
    let is_index = last.kind == Kind::Number;
    Some(match (word.text, next.text) {
        (_, "*" | "+" | "-" | "^") => return None,
        ("ring" | "qring" | "ideal" | "poly", _)
            if opens && next.is_word() && matches!(last.text, "=" | ";") =>
        {
            (Weight::Certain, Singular)
        }
        ("LIB", "\"") => (Weight::Certain, Singular),
        ("syms", _) if opens && next.is_word() => (Weight::Certain, Matlab),
        ("using", _) if opens && is_capital(next) => (Weight::Certain, Julia),
        ("polynomial_ring", "(") | ("element", "Vector") => (Weight::Certain, Julia),
        ("Ideal", "generated") => (Weight::Certain, Julia),
        ("from" | "import", "sympy") => (Weight::Certain, Sympy),
        ("symbols" | "Symbol" | "Rational" | "Integer" | "Fraction", "(") => {
            (Weight::Likely, Sympy)
        }
        ("Eq" | "Poly" | "Matrix" | "GroebnerBasis", "(") if !is_index || word.text == "Poly" => {
            (Weight::Likely, Sympy)
        }
        ("ideal", "<") => (Weight::Certain, Magma),
        ("Polynomial", "Ring") => (Weight::Certain, Sage),
        (_, ".") if last.text == "<" => (Weight::Certain, Sage),
        (_, ".") if next.touches && last.touches && is_index => (Weight::Likely, Magma),
        ("PolynomialRing", "(") if before.text == ":=" => (Weight::Certain, Magma),
        ("PolynomialRing" | "Ideal", "(") => (Weight::Likely, Sage),
        ("var", "(") if last.is_quote() => (Weight::Likely, Sage),
        ("QQ" | "ZZ" | "RR" | "CC", "[" | "/")
            if before.text == "=" && (next.text == "[" || word.text == "ZZ") =>
        {
            (Weight::Likely, Macaulay2)
        }
        ("ideal", "(" | "{") if opens || matches!(before.text, "=" | "." | "gb") => {
            (Weight::Likely, Macaulay2)
        }
        ("Subscript" | "Rational" | "Power" | "Times" | "Plus", "[") => {
            (Weight::Certain, Mathematica)
        }
        ("Groebner" | "PolynomialIdeals" | "RootFinding" | "SolveTools", "[") => {
            (Weight::Certain, Maple)
        }
        (name, "[") if next.touches && is_capital(word) && name.len() > 2 && !is_index => {
            (Weight::Certain, Mathematica)
        }
        _ => return None,
    })
}

/// The second token of the window is the mark or the comment.
fn by_mark([before, mark, next, last]: &[Token; 4], text: &str) -> Option<(Weight, Dialect)> {
    use Dialect::*;
    Some(match mark.text.as_bytes() {
        [b'+' | b'-' | b'^' | b'(' | b')' | b','] => return None,
        b"&&" | [b'(', b'*', ..] => (Weight::Likely, Mathematica),
        b"*" if next.text == "^" && before.kind == Kind::Number => (Weight::Certain, Mathematica),
        b"`" if before.kind == Kind::Number => (Weight::Certain, Mathematica),
        b"\\"
            if next.text == "["
                && last.is_word()
                && text[last.offset + last.text.len()..].starts_with(']') =>
        {
            (Weight::Certain, Mathematica)
        }
        b"\\" if next.kind == Kind::LineEnd && before.text != "\\" => (Weight::Hint, Program),
        // One that closes a formula makes them all LaTeX's.
        b"$" if next.text == "."
            && last.kind == Kind::Number
            && text[mark.offset + 1..]
                .split('$')
                .nth(1)
                .is_none_or(|rest| rest.starts_with('.')) =>
        {
            (Weight::Certain, Magma)
        }
        b":=" => (Weight::Likely, Maple),
        b":" if next.kind == Kind::LineEnd && before.ends_operand() => (Weight::Hint, Maple),
        b"<" if before.text.is_empty() => (Weight::Hint, Maple),
        b"@" if next.text == "(" => (Weight::Certain, Matlab),
        b"@" => (Weight::Certain, Julia),
        b".^" | b".*" | b"./" | [b'%', _, ..] => (Weight::Likely, Matlab),
        b".." if next.text == "." => (Weight::Likely, Matlab),
        b"//" if mark.kind == Kind::Mark => (Weight::Likely, Julia),
        [b'/', b'/' | b'*', ..] => (Weight::Hint, Singular),
        [b'-', b'-', ..] => (Weight::Likely, Macaulay2),
        b"\"" => (Weight::Hint, Program),
        b"'" if !mark.touches || !before.is_word() && before.text != "'" => (Weight::Hint, Program),
        _ => return None,
    })
}

/// Finds what plain text cannot have: a separator inside brackets that neither wrap the whole list
/// nor hold indices, and a name for an equation.
#[derive(Default)]
struct Brackets {
    depth: i64,
    has_started: bool,
    is_wrapped: bool,
    /// Only whole numbers and commas have come since a bracket opened.
    in_indices: bool,
    is_named: bool,
}

impl Brackets {
    fn see(&mut self, [before, token, next, _]: &[Token; 4], hints: Hints) -> bool {
        if matches!(token.kind, Kind::LineEnd | Kind::Comment) {
            self.is_named = false;
            return false;
        }
        let is_first = !std::mem::replace(&mut self.has_started, true);
        self.is_wrapped |= is_first && matches!(token.text, "[" | "{" | "\\" | "$");
        self.depth += token.nesting();
        match token.text {
            "," | ";" => {
                self.is_named = false;
                let is_index = self.in_indices && next.kind == Kind::Number;
                return self.depth > i64::from(self.is_wrapped) && !is_index;
            }
            "(" | "[" | "{" => {
                let is_set = token.text == "{" && hints.universe.is_some();
                self.in_indices =
                    is_set || token.touches && (before.is_word() || before.nesting() < 0);
            }
            "=" => self.is_named = before.is_word(),
            "==" => return self.is_named,
            _ => self.in_indices &= token.kind == Kind::Number,
        }
        false
    }
}
