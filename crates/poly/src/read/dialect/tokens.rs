//! Cuts a program's text into words, numbers and marks. No text is an error here.

use super::Dialect;
use crate::read::error::Fault;
use crate::read::lines::is_prose;

const LONG_MARKS: [&str; 14] =
    [":=", "==", "**", "&&", "||", "->", "=>", "!=", "<=", ">=", "//", ".^", ".*", "./"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Word,
    Number,
    Mark,
    Comment,
    LineEnd,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub offset: usize,
    /// Whether no space stands before it.
    pub touches: bool,
}

impl<'a> Token<'a> {
    pub fn fault(&self, message: impl Into<String>) -> Fault {
        Fault::syntax(self.offset, message)
    }

    /// Other text that stands for this token.
    pub fn as_mark(&self, text: &'a str) -> Self {
        Self { kind: Kind::Mark, text, ..*self }
    }

    pub fn is_word(&self) -> bool {
        self.kind == Kind::Word
    }

    pub fn is_quote(&self) -> bool {
        matches!(self.text, "\"" | "'")
    }

    /// 1 for an opening bracket, and −1 for a closing one.
    pub fn nesting(&self) -> i64 {
        match self.text {
            "(" | "[" | "{" => 1,
            ")" | "]" | "}" => -1,
            _ => 0,
        }
    }

    pub fn starts_operand(&self) -> bool {
        matches!(self.kind, Kind::Word | Kind::Number)
            || self.nesting() > 0
            || self.is_quote()
            || self.text == "@"
    }

    pub fn ends_operand(&self) -> bool {
        matches!(self.kind, Kind::Word | Kind::Number)
            || self.nesting() < 0
            || self.is_quote()
            || self.text == ">"
    }
}

#[derive(Clone)]
pub struct Tokens<'a> {
    text: &'a str,
    offset: usize,
    /// Without one, a comment must look like words to count as one.
    dialect: Option<Dialect>,
    last: Option<Token<'a>>,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str, dialect: Option<Dialect>) -> Self {
        Self { text, offset: 0, dialect, last: None }
    }

    fn comment(&self, rest: &str, touches: bool) -> Option<usize> {
        let line = || rest.find(['\n', '\r']).unwrap_or(rest.len());
        let block = |end: &str| Some(rest[2..].find(end).map_or(rest.len(), |length| length + 4));
        let after_operand = self.last.is_some_and(|last| last.ends_operand());
        let opens_line =
            self.last.is_none_or(|last| last.kind == Kind::LineEnd || last.text == ";");
        let starts_with_word = |from: usize| {
            rest[from..]
                .trim_start_matches([' ', '%'])
                .chars()
                .take(2)
                .filter(|c| c.is_alphabetic())
                .count()
                == 2
        };
        let is_comment = match (rest.as_bytes(), self.dialect) {
            ([b'#', ..], _) => true,
            ([b'(', b'*', ..], None | Some(Dialect::Mathematica | Dialect::Maple)) => {
                return block("*)");
            }
            ([b'/', b'*', ..], _) => return block("*/"),
            ([b'-', b'*', ..], Some(Dialect::Macaulay2)) => return block("*-"),
            ([b'/', b'/', ..], Some(Dialect::Singular | Dialect::Magma)) => true,
            ([b'/', b'/', ..], None) => !after_operand || !touches && starts_with_word(2),
            ([b'-', b'-', ..], Some(Dialect::Macaulay2)) => true,
            ([b'-', b'-', b' ', ..], None) if opens_line || !touches => {
                let words = rest[3..]
                    .split(|c: char| !c.is_alphabetic() && c != ' ')
                    .next()
                    .unwrap_or_default();
                is_prose(words) && (opens_line || words.trim().contains(' '))
            }
            ([b'%', ..], Some(Dialect::Matlab)) => true,
            ([b'%', ..], None) => opens_line || starts_with_word(1),
            _ => false,
        };
        is_comment.then(line)
    }

    fn number(&self, bytes: &[u8]) -> usize {
        let digits = |start: usize| {
            start + bytes[start..].iter().take_while(|byte| byte.is_ascii_digit()).count()
        };
        let whole = digits(0);
        let has_point = bytes.get(whole) == Some(&b'.') && bytes.get(whole + 1) != Some(&b'.');
        let end = if has_point { digits(whole + 1) } else { whole };
        // In Singular's short form, `2e3` can be a monomial.
        if matches!(bytes.get(end), Some(b'e' | b'E'))
            && (has_point || self.dialect != Some(Dialect::Singular))
        {
            let start = end + 1 + usize::from(matches!(bytes.get(end + 1), Some(b'+' | b'-')));
            return if digits(start) > start { digits(start) } else { end };
        }
        end
    }
}

