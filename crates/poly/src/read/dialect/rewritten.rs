//! A text in plain syntax, and the way back to the places of the original.

use std::borrow::Cow;

use crate::read::error::Fault;
use crate::read::header::Header;

/// The system or format that a text comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Singular,
    Macaulay2,
    Sage,
    Sympy,
    Mathematica,
    Maple,
    Magma,
    Matlab,
    Julia,
    /// Tuples, definitions or quotes, which several languages share.
    Program,
    Phcpack,
    Msolve,
    MsolveOutput,
    Bosphorus,
    Latex,
    Markdown,
    List,
}

impl Dialect {
    /// The stage that is reported for it.
    pub fn stage(self) -> &'static str {
        match self {
            Self::Singular => "reading the input as Singular",
            Self::Macaulay2 => "reading the input as Macaulay2",
            Self::Sage => "reading the input as Sage",
            Self::Sympy => "reading the input as SymPy",
            Self::Mathematica => "reading the input as Mathematica",
            Self::Maple => "reading the input as Maple",
            Self::Magma => "reading the input as Magma",
            Self::Matlab => "reading the input as Matlab",
            Self::Julia => "reading the input as Julia",
            Self::Program => "reading the input as a program's list",
            Self::Phcpack => "reading the input as PHCpack",
            Self::Msolve => "reading the input as msolve's format",
            Self::MsolveOutput => "reading the input as msolve's output",
            Self::Bosphorus => "reading the input as Bosphorus",
            Self::Latex => "reading the input as LaTeX",
            Self::Markdown => "reading the input as Markdown",
            Self::List => "reading the input as a list with labels",
        }
    }

    /// The language that the label of a Markdown fence names.
    pub(super) fn labelled(label: &str) -> Option<Self> {
        Some(match label.trim().to_lowercase().as_str() {
            "singular" => Self::Singular,
            "macaulay2" | "m2" => Self::Macaulay2,
            "mathematica" | "wolfram" => Self::Mathematica,
            "maple" => Self::Maple,
            "magma" => Self::Magma,
            "matlab" | "octave" => Self::Matlab,
            "julia" => Self::Julia,
            _ => return None,
        })
    }
}

/// What is known before a text is read.
#[derive(Clone, Copy, Debug, Default)]
pub struct Hints<'a> {
    /// Names that are variables, whatever they mean elsewhere.
    pub declared: &'a [String],
    /// If set, a subset of the numbers from 1 to this, such as `{1,3}`, reads as a variable.
    pub universe: Option<u32>,
    /// Whether the text may have inequalities, fractions, roots and angles.
    pub is_model: bool,
}

impl Hints<'_> {
    /// Whether a variable has this name, with or without indices.
    pub(in crate::read) fn declares(&self, word: &str) -> bool {
        self.declared.iter().any(|name| name == word || crate::read::names::stem(name) == word)
    }
}

#[derive(Debug)]
pub struct Rewritten<'a> {
    pub text: Cow<'a, str>,
    pub dialect: Option<Dialect>,
    pub header: Header,
    /// Variables that come before the others, where no ring lists them all.
    pub first: Vec<String>,
    /// At offsets of the original.
    pub doubts: Vec<Fault>,
    /// Where each piece starts, here and in the original. Without any, the offsets are the same.
    origins: Vec<(usize, usize)>,
}

impl<'a> Rewritten<'a> {
    pub fn verbatim(text: impl Into<Cow<'a, str>>, dialect: Option<Dialect>) -> Self {
        Self {
            text: text.into(),
            dialect,
            header: Header::default(),
            first: Vec::new(),
            doubts: Vec::new(),
            origins: Vec::new(),
        }
    }

    pub(super) fn empty(dialect: Dialect) -> Self {
        Self::verbatim("", Some(dialect))
    }

    /// Appends a piece that stands for what the original has at `origin`.
    pub(super) fn push(&mut self, piece: &str, origin: usize) {
        self.origins.push((self.text.len(), origin));
        self.text.to_mut().push_str(piece);
    }

    pub(super) fn into_owned(self) -> Rewritten<'static> {
        Rewritten { text: Cow::Owned(self.text.into_owned()), ..self }
    }

    /// The offset in `original` of what is here at `offset`.
    pub fn origin(&self, offset: usize, original: &str) -> usize {
        let piece = self.origins.partition_point(|&(start, _)| start <= offset).checked_sub(1);
        let origin = piece.map_or(offset, |piece| {
            let (start, origin) = self.origins[piece];
            let is_copy =
                original.as_bytes()[origin..].starts_with(&self.text.as_bytes()[start..offset]);
            if is_copy { origin + offset - start } else { origin }
        });
        (0..=origin).rfind(|&place| original.is_char_boundary(place)).unwrap_or(0)
    }
}
