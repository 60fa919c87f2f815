//! The system that a program defines.
//!
//! A statement declares a ring, gives a name to a polynomial or a list, or just has one. Names are
//! replaced by what they stand for, and the system is whatever no later statement has used up.

use eliminant_arith::Natural;
use rustc_hash::{FxHashMap, FxHashSet};

use super::expression::{Scope, Writer, other_field, too_deep, too_long};
use super::rings::{self, Coefficients, Ring};
use super::statements::{self, Statement};
use super::tokens::{Kind, Token, Tokens, bracketed, joined, separated, starts};
use super::{Dialect, Hints, Rewritten};
use crate::read::error::{Fault, quoted};
use crate::read::lexer::is_spreadsheet_error;
use crate::read::lines::raised_exponents;

/// Functions whose arguments are the generators.
const LISTS: [&str; 8] =
    ["ideal", "Ideal", "PolynomialIdeal", "matrix", "Matrix", "vector", "List", "And"];
/// Functions whose value has the zeros of their first argument. Variables and options may follow it.
const SOLVERS: [&str; 29] = [
    "groebner",
    "groebner_basis",
    "GroebnerBasis",
    "groebnerBasis",
    "Groebner",
    "Basis",
    "gb",
    "gens",
    "std",
    "slimgb",
    "modStd",
    "interred",
    "gbasis",
    "solve",
    "Solve",
    "NSolve",
    "Reduce",
    "fsolve",
    "vpasolve",
    "nonlinsolve",
    "solve_poly_system",
    "solveSystem",
    "variety",
    "Variety",
    "System",
    "print",
    "Poly",
    "expand",
    "Expand",
];

/// A polynomial or a list.
#[derive(Clone, Default)]
struct Value<'a> {
    items: Vec<Vec<Token<'a>>>,
    is_list: bool,
}

/// The value of a statement.
struct Entry<'a> {
    value: Value<'a>,
    start: Token<'a>,
    name: Option<&'a str>,
    is_used: bool,
}

struct Script<'a, 'b> {
    dialect: Dialect,
    hints: Hints<'b>,
    tokens: &'b [Token<'a>],
    ring_name: Option<&'a str>,
    /// The names that the program has declared as variables.
    symbols: FxHashSet<String>,
    fields: FxHashMap<&'a str, Coefficients>,
    entries: Vec<Entry<'a>>,
    definitions: FxHashMap<&'a str, usize>,
    /// The tokens of all entries.
    length: usize,
    found: Rewritten<'static>,
}

/// The text is empty if the program has no polynomial.
pub fn translate(text: &str, dialect: Dialect, hints: Hints) -> Result<Rewritten<'static>, Fault> {
    if let Some((fault, _)) = raised_exponents(text) {
        return Err(fault);
    }
    let is_code = |token: &Token| token.kind != Kind::Comment || is_spreadsheet_error(token.text);
    let tokens: Vec<Token> = Tokens::new(text, Some(dialect)).filter(is_code).collect();
    let mut script = Script {
        dialect,
        hints,
        tokens: &tokens,
        ring_name: None,
        symbols: hints.declared.iter().cloned().collect(),
        fields: FxHashMap::default(),
        entries: Vec::new(),
        definitions: FxHashMap::default(),
        length: 0,
        found: Rewritten::empty(dialect),
    };
    for statement in statements::of(&tokens, dialect, hints)? {
        script.run(statement)?;
    }
    script.finish()
}

impl<'a> Scope<'a> for Script<'a, '_> {
    fn dialect(&self) -> Dialect {
        self.dialect
    }

    fn ring(&self) -> &[String] {
        self.found.header.variables.as_deref().unwrap_or_default()
    }

