//! The grammar of a model: relations between expressions with fractions, roots and angles.

use eliminant_arith::Rational;
use eliminant_arith::big::traits::Pow;

use super::error::{Fault, quoted};
use super::lexer::{Kind, Lexer, Relation, Token};
use super::parser::{constant, list_end, never_closed};
use super::{limits, names};

/// Expressions are read recursively, so they nest less deeply than polynomials may.
const NESTING: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Absolute,
    Sine,
    Cosine,
    Tangent,
}

#[derive(Debug)]
pub enum Node {
    Number(Rational),
    /// With whether a bracket follows it, as if it were a function.
    Name(String, bool),
    Negative(Box<Expression>),
    Sum(Vec<Expression>),
    Product(Vec<Expression>),
    Power(Box<Expression>, Rational),
    Call(Function, Box<Expression>),
}

#[derive(Debug)]
pub struct Expression {
    pub node: Node,
    pub offset: usize,
}

/// An expression that is zero, or a chain such as `0 < x <= 1`. An equation has no relation.
pub struct Statement {
    pub first: Expression,
    pub rest: Vec<(Option<Relation>, Expression)>,
}

impl Expression {
    /// Shows `visit` this expression and all inside it, each with the function of an angle around it.
    pub fn walk<'a>(
        &'a self,
        around: Option<Function>,
        visit: &mut dyn FnMut(&'a Self, Option<Function>),
    ) {
        visit(self, around);
        match &self.node {
            Node::Number(_) | Node::Name(..) => {}
            Node::Sum(parts) | Node::Product(parts) => {
                parts.iter().for_each(|part| part.walk(around, visit))
            }
            Node::Negative(inner)
            | Node::Power(inner, _)
            | Node::Call(Function::Absolute, inner) => inner.walk(around, visit),
            Node::Call(function, inner) => inner.walk(Some(*function), visit),
        }
    }

    /// The value, if it is a short fraction of numbers alone.
    pub fn number(&self) -> Option<Rational> {
        match &self.node {
            Node::Number(value) => Some(value.clone()),
            Node::Negative(inner) => inner.number().map(|value| -value),
            Node::Sum(parts) => parts.iter().map(Self::number).sum(),
            Node::Product(parts) => parts.iter().map(Self::number).product(),
            Node::Power(base, exponent) => {
                let (base, exponent) = (base.number()?, i8::try_from(exponent).ok()?);
                let is_short = base.to_string().len() < 1000 && (base != 0u32 || exponent >= 0);
                is_short.then(|| base.pow(i64::from(exponent)))
            }
            Node::Name(..) | Node::Call(..) => None,
        }
    }
}

impl Statement {
    pub fn sides(&self) -> impl Iterator<Item = &Expression> {
        [&self.first].into_iter().chain(self.rest.iter().map(|own| &own.1))
    }
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    by_lines: bool,
    brackets: usize,
    depth: usize,
}

/// The statements of a text. They are separated as the polynomials of a list are.
pub fn statements(mut lexer: Lexer, needs_commas: bool) -> Result<Vec<Statement>, Fault> {
    lexer.skip_line_ends()?;
    let end = list_end(lexer.clone())?;
    if end.is_some() {
        lexer.advance()?;
    }
    let by_lines = !needs_commas && !lexer.clone().has_separator()?;
    let (mut parser, mut all) = (Parser { lexer, by_lines, brackets: 0, depth: 0 }, Vec::new());
    loop {
        parser.lexer.skip_line_ends()?;
        if parser.lexer.next.kind == end.unwrap_or(Kind::End) {
            return Ok(all);
        }
        let mut statement = Statement { first: parser.sum()?, rest: Vec::new() };
        loop {
            let relation = match parser.lexer.next.kind {
                Kind::Equals => None,
                Kind::Compare(relation) => Some(relation),
                Kind::Close(_) if Some(parser.lexer.next.kind) != end => {
                    let token = parser.lexer.next;
                    return Err(token.fault(format!("this `{}` closes nothing", token.text)));
                }
                _ => break,
            };
            let sign = parser.lexer.advance()?;
            if relation.is_none() && statement.rest.iter().any(|own| own.0.is_none()) {
                return Err(
                    sign.fault("an equation has one `=`; write a chain as several equations")
                );
            }
            statement.rest.push((relation, parser.sum()?));
        }
        all.push(statement);
        parser.lexer.accept(Kind::Separator)?;
    }
}

fn raised(base: Expression, exponent: Rational) -> Expression {
    Expression { offset: base.offset, node: Node::Power(base.into(), exponent) }
}

