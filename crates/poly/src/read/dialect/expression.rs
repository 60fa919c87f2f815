//! One polynomial of a program, in plain syntax.

use super::Dialect;
use super::tokens::{Kind, Token, bracketed, separated, starts};
use crate::read::error::{Fault, quoted};
use crate::read::limits;
use crate::read::lines::is_digits;

/// Calls inside one another are read recursively.
pub const NESTING: usize = 64;
/// A definition is written out at each use, which can double the text with every line.
const MOST_TOKENS: usize = 1 << 24;

/// Functions whose value is their first argument.
const TRANSPARENT: [&str; 20] = [
    "Integer", "Float", "Symbol", "sympify", "Poly", "poly", "expand", "simplify", "factor",
    "Expand", "Simplify", "Factor", "QQ", "ZZ", "sym", "str2sym", "big", "BigInt", "Fraction",
    "Rational",
];

/// What the names of a program stand for.
pub trait Scope<'a> {
    fn dialect(&self) -> Dialect;
    /// The variables of the ring, if one is declared.
    fn ring(&self) -> &[String];
    /// Where the text has the name of the variable with this index.
    fn generator(&self, index: usize) -> Option<&'a str>;
    fn is_variable(&self, name: &str) -> bool;
    /// The polynomial that an earlier line gave this name.
    fn definition(&mut self, name: &Token) -> Result<Option<Vec<Token<'a>>>, Fault>;
    fn doubt(&mut self, doubt: Fault);
    /// Heeds what the further arguments of a call say about the field.
    fn options(&mut self, tokens: &[Token]) -> Result<(), Fault>;
}

pub fn too_deep(depth: usize, place: &Token) -> Result<(), Fault> {
    limits::nesting(depth, NESTING).map_err(|stop| Fault::stop(place.offset, stop))
}

pub fn too_long(length: usize, place: &Token) -> Result<(), Fault> {
    if length <= MOST_TOKENS {
        return Ok(());
    }
    let message = format!(
        "with its definitions written out, the text passes the limit of {MOST_TOKENS} symbols"
    );
    Err(Fault::stop(place.offset, eliminant_arith::Stop::Size(message)))
}

pub fn other_field(place: &Token) -> Fault {
    place.fault(
        "this changes the field, and is not read; give its minimal polynomial as the extension",
    )
}

pub struct Writer<'a, 'b> {
    pub scope: &'b mut dyn Scope<'a>,
    pub written: Vec<Token<'a>>,
}

