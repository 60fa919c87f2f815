//! The grammar of a list of polynomials. Open brackets are kept on a stack of our own, so deep
//! nesting, as in Horner's form, cannot overflow the thread's.

use eliminant_arith::{Context, Field, Numbers, Rational, Rationals};
use rustc_hash::FxHashMap;

use super::error::{Fault, quoted};
use super::lexer::{Kind, Lexer, Token};
use super::term::{Operand, Refusal, Sum, Target};
use super::{Assignment, exponent, limits, names};
use crate::{Layout, Order, Polynomial};

struct Parser<'a, F: Field> {
    lexer: Lexer<'a>,
    target: Target<'a, F>,
    variables: FxHashMap<&'a str, usize>,
    /// The bracket that ends the list, if one wraps it.
    list_end: Option<Kind>,
    /// Whether line ends alone separate the polynomials, so that `-x` can start one.
    by_lines: bool,
    frame: Frame<'a, F::Element>,
    outer: Vec<Frame<'a, F::Element>>,
    operands: u64,
}

/// A sum that is being read.
struct Frame<'a, C> {
    sum: Sum<C>,
    opener: Token<'a>,
    role: Role<C>,
    /// Whether the next operand divides.
    dividing: bool,
    after_equals: bool,
}

enum Role<C> {
    Plain,
    Numerator,
    Denominator(Operand<C>),
}

impl<'a, C> Frame<'a, C> {
    fn new(sum: Sum<C>, opener: Token<'a>, role: Role<C>) -> Self {
        Self { sum, opener, role, dividing: false, after_equals: false }
    }
}

pub fn list<'a, F: Field + Numbers>(
    lexer: Lexer<'a>,
    target: Target<'a, F>,
    names: &'a [String],
    needs_commas: bool,
) -> Result<Vec<Polynomial<F::Element>>, Fault> {
    items(lexer, target, names, needs_commas, |parser| {
        parser.value().map(|[polynomial, _]| polynomial)
    })
}

/// The value of a text without variables.
pub fn constant(text: &str) -> Option<Rational> {
    let (layout, context) = (&Layout::new(0, &Order::GREVLEX), &Context::new());
    let target = Target { field: &Rationals, layout, context, has_fractions: false };
    let [value] = &list(Lexer::new(text, 0), target, &[], true).ok()?[..] else { return None };
    Some(value.coefficients().first().cloned().unwrap_or_default())
}

pub fn assignments<'a, F: Field + Numbers>(
    lexer: Lexer<'a>,
    target: Target<'a, F>,
    names: &'a [String],
    earlier: &mut Vec<Assignment<F::Element>>,
) -> Result<(), Fault> {
    let item = |parser: &mut Parser<'a, F>| {
        let token = parser.lexer.advance()?;
        if token.kind != Kind::Name || !parser.lexer.accept(Kind::Equals)? {
            return Err(token.fault("expected a coordinate and `=`, as in `x = 2t/(1 + t^2)`"));
        }
        parser.frame.after_equals = true;
        let (variable, parts) = (parser.variable(&token)?, parser.value()?);
        let has = |parts: &[Polynomial<F::Element>; 2], variable: usize| {
            parts.iter().any(|part| part.degree_in(variable) > 0)
        };
        if earlier.iter().any(|other| other.0 == variable) {
            return Err(token.fault(format!("{} is given twice", quoted(&names[variable]))));
        }
        earlier.push((variable, parts));
        let own = &earlier[earlier.len() - 1].1;
        let mixed = earlier.iter().find_map(|(other, parts)| {
            has(parts, variable).then_some(variable).or(has(own, *other).then_some(*other))
        });
        mixed.map_or(Ok(()), |mixed| {
            Err(token.fault(format!(
                "{} is both a coordinate and a parameter; use `eliminate` for such equations",
                quoted(&names[mixed])
            )))
        })
    };
    items(lexer, target, names, true, item).map(drop)
}

