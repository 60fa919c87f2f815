//! Reads lists of polynomials as people, papers and other systems write them.
//!
//! Another system's text is first rewritten in plain syntax. Reading then takes two passes, each
//! linear in the text: one for the names of the variables, and one that expands the polynomials
//! over the chosen field. Where a spelling could mean two things, the reader says so.

mod decode;
mod dialect;
mod doubts;
mod error;
mod exponent;
mod expression;
mod header;
mod lexer;
pub mod limits;
mod lines;
mod matrix;
mod model;
mod names;
mod parser;
mod patches;
mod term;

use std::collections::BTreeMap;
use std::sync::Arc;

use eliminant_arith::{Arrange, Context, Event, Field, Natural, Numbers};

pub use decode::decode;
pub use dialect::Hints;
pub use error::{ReadError, Warning};
pub use header::write_header;
pub use matrix::{matrix, matrix_and_target};
pub use model::{Helper, Rewrite};
pub use names::{natural_order, variable_list};

pub use patches::{Patch, patches};

use crate::{Layout, Polynomial};
use dialect::{Dialect, Rewritten};

/// A variable, with the numerator and the denominator that a text gives it.
pub type Assignment<C> = (usize, [Polynomial<C>; 2]);

/// A text of polynomials, with what it declares.
#[derive(Debug)]
pub struct Source<'a> {
    original: &'a str,
    plain: Rewritten<'a>,
    universe: Option<u32>,
    is_model: bool,
}

impl<'a> Source<'a> {
    /// A text in any dialect, which may declare its ring.
    pub fn new(text: &'a str, hints: Hints, context: &Context) -> Result<Self, ReadError> {
        let mut plain = dialect::translate(text, hints).map_err(|fault| fault.locate(text))?;
        if matches!(plain.dialect, None | Some(Dialect::Markdown | Dialect::List)) {
            let declared = [hints.declared, plain.header.variables.as_deref().unwrap_or_default()];
            let is_declared =
                |word: &str| declared.iter().copied().flatten().any(|name| name == word);
            plain.doubts =
                doubts::of_layout(&plain.text, &is_declared).map_err(|fault| fault.locate(text))?;
        }
        plain.dialect.into_iter().for_each(|dialect| context.report(Event::Stage(dialect.stage())));
        let mut source =
            Self { original: text, plain, universe: hints.universe, is_model: hints.is_model };
        if matches!(source.plain.dialect, None | Some(Dialect::Markdown)) {
            let doubt = doubts::of_commas(&source.plain.text, source.lexer());
            source.plain.doubts.extend(doubt);
        }
        if !source.plain.first.is_empty() && source.variables().is_none() {
            let (mut names, first) = (source.names(context)?, &source.plain.first);
            let rank =
                |name: &String| first.iter().position(|own| own == name).unwrap_or(usize::MAX);
            names.arrange_by(|left, right| {
                rank(left).cmp(&rank(right)).then_with(|| natural_order(left, right))
            });
            source.plain.first = names;
        }
        Ok(source)
    }

    /// A text of polynomials alone.
    pub fn plain(text: &'a str) -> Self {
        Self {
            original: text,
            plain: Rewritten::verbatim(text, None),
            universe: None,
            is_model: false,
        }
    }

    /// All variables, if the text lists them.
    pub fn variables(&self) -> Option<&[String]> {
        self.plain.header.variables.as_deref()
    }

    /// The variables in the sequence that the text gives them, if it gives one.
    pub fn sequence(&self) -> &[String] {
        self.variables().unwrap_or(&self.plain.first)
    }

    /// The characteristic, 0 or a prime, if the text gives it.
    pub fn characteristic(&self) -> Option<&Natural> {
        self.plain.header.characteristic.as_ref()
    }

    /// The minimal polynomial of a generator, if the text gives one.
    pub fn extension(&self) -> Option<&str> {
        self.plain.header.extension.as_deref()
    }

    /// For each text of one input, where it is probably not read as it is meant. `names` are the
    /// variables of them all.
    pub fn warnings(
        sources: &[Self],
        names: &[String],
        is_declared: &dyn Fn(&str) -> bool,
    ) -> Vec<Vec<Warning>> {
        let has = |mark: &str| sources.iter().any(|source| source.plain.text.contains(mark));
        let is_in = |dialect| sources.iter().any(|source| source.plain.dialect == Some(dialect));
        let style = doubts::Style {
            has_powers: has("^") || has("**"),
            has_products: has("*"),
            is_singular: is_in(Dialect::Singular),
            is_mathematica: is_in(Dialect::Mathematica),
        };
        let mut doubtful = doubts::doubtful_names(names, style, is_declared);
        let of = |(index, source): (usize, &Self)| {
            let named =
                doubts::of_names(&source.plain.text, source.lexer(), &mut doubtful, is_declared);
            let own = source.plain.doubts.iter().map(|doubt| doubt.clone().locate(source.original));
            let all = own.chain(named.into_iter().map(|doubt| source.locate(doubt)));
            all.map(|doubt| Warning::new(index, doubt)).collect()
        };
        sources.iter().enumerate().map(of).collect()
    }

