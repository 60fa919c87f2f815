//! Cuts a program into statements, and a list into entries.

use rustc_hash::{FxHashMap, FxHashSet};

use super::tokens::{Kind, Token, bracketed, separated, starts, trimmed};
use super::{Dialect, Hints};
use crate::read::error::{Fault, quoted};

/// Statements that start with one of these say nothing about the system.
const PREAMBLE: [&str; 20] = [
    "LIB",
    "option",
    "short",
    "printlevel",
    "quit",
    "exit",
    "restart",
    "with",
    "from",
    "import",
    "using",
    "loadPackage",
    "needsPackage",
    "Needs",
    "Clear",
    "ClearAll",
    "clear",
    "clc",
    "init_printing",
    "SetVerbose",
];
/// Names for polynomials, with or without a number.
const LABELS: [&str; 13] =
    ["f", "g", "h", "p", "q", "F", "G", "P", "eq", "eqn", "poly", "expr", "ans"];

type Run<'a, 'b> = &'b [Token<'a>];

pub enum Statement<'a, 'b> {
    /// Its words are variables.
    Symbols(Run<'a, 'b>),
    SingularRing {
        name: &'b Token<'a>,
        right: Run<'a, 'b>,
    },
    /// Sage's `Ideal (f, g) of …`.
    Described {
        list: Run<'a, 'b>,
        of: &'b Token<'a>,
        ring: Run<'a, 'b>,
    },
    Definition {
        left: Run<'a, 'b>,
        right: Run<'a, 'b>,
    },
    /// Singular's `ideal I = …`, where `kind` is the first word.
    Typed {
        kind: &'a str,
        name: &'b Token<'a>,
        right: Run<'a, 'b>,
    },
    Value(Run<'a, 'b>),
}

/// Cuts outside brackets at these marks, and at line ends between two things that are whole.
fn cut<'a, 'b>(
    tokens: Run<'a, 'b>,
    marks: &[&str],
    at_lines: bool,
    at_signs: bool,
) -> Vec<Run<'a, 'b>> {
    let (mut parts, mut start, mut depth, mut last) = (Vec::new(), 0, 0, None::<&Token>);
    for (index, token) in tokens.iter().enumerate().filter(|(_, token)| token.kind != Kind::LineEnd)
    {
        let is_sign =
            at_signs && token.text == "-" && tokens.get(index + 1).is_some_and(|next| next.touches);
        let opens_line = index > 0 && tokens[index - 1].kind == Kind::LineEnd;
        if depth == 0
            && at_lines
            && opens_line
            && last.is_some_and(Token::ends_operand)
            && (token.starts_operand() || is_sign)
        {
            parts.push(&tokens[std::mem::replace(&mut start, index)..index]);
        }
        depth += token.nesting();
        // Maple ends a statement with a colon, and names a member of a package with `:-`.
        let is_member = token.text == ":"
            && tokens.get(index + 1).is_some_and(|next| next.touches && next.kind != Kind::LineEnd);
        if depth == 0 && marks.contains(&token.text) && !is_member {
            parts.push(&tokens[std::mem::replace(&mut start, index + 1)..index]);
        }
        last = Some(token);
    }
    parts.push(&tokens[start..]);
    parts.into_iter().map(trimmed).filter(|part| !part.is_empty()).collect()
}

/// The entries of a list. In a row of Matlab, a space between two operands could part them too.
pub fn entries<'a, 'b>(
    tokens: Run<'a, 'b>,
    dialect: Dialect,
    is_row: bool,
) -> Result<Vec<Run<'a, 'b>>, Fault> {
    let has_rows = matches!(dialect, Dialect::Matlab | Dialect::Julia);
    let has_commas = separated(tokens, &[",", ";"]).len() > 1;
    let parts = cut(
        tokens,
        &[",", ";", "&&", "and"],
        dialect != Dialect::Mathematica,
        has_rows && !has_commas,
    );
    for part in parts.iter().filter(|_| is_row && has_rows) {
        let mut depth = 0;
        for (index, pair) in part.windows(2).enumerate() {
            depth += pair[0].nesting();
            let is_sign =
                pair[1].text == "-" && part.get(index + 2).is_some_and(|next| next.touches);
            if depth == 0
                && pair[0].ends_operand()
                && !pair[1].touches
                && (pair[1].starts_operand() || is_sign)
            {
                return Err(pair[1].fault(
                    "in these brackets a space starts a new entry; write a comma or an operator",
                ));
            }
        }
    }
    Ok(parts)
}