/// The length of a sign that the line goes on, with the line end.
fn continuation(rest: &str) -> Option<usize> {
    let after = rest
        .strip_prefix('\\')
        .or_else(|| rest.strip_prefix("..."))?
        .trim_start_matches([' ', '\t']);
    let next = after.strip_prefix("\r\n").or_else(|| after.strip_prefix(['\n', '\r']))?;
    Some(rest.len() - next.len())
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        let mut touches = true;
        let (rest, first) = loop {
            let rest = &self.text[self.offset..];
            match rest.chars().next()? {
                first @ ('\n' | '\r' | '!'..='-' | '/'..='[' | ']'..='~') => break (rest, first),
                first if first.is_whitespace() || matches!(first, '\u{feff}' | '\u{200b}') => {
                    (self.offset, touches) = (self.offset + first.len_utf8(), false);
                }
                first => match continuation(rest).filter(|_| self.dialect.is_some()) {
                    Some(length) => self.offset += length,
                    None => break (rest, first),
                },
            }
        };
        let follows_word =
            touches && self.last.is_some_and(|last| last.is_word() || last.text == "$");
        let (kind, length) = match first {
            '\n' | '\r' => (Kind::LineEnd, 1),
            '0'..='9' => (Kind::Number, self.number(rest.as_bytes())),
            '.' if rest.starts_with("..") => (Kind::Mark, 2),
            '.' if !follows_word && rest[1..].starts_with(|c: char| c.is_ascii_digit()) => {
                (Kind::Number, self.number(rest.as_bytes()))
            }
            _ if first.is_alphabetic() || first == '_' => (
                Kind::Word,
                rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len()),
            ),
            _ if first.is_numeric() => (Kind::Number, first.len_utf8()),
            '+' | ')' | '^' | ',' => (Kind::Mark, 1),
            _ => match self.comment(rest, touches) {
                Some(length) => (Kind::Comment, length),
                None => {
                    let long = LONG_MARKS.iter().find(|mark| rest.starts_with(*mark));
                    (Kind::Mark, long.map_or(first.len_utf8(), |mark| mark.len()))
                }
            },
        };
        let token = Token { kind, text: &rest[..length], offset: self.offset, touches };
        (self.offset, self.last) = (self.offset + length, Some(token));
        Some(token)
    }
}

/// The tokens inside the bracket that `tokens` starts with, and those after it.
pub fn bracketed<'a, 'b>(tokens: &'b [Token<'a>]) -> Option<(&'b [Token<'a>], &'b [Token<'a>])> {
    let closer = match tokens.first()?.text {
        "(" => ")",
        "[" => "]",
        "{" => "}",
        _ => return None,
    };
    let mut depth = 0;
    let end = tokens.iter().position(|token| {
        depth += token.nesting();
        depth == 0
    })?;
    (tokens[end].text == closer).then(|| (&tokens[1..end], &tokens[end + 1..]))
}

/// The runs of tokens between these marks, outside all brackets.
pub fn separated<'a, 'b>(tokens: &'b [Token<'a>], marks: &[&str]) -> Vec<&'b [Token<'a>]> {
    let mut depth = 0;
    let is_separator = |token: &Token| {
        depth += token.nesting();
        depth == 0 && marks.contains(&token.text)
    };
    tokens.split(is_separator).map(trimmed).collect()
}

/// Without line ends at either end.
pub fn trimmed<'a, 'b>(mut tokens: &'b [Token<'a>]) -> &'b [Token<'a>] {
    while let [Token { kind: Kind::LineEnd, .. }, rest @ ..]
    | [rest @ .., Token { kind: Kind::LineEnd, .. }] = tokens
    {
        tokens = rest;
    }
    tokens
}

/// Whether the tokens start with these texts, where an empty one stands for any word.
pub fn starts(tokens: &[Token], pattern: &[&str]) -> bool {
    tokens.len() >= pattern.len()
        && tokens
            .iter()
            .zip(pattern)
            .all(|(token, &text)| token.text == text || text.is_empty() && token.is_word())
}

/// The text of the tokens, without space.
pub fn joined(tokens: &[Token]) -> String {
    tokens.iter().filter(|token| token.kind != Kind::LineEnd).map(|token| token.text).collect()
}