impl<'a> Writer<'a, '_> {
    pub fn write(&mut self, mut tokens: &[Token<'a>], depth: usize) -> Result<(), Fault> {
        while let [token, rest @ ..] = tokens {
            too_deep(depth, token)?;
            too_long(self.written.len(), token)?;
            tokens = match token.kind {
                Kind::Word => self.word(token, rest, depth)?,
                Kind::Number => self.number(token, rest)?,
                Kind::Mark => self.mark(token, rest)?,
                Kind::LineEnd | Kind::Comment => {
                    self.written.push(token.as_mark(" "));
                    rest
                }
            };
        }
        Ok(())
    }

    fn marks(&mut self, place: &Token<'a>, texts: &[&'a str]) {
        self.written
            .extend(texts.iter().map(|text| Token { touches: true, ..place.as_mark(text) }));
    }

    /// A round bracket that cannot be taken for a call of what stands before it.
    fn open(&mut self, place: &Token<'a>) {
        self.marks(place, &[" ("]);
    }

    fn mark<'c>(
        &mut self,
        mark: &Token<'a>,
        rest: &'c [Token<'a>],
    ) -> Result<&'c [Token<'a>], Fault> {
        let is_prime = mark.text == "'"
            && mark.touches
            && !rest.is_empty()
            && self.written.last().is_some_and(Token::is_word);
        match (mark.text, self.scope.dialect()) {
            (".^" | ".*" | "./", _) => self.marks(mark, &[&mark.text[1..]]),
            ("//", Dialect::Julia) => self.marks(mark, &["/"]),
            ("//", _) => return Err(mark.fault("`//` is no exact division here; write `/`")),
            ("->" | "=>", _) => {
                return Err(mark.fault("this is a rule, and no equation; write `=`"));
            }
            ("||", _) => {
                return Err(mark.fault(
                    "`||` joins alternatives, but all equations of a system hold together",
                ));
            }
            ("$", _) if starts(rest, &["."]) => return self.generator(mark, &rest[1..]),
            ("\\", Dialect::Mathematica) if starts(rest, &["[", "", "]"]) => {
                self.written.push(Token { touches: false, ..rest[1] });
                self.marks(mark, &[" "]);
                return Ok(&rest[3..]);
            }
            ("\"", _)
                if mark.touches && self.written.last().is_some_and(|word| word.text == "ideal") =>
            {
                return Err(
                    mark.fault("Macaulay2's short form is not read; write `ideal(a^2 - 1)`")
                );
            }
            ("\"" | "'", _) if !is_prime || rest[0].text == ")" => {}
            _ => self.written.push(*mark),
        }
        Ok(rest)
    }

    /// Magma's `P.1` and `$.1`, from the number on.
    fn generator<'c>(
        &mut self,
        ring: &Token<'a>,
        rest: &'c [Token<'a>],
    ) -> Result<&'c [Token<'a>], Fault> {
        let index =
            rest.first().and_then(|number| number.text.parse::<usize>().ok()?.checked_sub(1));
        let shown =
            quoted(&format!("{}.{}", ring.text, rest.first().map_or("", |number| number.text)));
        match index.and_then(|index| self.scope.generator(index)) {
            Some(name) => {
                self.marks(ring, &[" ", name, " "]);
                Ok(&rest[1..])
            }
            None => Err(ring.fault(format!(
                "{shown} is a variable of Magma that has no name; declare it, as in `P<x,y> := …`, or for a product write `*`"
            ))),
        }
    }

    fn number<'c>(
        &mut self,
        number: &Token<'a>,
        mut rest: &'c [Token<'a>],
    ) -> Result<&'c [Token<'a>], Fault> {
        let dialect = self.scope.dialect();
        if let [unit @ Token { text: "i" | "j" | "im", touches: true, .. }, ..] = rest
            && matches!(dialect, Dialect::Matlab | Dialect::Julia | Dialect::Sympy | Dialect::Sage)
            && !self.scope.is_variable(unit.text)
        {
            return Err(number.fault("this number is imaginary, but coefficients must be rational"));
        }
        if let [word, Token { text: "^" | "**", .. }, ..] = rest
            && word.is_word()
            && word.touches
            && dialect == Dialect::Singular
            && !self.scope.ring().is_empty()
        {
            self.scope.doubt(number.fault(
                "the exponent leaves this number alone, though Singular would raise it too; write `*` after it",
            ));
        }
        self.written.push(*number);
        // Mathematica's precision, and then its power of ten.
        while let [Token { text: "`", .. }, after @ ..] = rest {
            let has_digits =
                after.first().is_some_and(|next| next.kind == Kind::Number && next.touches);
            rest = &after[usize::from(has_digits)..];
        }
        if starts(rest, &["*", "^"]) {
            self.marks(number, if number.text.contains('.') { &["e"] } else { &[".e"] });
            return Ok(&rest[2..]);
        }
        Ok(rest)
    }

    fn word<'c>(
        &mut self,
        word: &Token<'a>,
        rest: &'c [Token<'a>],
        depth: usize,
    ) -> Result<&'c [Token<'a>], Fault> {
        match rest {
            [Token { text: ".", .. }, next, ..]
                if next.is_word() && matches!(word.text, "sympy" | "sp" | "sym" | "sy") =>
            {
                return Ok(&rest[1..]);
            }
            _ if self.scope.is_variable(word.text) => {
                self.written.push(*word);
                return Ok(rest);
            }
            [Token { text: ".", .. }, next, ..] if next.kind == Kind::Number => {
                return self.generator(word, &rest[1..]);
            }
            _ => {}
        }
        if let Some(definition) = self.scope.definition(word)? {
            if rest.first().is_some_and(|next| next.touches && next.nesting() > 0) {
                return Err(word.fault(format!(
                    "{} is a polynomial, and takes no arguments",
                    quoted(word.text)
                )));
            }
            self.open(word);
            self.written.extend(definition);
            self.marks(word, &[") "]);
            return Ok(rest);
        }
        if let Some(after) = self.call(word, rest, depth)? {
            return Ok(after);
        }
        if !self.short_form(word, rest) {
            self.written.push(*word);
        }
        Ok(rest)
    }

    /// What follows the call, if this is one that stands for arithmetic.
    fn call<'c>(
        &mut self,
        name: &Token<'a>,
        rest: &'c [Token<'a>],
        depth: usize,
    ) -> Result<Option<&'c [Token<'a>]>, Fault> {
        let Some(opener) =
            rest.first().filter(|next| next.touches && matches!(next.text, "(" | "["))
        else {
            return Ok(None);
        };
        let is_function = opener.text == "[" && self.scope.dialect() == Dialect::Mathematica;
        let is_number =
            name.text == "S" && matches!(self.scope.dialect(), Dialect::Sympy | Dialect::Sage);
        let operator = match name.text {
            "Eq" | "Equal" => "=",
            "Rational" | "Fraction" | "QQ" | "Divide" => "/",
            "Plus" | "Add" => "+",
            "Times" | "Mul" => "*",
            "Power" | "Pow" => "^",
            "Subscript" => "_",
            other if is_number || TRANSPARENT.contains(&other) => "",
            _ if is_function && !rest.get(1).is_some_and(|index| is_digits(index.text)) => {
                return Err(name.fault(format!(
                    "{} is a function, and no part of a polynomial",
                    quoted(name.text)
                )));
            }
            _ => return Ok(None),
        };
        let Some((inside, after)) = bracketed(rest) else { return Ok(None) };
        let mut arguments = separated(inside, &[","]);
        if operator.is_empty() && arguments.len() > 1 {
            for option in arguments.split_off(1) {
                // Maple's `factor` takes the numbers to adjoin.
                let is_number =
                    |token: &&Token| matches!(token.text, "I" | "sqrt" | "RootOf" | "^");
                if let Some(number) = option.iter().find(is_number).filter(|_| {
                    name.text == "factor" && !option.iter().any(|token| token.text == "=")
                }) {
                    return Err(other_field(number));
                }
                self.scope.options(option)?;
            }
        }
        let is_bare = matches!(operator, "=" | "_");
        self.marks(name, if is_bare { &[" "] } else { &[" ("] });
        for (index, argument) in arguments.into_iter().enumerate() {
            self.marks(
                name,
                &[if index > 0 { operator } else { "" }, if is_bare { "" } else { "(" }],
            );
            let start = self.written.len();
            self.write(argument, depth + 1)?;
            self.written.iter_mut().skip(start).take(1).for_each(|first| first.touches = true);
            self.marks(name, &[if is_bare { "" } else { ")" }]);
        }
        self.marks(name, if is_bare { &[" "] } else { &[") "] });
        Ok(Some(after))
    }

    /// Singular's `x2y`, in a ring whose variables are letters. False if the word is none.
    fn short_form(&mut self, word: &Token<'a>, rest: &[Token<'a>]) -> bool {
        let (mut powers, mut text) = (Vec::new(), word.text);
        while !text.is_empty() {
            let Some(letter) =
                text.get(..1).filter(|letter| self.scope.ring().iter().any(|name| name == letter))
            else {
                return false;
            };
            let digits = text[1..].bytes().take_while(u8::is_ascii_digit).count();
            powers.push((letter, &text[1..=digits]));
            text = &text[1 + digits..];
        }
        if self.scope.dialect() != Dialect::Singular {
            return false;
        }
        if rest.first().is_some_and(|next| matches!(next.text, "^" | "**")) && powers.len() > 1 {
            let message = format!(
                "as in Singular, the exponent raises all of {}, and not its last letter",
                quoted(word.text)
            );
            self.scope.doubt(word.fault(message));
        }
        self.open(word);
        for (letter, exponent) in powers {
            self.marks(word, &[" ", letter, if exponent.is_empty() { "" } else { "^" }, exponent]);
        }
        self.marks(word, &[")"]);
        true
    }
}
