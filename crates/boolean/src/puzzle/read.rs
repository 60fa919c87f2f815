//! Reads puzzles: one on each line, or grids with separators and titles. A line must have the cells of
//! a row or of a whole board, so that a slip cannot shift the cells after it.

use eliminant_poly::read::ReadError;

use super::Clues;

/// The digits of boards up to 16.
const SYMBOLS: &str = "123456789ABCDEFG";

/// The character of a digit, counted from 0.
pub fn symbol(digit: u8) -> char {
    SYMBOLS.as_bytes()[usize::from(digit)].into()
}

fn is_separator(letter: char) -> bool {
    letter.is_whitespace()
        || "|+-=,;:!*\"'[]()\u{feff}\u{1a}".contains(letter)
        || ('\u{2500}'..='\u{257f}').contains(&letter)
}

/// The cell that a character stands for, if any.
fn cell(letter: char, size: usize) -> Option<Option<u8>> {
    match letter {
        '.' | '0' | '_' | '·' => Some(None),
        _ => SYMBOLS[..size].find(letter.to_ascii_uppercase()).map(|digit| Some(digit as u8)),
    }
}

/// The puzzles of a text, each with its title if it has one.
pub fn read(text: &str, size: usize) -> Result<Vec<(Option<String>, Clues)>, ReadError> {
    let (mut puzzles, mut title, mut clues) = (Vec::new(), None, Clues::new());
    let unfinished = |offset: usize, clues: &Clues| {
        ReadError::at(
            text,
            offset,
            format!("the grid above has {} of its {size} rows", clues.len() / size),
        )
    };
    let mut start = 0;
    for whole in text.split_inclusive(['\n', '\r']) {
        let (offset, line) = (start, whole.split('#').next().unwrap_or_default());
        start += whole.len();
        let words: Vec<_> = line.split(is_separator).filter(|word| !word.is_empty()).collect();
        let is_cells = |word: &str| word.chars().all(|letter| cell(letter, size).is_some());
        // A word of letters makes a title. A whole puzzle may stand beside it.
        let is_name = |word: &&str| {
            word.chars()
                .take_while(|&letter| {
                    letter.is_alphabetic() && cell(letter, size).is_none()
                        || size > 9 && letter.is_alphabetic()
                })
                .count()
                > 1
                && !is_cells(word)
                && word.chars().count() < size.max(4) * size
        };
        let (boards, others): (Vec<&str>, Vec<&str>) =
            words.iter().partition(|word| is_cells(word) && word.chars().count() == size * size);
        let is_named = others.iter().any(is_name)
            && (boards.len() == 1
                || boards.is_empty()
                    && is_name(&words[0])
                    && others
                        .iter()
                        .all(|word| word.chars().count() < size * size / 2 || is_name(word)));
        if is_named && !clues.is_empty() {
            return Err(unfinished(offset, &clues));
        } else if is_named {
            title = Some(others.join(" "));
        } else if let Some((place, letter)) = line
            .char_indices()
            .find(|&(_, letter)| !is_separator(letter) && cell(letter, size).is_none())
        {
            let message = format!(
                "`{}` is no cell: the digits run from 1 to {}, and a blank is `.`, `0` or `_`",
                letter.escape_debug(),
                symbol(size as u8 - 1)
            );
            return Err(ReadError::at(text, offset + place, message));
        }
        let found: Clues = if is_named { boards } else { words }
            .concat()
            .chars()
            .filter_map(|letter| cell(letter, size))
            .collect();
        if found.len() == size * size && !clues.is_empty() {
            return Err(unfinished(offset, &clues));
        } else if ![0, size, size * size].contains(&found.len()) {
            return Err(ReadError::at(
                text,
                offset,
                format!(
                    "this line has {} cells, but a row has {size} and a puzzle {}",
                    found.len(),
                    size * size
                ),
            ));
        }
        clues.extend(found);
        if clues.len() == size * size {
            puzzles.push((title.take(), std::mem::take(&mut clues)));
        }
    }
    match (clues.is_empty(), puzzles.is_empty()) {
        (false, _) => Err(unfinished(text.len(), &clues)),
        (_, true) => Err(ReadError::at(text, text.len(), "the input has no puzzle".to_owned())),
        _ => Ok(puzzles),
    }
}
