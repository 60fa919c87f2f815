//! Cuts text into tokens. Every spelling of an operator becomes the same token.

use std::borrow::Cow;

use super::error::{Fault, quoted};

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
const SPREADSHEET_ERRORS: [&str; 7] =
    ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"];
const GREEK: [&str; 29] = [
    "alpha",
    "beta",
    "gamma",
    "delta",
    "epsilon",
    "varepsilon",
    "zeta",
    "eta",
    "theta",
    "iota",
    "kappa",
    "lambda",
    "mu",
    "nu",
    "xi",
    "rho",
    "sigma",
    "tau",
    "upsilon",
    "phi",
    "varphi",
    "chi",
    "psi",
    "omega",
    "Gamma",
    "Delta",
    "Lambda",
    "Sigma",
    "Omega",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Digits alone.
    Integer,
    /// A number with a point or a power of ten.
    Decimal,
    Name,
    Plus,
    Minus,
    Times,
    Divide,
    Power,
    Superscript,
    Equals,
    /// A sign such as `<=`, which only a model has.
    Compare(Relation),
    Fraction,
    /// An opening bracket, with the character that closes it.
    Open(char),
    Close(char),
    Separator,
    LineEnd,
    End,
}

/// How the left side stands to the right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Unequal,
    Less { is_strict: bool },
    Greater { is_strict: bool },
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub offset: usize,
}

impl<'a> Token<'a> {
    pub fn fault(&self, message: impl Into<String>) -> Fault {
        Fault::syntax(self.offset, message)
    }

    /// The fault of finding this token in place of what was `expected`.
    pub fn unexpected(&self, expected: &str) -> Fault {
        let found = match self.kind {
            Kind::End => "the end of the input".to_owned(),
            Kind::LineEnd => "the end of the line".to_owned(),
            _ => quoted(self.text),
        };
        self.fault(format!("expected {expected}, found {found}"))
    }

    /// The name without the marks of LaTeX: `\alpha_{1}` is `alpha_1`, and `x₁` is `x1`.
    #[inline]
    pub fn name(&self) -> Cow<'a, str> {
        if self.text.bytes().all(|byte| byte.is_ascii() && !matches!(byte, b'\\' | b'{' | b' ')) {
            return Cow::Borrowed(self.text);
        }
        let plain = |c| match c {
            ' ' if !self.text.starts_with('{') => None,
            '\\' | '{' | '}' => None,
            '₀'..='₉' => char::from_digit(c as u32 - '₀' as u32, 10),
            _ => Some(c),
        };
        self.text.chars().filter_map(plain).collect()
    }

    /// The digits of a superscript, with its sign.
    pub fn superscript(&self) -> String {
        let plain = |c| SUPERSCRIPTS.iter().position(|&digit| digit == c);
        self.text
            .chars()
            .map(|c| plain(c).map_or('-', |digit| (b'0' + digit as u8).into()))
            .collect()
    }
}

#[derive(Clone, Debug)]
pub struct Lexer<'a> {
    text: &'a str,
    /// The token that [`Lexer::advance`] gives next.
    pub next: Token<'a>,
    /// If present, a set of numbers from 1 to this, such as `{1,3}`, is a name.
    pub universe: Option<u32>,
    /// Whether the signs and functions of a model are tokens.
    pub is_model: bool,
}

impl<'a> Lexer<'a> {
    /// A lexer that stands on an empty line end at `offset`.
    pub fn new(text: &'a str, offset: usize) -> Self {
        Self {
            text,
            next: Token { kind: Kind::LineEnd, text: "", offset },
            universe: None,
            is_model: false,
        }
    }

