//! The file formats of msolve, PHCpack and Bosphorus.

use rustc_hash::FxHashSet;

use super::margins::blanked;
use super::tokens::{Kind, Tokens};
use super::{Dialect, Hints, Rewritten};
use crate::read::error::{Fault, quoted};
use crate::read::header::{self, Header};
use crate::read::lines::{filled, is_digits, lines};
use crate::read::names;

pub fn recognize<'a>(text: &str, hints: Hints) -> Result<Option<Rewritten<'a>>, Fault> {
    let found =
        msolve_output(text)?.or_else(|| hints.universe.and_then(|_| bosphorus(text, hints)));
    found.map_or_else(|| phcpack(text, hints), |found| Ok(Some(found)))
}

/// msolve drops line ends, even inside a number or a name, and empty entries.
pub fn msolve(text: &str, header: Header) -> Rewritten<'_> {
    let (mut gaps, mut doubts) = (Vec::new(), Vec::new());
    let (has_commas, names) =
        (text[header.body..].contains(','), header.variables.iter().flatten());
    let is_letter = |c: char| c.is_alphanumeric() || c == '_';
    let mut last: Option<(usize, &str)> = None;
    for (offset, line) in filled(&text[header.body..]) {
        let offset = header.body + offset;
        let ending = last.map_or("", |(_, line)| &line[line.trim_end_matches(is_letter).len()..]);
        let start = &line[..line.len() - line.trim_start_matches(is_letter).len()];
        let joined = [ending, start].concat();
        let is_whole = |word: &str| names.clone().any(|name| name == word);
        match last.filter(|_| !ending.is_empty() && !start.is_empty()) {
            Some((end, _)) if has_commas && (is_digits(&joined) || is_whole(&joined)) => {
                gaps.push(end..offset)
            }
            Some(_) if is_digits(&joined) && doubts.is_empty() => doubts.push(Fault::syntax(
                offset,
                "this line starts a polynomial, but msolve would join it to the number before; \
                 put a comma between polynomials, or join the lines",
            )),
            _ => {}
        }
        let mut is_empty = last.is_some_and(|(_, line)| line.ends_with(','));
        let mut from = 0;
        for (comma, _) in line.match_indices(',') {
            if (is_empty || from > 0) && line[from..comma].trim().is_empty() {
                gaps.push(offset + comma..offset + comma + 1);
            }
            (from, is_empty) = (comma + 1, false);
        }
        last = Some((offset + line.len(), line));
    }
    let mut found =
        Rewritten::verbatim(if gaps.is_empty() { text } else { "" }, Some(Dialect::Msolve));
    if !gaps.is_empty() {
        let mut start = 0;
        for gap in gaps.into_iter().chain(std::iter::once(text.len()..text.len())) {
            found.push(&text[start..gap.start], start);
            start = gap.end;
        }
    }
    (found.header, found.doubts) = (header, doubts);
    found
}

/// A basis as `msolve -g` writes it: the ring in comments, and a colon after the list.
fn msolve_output<'a>(text: &str) -> Result<Option<Rewritten<'a>>, Fault> {
    let mut header = Header::default();
    let comments = lines(text)
        .map(|(offset, line)| (offset + line.len(), line.trim_start_matches('\u{feff}')));
    for (end, line) in
        comments.take_while(|(_, line)| line.starts_with('#') || line.trim().is_empty())
    {
        let after = |keys: &[&str]| keys.iter().find_map(|key| line.strip_prefix(key));
        if let Some(digits) = after(&[
            "#field characteristic:",
            "#Reduced Groebner basis for input in characteristic",
            "#Leading ideal for input in characteristic",
        ]) {
            header.characteristic = Some(header::characteristic(digits, end - digits.len())?);
        } else if let Some(list) = after(&["#variable order:", "#for variable order"]) {
            header.variables = Some(names::on_line(text, end - list.len())?);
        }
    }
    if header.characteristic.is_none() {
        return Ok(None);
    }
    let colon = text.trim_end().strip_suffix(':').map(|rest| rest.len()..rest.len() + 1);
    let mut found = Rewritten::verbatim(blanked(text, colon), Some(Dialect::MsolveOutput));
    found.header = header;
    Ok(Some(found))
}

