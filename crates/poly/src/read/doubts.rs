//! Finds text that has a meaning, but probably not the intended one. Each kind is told once.

use rustc_hash::FxHashSet;

use super::error::{Fault, quoted};
use super::lexer::{Kind, Lexer, Token};
use super::lines::{filled, is_digits, is_prose, listing_entry, raised_exponents};
use super::names::stem;

const WORDS: [&str; 10] =
    ["and", "where", "with", "for", "mod", "modulo", "the", "let", "solve", "find"];
const FUNCTIONS: [&str; 8] =
    ["Mod", "mod", "binomial", "Binomial", "factorial", "pow", "gcd", "frac"];

/// The layout of plain text. An error is a layout that has no sensible reading.
pub fn of_layout(text: &str, is_declared: &dyn Fn(&str) -> bool) -> Result<Vec<Fault>, Fault> {
    let raised = match raised_exponents(text) {
        Some((fault, 2..)) => return Err(fault),
        found => found.map(|(fault, _)| fault),
    };
    let lines: Vec<(usize, &str)> = filled(text).collect();
    let doubts = [
        raised.or_else(|| count(&lines)),
        numbering(&lines),
        bullets(&lines),
        tag(&lines),
        title(text, &lines, is_declared),
        listing(&lines, is_declared),
        dashes(&lines),
    ];
    Ok(doubts.into_iter().flatten().collect())
}

fn count(lines: &[(usize, &str)]) -> Option<Fault> {
    let [(offset, first), .., (_, last)] = lines else { return None };
    (is_digits(first) && last.ends_with(';')).then(|| {
        Fault::syntax(*offset, "this number is read as a polynomial; as PHCpack's count, it would have to equal the number of semicolons")
    })
}

/// What is inside a bracket such as `(2)`, `(3.1)`, `(2a)` or `[4]`, if `text` is one.
fn label(text: &str) -> Option<&str> {
    let inside = text.strip_prefix(['(', '['])?.strip_suffix([')', ']'])?;
    ((1..=6).contains(&inside.len())
        && inside.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'.'))
    .then_some(inside)
}

fn numbering(lines: &[(usize, &str)]) -> Option<Fault> {
    let labelled = |&(offset, line): &(usize, &str)| {
        let (first, rest) = line.split_at(line.find([' ', '\t'])?);
        let number = first.strip_suffix('.').filter(|number| is_digits(number)).or(label(first))?;
        let is_operand =
            rest.trim_start().starts_with(|c: char| c.is_alphanumeric() || "(-−$\\".contains(c));
        // Mathematica writes every real coefficient with a point.
        let is_first =
            number == "1" && !rest.contains(". ") || first.starts_with('(') && is_digits(number);
        is_operand.then_some((offset, first.to_owned(), number.to_owned(), is_first))
    };
    let found: Vec<_> = lines.iter().filter_map(labelled).take(2).collect();
    let follows = |first: &str, second: &str| {
        let ends = first.bytes().last().zip(second.bytes().last());
        ends.is_some_and(|(first, second)| first + 1 == second) || (first, second) == ("i", "ii")
    };
    let (offset, first, number, is_first) = found.first()?;
    (*is_first || found.get(1).is_some_and(|second| follows(number, &second.2))).then(|| {
        Fault::syntax(
            *offset,
            format!(
                "{} is read as part of the polynomial; if it numbers a list, remove the numbers",
                quoted(first)
            ),
        )
    })
}

fn bullets(lines: &[(usize, &str)]) -> Option<Fault> {
    let bullet = ["- ", "+ ", "– "]
        .into_iter()
        .find(|bullet| lines.first().is_some_and(|(_, line)| line.starts_with(bullet)))?;
    (lines.len() > 1 && lines.iter().all(|(_, line)| line.starts_with(bullet))).then(|| {
        Fault::syntax(lines[0].0, format!("`{}` is read as a sign, which can join the lines; if it marks the items of a list, remove it", bullet.trim()))
    })
}

fn tag(lines: &[(usize, &str)]) -> Option<Fault> {
    lines.iter().find_map(|&(offset, line)| {
        let line = line.trim_end_matches([',', ';', ' ']);
        let start = line.rfind(['(', '['])?;
        let is_number = label(&line[start..])?.starts_with(|c: char| c.is_ascii_digit());
        let before = line[..start].strip_suffix([' ', '\t'])?.trim_end();
        (is_number && before.ends_with(|c: char| c.is_alphanumeric() || ")}.,;$".contains(c))).then(|| {
            let message = format!("{} is read as part of the input; if it is the number of an equation, remove it", quoted(&line[start..]));
            Fault::syntax(offset + start, message)
        })
    })
}

