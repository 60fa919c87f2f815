//! A result, as text that the next command can read or as JSON.

use std::io::{self, Write};

use crate::{Context, Polynomial, Ring, Status, write_polynomials};

use crate::cli::arguments::Common;

/// The value of a JSON key.
pub enum Value {
    /// JSON text; counts are written this way, since they can pass 64 bits.
    Raw(String),
    Polynomial(Polynomial),
    List(Vec<Polynomial>),
    Rows(Vec<Vec<Polynomial>>),
    Object(Vec<(&'static str, Value)>),
    Objects(Vec<Vec<(&'static str, Value)>>),
}

impl Value {
    pub fn json(value: impl Into<serde_json::Value>) -> Self {
        Self::Raw(value.into().to_string())
    }
}

/// A part of the text form.
pub enum Line {
    Comment(String),
    Text(String),
    /// A comment that gives `label` as a combination of the inputs.
    Combination {
        label: String,
        factors: Vec<Polynomial>,
    },
    Polynomials(Vec<Polynomial>),
}

pub struct Report {
    /// Absent where the result is numbers alone.
    pub ring: Option<Ring>,
    pub status: Status,
    /// What the result is, in a few words.
    pub summary: String,
    pub lines: Vec<Line>,
    pub keys: Vec<(&'static str, Value)>,
}

type Out<'a> = &'a mut (dyn Write + Send);

impl Report {
    /// The report of one proved polynomial.
    pub fn single(key: &'static str, summary: String, result: Polynomial) -> Self {
        let (ring, lines) =
            (Some(result.ring().clone()), vec![Line::Polynomials(vec![result.clone()])]);
        Self {
            ring,
            status: Status::Proved,
            summary,
            lines,
            keys: vec![(key, Value::Polynomial(result))],
        }
    }

    pub fn write(&self, out: Out, common: &Common, context: &Context) -> io::Result<()> {
        if common.json {
            self.write_json(out, context)
        } else {
            self.write_text(out, common.quiet, context)
        }
    }

    fn write_text(&self, out: Out, quiet: bool, context: &Context) -> io::Result<()> {
        if !quiet {
            // A summary may lead into the status by itself.
            let joint = if self.summary.ends_with(" is") { "" } else { ";" };
            writeln!(out, "# {}{joint} {}", self.summary, self.status)?;
        }
        self.ring.iter().try_for_each(|ring| out.write_all(ring.header().as_bytes()))?;
        for line in &self.lines {
            match line {
                Line::Comment(text) => write!(out, "# {text}")?,
                Line::Text(text) => write!(out, "{text}")?,
                Line::Polynomials(list) if list.is_empty() => write!(out, "0")?,
                // Without the commas, a line that starts with a minus would continue the last.
                Line::Polynomials(list) => write_polynomials(out, list, ",\n", context)?,
                Line::Combination { label, factors } => write_combination(out, label, factors)?,
            }
            writeln!(out)?;
        }
        Ok(())
    }

    fn write_json(&self, out: Out, context: &Context) -> io::Result<()> {
        let names = self.ring.as_ref().map_or(&[][..], Ring::variables);
        let modulus = self.ring.as_ref().and_then(Ring::modulus).map(|prime| prime.to_string());
        write!(out, "{{\"vars\": {}", serde_json::to_string(names)?)?;
        write!(
            out,
            ", \"mod\": {}, \"status\": \"{}\"",
            serde_json::to_string(&modulus)?,
            self.status
        )?;
        if let Some(minimal) = self.ring.as_ref().and_then(Ring::extension) {
            write!(out, ", \"extension\": \"{minimal}\"")?;
        }
        write!(out, ", ")?;
        write_keys(out, &self.keys, context)?;
        writeln!(out, "}}")
    }
}

fn write_keys(out: Out, keys: &[(&str, Value)], context: &Context) -> io::Result<()> {
    for (index, (key, value)) in keys.iter().enumerate() {
        write!(out, "{}\"{key}\": ", if index > 0 { ", " } else { "" })?;
        match value {
            Value::Raw(text) => write!(out, "{text}")?,
            Value::Polynomial(polynomial) => write!(out, "\"{polynomial}\"")?,
            Value::List(list) => write_array(out, list, context)?,
            Value::Rows(rows) => {
                write!(out, "[")?;
                for (index, row) in rows.iter().enumerate() {
                    write!(out, "{}", if index > 0 { ",\n" } else { "" })?;
                    write_array(out, row, context)?;
                }
                write!(out, "]")?;
            }
            Value::Objects(list) => {
                for (index, keys) in list.iter().enumerate() {
                    write!(out, "{}", if index > 0 { "},\n{" } else { "[{" })?;
                    write_keys(out, keys, context)?;
                }
                write!(out, "{}", if list.is_empty() { "[]" } else { "}]" })?;
            }
            Value::Object(keys) => {
                write!(out, "{{")?;
                write_keys(out, keys, context)?;
                write!(out, "}}")?;
            }
        }
    }
    Ok(())
}

/// The reader admits no name that needs escaping in JSON.
fn write_array(out: Out, list: &[Polynomial], context: &Context) -> io::Result<()> {
    let quote = if list.is_empty() { "" } else { "\"" };
    write!(out, "[{quote}")?;
    write_polynomials(out, list, "\",\n\"", context)?;
    write!(out, "{quote}]")
}

fn write_combination(out: Out, label: &str, factors: &[Polynomial]) -> io::Result<()> {
    write!(out, "# {label} =")?;
    let mut sign = "";
    for (factor, number) in factors.iter().zip(1..).filter(|(factor, _)| !factor.is_zero()) {
        write!(out, "{} ({factor})*f{number}", std::mem::replace(&mut sign, " +"))?;
    }
    if sign.is_empty() { write!(out, " 0") } else { Ok(()) }
}
