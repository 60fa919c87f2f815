//! The stages of an elimination, for people who ask how it went.

use eliminant_poly::Polynomial;

/// A stage, or something that it found.
#[derive(Clone, Debug)]
pub struct Step<C> {
    /// What happened.
    pub text: String,
    /// The polynomial that the text speaks of.
    pub polynomial: Option<Polynomial<C>>,
}

/// Collects steps.
#[derive(Debug)]
pub struct Journal<C> {
    /// The names of the variables.
    pub names: Vec<String>,
    /// The steps so far.
    pub steps: Vec<Step<C>>,
}

impl<C: Clone> Journal<C> {
    /// An empty journal.
    pub fn new(names: &[String]) -> Self {
        Self { names: names.to_vec(), steps: Vec::new() }
    }

    pub(crate) fn note(&mut self, text: impl Into<String>) {
        self.steps.push(Step { text: text.into(), polynomial: None });
    }

    pub(crate) fn show(&mut self, text: impl Into<String>, polynomial: &Polynomial<C>) {
        self.steps.push(Step { text: text.into(), polynomial: Some(polynomial.clone()) });
    }

    pub(crate) fn list(&self, variables: &[usize]) -> String {
        variables.iter().map(|&variable| &self.names[variable][..]).collect::<Vec<_>>().join(", ")
    }
}

/// The numbers of terms, as in "12, 7".
pub fn sizes<'a, C: 'a>(polynomials: impl IntoIterator<Item = &'a Polynomial<C>>) -> String {
    polynomials
        .into_iter()
        .map(|polynomial| polynomial.len().to_string())
        .collect::<Vec<_>>()
        .join(", ")
}