/// Without what changes nothing in a list: `@(x)` or `P |` before it, and `*R` or a transposition after.
pub fn undressed<'a, 'b>(tokens: Run<'a, 'b>, ring: Option<&str>) -> Run<'a, 'b> {
    let tokens = match tokens {
        [Token { text: "@", .. }, rest @ ..] => bracketed(rest).map_or(tokens, |(_, body)| body),
        [name, Token { text: "|", .. }, rest @ ..] if name.is_word() => trimmed(rest),
        [name, Token { text: "*", .. }, rest @ ..] if Some(name.text) == ring => rest,
        _ => tokens,
    };
    match bracketed(tokens) {
        Some((
            _,
            after
            @ ([Token { text: "'", .. }] | [Token { text: ".", .. }, Token { text: "'", .. }]),
        )) => &tokens[..tokens.len() - after.len()],
        Some((_, [Token { text: "*", .. }, name])) if Some(name.text) == ring => {
            &tokens[..tokens.len() - 2]
        }
        _ => tokens,
    }
}

/// The inside of Maple's `<f, g>` or Magma's `ideal<P | f, g>`.
pub fn angled<'a, 'b>(tokens: Run<'a, 'b>) -> Option<Run<'a, 'b>> {
    let start = if starts(tokens, &["ideal", "<", "", "|"]) {
        4
    } else {
        usize::from(starts(tokens, &["<"]))
    };
    (start > 0 && tokens.last()?.text == ">").then(|| trimmed(&tokens[start..tokens.len() - 1]))
}

fn check_brackets(tokens: &[Token]) -> Result<(), Fault> {
    let mut open = Vec::new();
    for token in tokens {
        match token.nesting() {
            1 => open.push(token),
            -1 if open.pop().is_none() => {
                return Err(token.fault(format!("this `{}` closes nothing", token.text)));
            }
            _ => {}
        }
    }
    open.pop().map_or(Ok(()), |opener| {
        Err(opener.fault(format!("this `{}` is never closed", opener.text)))
    })
}

/// What the whole program shows about its names.
struct Usage<'a> {
    counts: FxHashMap<&'a str, usize>,
    /// Those that stand alone in a list or a call.
    listed: FxHashSet<&'a str>,
}

