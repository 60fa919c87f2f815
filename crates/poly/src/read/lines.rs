//! Text as lines, and what kinds of line look like.

use super::error::Fault;

/// Each line without its end, and its offset.
pub fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let current = rest?;
        // Lines can have megabytes, and whole chunks are tested in vectors.
        let is_end = |byte: &u8| matches!(byte, b'\n' | b'\r');
        let has_none =
            |chunk: &&[u8; 32]| !chunk.iter().fold(false, |any, byte| any | is_end(byte));
        let start = 32 * current.as_bytes().as_chunks().0.iter().take_while(has_none).count();
        let end = current.as_bytes()[start..].iter().position(is_end).map(|end| start + end);
        rest = end.map(|end| &current[end + 1 + usize::from(current[end..].starts_with("\r\n"))..]);
        Some((text.len() - current.len(), &current[..end.unwrap_or(current.len())]))
    })
}

/// The lines that hold more than a comment, without that and without space around them.
pub fn filled(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    lines(text).filter_map(|(offset, line)| {
        let code = line.split('#').next().unwrap_or_default().trim_end();
        let rest = code.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
        (!rest.is_empty()).then_some((offset + code.len() - rest.len(), rest))
    })
}

pub fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether this reads as words: no operator, and a word of three letters or more.
pub fn is_prose(text: &str) -> bool {
    let is_long = |word: &str| word.chars().take_while(|c| c.is_alphabetic()).count() >= 3;
    text.chars().all(|c| c.is_alphanumeric() || " \t,.:'’".contains(c))
        && text.split_whitespace().any(is_long)
}

/// The name and the number of a label such as `I[2]=`, by which Singular lists an ideal.
pub fn listing_entry(line: &str) -> Option<(&str, usize)> {
    let (name, rest) = line.split_at(line.find(|c: char| !c.is_alphanumeric() && c != '_')?);
    let (number, rest) = rest.strip_prefix('[')?.split_once(']')?;
    Some((name, number.parse().ok()?)).filter(|_| rest.trim_start().starts_with('='))
}

/// The first line of numbers that stand as exponents over gaps in the next, and how many they are.
pub fn raised_exponents(text: &str) -> Option<(Fault, usize)> {
    lines(text).zip(lines(text).skip(1)).find_map(|((offset, above), (_, below))| {
        if !above.starts_with(' ')
            || !above.bytes().all(|byte| byte == b' ' || byte.is_ascii_digit())
        {
            return None;
        }
        let below: Vec<char> = below.chars().take(above.len()).collect();
        let starts: Vec<usize> = (1..above.len())
            .filter(|&column| {
                above.as_bytes()[column - 1] == b' ' && above.as_bytes()[column] != b' '
            })
            .collect();
        let is_raised = |&column: &usize| {
            below.get(column - 1).is_some_and(|&base| base.is_alphanumeric() || base == ')')
                && below.get(column).is_none_or(|&gap| gap == ' ')
        };
        let message = "this looks like an exponent of the next line, but is a number of its own; \
                       write powers on one line, as in `x^2`";
        let first = *starts.first().filter(|_| starts.iter().all(is_raised))?;
        Some((Fault::syntax(offset + first, message), starts.len()))
    })
}