impl Parser<'_> {
    fn sum(&mut self) -> Result<Expression, Fault> {
        let (offset, mut terms) = (self.lexer.next.offset, vec![self.product()?]);
        while matches!(self.lexer.next.kind, Kind::Plus | Kind::Minus)
            && !(self.by_lines && self.brackets == 0 && self.lexer.is_leading_sign())
        {
            terms.push(self.product()?);
        }
        Ok(if terms.len() == 1 {
            terms.remove(0)
        } else {
            Expression { node: Node::Sum(terms), offset }
        })
    }

    fn product(&mut self) -> Result<Expression, Fault> {
        let (offset, mut factors) = (self.lexer.next.offset, vec![self.factor()?]);
        loop {
            let new_line = self.lexer.skip_line_ends()? && self.brackets == 0;
            let (token, is_number) =
                (self.lexer.next, matches!(factors[factors.len() - 1].node, Node::Number(_)));
            match token.kind {
                Kind::Times | Kind::Divide => drop(self.lexer.advance()?),
                Kind::Power | Kind::Superscript => {
                    return Err(token.fault("a second exponent needs brackets around the first"));
                }
                _ if new_line => break,
                Kind::Integer | Kind::Decimal if is_number => {
                    return Err(token.fault("two numbers in a row; put an operator between them"));
                }
                Kind::Integer | Kind::Decimal | Kind::Name | Kind::Open(_) | Kind::Fraction => {}
                _ => break,
            }
            let factor = self.factor()?;
            factors.push(if token.kind == Kind::Divide {
                raised(factor, (-1).into())
            } else {
                factor
            });
        }
        Ok(if factors.len() == 1 {
            factors.remove(0)
        } else {
            Expression { node: Node::Product(factors), offset }
        })
    }

    /// An operand with its signs and its exponent.
    fn factor(&mut self) -> Result<Expression, Fault> {
        self.lexer.skip_line_ends()?;
        let token = self.lexer.advance()?;
        self.depth += 1;
        limits::nesting(self.depth, NESTING).map_err(|stop| Fault::stop(token.offset, stop))?;
        let found = match token.kind {
            Kind::Plus => self.factor()?,
            Kind::Minus => {
                Expression { node: Node::Negative(self.factor()?.into()), offset: token.offset }
            }
            _ => {
                let operand = self.operand(token)?;
                self.exponent()?.into_iter().fold(operand, raised)
            }
        };
        self.depth -= 1;
        Ok(found)
    }

    fn exponent(&mut self) -> Result<Option<Rational>, Fault> {
        let token = self.lexer.next;
        let value = match token.kind {
            Kind::Superscript => self.lexer.advance()?.superscript().parse().ok(),
            Kind::Power => self.lexer.advance().and_then(|_| self.factor())?.number(),
            _ => return Ok(None),
        };
        value.map(Some).ok_or_else(|| {
            token.fault("an exponent must be a rational number, or the model is not algebraic")
        })
    }

    fn bracket(&mut self, opener: Token) -> Result<Expression, Fault> {
        let Kind::Open(closer) = opener.kind else { return Err(opener.unexpected("a bracket")) };
        self.brackets += 1;
        let inner = self.sum()?;
        self.brackets -= 1;
        match self.lexer.advance()? {
            token if token.kind == Kind::Close(closer) => {
                Ok(Expression { offset: opener.offset, ..inner })
            }
            token if token.kind == Kind::End => Err(never_closed(&opener)),
            token => Err(token.unexpected(&format!("`{closer}`"))),
        }
    }

    fn argument(&mut self) -> Result<Expression, Fault> {
        self.lexer.advance().and_then(|opener| self.bracket(opener))
    }

    fn operand(&mut self, token: Token) -> Result<Expression, Fault> {
        let number = |text: &str| {
            constant(text).map(Node::Number).ok_or_else(|| token.fault("this number is too large"))
        };
        let node = match token.kind {
            Kind::Integer | Kind::Decimal => number(token.text)?,
            Kind::Open(_) => return self.bracket(token),
            Kind::Fraction => {
                Node::Product(vec![self.argument()?, raised(self.argument()?, (-1).into())])
            }
            Kind::Name => return self.named(token),
            _ => return Err(token.unexpected("a number, a variable or a bracket")),
        };
        Ok(Expression { node, offset: token.offset })
    }

    fn named(&mut self, token: Token) -> Result<Expression, Fault> {
        let (name, offset) = (token.name(), token.offset);
        let (stem, function) = (names::stem(&name), names::stem(&name).to_lowercase());
        if !names::is_function(stem) && !matches!(&function[..], "cbrt" | "√") {
            return Ok(Expression {
                node: Node::Name(name.to_string(), self.lexer.is_call(&token)),
                offset,
            });
        }
        if !matches!(&function[..], "sqrt" | "√" | "cbrt" | "abs" | "sin" | "cos" | "tan") {
            return Err(token.fault(format!(
                "{} is not algebraic; a model has sqrt, cbrt, abs, sin, cos and tan",
                quoted(stem)
            )));
        }
        // The lexer takes `sqrt(2)` for a name with an index, and `sin^2(x)` has its exponent first.
        let (index, mut exponent) = (constant(&name[stem.len()..]), None);
        let inner = match (index, self.lexer.next.kind) {
            (Some(value), _) => Expression { node: Node::Number(value), offset },
            (_, Kind::Power | Kind::Superscript) => {
                exponent = self.exponent()?.filter(|own| *own > 0u32);
                if exponent.is_none() {
                    return Err(token.fault("inverse functions are not algebraic"));
                }
                self.argument()?
            }
            (_, Kind::Name | Kind::Integer | Kind::Decimal) if function == "√" => {
                self.lexer.advance().and_then(|next| self.operand(next))?
            }
            (_, Kind::Open(']')) if token.text == "\\sqrt" => {
                return Err(token.fault("write this root as a power, such as x^(1/3)"));
            }
            _ => self.argument()?,
        };
        let call = |function, inner: Expression| Node::Call(function, inner.into());
        let node = match &function[..] {
            "abs" => call(Function::Absolute, inner),
            "sin" => call(Function::Sine, inner),
            "cos" => call(Function::Cosine, inner),
            "tan" => call(Function::Tangent, inner),
            root => Node::Power(
                inner.into(),
                Rational::from_signeds(1, if root == "cbrt" { 3 } else { 2 }),
            ),
        };
        Ok(exponent.into_iter().fold(Expression { node, offset }, raised))
    }
}
