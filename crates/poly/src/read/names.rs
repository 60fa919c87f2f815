//! The names of variables: finding them in a text, declaring them, and sorting them.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use eliminant_arith::Context;
use rustc_hash::FxHashSet;

use super::error::{Fault, ReadError, quoted};
use super::lexer::{Kind, Lexer, Token, elements};
use super::limits;

/// These are taken for functions even without brackets, unless they are declared as variables.
const FUNCTIONS: [&str; 16] = [
    "sin", "cos", "tan", "cot", "sinh", "cosh", "tanh", "asin", "acos", "atan", "arctan", "exp",
    "log", "ln", "sqrt", "abs",
];

pub(super) fn is_function(name: &str) -> bool {
    FUNCTIONS.iter().any(|function| function.eq_ignore_ascii_case(name))
}

/// The names that stand as variables. One that is only ever called, as in `f(x)`, does not.
pub(super) fn scan(mut lexer: Lexer, context: &Context) -> Result<Vec<String>, Fault> {
    let (mut names, mut indexed) = (FxHashSet::default(), Vec::new());
    for count in 0u64.. {
        let token = lexer.advance()?;
        let stop = |stop| Fault::stop(token.offset, stop);
        if count % (1 << 16) == 0 {
            context.check().map_err(stop)?;
        }
        match token.kind {
            Kind::End => break,
            Kind::Name if token.text.starts_with('{') => {}
            Kind::Name if !lexer.is_call(&token) && names.insert(token.name()) => {
                limits::variables(names.len()).map_err(stop)?;
                indexed.extend(token.text.ends_with([')', ']']).then_some(token));
            }
            _ => {}
        }
    }
    for token in indexed {
        let name = token.name();
        if names.contains(stem(&name)) {
            let (name, stem) = (quoted(&name), quoted(stem(&name)));
            return Err(token.fault(format!(
                "{name} could be a variable or a multiple of {stem}; write `*`, or declare it"
            )));
        }
    }
    let variables = names.into_iter().filter(|name| !is_function(stem(name)));
    Ok(variables.map(String::from).collect())
}

/// The sets, by their names as variables.
pub(super) fn sets(mut lexer: Lexer) -> Result<BTreeMap<String, Vec<u32>>, Fault> {
    let mut sets = BTreeMap::new();
    while lexer.next.kind != Kind::End {
        let token = lexer.advance()?;
        if token.kind == Kind::Name && token.text.starts_with('{') {
            sets.extend(
                elements(&token.name()).map(|elements| (token.name().into_owned(), elements)),
            );
            limits::variables(sets.len()).map_err(|stop| Fault::stop(token.offset, stop))?;
        }
    }
    Ok(sets)
}

/// A name without its indices in brackets.
pub(super) fn stem(name: &str) -> &str {
    name.split(['(', '[']).next().unwrap_or(name)
}

/// Reads a list of distinct names, such as `x, y, z`.
pub fn variable_list(text: &str) -> Result<Vec<String>, ReadError> {
    declared(text).map_err(|fault| fault.locate(text))
}

pub(super) fn declared(text: &str) -> Result<Vec<String>, Fault> {
    list(&mut Lexer::new(text, 0), Kind::End)
}

/// The names from `offset` to the end of its line.
pub(super) fn on_line(text: &str, offset: usize) -> Result<Vec<String>, Fault> {
    list(&mut Lexer::new(text, offset), Kind::LineEnd)
}

/// Reads names up to a token of kind `end`, or the end of the text.
fn list(lexer: &mut Lexer, end: Kind) -> Result<Vec<String>, Fault> {
    let (mut names, mut seen) = (Vec::new(), FxHashSet::default());
    lexer.advance()?;
    while lexer.next.kind != end && lexer.next.kind != Kind::End {
        let token: Token = lexer.advance()?;
        if token.kind != Kind::Name {
            return Err(token.unexpected("the name of a variable"));
        }
        if !seen.insert(token.name()) {
            return Err(token.fault(format!("{} is declared twice", quoted(token.text))));
        }
        names.push(token.name().into_owned());
        limits::variables(names.len()).map_err(|stop| Fault::stop(token.offset, stop))?;
        lexer.accept(Kind::Separator)?;
    }
    Ok(names)
}

/// Compares names with their runs of digits as numbers, so that `x2` comes before `x10`.
pub fn natural_order(left: &str, right: &str) -> Ordering {
    fn runs(name: &str) -> impl Iterator<Item = (bool, usize, &[u8])> {
        let runs = name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
        runs.map(|run| {
            if !run[0].is_ascii_digit() {
                return (true, 0, run);
            }
            let digits = &run[run.iter().take_while(|&&digit| digit == b'0').count()..];
            (false, digits.len(), digits)
        })
    }
    runs(left).cmp(runs(right)).then_with(|| left.cmp(right))
}