fn items<'a, F: Field + Numbers, T>(
    mut lexer: Lexer<'a>,
    target: Target<'a, F>,
    names: &'a [String],
    needs_commas: bool,
    mut item: impl FnMut(&mut Parser<'a, F>) -> Result<T, Fault>,
) -> Result<Vec<T>, Fault> {
    lexer.skip_line_ends()?;
    let list_end = list_end(lexer.clone())?;
    if list_end.is_some() {
        lexer.advance()?;
    }
    let by_lines = !needs_commas && !lexer.clone().has_separator()?;
    let variables = names.iter().map(String::as_str).zip(0..).collect();
    let frame = Frame::new(target.empty_sum(), lexer.next, Role::Plain);
    let mut parser = Parser {
        lexer,
        target,
        variables,
        list_end,
        by_lines,
        frame,
        outer: Vec::new(),
        operands: 0,
    };
    let mut polynomials = Vec::new();
    loop {
        parser.lexer.skip_line_ends()?;
        let next = parser.lexer.next;
        if next.kind == list_end.unwrap_or(Kind::End) {
            if polynomials.is_empty() && list_end.is_none() {
                return Err(next.fault("the input is empty: it has no polynomial"));
            }
            return Ok(polynomials);
        }
        polynomials.push(item(&mut parser)?);
        parser.lexer.accept(Kind::Separator)?;
    }
}

/// The closer of a leading `[` or `{`, if nothing but separators follows it.
pub fn list_end(mut lexer: Lexer) -> Result<Option<Kind>, Fault> {
    let opener = lexer.next;
    let Kind::Open(closer @ (']' | '}')) = opener.kind else { return Ok(None) };
    let mut depth = 0usize;
    loop {
        match lexer.advance()?.kind {
            Kind::Open(other) if other == closer => depth += 1,
            Kind::Close(other) if other == closer && depth == 1 => break,
            Kind::Close(other) if other == closer => depth -= 1,
            Kind::End => return Err(never_closed(&opener)),
            _ => {}
        }
    }
    while lexer.accept(Kind::Separator)? || lexer.skip_line_ends()? {}
    Ok((lexer.next.kind == Kind::End).then_some(Kind::Close(closer)))
}

pub fn never_closed(opener: &Token) -> Fault {
    opener.fault(format!("this `{}` is never closed", opener.text))
}

impl<'a, F: Field + Numbers> Parser<'a, F> {
    /// The numerator and the denominator of the next item.
    fn value(&mut self) -> Result<[Polynomial<F::Element>; 2], Fault> {
        let (mut operand, mut start) = self.operand()?;
        loop {
            let new_line = self.apply(operand, &start)?;
            let token = self.lexer.next;
            let stop = |stop| Fault::stop(token.offset, stop);
            let inside = !self.outer.is_empty();
            match token.kind {
                Kind::Minus
                    if new_line && self.by_lines && !inside && self.lexer.is_leading_sign() =>
                {
                    break;
                }
                Kind::Plus | Kind::Minus => {
                    self.target.end_term(&mut self.frame.sum).map_err(stop)?;
                    // The right side of an equation is subtracted, and that of an assignment is not.
                    self.frame.sum.negative = self.frame.after_equals && !self.target.has_fractions;
                }
                Kind::Times | Kind::Divide => {
                    self.frame.dividing = self.lexer.advance()?.kind == Kind::Divide;
                }
                Kind::Equals => self.equals()?,
                Kind::Close(_) if inside => {
                    (operand, start) = self.close()?;
                    continue;
                }
                Kind::End | Kind::Separator if inside => return Err(self.misplaced(&token)),
                Kind::Close(_) if Some(token.kind) != self.list_end => {
                    return Err(token.fault(format!("this `{}` closes nothing", token.text)));
                }
                Kind::Close(_) | Kind::End | Kind::Separator => break,
                Kind::Power | Kind::Superscript => {
                    return Err(token.fault("a second exponent needs brackets around the first"));
                }
                _ if new_line && !inside => break,
                Kind::Integer | Kind::Decimal
                    if matches!(start.kind, Kind::Integer | Kind::Decimal) =>
                {
                    return Err(token.fault("two numbers in a row; put an operator between them"));
                }
                _ => {}
            }
            (operand, start) = self.operand()?;
        }
        let fresh = Frame::new(self.target.empty_sum(), self.lexer.next, Role::Plain);
        let sum = std::mem::replace(&mut self.frame, fresh).sum;
        let parts = self.target.finish(sum).and_then(|value| self.target.parts(value));
        parts.map_err(|stop| Fault::stop(start.offset, stop))
    }