    /// The names that occur as variables, in no particular order.
    pub fn names(&self, context: &Context) -> Result<Vec<String>, ReadError> {
        match self.is_model {
            true => self.statements().map(|statements| model::names(&statements)),
            false => names::scan(self.lexer(), context).map_err(|fault| self.locate(fault)),
        }
    }

    /// False if a text has none of the signs and functions that only a model may have.
    pub fn may_be_model(text: &str) -> bool {
        let text = text.to_lowercase();
        let words = [
            "!=", "sqrt", "cbrt", "abs", "sin", "cos", "tan", "\\le", "\\ge", "\\ne", "\\lt",
            "\\gt", "frac", "\\div", "^-", "^(", "^{", "**-", "**(", "^0.", "^1.", "exp(", "log(",
            "ln(",
        ];
        text.contains(['<', '>', '≤', '≥', '≠', '√', '/', '÷', '∕', '⁄', '⁻'])
            || words.iter().any(|word| text.contains(word))
    }

    fn statements(&self) -> Result<Vec<expression::Statement>, ReadError> {
        expression::statements(self.lexer(), self.plain.header.body > 0)
            .map_err(|fault| self.locate(fault))
    }

    /// The model in all these texts, of which the last may be an objective. It is in a ring with
    /// these names and this characteristic. An error names its text.
    pub fn model(
        sources: &[Self],
        has_objective: bool,
        ring: (&[String], &Natural),
        context: &Context,
    ) -> Result<Rewrite, (usize, ReadError)> {
        let each = sources
            .iter()
            .enumerate()
            .map(|(text, own)| own.statements().map_err(|error| (text, error)));
        let texts = each.collect::<Result<Vec<_>, _>>()?;
        model::rewrite(&texts, has_objective, ring, context)
            .map_err(|(text, fault)| (text, sources[text].locate(fault)))
    }

    /// The sets that occur: their names as variables, which no other has, and their elements.
    pub fn sets(&self) -> Result<BTreeMap<String, Vec<u32>>, ReadError> {
        names::sets(self.lexer()).map_err(|fault| self.locate(fault))
    }

    /// The polynomials, over `field` and in the variables of `layout`, which have these `names`.
    #[inline(never)]
    pub fn polynomials<F: Field + Numbers>(
        &self,
        field: &F,
        names: &[String],
        layout: &Arc<Layout>,
        context: &Context,
    ) -> Result<Vec<Polynomial<F::Element>>, ReadError> {
        let target = term::Target { field, layout, context, has_fractions: false };
        parser::list(self.lexer(), target, names, self.plain.header.body > 0)
            .map_err(|fault| self.locate(fault))
    }

    /// Equations such as `x = 2t/(1 + t^2)`. No variable is on the left twice, or on both sides.
    /// `earlier` are those of other texts of the same input, and the new ones join them.
    #[inline(never)]
    pub fn assignments<F: Field + Numbers>(
        &self,
        field: &F,
        names: &[String],
        layout: &Arc<Layout>,
        earlier: &mut Vec<Assignment<F::Element>>,
        context: &Context,
    ) -> Result<(), ReadError> {
        let target = term::Target { field, layout, context, has_fractions: true };
        parser::assignments(self.lexer(), target, names, earlier)
            .map_err(|fault| self.locate(fault))
    }

    fn locate(&self, fault: error::Fault) -> ReadError {
        fault.moved(|offset| self.plain.origin(offset, self.original)).locate(self.original)
    }

    fn lexer(&self) -> lexer::Lexer<'_> {
        let mut lexer = lexer::Lexer::new(&self.plain.text, self.plain.header.body);
        (lexer.universe, lexer.is_model) = (self.universe, self.is_model);
        lexer
    }
}

/// For tests: multiples over Z of polynomials in one-letter variables.
#[doc(hidden)]
pub fn integral(text: &str, variables: &str) -> Vec<Polynomial<eliminant_arith::Integer>> {
    let names: Vec<_> = variables.chars().map(String::from).collect();
    let layout = Layout::new(names.len(), &Default::default());
    let list = Source::plain(text).polynomials(
        &eliminant_arith::Rationals,
        &names,
        &layout,
        &Context::new(),
    );
    list.expect("the text is right")
        .iter()
        .map(|polynomial| polynomial.clear_denominators().0)
        .collect()
}