fn title(text: &str, lines: &[(usize, &str)], is_declared: &dyn Fn(&str) -> bool) -> Option<Fault> {
    let mut worded = lines
        .iter()
        .filter(|(_, line)| {
            lines.len() > 1 && line.len() < 200 && is_prose(&line.replace(['-', '(', ')'], " "))
        })
        .take(16);
    worded.find_map(|&(offset, line)| {
        let words = || {
            line.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
        };
        let is_new = |word: &str| {
            word.len() >= 3
                && word.chars().all(char::is_alphabetic)
                && !is_declared(word)
                && !super::lexer::is_greek(word)
                && text.matches(word).count() == line.matches(word).count()
        };
        let is_phrase =
            line.split(' ').filter(|part| part.chars().all(char::is_alphanumeric)).count() > 1
                && !line.contains(" - ");
        let is_heading = offset == lines[0].0
            && line.starts_with(char::is_uppercase)
            && !line.contains([',', ' ']);
        ((is_phrase || is_heading) && words().any(is_new)).then(|| {
            Fault::syntax(
                offset,
                "the words of this line are read as variables; if it is a title, start it with `#`",
            )
        })
    })
}

/// `K[1]=…` and `eq1 = …`, which more likely name the lines than equate variables.
fn listing(lines: &[(usize, &str)], is_declared: &dyn Fn(&str) -> bool) -> Option<Fault> {
    let &(offset, line) = lines.first()?;
    let name = line[..line.find('=')?].trim_end();
    let is_listed = |(number, (_, line)): (usize, &(usize, &str))| {
        listing_entry(line) == Some((stem(name), number + 1)) && !line.contains(' ')
    };
    let is_coordinate = stem(name).len() == 1 && name.starts_with(char::is_lowercase);
    let is_label = matches!(
        name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_'),
        "eq" | "eqn" | "ans"
    );
    (!is_declared(name) && (is_label || !is_coordinate && lines.iter().enumerate().all(is_listed))).then(|| {
        Fault::syntax(offset, format!("{} is read as a variable; if it only names what follows, remove it and the `=`", quoted(name)))
    })
}

fn dashes(lines: &[(usize, &str)]) -> Option<Fault> {
    lines.iter().find_map(|&(offset, line)| {
        let start =
            line.find(" --").map(|space| space + 1).or(line.starts_with("--").then_some(0))?;
        line[start + 2..].trim_start().starts_with(char::is_alphabetic).then(|| {
            Fault::syntax(
                offset + start,
                "`--` is read as two minus signs; if it starts a comment, write `#`",
            )
        })
    })
}

/// A comma between digits, where the rest of the text makes it an unlikely separator.
pub fn of_commas(text: &str, mut lexer: Lexer) -> Option<Fault> {
    let is_digit = |offset: Option<usize>| {
        offset.and_then(|offset| text.as_bytes().get(offset)).is_some_and(u8::is_ascii_digit)
    };
    if !text
        .match_indices(',')
        .any(|(offset, _)| is_digit(offset.checked_sub(1)) && is_digit(Some(offset + 1)))
    {
        return None;
    }
    let tokens: Vec<Token> =
        std::iter::from_fn(|| lexer.advance().ok().filter(|token| token.kind != Kind::End))
            .collect();
    let ends_item = |token: &Token| {
        matches!(token.kind, Kind::Separator | Kind::LineEnd) || matches!(token.text, "[" | "]")
    };
    let ends_operand = |token: &Token| {
        matches!(
            token.kind,
            Kind::Integer | Kind::Decimal | Kind::Name | Kind::Close(_) | Kind::Superscript
        )
    };
    let has_other_separators = tokens.windows(3).any(|three| {
        let starts_item =
            matches!(three[2].kind, Kind::Integer | Kind::Decimal | Kind::Name | Kind::Open(_));
        three[1].text == ";" && starts_item
            || three[1].text == "," && text[three[1].offset + 1..].starts_with([' ', '\n', '\r'])
            || three[1].kind == Kind::LineEnd
                && ends_operand(&three[0])
                && (starts_item || three[2].text == "\n")
    });
    let has_names = tokens.iter().any(|token| token.kind == Kind::Name);
    let items: Vec<&[Token]> = tokens.split(ends_item).collect();
    items.windows(2).find_map(|pair| {
        let ([.., whole], [part, ..]) = (pair[0], pair[1]) else { return None };
        let before = pair[0].len().checked_sub(2).map(|index| pair[0][index].kind);
        let comma = whole.offset + whole.text.len();
        if whole.kind != Kind::Integer
            || !is_digit(Some(part.offset))
            || &text[comma..part.offset] != ","
            || before == Some(Kind::Power)
        {
            return None;
        }
        let is_equation = |item: &[Token]| item.iter().any(|token| token.kind == Kind::Equals);
        let is_number =
            |item: &[Token]| has_names && !item.iter().any(|token| token.kind == Kind::Name);
        let is_unlikely = has_other_separators
            || is_number(pair[0])
            || is_number(pair[1])
            || is_equation(pair[0]) != is_equation(pair[1])
            || part.kind == Kind::Integer && part.text.len() > 1 && part.text.starts_with('0')
            || whole.text == "0" && before != Some(Kind::Equals);
        is_unlikely.then(|| {
            let joined = |mark: &str| quoted(&[whole.text, mark, part.text].concat());
            let thousands =
                if part.text.len() == 3 { format!(" or {}", joined("")) } else { String::new() };
            Fault::syntax(
                comma,
                format!(
                    "this comma ends a polynomial; for one number, write {}{thousands}",
                    joined(".")
                ),
            )
        })
    })
}