    #[inline]
    pub fn advance(&mut self) -> Result<Token<'a>, Fault> {
        let current = self.next;
        let mut offset = current.offset + current.text.len();
        loop {
            let rest = &self.text[offset..];
            let (kind, length) = scan(rest).or_else(|message| {
                of_model(rest)
                    .filter(|_| self.is_model)
                    .ok_or_else(|| Fault::syntax(offset, message))
            })?;
            if let Some(kind) = kind {
                let set = self
                    .universe
                    .filter(|_| kind == Kind::Open('}') && current.kind != Kind::Power);
                let set = set
                    .map_or(Ok(None), |universe| set_length(rest, universe))
                    .map_err(|message| Fault::syntax(offset, message))?;
                let (kind, length) = set.map_or((kind, length), |length| (Kind::Name, length));
                self.next = Token { kind, text: &rest[..length], offset };
                return Ok(current);
            }
            offset += length;
        }
    }

    /// Advances if the next token is of this kind.
    #[inline]
    pub fn accept(&mut self, kind: Kind) -> Result<bool, Fault> {
        Ok(self.next.kind == kind && self.advance().map(|_| true)?)
    }

    /// Passes line ends; true if there were any.
    #[inline]
    pub fn skip_line_ends(&mut self) -> Result<bool, Fault> {
        let found = self.next.kind == Kind::LineEnd;
        while self.accept(Kind::LineEnd)? {}
        Ok(found)
    }

    /// Whether the next token is a minus at the very start of a line that touches its operand.
    pub fn is_leading_sign(&self) -> bool {
        let (before, after) =
            (&self.text[..self.next.offset], &self.text[self.next.offset + self.next.text.len()..]);
        self.next.kind == Kind::Minus
            && before.ends_with(['\n', '\r'])
            && !after.starts_with(char::is_whitespace)
    }

    /// Whether a comma or semicolon is still to come.
    pub fn has_separator(mut self) -> Result<bool, Fault> {
        while !matches!(self.next.kind, Kind::Separator | Kind::End) {
            self.advance()?;
        }
        Ok(self.next.kind == Kind::Separator)
    }

    /// Whether the next token is a round bracket that touches `token`, as in a function call.
    #[inline]
    pub fn is_call(&self, token: &Token) -> bool {
        self.next.kind == Kind::Open(')') && self.touches(token) && !token.text.starts_with('{')
    }

    /// Whether the next token follows `token` with no space between.
    #[inline]
    pub fn touches(&self, token: &Token) -> bool {
        self.next.offset == token.offset + token.text.len()
    }
}

/// The elements between the braces of a set, if that is what they hold.
pub fn elements(inside: &str) -> Option<Vec<u32>> {
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let element =
        |text: &str| is_digits(text.trim()).then(|| text.trim().parse().unwrap_or(u32::MAX));
    if inside.trim().is_empty() {
        Some(Vec::new())
    } else {
        inside.split(',').map(element).collect()
    }
}

/// The length of the set that `rest` starts with, if it does.
#[cold]
fn set_length(rest: &str, universe: u32) -> Result<Option<usize>, String> {
    let end = 1 + rest
        .bytes()
        .skip(1)
        .take_while(|byte| byte.is_ascii_digit() || b", \t".contains(byte))
        .count();
    if !rest.starts_with('{') || !rest[end..].starts_with('}') {
        return Ok(None);
    }
    match elements(&rest[1..end]) {
        Some(elements) if elements.iter().all(|element| (1..=universe).contains(element)) => {
            Ok(Some(end + 1))
        }
        Some(_) => Err(format!(
            "{} is no subset of the universe, which runs from 1 to {universe}",
            quoted(&rest[..=end])
        )),
        None => Err("the elements of a set need one comma between each two".to_owned()),
    }
}

pub fn is_greek(name: &str) -> bool {
    GREEK.contains(&name)
}

pub fn is_spreadsheet_error(comment: &str) -> bool {
    SPREADSHEET_ERRORS.iter().any(|value| comment.starts_with(value))
}

/// A spreadsheet's error value looks like a comment, and would silently take its row with it.
#[cold]
fn comment(rest: &str) -> Result<(Option<Kind>, usize), String> {
    match SPREADSHEET_ERRORS.iter().find(|&value| rest.starts_with(value)) {
        Some(value) => Err(format!("`{value}` is a spreadsheet's error value, not a number")),
        None => Ok((None, rest.find(['\n', '\r']).unwrap_or(rest.len()))),
    }
}

