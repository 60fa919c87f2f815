//! Matrices of integers: a row on each line, or rows in brackets as fplll and Python write them.

use eliminant_arith::Integer;

use super::error::{Fault, ReadError};
use super::lexer::{Kind, Lexer};

type Rows = Vec<Vec<Integer>>;

/// The rows, which all have one length.
pub fn matrix(text: &str) -> Result<Rows, ReadError> {
    match rows(Lexer::new(text, 0)).map_err(|fault| fault.locate(text))? {
        (rows, None) => Ok(rows),
        (_, Some(offset)) => Err(ReadError::at(
            text,
            offset,
            "this row follows the matrix, as fplll's target of a closest vector does; give it apart".to_owned(),
        )),
    }
}

/// The rows, and the one after their outer bracket, by which fplll asks for a closest vector.
pub fn matrix_and_target(text: &str) -> Result<(Rows, Option<Vec<Integer>>), ReadError> {
    let (mut rows, target) = rows(Lexer::new(text, 0)).map_err(|fault| fault.locate(text))?;
    let target = target.and_then(|_| rows.pop());
    Ok((rows, target))
}

/// All rows, and where the last starts if it is such a target.
fn rows(mut lexer: Lexer) -> Result<(Rows, Option<usize>), Fault> {
    // The number of rows when a bracket of brackets closed.
    let (mut is_nested, mut closed, mut target) = (false, None, None);
    let (mut rows, mut row, mut open) = (Vec::<Vec<Integer>>::new(), Vec::new(), Vec::new());
    loop {
        let mut token = lexer.advance()?;
        let sign = token.kind;
        if matches!(sign, Kind::Plus | Kind::Minus) {
            token = lexer.advance()?;
            if token.kind != Kind::Integer {
                return Err(token.unexpected("an integer"));
            }
        }
        let ends_row = match token.kind {
            Kind::Integer => {
                if closed.is_some_and(|count| rows.len() > count) {
                    return Err(token.fault(
                        "only one row, the target of a closest vector, can follow the matrix",
                    ));
                }
                target = target.or(closed.map(|_| token.offset));
                let next = lexer.next;
                if matches!(next.kind, Kind::Plus | Kind::Minus) && lexer.touches(&token) {
                    return Err(next.unexpected("a space or a comma after the integer"));
                }
                let value: Integer = token.text.parse().expect("these are digits");
                row.push(if sign == Kind::Minus { -value } else { value });
                false
            }
            Kind::Open(_) => {
                open.push(token);
                true
            }
            Kind::Close(closer)
                if open.pop_if(|opener| opener.kind == Kind::Open(closer)).is_some() =>
            {
                true
            }
            Kind::Separator if token.text == ";" => {
                // Spreadsheets put semicolons between entries, and MATLAB between rows.
                let goes_on = !matches!(lexer.next.kind, Kind::LineEnd | Kind::End);
                if goes_on && row.len() == 1 && rows.is_empty() && open.is_empty() {
                    return Err(
                        token.fault("a semicolon ends a row: put commas or spaces between entries")
                    );
                }
                true
            }
            Kind::Separator => false,
            Kind::LineEnd => open.len() < 2,
            Kind::End => true,
            _ => return Err(token.unexpected("an integer")),
        };
        if ends_row && !row.is_empty() {
            if let Some(first) = rows.first().filter(|first| first.len() != row.len()) {
                return Err(token.fault(format!(
                    "this row has length {}, but the first has length {}",
                    row.len(),
                    first.len()
                )));
            }
            rows.push(std::mem::take(&mut row));
        }
        is_nested |= open.len() > 1;
        closed =
            closed.or((is_nested && open.is_empty() && !rows.is_empty()).then_some(rows.len()));
        match open.last() {
            _ if token.kind != Kind::End => {}
            Some(opener) => {
                return Err(opener.fault(format!("this `{}` is never closed", opener.text)));
            }
            None if rows.is_empty() => return Err(token.fault("the input is empty: it has no row")),
            None => return Ok((rows, target)),
        }
    }
}