    /// Reads signs and opening brackets, up to a number or a variable.
    #[inline]
    fn operand(&mut self) -> Result<(Operand<F::Element>, Token<'a>), Fault> {
        loop {
            let token = self.lexer.advance()?;
            self.operands += 1;
            if self.operands.is_multiple_of(1 << 10) {
                self.target.context.check().map_err(|stop| Fault::stop(token.offset, stop))?;
            }
            match token.kind {
                Kind::Plus | Kind::LineEnd => {}
                Kind::Minus => self.frame.sum.negative ^= true,
                Kind::Integer => return Ok((Operand::Number(self.target.number(&token)?), token)),
                Kind::Decimal => {
                    self.refuse_hidden_variable(&token)?;
                    return Ok((Operand::Number(self.target.number(&token)?), token));
                }
                Kind::Name => {
                    if let Some(value) = self.target.field.named(&token.name()) {
                        return Ok((Operand::Number(value), token));
                    }
                    let variable = self.variable(&token)?;
                    return Ok((Operand::Power { variable, exponent: 1 }, token));
                }
                Kind::Open(_) => self.open(token, Role::Plain)?,
                Kind::Fraction => self.open_argument(Role::Numerator)?,
                _ => return Err(token.unexpected("a number, a variable or a bracket")),
            }
        }
    }

    #[inline]
    fn variable(&self, token: &Token) -> Result<usize, Fault> {
        let name = token.name();
        self.variables.get(&*name).copied().ok_or_else(|| {
            let stem = names::stem(&name);
            token.fault(match (names::is_function(stem), self.lexer.is_call(token)) {
                (true, _) => format!("{} is a function, and no part of a polynomial", quoted(stem)),
                (_, true) => format!(
                    "{} is called like a function; if it is a factor, write `*` after it",
                    quoted(&name)
                ),
                _ => format!("{} is not among the declared variables", quoted(&name)),
            })
        })
    }

    /// `2e-1` is a fifth, but not plainly so where `e` is a variable.
    fn refuse_hidden_variable(&self, token: &Token) -> Result<(), Fault> {
        let rest = token.text.trim_start_matches(|c: char| c.is_ascii_digit());
        let name = rest.split(['+', '-']).next().unwrap_or_default();
        if !self.variables.contains_key(name) && self.target.field.named(name).is_none() {
            return Ok(());
        }
        let digits = &token.text[..token.text.len() - rest.len()];
        Err(token.fault(format!(
            "{} could be a number or hold the variable `{name}`; write {} or {}",
            quoted(token.text),
            quoted(&format!("{digits}.0{rest}")),
            quoted(&format!("{digits}*{rest}")),
        )))
    }

    /// Raises the operand to its exponent and multiplies it in. True if a line ends after it.
    #[inline]
    fn apply(&mut self, mut operand: Operand<F::Element>, start: &Token) -> Result<bool, Fault> {
        let mut new_line = self.lexer.skip_line_ends()?;
        let offset = self.lexer.next.offset;
        if let Some(exponent) = exponent::read(&mut self.lexer)? {
            operand = self.target.raise(operand, exponent).map_err(|refusal| refusal.at(offset))?;
            new_line = self.lexer.skip_line_ends()?;
        }
        if std::mem::take(&mut self.frame.dividing) {
            operand = self.invert(operand, start)?;
        }
        let absorbed = self.target.absorb(&mut self.frame.sum, operand);
        absorbed.map(|()| new_line).map_err(|stop| Fault::stop(start.offset, stop))
    }

