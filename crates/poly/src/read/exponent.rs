//! Exponents. They are integers even when the coefficients are residues, so they have their own
//! small grammar: a signed number, or whole-number arithmetic in brackets.

use eliminant_arith::Stop;

use super::error::Fault;
use super::lexer::{Kind, Lexer, Token};
use super::limits;
use crate::{MAX_DEGREE, degree_limit};

/// Exponents are read recursively, so they nest less deeply than polynomials may.
const NESTING: usize = 100;

/// Reads the exponent that follows, if one does.
#[inline]
pub fn read(lexer: &mut Lexer) -> Result<Option<i64>, Fault> {
    if !matches!(lexer.next.kind, Kind::Power | Kind::Superscript) {
        return Ok(None);
    }
    let start = lexer.next;
    let value = raised(lexer, 0)?.filter(|value| value.unsigned_abs() <= u64::from(MAX_DEGREE));
    value.map(Some).ok_or_else(|| too_large(&start))
}

fn too_large(token: &Token) -> Fault {
    Fault::stop(token.offset, degree_limit())
}

fn raised(lexer: &mut Lexer, depth: usize) -> Result<Option<i64>, Fault> {
    if lexer.accept(Kind::Power)? {
        return factor(lexer, depth + 1).map(Some);
    }
    if lexer.next.kind != Kind::Superscript {
        return Ok(None);
    }
    let token = lexer.advance()?;
    match token.superscript().as_str() {
        "-" => Err(token.fault("this exponent has no digits")),
        digits => digits.parse().map(Some).map_err(|_| too_large(&token)),
    }
}

fn factor(lexer: &mut Lexer, depth: usize) -> Result<i64, Fault> {
    lexer.skip_line_ends()?;
    let token = lexer.advance()?;
    limits::nesting(depth, NESTING).map_err(|stop: Stop| Fault::stop(token.offset, stop))?;
    let whole = |text: &str| text.parse::<i64>().map_err(|_| too_large(&token));
    let base = match (token.kind, token.text.trim_end_matches('0').strip_suffix('.')) {
        (Kind::Plus, _) => return factor(lexer, depth + 1),
        (Kind::Minus, _) => return Ok(factor(lexer, depth + 1)?.saturating_neg()),
        (Kind::Integer, _) => whole(token.text)?,
        (Kind::Decimal, Some(digits)) if !digits.is_empty() => whole(digits)?,
        (Kind::Open(closer), _) => {
            let value = sum(lexer, depth + 1)?;
            if !lexer.accept(Kind::Close(closer))? {
                return Err(lexer.next.unexpected(&format!("`{closer}` after a whole exponent")));
            }
            value
        }
        _ => return Err(token.unexpected("a whole number as the exponent")),
    };
    match raised(lexer, depth)? {
        None => Ok(base),
        Some(..0) => Err(token.fault("this exponent is not a whole number")),
        Some(power) => {
            let value = u32::try_from(power).ok().and_then(|power| base.checked_pow(power));
            value.ok_or_else(|| too_large(&token))
        }
    }
}

fn sum(lexer: &mut Lexer, depth: usize) -> Result<i64, Fault> {
    let start = lexer.next;
    let mut total = 0i64;
    loop {
        // The sign between two terms is read as the sign of the second.
        let mut term = factor(lexer, depth)?;
        while lexer.accept(Kind::Times)? {
            term = term.checked_mul(factor(lexer, depth)?).ok_or_else(|| too_large(&start))?;
        }
        total = total.checked_add(term).ok_or_else(|| too_large(&start))?;
        if !matches!(lexer.next.kind, Kind::Plus | Kind::Minus) {
            return Ok(total);
        }
    }
}