    fn generator(&self, index: usize) -> Option<&'a str> {
        let name = self.ring().get(index)?;
        self.tokens.iter().map(|token| token.text).find(|text| text == name)
    }

    fn is_variable(&self, name: &str) -> bool {
        self.symbols.contains(name)
    }

    fn definition(&mut self, name: &Token) -> Result<Option<Vec<Token<'a>>>, Fault> {
        match self.named(name.text) {
            None => Ok(None),
            Some(Value { mut items, is_list: false }) => Ok(items.pop()),
            Some(_) => {
                Err(name
                    .fault(format!("{} is a list, and no part of a polynomial", quoted(name.text))))
            }
        }
    }

    fn options(&mut self, tokens: &[Token]) -> Result<(), Fault> {
        for (index, key) in tokens.iter().enumerate() {
            let value = match (key.text, &tokens[index + 1..]) {
                ("modulus" | "Modulus" | "characteristic", [sign, rest @ ..])
                    if matches!(sign.text, "=" | "->") =>
                {
                    let mut depth = 0;
                    let ends = |token: &Token| {
                        depth += token.nesting();
                        depth < 0 || token.text == ","
                    };
                    &rest[..rest.iter().position(ends).unwrap_or(rest.len())]
                }
                ("GF" | "FF", rest) => bracketed(rest).map_or(rest, |(inside, _)| inside),
                (
                    "extension" | "Extension" | "gaussian" | "GaussianIntegers" | "QQ_I" | "ZZ_I",
                    _,
                ) => return Err(other_field(key)),
                ("QQ", [next, ..]) if matches!(next.text, "<" | ".") => {
                    return Err(other_field(key));
                }
                (
                    "Integers" | "Rationals" | "PositiveIntegers" | "PositiveReals" | "Primes",
                    [],
                ) => {
                    self.doubt(key.fault("this domain is left out, and so restricts no solution"));
                    continue;
                }
                _ => continue,
            };
            let prime = rings::characteristic(value, &|name| self.fields.get(name).cloned())?;
            self.set_characteristic(prime, key)?;
        }
        Ok(())
    }

    fn doubt(&mut self, doubt: Fault) {
        if self.found.doubts.is_empty() {
            self.found.doubts.push(doubt);
        }
    }
}

