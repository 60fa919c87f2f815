//! Blanks what stands around the input: fences, prompts and the labels of a list.

use std::ops::Range;

use super::Dialect;
use crate::read::lines::{filled, is_digits, is_prose, lines};

/// The text with spaces in these ranges, which ascend.
pub fn blanked(text: &str, ranges: impl IntoIterator<Item = Range<usize>>) -> String {
    let mut result = String::with_capacity(text.len());
    for range in ranges {
        result += &text[result.len()..range.start];
        let blank = |byte| if matches!(byte, b'\n' | b'\r') { char::from(byte) } else { ' ' };
        result.extend(text[range].bytes().map(blank));
    }
    result += &text[result.len()..];
    result
}

/// What is inside Markdown's fences or code spans, and the label of the first fence.
pub fn fenced(text: &str) -> Option<(String, &str)> {
    if !text.contains('`') && !text.contains("~~~") {
        return None;
    }
    let (mut outside, mut label, mut is_inside) = (Vec::new(), None, false);
    for (offset, line) in lines(text) {
        let start = line.trim_start_matches([' ', '\t', '\u{feff}']);
        let rest = start.trim_start_matches(['`', '~']);
        let is_fence = start.len() - rest.len() >= 3 && !rest.contains('`');
        if is_fence {
            label.get_or_insert(rest);
        }
        outside.extend((is_fence || !is_inside).then_some(offset..offset + line.len()));
        is_inside ^= is_fence;
    }
    if let Some(label) = label {
        return Some((blanked(text, outside), label));
    }
    // After a digit, the mark is Mathematica's precision.
    let has_spans =
        filled(text).any(|(_, line)| line.trim_start_matches(['-', '*', ' ']).starts_with('`'));
    let marks = text.match_indices('`').map(|(offset, _)| offset..offset + 1);
    has_spans.then(|| (blanked(text, marks), ""))
}

/// A dialogue with a program, without its prompts.
pub struct Transcript {
    pub dialect: Option<Dialect>,
    /// What was typed.
    pub typed: String,
    /// That and the replies.
    pub whole: String,
}

#[derive(Clone, Copy, PartialEq)]
enum Turn {
    Typed,
    Reply,
    /// Macaulay2's line for the type of a reply.
    Remark,
}

/// The length and the kind of the prompt that a line starts with, and whose it is.
fn prompt(line: &str) -> Option<(usize, Turn, Option<Dialect>)> {
    let rest = line.trim_start_matches([' ', '\u{feff}']);
    let numbered = |start: &str, end: &str| {
        let after = rest.strip_prefix(start)?;
        let digits = after.bytes().take_while(u8::is_ascii_digit).count();
        (digits > 0 && after[digits..].starts_with(end)).then_some(start.len() + digits + end.len())
    };
    let fixed = |text: &str| rest.starts_with(text).then_some(text.len());
    let (length, turn, dialect) = [
        (fixed("sage:").or(fixed("....:")), Turn::Typed, Some(Dialect::Sage)),
        (fixed(">>>").or(fixed("... ")), Turn::Typed, Some(Dialect::Sympy)),
        (fixed("julia>"), Turn::Typed, Some(Dialect::Julia)),
        (fixed(">>"), Turn::Typed, Some(Dialect::Matlab)),
        (fixed("> ").or(fixed(". ")).or(numbered("In [", "]:")), Turn::Typed, None),
        (numbered("In[", "]:="), Turn::Typed, Some(Dialect::Mathematica)),
        (numbered("Out[", "]="), Turn::Reply, Some(Dialect::Mathematica)),
        (numbered("Out[", "]:"), Turn::Reply, None),
        (numbered("i", " :"), Turn::Typed, Some(Dialect::Macaulay2)),
        (numbered("o", " ="), Turn::Reply, Some(Dialect::Macaulay2)),
        (numbered("o", " :"), Turn::Remark, Some(Dialect::Macaulay2)),
    ]
    .into_iter()
    .find_map(|(length, turn, dialect)| Some((length?, turn, dialect)))?;
    Some((line.len() - rest.len() + length, turn, dialect))
}

/// `None` unless the text opens with a prompt.
pub fn transcript(text: &str) -> Option<Transcript> {
    let (_, first) = filled(text).find(|(_, line)| !line.split_whitespace().all(is_digits))?;
    let (_, turn, dialect) = prompt(first)?;
    // `o1 = x` is an equation, unless its type follows.
    let has_remark =
        || lines(text).any(|(_, line)| matches!(prompt(line), Some((_, Turn::Remark, _))));
    if (turn, dialect) == (Turn::Reply, Some(Dialect::Macaulay2)) && !has_remark() {
        return None;
    }
    let (mut typed, mut whole, mut depth, mut goes_on) = (Vec::new(), Vec::new(), 0, false);
    for (offset, line) in lines(text) {
        let unmarked = if goes_on { Turn::Typed } else { Turn::Reply };
        let (length, turn) = prompt(line).map_or((0, unmarked), |(length, turn, _)| (length, turn));
        whole.push(offset..offset + if turn == Turn::Remark { line.len() } else { length });
        typed.push(offset..offset + if turn == Turn::Typed { length } else { line.len() });
        if turn == Turn::Typed {
            depth += line.matches(['(', '[', '{']).count() as i64;
            depth -= line.matches([')', ']', '}']).count() as i64;
            goes_on = depth > 0 || line.trim_end().ends_with([',', '+', '-', '*', '=', '&', '\\']);
        }
    }
    Some(Transcript { dialect, typed: blanked(text, typed), whole: blanked(text, whole) })
}

/// The length of a label that plain text cannot start with: `*`, `•`, `1)`, `a.` or `eq2:`.
fn label(line: &str) -> Option<usize> {
    let word = line.bytes().take_while(u8::is_ascii_alphanumeric).count();
    let mark = line[word..].chars().next()?;
    let is_label = match mark {
        '*' | '•' | '◦' | '‣' | '·' => word == 0,
        ')' => (1..=3).contains(&word),
        '.' => word == 1 && !is_digits(&line[..1]),
        ':' => word > 0,
        _ => false,
    };
    let length = word + mark.len_utf8();
    (is_label && line[length..].starts_with(char::is_whitespace)).then_some(length)
}

/// A list without its labels, and without a heading that ends in a colon.
pub fn listed(text: &str) -> Option<String> {
    let mut rest = filled(text).peekable();
    let heading =
        rest.next_if(|(_, line)| line.ends_with(':') && line != &"restart:" && is_prose(line));
    let heading = heading.map(|(offset, line)| offset..offset + line.len());
    if rest.peek().and_then(|(_, line)| label(line)).is_none() {
        return heading.map(|range| blanked(text, [range]));
    }
    let labels: Vec<_> =
        rest.filter_map(|(offset, line)| Some(offset..offset + label(line)?)).collect();
    let mut result = blanked(text, heading.into_iter().chain(labels.iter().cloned())).into_bytes();
    // An entry may start with a sign, so each label becomes the separator that the last one lacks.
    for range in &labels[1..] {
        if !result[..range.start].trim_ascii_end().last().is_some_and(|last| b",;".contains(last)) {
            result[range.start] = b',';
        }
    }
    String::from_utf8(result).ok()
}
