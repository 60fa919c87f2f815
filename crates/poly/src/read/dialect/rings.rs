//! Declarations of a ring, in every language.

use eliminant_arith::Natural;

use super::tokens::{Kind, Token, bracketed, joined, separated, starts, trimmed};
use crate::read::error::{Fault, quoted};
use crate::read::lines::is_digits;
use crate::read::{header, limits, names, parser};

/// The coefficients that a program names.
#[derive(Clone)]
pub enum Coefficients {
    Field(Natural),
    /// Integers or floating point, for which Q stands in.
    Other,
}

pub struct Ring {
    pub coefficients: Coefficients,
    /// Empty if they have no names.
    pub variables: Vec<String>,
}

/// The earlier definitions of a program, by name.
pub type Lookup<'a> = &'a dyn Fn(&str) -> Option<Coefficients>;

pub fn characteristic(tokens: &[Token], known: Lookup) -> Result<Natural, Fault> {
    let offset = tokens.first().map_or(0, |token| token.offset);
    if let [name] = tokens
        && let Some(Coefficients::Field(prime)) = known(name.text)
    {
        return Ok(prime);
    }
    let text = joined(tokens);
    header::characteristic(&parser::constant(&text).map_or(text, |value| value.to_string()), offset)
}

/// `None` if the tokens name no coefficients that are known here.
pub fn coefficients(tokens: &[Token], known: Lookup) -> Result<Option<Coefficients>, Fault> {
    let tokens = match bracketed(tokens) {
        Some((inside, [])) => inside,
        _ => tokens,
    };
    let prime = |tokens| Ok(Some(Coefficients::Field(characteristic(tokens, known)?)));
    let Some((head, rest)) = tokens.split_first() else { return Ok(None) };
    match (head.text, bracketed(rest)) {
        ("QQ" | "Rationals" | "RationalField", None | Some(([], []))) if rest.len() <= 2 => {
            Ok(Some(Coefficients::Field(Natural::default())))
        }
        ("Rational", _) if joined(rest) == "Field" => {
            Ok(Some(Coefficients::Field(Natural::default())))
        }
        ("Finite", _) if starts(rest, &["Field", "of", "size"]) => prime(&rest[3..]),
        ("ZZ", _) if starts(rest, &["/"]) => prime(&rest[1..]),
        (
            "GF" | "FF" | "FiniteField" | "GaloisField" | "Zmod" | "Integers",
            Some((size @ [_, ..], [])),
        ) => prime(size),
        ("ZZ" | "RR" | "CC" | "RR_53" | "CC_53" | "integer" | "real", _) if rest.is_empty() => {
            Ok(Some(Coefficients::Other))
        }
        ("Integer" | "Integers" | "IntegerRing", _) if matches!(&*joined(rest), "Ring" | "()") => {
            Ok(Some(Coefficients::Other))
        }
        (name, _) if rest.is_empty() => Ok(known(name)),
        _ => Ok(None),
    }
}

fn required(tokens: &[Token], place: &Token, known: Lookup) -> Result<Coefficients, Fault> {
    coefficients(tokens, known)?.ok_or_else(|| {
        tokens.first().unwrap_or(place).fault(format!(
            "the coefficients {} are neither the rationals nor a prime field",
            quoted(&joined(tokens))
        ))
    })
}

/// The names from `first` to `last`, which differ in one number or are single letters.
fn range(first: &str, last: &str) -> Option<Vec<String>> {
    if let ([from], [to]) = (first.as_bytes(), last.as_bytes()) {
        return Some((*from..=*to).map(|letter| char::from(letter).to_string()).collect());
    }
    let parts = |name: &str| {
        let end = name.rfind(|c: char| c.is_ascii_digit())? + 1;
        let stem = name[..end].trim_end_matches(|c: char| c.is_ascii_digit());
        Some((
            stem.to_owned(),
            name[stem.len()..end].parse::<usize>().ok()?,
            name[end..].to_owned(),
        ))
    };
    let ((stem, from, ending), to) = (parts(first)?, parts(last)?);
    let numbers = (from..=to.1).take(limits::VARIABLES + 1);
    ((&stem, &ending) == (&to.0, &to.2))
        .then(|| numbers.map(|number| format!("{stem}{number}{ending}")).collect())
}

/// A list of names, with or without quotes, and ranges such as `x(1..3)` and `a..d`.
fn variables(tokens: &[Token], place: &Token) -> Result<Vec<String>, Fault> {
    let tokens = match bracketed(tokens) {
        Some((inside, [])) => inside,
        _ => tokens,
    };
    let mut all = Vec::new();
    for entry in separated(tokens, &[","]).into_iter().filter(|entry| !entry.is_empty()) {
        if entry.iter().any(|token| matches!(token.text, "=>" | "=")) {
            continue;
        }
        let spaced = |token: &Token| [if token.touches { "" } else { " " }, token.text].concat();
        let text: String = entry
            .iter()
            .filter(|token| !token.is_quote() && token.text != ":")
            .map(spaced)
            .collect();
        let found = match text.split_once("..").map(|(first, last)| (first.trim(), last.trim())) {
            Some((first, last)) if is_digits(last.trim_end_matches(')')) => {
                let stem = first.trim_end_matches(|c: char| c.is_ascii_digit());
                range(&format!("{first})"), &format!("{stem}{last}"))
            }
            Some((first, last)) => range(first, last),
            None => Some(vec![text]),
        };
        all.extend(found.ok_or_else(|| entry[0].fault("write out this range of variables"))?);
        limits::variables(all.len()).map_err(|stop| Fault::stop(entry[0].offset, stop))?;
    }
    names::declared(&all.join(","))
        .map_err(|fault| fault.moved(|_| tokens.first().unwrap_or(place).offset))
}

