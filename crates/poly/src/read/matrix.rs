//! Matrices of integers: a row on each line, or rows in brackets as fplll and Python write them.

use eliminant_arith::Integer;

use super::error::{Fault, ReadError};
use super::lexer::{Kind, Lexer};

/// The rows, which all have one length.
pub fn matrix(text: &str) -> Result<Vec<Vec<Integer>>, ReadError> {
    rows(Lexer::new(text, 0)).map_err(|fault| fault.locate(text))
}

fn rows(mut lexer: Lexer) -> Result<Vec<Vec<Integer>>, Fault> {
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
        match open.last() {
            _ if token.kind != Kind::End => {}
            Some(opener) => {
                return Err(opener.fault(format!("this `{}` is never closed", opener.text)));
            }
            None if rows.is_empty() => return Err(token.fault("the input is empty: it has no row")),
            None => return Ok(rows),
        }
    }
}