/// Whether the name could be a monomial as Singular prints it, such as `x2y`.
fn short_form(name: &str) -> Option<String> {
    let mut product = String::new();
    for run in
        name.as_bytes().chunk_by(|left, right| left.is_ascii_digit() && right.is_ascii_digit())
    {
        let run = std::str::from_utf8(run).ok()?;
        match run.as_bytes() {
            [b'0' | b'1'] | [b'0', ..] | [_, _, _, ..] => return None,
            _ if is_digits(run) => product += &format!("^{run}"),
            [letter] if letter.is_ascii_alphabetic() && !product.contains(run) => {
                product += &format!("*{run}")
            }
            _ => return None,
        }
    }
    product.strip_prefix('*').map(str::to_owned)
}

/// How the whole input is written.
#[derive(Clone, Copy)]
pub struct Style {
    pub has_powers: bool,
    pub has_products: bool,
    pub is_singular: bool,
    pub is_mathematica: bool,
}

/// A name, the kind of doubt about it, and its other reading.
pub type Doubtful<'a> = (&'a str, u8, String);

/// Undeclared names that mean something else to most readers.
pub fn doubtful_names<'a>(
    names: &'a [String],
    Style { has_powers, has_products, is_singular, is_mathematica }: Style,
    is_declared: &dyn Fn(&str) -> bool,
) -> Vec<Doubtful<'a>> {
    let all: FxHashSet<&str> = names.iter().map(String::as_str).collect();
    // Among capitals, as in V = I R or a model of an epidemic, I is one more.
    let has_capitals = names
        .iter()
        .any(|name| name != "I" && name.len() == 1 && name.starts_with(char::is_uppercase));
    let has_first = names.iter().any(|name| name.ends_with(['0', '1']));
    let reading = |name: &str| -> Option<(u8, String)> {
        let product = short_form(name).filter(|_| name.len() > 1);
        let has_inner_digit = name
            .trim_end_matches(|c: char| c.is_ascii_digit())
            .contains(|c: char| c.is_ascii_digit());
        let has_letters = || {
            name.chars()
                .filter(|c| c.is_alphabetic())
                .all(|letter| all.contains(&*letter.to_string()))
        };
        Some(match (name, product) {
            ("pi" | "Pi" | "PI" | "π", _) => {
                (0, "the number π; for that, write its digits".to_owned())
            }
            ("E", _) if is_mathematica => {
                (0, "the number e; for that, write its digits".to_owned())
            }
            ("I", _) if !has_capitals => (1, "the imaginary unit".to_owned()),
            _ if WORDS.iter().any(|word| word.eq_ignore_ascii_case(name)) => {
                (2, "a word".to_owned())
            }
            _ if stem(name) != name && FUNCTIONS.contains(&stem(name)) => {
                (3, "the value of a function".to_owned())
            }
            (_, Some(product))
                if product.contains('^')
                    && !has_powers
                    && !has_first
                    && (has_inner_digit || is_singular || !has_products && has_letters()) =>
            {
                (4, format!("`{product}`; Singular's short form needs its ring line"))
            }
            (_, Some(product)) if !product.contains('^') && !has_products && has_letters() => {
                (5, format!("`{product}`"))
            }
            _ => return None,
        })
    };
    let undeclared = names.iter().filter(|name| !is_declared(name));
    undeclared
        .filter_map(|name| reading(name).map(|(kind, other)| (name.as_str(), kind, other)))
        .collect()
}

/// The first use of each kind of `doubtful` name, which then leaves that list, and of `f[x]`.
pub fn of_names(
    text: &str,
    mut lexer: Lexer,
    doubtful: &mut Vec<Doubtful>,
    is_declared: &dyn Fn(&str) -> bool,
) -> Vec<Fault> {
    let (mut doubts, mut has_brackets) = (Vec::new(), text.contains('['));
    while let Some(token) = lexer
        .advance()
        .ok()
        .filter(|token| token.kind != Kind::End && (has_brackets || !doubtful.is_empty()))
    {
        if token.kind != Kind::Name {
            continue;
        }
        let name = token.name();
        if let Some((_, kind, other)) = doubtful.iter().find(|entry| entry.0 == name).cloned() {
            doubts.push(token.fault(format!("{} is read as a variable, and not as {other}. Declare the variables if that is meant", quoted(&name))));
            doubtful.retain(|entry| entry.1 != kind);
        } else if has_brackets
            && lexer.next.text == "["
            && lexer.touches(&token)
            && !is_declared(&name)
        {
            doubts.push(token.fault(format!("{} is read as a factor of the bracket, and not as a function or an array; for a product, write `*`", quoted(&name))));
            has_brackets = false;
        }
    }
    doubts
}