/// A count, that many polynomials with a semicolon after each, and then perhaps remarks.
fn phcpack<'a>(text: &str, hints: Hints) -> Result<Option<Rewritten<'a>>, Fault> {
    let Some((offset, line)) = filled(text).next() else { return Ok(None) };
    let mut counts = line.split_whitespace().map(str::parse::<usize>);
    let (Some(Ok(count @ 1..)), None | Some(Ok(_)), None) =
        (counts.next(), counts.next(), counts.next())
    else {
        return Ok(None);
    };
    let start = offset + line.len();
    let Some((last, _)) = text[start..].match_indices(';').nth(count - 1) else { return Ok(None) };
    let (body, rest) = text[start..].split_at(last + 1);
    let is_remark = |(_, line): (usize, &str)| {
        line.contains(':') || !line.contains(['*', '^', '+', '-', '=', ';']) && line.contains(' ')
    };
    if body.contains(['=', ',']) || !filled(rest).next().is_none_or(is_remark) {
        return Ok(None);
    }
    let inside = blanked(text, [offset..start, start + body.len()..text.len()]);
    let mut tokens = Tokens::new(&inside, None);
    if let Some(unit) =
        tokens.find(|token| matches!(token.text, "i" | "I") && !hints.declares(token.text))
    {
        let name = quoted(unit.text);
        return Err(unit.fault(format!(
            "{name} is PHCpack's imaginary unit, but coefficients must be rational"
        )));
    }
    Ok(Some(Rewritten::verbatim(inside, Some(Dialect::Phcpack))))
}

/// Lines in `x1` or `x(1)`, which are the same, and comments that start with `c`.
fn bosphorus<'a>(text: &str, hints: Hints) -> Option<Rewritten<'a>> {
    let is_sum =
        |line: &str| line.bytes().all(|byte| byte.is_ascii_digit() || b"x()+* \t,".contains(&byte));
    let is_comment = |line: &str| {
        let rest = line.strip_prefix('c').filter(|_| !hints.declares("c"));
        rest.is_some_and(|rest| rest.is_empty() || rest.starts_with([' ', '\t']))
    };
    if !filled(text).all(|(_, line)| is_comment(line) || is_sum(line)) {
        return None;
    }
    let comments = || filled(text).filter(|(_, line)| is_comment(line));
    // `c x1 + 1` is a polynomial in c, unless another such line cannot be one.
    let has_words = comments().any(|(_, line)| !is_sum(&line[1..].replace('c', "")));
    let inside = blanked(
        text,
        comments().filter(|_| has_words).map(|(offset, line)| offset..offset + line.len()),
    );
    let tokens: Vec<_> = Tokens::new(&inside, None).collect();
    let is_short =
        |word: &str| word.strip_prefix('x').is_some_and(is_digits) && !hints.declares(word);
    let long = tokens.windows(2).filter(|pair| pair[0].text == "(").map(|pair| pair[1].text);
    let long: FxHashSet<&str> = long.collect();
    // Without comments, only one index in both spellings tells this format from plain text.
    let is_mixed = inside.contains("x(")
        && (tokens.iter().filter(|token| is_short(token.text)))
            .any(|token| has_words || long.contains(&token.text[1..]));
    let is_numbered = |(offset, _): (usize, &str)| {
        inside[offset + 1..].trim_start_matches('(').starts_with(|c: char| c.is_ascii_digit())
    };
    if !(has_words || is_mixed) || !inside.match_indices('x').all(is_numbered) {
        return None;
    }
    let mut found = Rewritten::empty(Dialect::Bosphorus);
    for token in tokens.iter().filter(|token| token.kind != Kind::Comment) {
        found.push(if token.touches { "" } else { " " }, token.offset);
        match is_mixed && is_short(token.text) {
            true => found.push(&format!("x({})", &token.text[1..]), token.offset),
            false => found.push(token.text, token.offset),
        }
    }
    Some(found)
}
