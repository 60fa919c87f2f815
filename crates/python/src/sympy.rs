//! SymPy's expressions as text, so that one parser and its limits serve every input.

use std::collections::{BTreeMap, HashMap};
use std::fmt::Write;
use std::sync::Arc;

use eliminant::bridge::variable_list;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyTuple};

use crate::failure::{LimitError, invalid};
use crate::number;

/// This much recursion is safe on the smallest stack that Python gives a thread.
const MOST_DEPTH: usize = 400;
/// Shared parts of an expression are written once for each use.
const MOST_BYTES: usize = 1 << 30;

/// The SymPy symbol behind each name, so that results convert back to the very same ones.
#[derive(Clone, Default)]
pub struct Symbols {
    known: Option<Arc<BTreeMap<String, Arc<Py<PyAny>>>>>,
    /// The number that the generator of the extension stands for, if SymPy's numbers chose it.
    pub generator: Option<Arc<Py<PyAny>>>,
}

/// Stands on both sides of the index of an algebraic number, until the field is chosen.
pub const MARK: char = '\u{1}';

/// The text for an algebraic number, which joins `numbers`.
pub fn marked(numbers: &mut Vec<Py<PyAny>>, number: &Bound<PyAny>) -> String {
    let known = numbers.iter().position(|known| number.eq(known).unwrap_or(false));
    let index = known.unwrap_or_else(|| {
        numbers.push(number.clone().unbind());
        numbers.len() - 1
    });
    format!("({MARK}{index}{MARK})")
}

impl Symbols {
    pub fn get<'py>(&self, python: Python<'py>, name: &str) -> Option<Bound<'py, PyAny>> {
        Some(self.known.as_ref()?.get(name)?.bind(python).clone())
    }

    fn insert(&mut self, name: &str, symbol: &Bound<PyAny>) -> PyResult<()> {
        match self.get(symbol.py(), name) {
            Some(known) if known.is(symbol) || known.eq(symbol)? => Ok(()),
            Some(_) => Err(invalid(format!("two different SymPy symbols have the name `{name}`"))),
            None => {
                let symbol = Arc::new(symbol.clone().unbind());
                Arc::make_mut(self.known.get_or_insert_default()).insert(name.to_owned(), symbol);
                Ok(())
            }
        }
    }

    pub fn join(&mut self, python: Python, other: &Self) -> PyResult<()> {
        match (&self.known, &other.known) {
            (None, _) => self.known.clone_from(&other.known),
            (Some(own), Some(other)) if !Arc::ptr_eq(own, other) => {
                other
                    .iter()
                    .try_for_each(|(name, symbol)| self.insert(name, symbol.bind(python)))?;
            }
            _ => {}
        }
        Ok(())
    }

    /// Notes a symbol, and gives its name as we print it.
    pub fn name(&mut self, symbol: &Bound<PyAny>) -> PyResult<String> {
        let python = symbol.py();
        // An entry of a `MatrixSymbol` has no name but its text.
        let given = symbol
            .getattr_opt(intern!(python, "name"))?
            .map_or_else(|| symbol.to_string(), |name| name.to_string());
        let names = variable_list(&given).ok().filter(|_| !given.contains('#'));
        let Some([name]) = names.and_then(|names| <[_; 1]>::try_from(names).ok()) else {
            return Err(invalid(format!(
                "the symbol `{given}` needs a name that reads as one variable"
            )));
        };
        if !is(symbol, intern!(python, "is_commutative"))? {
            return Err(invalid(format!("the symbol `{given}` does not commute")));
        }
        self.insert(&name, symbol)?;
        Ok(name)
    }
}

/// Whether an object has this attribute, and it is true.
pub fn is<'py>(
    object: &Bound<'py, PyAny>,
    flag: &Bound<'py, pyo3::types::PyString>,
) -> PyResult<bool> {
    object.getattr_opt(flag)?.map_or(Ok(false), |flag| flag.is_truthy())
}

