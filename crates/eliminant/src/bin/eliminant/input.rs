//! Gathers the polynomials of a command from its arguments, a file or standard input.

use std::io::{self, IsTerminal, Read, Write};
use std::path::Path;

use eliminant::{Context, Error, Polynomial, Reader, System};

use crate::arguments::Common;
use crate::failure::Failure;

/// The system, and in the same ring one polynomial for each `(option, text)` of `extras`.
pub fn read(
    common: &Common,
    extras: &[(&str, &str)],
    context: &Context,
) -> Result<(System, Vec<Polynomial>), Failure> {
    let stream = match &common.file {
        Some(path) if path != Path::new("-") => {
            Some((path.display().to_string(), std::fs::read(path)))
        }
        None if !common.polynomials.is_empty() => None,
        _ => Some(("standard input".to_owned(), standard_input())),
    };
    let (mut labels, mut texts) = (Vec::new(), Vec::<&str>::new());
    let decoded;
    if let Some((label, bytes)) = &stream {
        let bytes = bytes
            .as_ref()
            .map_err(|error| Failure::bad_input(format!("cannot read {label}: {error}")))?;
        decoded = eliminant::decode(bytes).map_err(|error| Failure::reading(label, &error))?;
        labels.push(label.clone());
        texts.push(&decoded);
    }
    labels.extend((1..=common.polynomials.len()).map(|number| format!("argument {number}")));
    texts.extend(common.polynomials.iter().map(String::as_str));
    labels.extend(extras.iter().map(|extra| extra.0.to_owned()));
    texts.extend(extras.iter().map(|extra| extra.1));

    let mut systems =
        reader(common).read_together(&texts, context).map_err(|error| match error {
            Error::Read { text, error, .. } => {
                let mut failure = Failure::reading(&labels[text], &error);
                if texts[text].len() < 4096 && Path::new(texts[text]).is_file() {
                    failure.message += &format!("\nTo read that file, write -f {}", texts[text]);
                }
                failure
            }
            other => other.into(),
        })?;
    let singles = systems.split_off(texts.len() - extras.len());
    let singles =
        singles.iter().zip(extras).map(|(system, (option, _))| match system.polynomials() {
            [single] => Ok(single.clone()),
            list => Err(Failure::bad_input(format!(
                "{option} takes one polynomial, not {}",
                list.len()
            ))),
        });
    let polynomials = systems.iter().flat_map(System::polynomials).cloned();
    Ok((System::new(systems[0].ring(), polynomials)?, singles.collect::<Result<_, _>>()?))
}

fn reader(common: &Common) -> Reader {
    let mut reader = Reader::new();
    if let Some(list) = &common.vars {
        reader = reader.variables([list]);
    }
    if let Some(prime) = &common.modulus {
        reader = reader.modulus(prime);
    }
    reader
}

fn standard_input() -> io::Result<Vec<u8>> {
    if io::stdin().is_terminal() {
        let end = if cfg!(windows) { "Ctrl-Z and Enter" } else { "Ctrl-D" };
        writeln!(io::stderr(), "Type polynomials, one on each line, then {end}.")?;
    }
    let mut bytes = Vec::new();
    io::stdin().read_to_end(&mut bytes)?;
    Ok(bytes)
}