/// `ring r = 0, (x, y), dp`, from the characteristic on.
pub fn singular(tokens: &[Token], place: &Token, known: Lookup) -> Result<Ring, Fault> {
    let [field, names, order] = separated(tokens, &[","])[..] else {
        let ring = general(&[], tokens, known)?;
        return ring
            .ok_or_else(|| place.fault("expected a ring such as `ring r = 0, (x, y), dp;`"));
    };
    if let Some(local) =
        order.iter().find(|token| matches!(token.text, "ds" | "Ds" | "ls" | "ws" | "Ws" | "rs"))
    {
        return Err(local.fault("this order is local, and only polynomial rings are read"));
    }
    let field = bracketed(field).map_or(field, |(inside, _)| inside);
    let coefficients = match field {
        [number] if number.kind == Kind::Number => {
            Coefficients::Field(characteristic(field, known)?)
        }
        [number, comma, parameter, ..] if number.kind == Kind::Number && comma.text == "," => {
            return Err(parameter
                .fault("parameters of a ring are not read; list this one among the variables"));
        }
        _ => required(field, place, known)?,
    };
    Ok(Ring { coefficients, variables: variables(names, place)? })
}

/// `Multivariate Polynomial Ring in x, y over Rational Field`.
pub fn described(tokens: &[Token], place: &Token, known: Lookup) -> Result<Ring, Fault> {
    let find = |word| tokens.iter().position(|token| token.text == word);
    match (find("Polynomial"), find("in"), find("over")) {
        (Some(0 | 1), Some(start), Some(end)) if start < end => Ok(Ring {
            coefficients: required(trimmed(&tokens[end + 1..]), place, known)?,
            variables: variables(&tokens[start + 1..end], place)?,
        }),
        _ => Err(place.fault("only ideals of a polynomial ring are read")),
    }
}

/// The ring that a definition makes, such as `R.<x,y> = QQ[]`, `R = ZZ/7[x,y]` or
/// `R, (x, y) = polynomial_ring(QQ, [:x, :y])`. `None` if it makes something else.
pub fn general(left: &[Token], right: &[Token], known: Lookup) -> Result<Option<Ring>, Fault> {
    let Some(head) = right.first() else { return Ok(None) };
    let (field, mut listed) = match (head.text, bracketed(&right[1..])) {
        ("PolynomialRing" | "polynomial_ring" | "ring", Some((inside, _))) => {
            let mut arguments = separated(inside, &[",", ";"]);
            if head.text == "ring" {
                arguments.reverse();
            }
            let start = inside.iter().position(Token::is_quote).unwrap_or(inside.len());
            let end = inside
                .iter()
                .skip(start + 1)
                .position(Token::is_quote)
                .map_or(start, |length| start + 1 + length);
            let named = arguments
                .get(1)
                .filter(|argument| argument.first().is_some_and(|token| token.text == "["));
            (required(arguments[0], head, known)?, named.copied().unwrap_or(&inside[start..end]))
        }
        _ => {
            let Some(start) = right.iter().position(|token| token.text == "[") else {
                return Ok(None);
            };
            let is_named = head.is_word()
                && right[start..].get(1).is_some_and(|token| token.kind != Kind::Number);
            let Some(field) = coefficients(&right[..start], known)
                .or_else(|fault| if is_named { Err(fault) } else { Ok(None) })?
            else {
                return Ok(None);
            };
            match bracketed(&right[start..]) {
                Some((inside, [])) => (field, inside),
                _ => {
                    return Err(right[start].fault(
                        "only a polynomial ring over a field is read, and no quotient or tower",
                    ));
                }
            }
        }
    };
    // The names on the left are those that the program goes on to use.
    if let Some(start) = left.iter().position(|token| matches!(token.text, "<" | "(")) {
        listed = left.get(start + 1..left.len() - 1).unwrap_or_default();
    } else if left.len() > 2 && head.text == "ring" {
        listed = &left[2..];
    } else if left.len() > 2
        || listed.len() == 2
            && right.iter().any(|token| token.kind == Kind::Number)
            && head.text == "PolynomialRing"
    {
        // One name for a whole vector of variables, whose entries then name themselves.
        listed = &[];
    }
    Ok(Some(Ring { coefficients: field, variables: variables(listed, head)? }))
}