/// The kind and length of what `rest` starts with; no kind for space and comments.
#[inline]
fn scan(rest: &str) -> Result<(Option<Kind>, usize), String> {
    let Some(first) = rest.chars().next() else { return Ok((Some(Kind::End), 0)) };
    let second = rest.as_bytes().get(1);
    let kind = match first {
        '0'..='9' => return Ok(number(rest.as_bytes())),
        '.' if second.is_some_and(u8::is_ascii_digit) => return Ok(number(rest.as_bytes())),
        'a'..='z' | 'A'..='Z' | '_' => return Ok((Some(Kind::Name), name_end(rest, 1))),
        '*' if second == Some(&b'*') => return Ok((Some(Kind::Power), 2)),
        '=' if second == Some(&b'=') => return Ok((Some(Kind::Equals), 2)),
        '#' => return comment(rest),
        '\\' => return command(rest),
        '+' => Kind::Plus,
        '-' | '−' | '–' | '‐' | '‑' => Kind::Minus,
        '*' | '·' | '×' | '⋅' | '∗' | '∙' => Kind::Times,
        '/' | '÷' | '∕' | '⁄' => Kind::Divide,
        '^' | 'ˆ' => Kind::Power,
        '=' => Kind::Equals,
        '(' => Kind::Open(')'),
        '[' => Kind::Open(']'),
        '{' => Kind::Open('}'),
        ')' | ']' | '}' => Kind::Close(first),
        ',' | ';' => Kind::Separator,
        '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => Kind::LineEnd,
        '$' | '&' | '\u{feff}' | '\u{200b}' | '\u{1a}' if !rest.starts_with("&&") => {
            return Ok((None, first.len_utf8()));
        }
        _ if first.is_whitespace() => return Ok((None, first.len_utf8())),
        _ if first == '⁻' || SUPERSCRIPTS.contains(&first) => {
            let digits = rest[first.len_utf8()..].trim_start_matches(SUPERSCRIPTS);
            return Ok((Some(Kind::Superscript), rest.len() - digits.len()));
        }
        _ if is_letter(first) => return Ok((Some(Kind::Name), name_end(rest, first.len_utf8()))),
        '<' | '>' | '≤' | '≥' | '≠' | '!' if first != '!' || second == Some(&b'=') => {
            return Err(format!(
                "`{first}` makes an inequality, which `solve` reads, but not this job"
            ));
        }
        _ => return Err(format!("unexpected character `{}`", first.escape_debug())),
    };
    Ok((Some(kind), first.len_utf8()))
}

/// The token of a model that `rest` starts with, where it starts with none of a polynomial.
#[cold]
fn of_model(rest: &str) -> Option<(Option<Kind>, usize)> {
    let letters = rest
        .strip_prefix('\\')
        .map(|name| 1 + name.bytes().take_while(u8::is_ascii_alphabetic).count());
    let sign = ["<=", ">=", "!=", "<>"].into_iter().find(|sign| rest.starts_with(sign));
    let length = letters.or(sign.map(str::len)).or(rest.chars().next().map(char::len_utf8))?;
    let relation = match &rest[..length] {
        "!=" | "<>" | "≠" | "\\ne" | "\\neq" => Relation::Unequal,
        "<" | "\\lt" => Relation::Less { is_strict: true },
        ">" | "\\gt" => Relation::Greater { is_strict: true },
        "<=" | "≤" | "\\le" | "\\leq" => Relation::Less { is_strict: false },
        ">=" | "≥" | "\\ge" | "\\geq" => Relation::Greater { is_strict: false },
        "√" | "\\sqrt" | "\\sin" | "\\cos" | "\\tan" => return Some((Some(Kind::Name), length)),
        _ => return None,
    };
    Some((Some(Kind::Compare(relation)), length))
}