pub fn is_algebraic(object: &Bound<PyAny>) -> PyResult<bool> {
    let python = object.py();
    Ok(is(object, intern!(python, "is_number"))? && is(object, intern!(python, "is_algebraic"))?)
}

#[derive(Clone, Copy)]
enum Kind {
    Sum,
    Product,
    Power,
    Equation,
    Symbol,
    Rational,
    Float,
    Other,
}

pub struct Writer<'a, 'py> {
    symbols: &'a mut Symbols,
    numbers: &'a mut Vec<Py<PyAny>>,
    /// By the address of a type or a symbol, which the entry keeps alive.
    kinds: HashMap<usize, (Kind, Bound<'py, PyAny>)>,
    names: HashMap<usize, (String, Bound<'py, PyAny>)>,
    pub text: String,
    /// Whether relations, roots and the functions of a model are written.
    pub is_model: bool,
}

impl<'a, 'py> Writer<'a, 'py> {
    pub fn new(symbols: &'a mut Symbols, numbers: &'a mut Vec<Py<PyAny>>) -> Self {
        Self {
            symbols,
            numbers,
            kinds: HashMap::new(),
            names: HashMap::new(),
            text: String::new(),
            is_model: false,
        }
    }

    fn kind(&mut self, node: &Bound<'py, PyAny>) -> PyResult<Kind> {
        let (python, class) = (node.py(), node.get_type_ptr() as usize);
        if let Some((kind, _)) = self.kinds.get(&class) {
            return Ok(*kind);
        }
        for (flag, kind) in [
            (intern!(python, "is_Add"), Kind::Sum),
            (intern!(python, "is_Mul"), Kind::Product),
            (intern!(python, "is_Pow"), Kind::Power),
            (intern!(python, "is_Rational"), Kind::Rational),
            (intern!(python, "is_symbol"), Kind::Symbol),
            (intern!(python, "is_Float"), Kind::Float),
            (intern!(python, "is_Equality"), Kind::Equation),
        ] {
            if is(node, flag)? {
                self.kinds.insert(class, (kind, node.clone()));
                return Ok(kind);
            }
        }
        Ok(Kind::Other)
    }

    fn algebraic(&mut self, node: &Bound<'py, PyAny>) -> PyResult<()> {
        if !is_algebraic(node)? {
            return Err(no_polynomial(node));
        }
        self.text += &marked(self.numbers, node);
        Ok(())
    }

    /// Writes a relation, a conjunction or a function.
    fn of_model(&mut self, node: &Bound<'py, PyAny>, depth: usize) -> PyResult<()> {
        let (class, parts) =
            (node.get_type().name()?.to_string(), node.getattr("args")?.cast_into::<PyTuple>()?);
        let (joint, inner) = match &class[..] {
            "Abs" | "sin" | "cos" | "tan" => {
                self.text += &format!("{class}( ");
                return self.write(&parts.get_item(0)?, depth + 1).map(|()| self.text.push(')'));
            }
            "And" if depth == 0 => (",".to_owned(), 0),
            _ if depth == 0 && is(node, intern!(node.py(), "is_Relational"))? => {
                (node.getattr("rel_op")?.to_string(), 1)
            }
            _ => return self.algebraic(node),
        };
        for (index, part) in parts.iter().enumerate() {
            self.text += if index > 0 { &joint } else { "" };
            self.write(&part, inner)?;
        }
        Ok(())
    }

    fn symbol(&mut self, node: &Bound<'py, PyAny>) -> PyResult<()> {
        let address = node.as_ptr() as usize;
        if !self.names.contains_key(&address) {
            self.names.insert(address, (self.symbols.name(node)?, node.clone()));
        }
        self.text += &self.names[&address].0;
        Ok(())
    }

    /// Writes a node that is `depth` levels down. Below the top, the text can stand as a factor.
    pub fn write(&mut self, node: &Bound<'py, PyAny>, depth: usize) -> PyResult<()> {
        if depth > MOST_DEPTH || self.text.len() > MOST_BYTES {
            let limits = format!("{MOST_DEPTH} levels, or of {} MiB as text", MOST_BYTES >> 20);
            return Err(LimitError::new_err(format!(
                "a SymPy expression passes the limit of {limits}"
            )));
        }
        let python = node.py();
        let parts =
            || PyResult::Ok(node.getattr(intern!(python, "_args"))?.cast_into::<PyTuple>()?);
        match self.kind(node)? {
            Kind::Sum => {
                python.check_signals()?;
                self.text.push('(');
                self.joined(&parts()?, '+', depth)?;
                self.text.push(')');
            }
            Kind::Product => self.joined(&parts()?, '*', depth)?,
            Kind::Equation if depth == 0 => self.joined(&parts()?, '=', depth)?,
            Kind::Equation => return Err(no_polynomial(node)),
            Kind::Symbol => self.symbol(node)?,
            Kind::Other if self.is_model => self.of_model(node, depth)?,
            Kind::Other => self.algebraic(node)?,
            Kind::Power => {
                let (base, exponent): (Bound<PyAny>, Bound<PyAny>) = parts()?.extract()?;
                // SymPy's root of a negative number is not the real one.
                let is_root =
                    self.is_model && matches!(self.kind(&exponent)?, Kind::Rational | Kind::Float);
                let is_root = is_root
                    && !(is(&base, intern!(python, "is_number"))?
                        && is(&base, intern!(python, "is_negative"))?);
                if !is_root && !is(&exponent, intern!(python, "is_Integer"))? {
                    return self.algebraic(node);
                }
                let is_bare = matches!(self.kind(&base)?, Kind::Symbol | Kind::Sum);
                self.text += if is_bare { "" } else { "(" };
                self.write(&base, depth + 1)?;
                self.text += if is_bare { "^" } else { ")^" };
                self.write(&exponent, depth + 1)?;
            }
            Kind::Rational => {
                let [above, below] = [intern!(python, "p"), intern!(python, "q")]
                    .map(|part| number::integer(&node.getattr(part)?));
                let _ = match (above?, below?) {
                    (above, below) if below != 1 => write!(self.text, "({above}/{below})"),
                    (above, _) if above < 0 => write!(self.text, "({above})"),
                    (above, _) => write!(self.text, "{above}"),
                };
            }
            Kind::Float => {
                // A double prints with 15 digits in SymPy, and needs up to 17. Any other
                // precision stands for the digits that it prints.
                let double = PyFloat::new(python, node.extract()?);
                let is_double =
                    node.getattr("_prec")?.eq(f64::MANTISSA_DIGITS)? && double.value().is_normal();
                let text = if is_double { number::text(&double)? } else { None };
                let _ = write!(
                    self.text,
                    "({})",
                    text.unwrap_or_else(|| number::with_point(node.to_string()))
                );
            }
        }
        Ok(())
    }

    fn joined(&mut self, parts: &Bound<'py, PyTuple>, sign: char, depth: usize) -> PyResult<()> {
        for (index, part) in parts.iter().enumerate() {
            self.text.extend((index > 0).then_some(sign));
            self.write(&part, depth + 1)?;
        }
        Ok(())
    }

    /// Writes pairs of exponents and a coefficient.
    pub fn terms(&mut self, names: &[String], terms: &Bound<'py, PyAny>) -> PyResult<()> {
        self.text.push('0');
        for term in terms.try_iter()? {
            let (exponents, coefficient): (Vec<u64>, Bound<PyAny>) = term?.extract()?;
            self.text.push('+');
            self.write(&coefficient, 1)?;
            for (name, exponent) in
                names.iter().zip(exponents).filter(|(_, exponent)| *exponent > 0)
            {
                let _ = write!(self.text, "*{name}^{exponent}");
            }
        }
        Ok(())
    }
}

fn no_polynomial(node: &Bound<PyAny>) -> PyErr {
    let shown: String = node.to_string().chars().take(80).collect();
    invalid(format!("`{shown}` is no polynomial with algebraic coefficients"))
}