    fn invert(
        &self,
        operand: Operand<F::Element>,
        start: &Token,
    ) -> Result<Operand<F::Element>, Fault> {
        self.target.invert(operand).map_err(|refusal: Refusal| refusal.at(start.offset))
    }

    /// The fault of a token that no bracket can hold: the bracket's, unless that closes later.
    fn misplaced(&self, token: &Token) -> Fault {
        let (mut lexer, mut depth) = (self.lexer.clone(), 1);
        while depth > 0 {
            match lexer.advance().map_or(Kind::End, |next| next.kind) {
                Kind::Open(_) => depth += 1,
                Kind::Close(_) => depth -= 1,
                Kind::End => return never_closed(&self.frame.opener),
                _ => {}
            }
        }
        token.fault(format!("`{}` cannot stand inside the brackets of a polynomial", token.text))
    }

    fn equals(&mut self) -> Result<(), Fault> {
        let token = self.lexer.advance()?;
        if !self.outer.is_empty() {
            return Err(self.misplaced(&token));
        }
        if self.frame.after_equals {
            return Err(token.fault("an equation has one `=`; write a chain as several equations"));
        }
        self.target
            .end_term(&mut self.frame.sum)
            .map_err(|stop| Fault::stop(token.offset, stop))?;
        (self.frame.after_equals, self.frame.sum.negative) = (true, true);
        Ok(())
    }

    fn open(&mut self, opener: Token<'a>, role: Role<F::Element>) -> Result<(), Fault> {
        limits::nesting(self.outer.len() + 1, limits::NESTING)
            .map_err(|stop| Fault::stop(opener.offset, stop))?;
        let inner = Frame::new(self.target.empty_sum(), opener, role);
        self.outer.push(std::mem::replace(&mut self.frame, inner));
        Ok(())
    }

    fn open_argument(&mut self, role: Role<F::Element>) -> Result<(), Fault> {
        self.lexer.skip_line_ends()?;
        let token = self.lexer.advance()?;
        if token.kind != Kind::Open('}') {
            return Err(token.unexpected("`{` for a part of `\\frac`"));
        }
        self.open(token, role)
    }

    /// Ends the innermost bracket, and gives the operand that comes next.
    fn close(&mut self) -> Result<(Operand<F::Element>, Token<'a>), Fault> {
        let token = self.lexer.advance()?;
        let outer = self.outer.pop().expect("a bracket is open");
        let Frame { sum, opener, role, .. } = std::mem::replace(&mut self.frame, outer);
        if !matches!((opener.kind, token.kind), (Kind::Open(a), Kind::Close(b)) if a == b) {
            return Err(
                token.fault(format!("this `{}` does not match `{}`", token.text, opener.text))
            );
        }
        let mut value = self.target.finish(sum).map_err(|stop| Fault::stop(token.offset, stop))?;
        match role {
            Role::Plain => {}
            Role::Numerator => {
                self.open_argument(Role::Denominator(value))?;
                return self.operand();
            }
            Role::Denominator(numerator) => {
                let (inverse, mut product) =
                    (self.invert(value, &opener)?, self.target.empty_sum());
                let absorbed = [numerator, inverse]
                    .into_iter()
                    .try_for_each(|factor| self.target.absorb(&mut product, factor));
                value = absorbed
                    .and_then(|()| self.target.finish(product))
                    .map_err(|stop| Fault::stop(token.offset, stop))?;
            }
        }
        Ok((value, opener))
    }
}