/// Raised letters, as in `xⁿ`, count as letters in Unicode but are exponents to a reader.
fn is_letter(character: char) -> bool {
    character.is_alphabetic() && !matches!(character, 'ª' | 'º' | 'ʰ'..='˿' | 'ᴬ'..='ᶿ' | 'ⁱ' | 'ⁿ')
}

#[inline]
fn number(bytes: &[u8]) -> (Option<Kind>, usize) {
    let digits = |start: usize| {
        start + bytes.iter().skip(start).take_while(|byte| byte.is_ascii_digit()).count()
    };
    let whole = digits(0);
    let mut end = if bytes.get(whole) == Some(&b'.') { digits(whole + 1) } else { whole };
    if matches!(bytes.get(end), Some(b'e' | b'E')) {
        let start = end + 1 + usize::from(matches!(bytes.get(end + 1), Some(b'+' | b'-')));
        if digits(start) > start {
            end = digits(start);
        }
    }
    (Some(if end == whole { Kind::Integer } else { Kind::Decimal }), end)
}

/// Where the name that has reached `end` stops. Indices belong to it: `x_{1}`, `x[1,2]`, `x(1)`.
#[inline]
fn name_end(text: &str, mut end: usize) -> usize {
    let bytes = text.as_bytes();
    let enclosed = |start: usize, closer: u8, allowed: fn(&u8) -> bool| {
        let inside = bytes[start + 1..].iter().take_while(|byte| allowed(byte)).count();
        let closed = inside > 0 && bytes.get(start + 1 + inside) == Some(&closer);
        if closed { inside + 2 } else { 0 }
    };
    let index: fn(&u8) -> bool = |byte| byte.is_ascii_digit() || *byte == b',';
    let mut indexed = false;
    loop {
        let step = match bytes.get(end) {
            Some(b'[') => {
                // SymPy prints `a[1, 2]`. A space anywhere else leaves a product with a bracket.
                let length =
                    enclosed(end, b']', |byte| byte.is_ascii_digit() || b", ".contains(byte));
                let is_stray = |pair: &[u8]| pair[1] == b' ' && pair[0] != b',';
                if bytes[end..end + length].windows(2).any(is_stray) { 0 } else { length }
            }
            Some(b'(') => enclosed(end, b')', index),
            _ if indexed => 0,
            Some(b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | b'\'') => 1,
            Some(b'{') if bytes[end - 1] == b'_' => enclosed(end, b'}', u8::is_ascii_alphanumeric),
            Some(0x80..) => {
                let next = text[end..].chars().next();
                next.filter(|&c| is_letter(c) || matches!(c, '₀'..='₉')).map_or(0, char::len_utf8)
            }
            _ => 0,
        };
        if step == 0 {
            return end;
        }
        end += step;
        indexed |= matches!(bytes[end - 1], b']' | b')' | b'}');
    }
}

/// A command of LaTeX.
fn command(rest: &str) -> Result<(Option<Kind>, usize), String> {
    let letters = rest[1..].bytes().take_while(u8::is_ascii_alphabetic).count();
    let length = if letters > 0 {
        1 + letters
    } else {
        1 + rest[1..].chars().next().map_or(0, char::len_utf8)
    };
    let kind = match &rest[1..length] {
        "cdot" | "times" | "ast" => Some(Kind::Times),
        "div" => Some(Kind::Divide),
        "frac" | "dfrac" | "tfrac" => Some(Kind::Fraction),
        "{" => Some(Kind::Open('}')),
        "}" => Some(Kind::Close('}')),
        "\\" => Some(Kind::LineEnd),
        "left" | "right" | "quad" | "qquad" | "," | ";" | "!" | " " | "(" | ")" | "[" | "]" => None,
        name if GREEK.contains(&name) => {
            let subscripted = rest[length..].starts_with('_');
            return Ok((
                Some(Kind::Name),
                if subscripted { name_end(rest, length) } else { length },
            ));
        }
        _ => return Err(format!("{} is no part of a polynomial", quoted(rest[..length].trim()))),
    };
    Ok((kind, length))
}
