//! Reads lists of polynomials as people, papers and other systems write them.
//!
//! Reading takes two passes, each linear in the text: one for the names of the variables, and
//! one that expands the polynomials over the chosen field. Where a spelling could mean two
//! things, the reader says so and does not guess.

mod decode;
mod error;
mod exponent;
mod header;
mod lexer;
pub mod limits;
mod matrix;
mod names;
mod parser;
mod patches;
mod term;

use std::collections::BTreeMap;
use std::sync::Arc;

use eliminant_arith::{Context, Field, Natural, Numbers};

pub use decode::decode;
pub use error::ReadError;
pub use header::write_header;
pub use matrix::matrix;
pub use names::{natural_order, variable_list};

pub use patches::{Patch, patches};

use crate::{Layout, Polynomial};

/// A variable, with the numerator and the denominator that a text gives it.
pub type Assignment<C> = (usize, [Polynomial<C>; 2]);

/// A text of polynomials, with what its header declares.
#[derive(Debug)]
pub struct Source<'a> {
    text: &'a str,
    /// Where the polynomials start; past 0 only in msolve's format, which has commas between them.
    body: usize,
    /// The variables, if the header lists them.
    pub variables: Option<Vec<String>>,
    /// The characteristic, 0 or a prime, if the header gives it.
    pub characteristic: Option<Natural>,
    /// If set, a subset of the numbers from 1 to this, such as `{1,3}`, reads as a variable.
    pub universe: Option<u32>,
}

impl<'a> Source<'a> {
    /// A text that may start with msolve's header, or with the one that [`write_header`] writes.
    pub fn new(text: &'a str) -> Result<Self, ReadError> {
        header::read(text).map_err(|fault| fault.locate(text))
    }

    /// A text of polynomials alone.
    pub fn plain(text: &'a str) -> Self {
        Self { text, body: 0, variables: None, characteristic: None, universe: None }
    }

    /// The names that occur as variables, in no particular order.
    pub fn names(&self, context: &Context) -> Result<Vec<String>, ReadError> {
        names::scan(self.lexer(), context).map_err(|fault| fault.locate(self.text))
    }

    /// The sets that occur: their names as variables, which no other has, and their elements.
    pub fn sets(&self) -> Result<BTreeMap<String, Vec<u32>>, ReadError> {
        names::sets(self.lexer()).map_err(|fault| fault.locate(self.text))
    }

    /// The polynomials, over `field` and in the variables of `layout`, which have these `names`.
    pub fn polynomials<F: Field + Numbers>(
        &self,
        field: &F,
        names: &[String],
        layout: &Arc<Layout>,
        context: &Context,
    ) -> Result<Vec<Polynomial<F::Element>>, ReadError> {
        let target = term::Target { field, layout, context, has_fractions: false };
        parser::list(self.lexer(), target, names, self.body > 0)
            .map_err(|fault| fault.locate(self.text))
    }

    /// Equations such as `x = 2t/(1 + t^2)`. No variable is on the left twice, or on both sides.
    /// `earlier` are those of other texts of the same input, and the new ones join them.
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
            .map_err(|fault| fault.locate(self.text))
    }

    fn lexer(&self) -> lexer::Lexer<'a> {
        let mut lexer = lexer::Lexer::new(self.text, self.body);
        lexer.universe = self.universe;
        lexer
    }
}