impl<'a> Script<'a, '_> {
    fn named(&mut self, name: &str) -> Option<Value<'a>> {
        let entry = &mut self.entries[*self.definitions.get(name)?];
        entry.is_used = true;
        Some(entry.value.clone())
    }

    fn run(&mut self, statement: Statement<'a, '_>) -> Result<(), Fault> {
        let known = |name: &str| self.fields.get(name).cloned();
        let kind = if let Statement::Typed { kind, .. } = statement { kind } else { "" };
        let (start, name, tokens) = match statement {
            Statement::Symbols(tokens) => {
                self.symbols.extend(
                    tokens
                        .iter()
                        .filter(|token| token.is_word())
                        .map(|token| token.text.to_owned()),
                );
                return Ok(());
            }
            Statement::SingularRing { name, right } => {
                return self.declare(rings::singular(right, name, &known)?, name);
            }
            Statement::Described { list, of, ring } => {
                self.declare(rings::described(ring, of, &known)?, of)?;
                (list[0], None, list)
            }
            Statement::Definition { left, right } => {
                if let Some(ring) = rings::general(left, right, &known)? {
                    return self.declare(ring, &left[0]);
                }
                if let Some(field) = right.iter().find(|token| {
                    matches!(token.text, "NumberField" | "QuadraticField" | "CyclotomicField")
                }) {
                    return Err(other_field(field));
                }
                let [name] = left else {
                    return Err(left[0].fault("only a single name can be defined here"));
                };
                if let Some(field) = rings::coefficients(right, &known)? {
                    self.fields.insert(name.text, field);
                    return Ok(());
                }
                // A prime may be meant for a ring, or for a coefficient.
                if let Ok(prime) = rings::characteristic(right, &known) {
                    self.fields.insert(name.text, Coefficients::Field(prime));
                }
                (*name, Some(name.text), right)
            }
            Statement::Typed { name, right, .. } => {
                if let ("int", Ok(prime)) = (kind, rings::characteristic(right, &known)) {
                    self.fields.insert(name.text, Coefficients::Field(prime));
                }
                (*name, Some(name.text), right)
            }
            Statement::Value(tokens) if self.is_query(tokens) => return self.options(tokens),
            Statement::Value(tokens) => (tokens[0], None, tokens),
        };
        let mut value = self.value(tokens, 0)?;
        value.is_list |= kind == "ideal";
        // A number with a name is a setting, and no equation.
        let is_number =
            !value.items.iter().flatten().any(|token| token.text.contains(char::is_alphabetic));
        let is_setting = name.is_some() && is_number && !value.is_list && kind != "poly";
        self.length += value.items.iter().map(Vec::len).sum::<usize>();
        too_long(self.length, &start)?;
        if let Some(earlier) =
            name.and_then(|name| self.definitions.insert(name, self.entries.len()))
            && !self.entries[earlier].is_used
        {
            return Err(start.fault(format!("{} is defined twice", quoted(start.text))));
        }
        self.symbols.remove(name.unwrap_or_default());
        self.entries.push(Entry { value, start, name, is_used: is_setting });
        Ok(())
    }

    /// Whether a statement only asks about what is there, as `dim(std(I))` does.
    fn is_query(&self, tokens: &[Token]) -> bool {
        let is_known = |token: &Token| {
            let is_list = |&index: &usize| self.entries[index].value.is_list;
            self.definitions.get(token.text).is_some_and(is_list)
                || Some(token.text) == self.ring_name
        };
        let is_arithmetic = |token: &Token| {
            matches!(token.text, "+" | "-" | "*" | "/" | "^" | "**" | "==")
                || LISTS.contains(&token.text)
        };
        let is_display = matches!(tokens, [name] if self.definitions.contains_key(name.text));
        let is_one = tokens[0].is_word() && separated(tokens, &[","]).len() == 1;
        is_display || is_one && tokens.iter().any(is_known) && !tokens.iter().any(is_arithmetic)
    }

    fn declare(
        &mut self,
        Ring { coefficients, variables }: Ring,
        name: &Token<'a>,
    ) -> Result<(), Fault> {
        let prime = match coefficients {
            Coefficients::Field(prime) => prime,
            Coefficients::Other => {
                self.doubt(name.fault(
                    "the coefficients are read as exact rationals, and not as this ring has them",
                ));
                Natural::default()
            }
        };
        self.set_characteristic(prime, name)?;
        if !variables.is_empty()
            && *self.found.header.variables.get_or_insert_with(|| variables.clone()) != variables
        {
            return Err(name.fault("this is a second ring, but a text is read in one"));
        }
        self.symbols.extend(variables);
        self.ring_name = Some(name.text);
        Ok(())
    }

    fn set_characteristic(&mut self, prime: Natural, place: &Token) -> Result<(), Fault> {
        if *self.found.header.characteristic.get_or_insert_with(|| prime.clone()) != prime {
            return Err(place.fault("this characteristic contradicts an earlier one"));
        }
        Ok(())
    }

    fn value(&mut self, tokens: &[Token<'a>], depth: usize) -> Result<Value<'a>, Fault> {
        let Some(first) = tokens.first() else {
            return Ok(Value { items: Vec::new(), is_list: true });
        };
        too_deep(depth, first)?;
        let tokens = statements::undressed(tokens, self.ring_name);
        if let Some(inside) = statements::angled(tokens) {
            return self.list(inside, depth);
        }
        let parts = statements::entries(tokens, self.dialect, false)?;
        if parts.len() > 1 {
            return self.list(tokens, depth);
        }
        if let [name] = tokens
            && let Some(value) = self.named(name.text)
        {
            return Ok(value);
        }
        if let Some((inside, [])) = bracketed(tokens) {
            let is_row = tokens[0].text == "[";
            let is_list = tokens[0].text != "("
                || separated(inside, &[",", "&&", "=="]).len() > 1
                || matches!(inside, [name] if name.is_word());
            if is_list {
                statements::entries(inside, self.dialect, is_row)?;
                return self.list(inside, depth);
            }
        }
        if let Some(value) = self.call(tokens, depth)? {
            return Ok(value);
        }
        let mut writer = Writer { scope: self, written: Vec::new() };
        writer.write(tokens, 0)?;
        Ok(Value { items: vec![writer.written], is_list: false })
    }

    fn list(&mut self, tokens: &[Token<'a>], depth: usize) -> Result<Value<'a>, Fault> {
        let (mut items, mut length) = (Vec::new(), 0);
        let parts = statements::entries(tokens, self.dialect, false)?;
        for part in &parts {
            let value = self.value(part, depth + 1)?;
            let is_number = |item: &Vec<Token>| !item.iter().any(Token::is_word);
            if value.items.len() > 1 && part[0].nesting() > 0 && value.items.iter().all(is_number) {
                return Err(part[0].fault("this is a list of numbers inside a list, as in a table of solutions, and no polynomial"));
            }
            length += value.items.iter().map(Vec::len).sum::<usize>();
            too_long(length, &part[0])?;
            items.extend(value.items);
        }
        Ok(Value { items, is_list: true })
    }

    /// `ideal(f, g)`, `R.ideal([f, g])`, `gens gb I` or `Solve[{f, g}, {x, y}]`.
    fn call(&mut self, tokens: &[Token<'a>], depth: usize) -> Result<Option<Value<'a>>, Fault> {
        if starts(tokens, &["", ".", ""])
            && SOLVERS.contains(&tokens[2].text)
            && self.definitions.contains_key(tokens[0].text)
        {
            return Ok(self.named(tokens[0].text));
        }
        // A module, a ring or a package of Maple may stand before the name.
        let (name, rest) = match tokens {
            _ if starts(tokens, &["", ".", ""]) => (&tokens[2], &tokens[3..]),
            _ if starts(tokens, &["", ":", "-", ""]) => (&tokens[3], &tokens[4..]),
            _ if starts(tokens, &["", "[", "", "]", "("]) => (&tokens[2], &tokens[4..]),
            [name, rest @ ..] => (name, rest),
            [] => return Ok(None),
        };
        let is_list = LISTS.contains(&name.text);
        if !(is_list || SOLVERS.contains(&name.text))
            || self.is_variable(name.text)
            || self.hints.declares(name.text)
        {
            return Ok(None);
        }
        let inside = match bracketed(rest) {
            Some((inside, [])) => inside,
            None if rest.first().is_some_and(Token::is_word) => rest,
            _ => return Ok(None),
        };
        let arguments = separated(inside, &[",", ";"]);
        if is_list {
            let is_ring =
                matches!(arguments[..], [[ring], _, ..] if Some(ring.text) == self.ring_name);
            return self.list(&inside[if is_ring { 2 } else { 0 }..], depth).map(Some);
        }
        let mut value = self.value(arguments[0], depth + 1)?;
        for argument in &arguments[1..] {
            self.options(argument)?;
            match argument {
                // Matlab takes the equations one by one.
                [other]
                    if self.definitions.contains_key(other.text)
                        && self.dialect == Dialect::Matlab =>
                {
                    value.items.extend(self.value(argument, depth + 1)?.items);
                }
                _ if separated(argument, &["=="]).len() > 1 => {
                    value.items.extend(self.value(argument, depth + 1)?.items)
                }
                [other] if self.named(other.text).is_some() => {}
                _ if separated(argument, &["=", "->", "=>"]).len() > 1 => {}
                _ => {
                    let inside = bracketed(argument).or_else(|| {
                        bracketed(argument.get(1..)?).filter(|_| argument[0].text.len() > 1)
                    });
                    let names = separated(inside.map_or(argument, |(inside, _)| inside), &[","]);
                    for name in names {
                        let mut writer = Writer { scope: self, written: Vec::new() };
                        // What is no variable here is an option, and changes no polynomial.
                        let name = writer.write(name, depth).map(|()| joined(&writer.written));
                        self.found.first.extend(name.map(|name| name.trim().to_owned()));
                    }
                }
            }
        }
        value.is_list |= !matches!(name.text, "Poly" | "expand" | "Expand" | "print");
        Ok(Some(value))
    }

    fn finish(mut self) -> Result<Rewritten<'static>, Fault> {
        let mut left = std::mem::take(&mut self.entries);
        left.retain(|entry| !entry.is_used);
        if let Some(system) = left
            .iter()
            .position(|entry| entry.value.is_list && entry.name.is_some())
            .or_else(|| {
                left.iter()
                    .position(|entry| entry.value.is_list)
                    .filter(|_| left.iter().any(|entry| entry.name.is_some()))
            })
        {
            let system = left.remove(system);
            if let Some(other) =
                left.iter().find(|entry| entry.value.is_list || entry.name.is_none())
            {
                return Err(other.start.fault(
                    "this is a second system; leave one in the text, or join them in one list",
                ));
            }
            if let Some(other) = left.first() {
                self.doubt(other.start.fault(format!(
                    "{} is not in the list of the system, and is left out",
                    quoted(other.start.text)
                )));
            }
            left = vec![system];
        }
        for Entry { value, start, .. } in &left {
            for item in &value.items {
                for token in item {
                    self.found.push(if token.touches { "" } else { " " }, token.offset);
                    self.found.push(token.text, token.offset);
                }
                self.found.push(",\n", item.last().unwrap_or(start).offset);
            }
        }
        if let ([only], "") = (&left[..], &*self.found.text) {
            self.found.push("[]", only.start.offset);
        }
        Ok(self.found)
    }
}