impl<'a> Usage<'a> {
    fn of(tokens: &[Token<'a>]) -> Self {
        let mut usage = Self { counts: FxHashMap::default(), listed: FxHashSet::default() };
        let (tokens, mut depth): (Vec<_>, _) =
            (tokens.iter().filter(|token| token.kind != Kind::LineEnd).collect(), 0);
        for (index, token) in tokens.iter().enumerate() {
            depth += token.nesting();
            let is_edge = |place: usize, sign| {
                tokens.get(place).is_some_and(|other| {
                    matches!(other.text, "," | ";" | "==") || other.nesting() == sign
                })
            };
            if token.is_word() {
                *usage.counts.entry(token.text).or_default() += 1;
                usage.listed.extend(
                    (depth > 0 && is_edge(index - 1, 1) && is_edge(index + 1, -1))
                        .then_some(token.text),
                );
            }
        }
        usage
    }

    /// Whether `name = right` defines the name, in a program that declares no variables.
    fn defines(&self, name: &str, right: &[Token]) -> bool {
        let is_label =
            LABELS.contains(&name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_'));
        let is_list = matches!(bracketed(right), Some((inside, [])) if right[0].text != "(" || separated(inside, &[","]).len() > 1);
        let is_call = right
            .iter()
            .any(|token| matches!(token.text, "==" | "@" | "Eq" | "ideal" | "Ideal" | "System"));
        let is_ring = right
            .iter()
            .any(|token| matches!(token.text, "QQ" | "ZZ" | "RR" | "CC" | "GF" | "PolynomialRing"));
        let takes_names =
            right.iter().any(|token| token.is_word() && self.listed.contains(token.text))
                && starts(right, &["", "("]);
        is_list
            || is_call
            || is_ring
            || takes_names
            || is_label && (self.listed.contains(name) || self.counts[name] == 1)
    }
}

pub fn of<'a, 'b>(
    tokens: Run<'a, 'b>,
    dialect: Dialect,
    hints: Hints,
) -> Result<Vec<Statement<'a, 'b>>, Fault> {
    check_brackets(tokens)?;
    let has_terminators = matches!(dialect, Dialect::Singular | Dialect::Maple | Dialect::Magma)
        && tokens.iter().any(|token| matches!(token.text, ";" | ":"));
    let is_comma_list = separated(tokens, &[","]).len() > 1 && separated(tokens, &["="]).len() == 1;
    let marks: &[&str] = if matches!(dialect, Dialect::Maple | Dialect::Program | Dialect::Julia) {
        &[";", ":"]
    } else {
        &[";"]
    };
    let (usage, mut symbols, mut all) = (Usage::of(tokens), None::<FxHashSet<&str>>, Vec::new());
    for run in cut(tokens, marks, true, !has_terminators && !is_comma_list) {
        let defines = |name: &str, right: &[Token]| match (&symbols, dialect) {
            _ if hints.declares(name) => false,
            (_, Dialect::Maple | Dialect::Magma) => false,
            (Some(symbols), _) => !symbols.contains(name),
            (None, _) => usage.defines(name, right),
        };
        let statement = classify(run, dialect, hints, &defines)?;
        let declares = match &statement {
            Some(Statement::Symbols(_) | Statement::SingularRing { .. }) => true,
            Some(Statement::Definition { left, right }) => {
                left.len() > 1
                    || starts(right, &["", "["]) && right.len() > 4
                    || starts(right, &["ZZ", "/"])
            }
            _ => false,
        };
        if declares {
            symbols
                .get_or_insert_default()
                .extend(run.iter().filter(|token| token.is_word()).map(|token| token.text));
        }
        all.extend(statement);
    }
    Ok(all)
}

fn classify<'a, 'b>(
    run: Run<'a, 'b>,
    dialect: Dialect,
    hints: Hints,
    defines: &dyn Fn(&str, &[Token]) -> bool,
) -> Result<Option<Statement<'a, 'b>>, Fault> {
    let (head, next) = (&run[0], run.get(1).map_or("", |next| next.text));
    let is_keyword =
        !hints.declares(head.text) && !matches!(next, "+" | "-" | "*" | "/" | "^" | "**");
    let declares = |pair: &[Token]| {
        matches!(pair[0].text, "symbols" | "Symbol" | "var" | "sym")
            && pair[1].text == "("
            && pair[2].is_quote()
            && pair[3].is_word()
    };
    let sides = separated(run, &["=", ":="]);
    let is_whole_call = |side: &&[Token]| {
        side.windows(4).take(3).any(declares)
            && side.iter().filter(|token| token.text == "(").count() == 1
    };
    Ok(Some(match head.text {
        word if is_keyword && PREAMBLE.contains(&word) => return Ok(None),
        // The headings of Julia's listings.
        _ if starts(run, &["Ideal", "generated"]) || run.len() > 2 && run[2].text == "element" => {
            return Ok(None);
        }
        "syms" | "@" if is_keyword && next != "(" => Statement::Symbols(&run[1..]),
        _ if sides.last().is_some_and(is_whole_call) => Statement::Symbols(run),
        "minpoly" if is_keyword && run.len() > 1 => {
            return Err(super::expression::other_field(head));
        }
        "qring" | "setring" | "proc" | "for" | "while" | "if" | "def" | "function"
            if is_keyword && run.len() > 1 =>
        {
            return Err(head.fault(format!(
                "{} is not read: only declarations and definitions are",
                quoted(head.text)
            )));
        }
        "ring" if is_keyword && starts(run, &["", "", "="]) => {
            Statement::SingularRing { name: &run[1], right: trimmed(&run[3..]) }
        }
        "ring" if is_keyword && run.len() == 2 => {
            return Err(head.fault("expected a ring such as `ring r = 0, (x, y), dp;`"));
        }
        "ideal" | "poly" if is_keyword && dialect == Dialect::Singular && run.len() == 2 => {
            return Ok(None);
        }
        "ideal" | "poly" | "list" | "number" | "int"
            if is_keyword && starts(run, &["", "", "="]) =>
        {
            Statement::Typed { kind: head.text, name: &run[1], right: trimmed(&run[3..]) }
        }
        "Ideal" | "Principal" if run.iter().any(|token| token.text == "of") => {
            let end = run.iter().position(|token| token.text == "of").unwrap_or_default();
            Statement::Described {
                list: &run[usize::from(head.text == "Principal")..end],
                of: &run[end],
                ring: &run[end + 1..],
            }
        }
        // An entry of Singular's listing.
        _ if dialect == Dialect::Singular
            && run.len() > 5
            && starts(&run[3..], &["]", "="])
            && next == "["
            && !hints.declares(head.text) =>
        {
            Statement::Value(trimmed(&run[5..]))
        }
        _ => {
            let Some(sign) = run
                .get(sides[0].len()..)
                .and_then(|rest| rest.iter().position(|token| matches!(token.text, "=" | ":=")))
            else {
                return Ok(Some(Statement::Value(run)));
            };
            let (left, sign, right) =
                (sides[0], &run[sides[0].len() + sign], trimmed(&run[sides[0].len() + sign + 1..]));
            let makes_ring = left.iter().any(|token| token.text == "<")
                || right.first().is_some_and(|token| {
                    matches!(token.text, "PolynomialRing" | "polynomial_ring" | "ring")
                });
            match left {
                [] => Statement::Value(run),
                _ if right.is_empty() => return Err(sign.fault("nothing follows this sign")),
                _ if sign.text == ":=" || makes_ring => Statement::Definition { left, right },
                [name] if name.is_word() && defines(name.text, right) => {
                    Statement::Definition { left, right }
                }
                _ => Statement::Value(run),
            }
        }
    }))
}
