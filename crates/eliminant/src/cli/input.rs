//! Gathers the polynomials of a command from its arguments, a file or standard input.

use std::io::{self, IsTerminal, Read, Write};
use std::path::Path;

use crate::boolean::BooleanSystem;
use crate::{Context, Error, Model, Parametrization, Polynomial, Reader, System, Warning};

use crate::cli::arguments::{BooleanInput, Common};
use crate::cli::failure::Failure;

/// The system, and in the same ring one polynomial for each `(option, text)` of `extras`.
pub fn read(
    common: &Common,
    extras: &[(&str, &str)],
    context: &Context,
) -> Result<(System, Vec<Polynomial>), Failure> {
    let mut systems = read_with(common, extras, System::warnings, |reader, texts| {
        reader.read_together(texts, context)
    })?;
    let singles = systems.split_off(systems.len() - extras.len());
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

/// The system, and in the same ring the list of polynomials that an option gives.
pub fn read_with_list(
    common: &Common,
    extra: (&str, &str),
    context: &Context,
) -> Result<[System; 2], Failure> {
    let mut systems = read_with(common, &[extra], System::warnings, |reader, texts| {
        reader.read_together(texts, context)
    })?;
    let last = systems.remove(systems.len() - 1);
    Ok([System::new(last.ring(), systems.iter().flat_map(System::polynomials).cloned())?, last])
}

/// The model, with an objective if one is given. Under `-v` its rewrite is shown.
pub fn model(
    common: &Common,
    objective: Option<&str>,
    context: &Context,
) -> Result<Model, Failure> {
    let extras = Vec::from_iter(objective.map(|text| ("--objective", text)));
    let read = |reader: Reader, texts: &[&str]| {
        Ok(vec![reader.read_model(&texts[..texts.len() - extras.len()], objective, context)?])
    };
    let model = read_with(common, &extras, Model::warnings, read)?.remove(0);
    if common.verbose > 0 && model.as_system().is_none() {
        // A note that cannot be shown is no reason to stop.
        let _ =
            writeln!(io::stderr(), "the model as polynomials:\n  {}", model.rewrite().join("\n  "));
    }
    Ok(model)
}

/// The same for Boolean polynomials, with a system for each of `extras`.
pub fn boolean(
    input: &BooleanInput,
    extras: &[(&str, &str)],
    context: &Context,
) -> Result<(BooleanSystem, Vec<BooleanSystem>), Failure> {
    let mut systems =
        read_with(&input.common, extras, BooleanSystem::warnings, |reader, texts| {
            reader.read_boolean(texts, input.universe, context)
        })?;
    let (extras, first) = (systems.split_off(systems.len() - extras.len()), systems.remove(0));
    Ok((systems.into_iter().try_fold(first, BooleanSystem::joined)?, extras))
}

/// The variables that the values of an option list.
pub fn names(option: &str, lists: &[String], context: &Context) -> Result<Vec<String>, Failure> {
    let names = Reader::new().variables(lists).read("0", context)?.ring().variables().to_vec();
    if names.is_empty() {
        Err(Failure::bad_input(format!("{option} names no variable")))
    } else {
        Ok(names)
    }
}

pub fn parametrization(common: &Common, context: &Context) -> Result<Parametrization, Failure> {
    let read =
        |reader: Reader, texts: &[&str]| Ok(vec![reader.read_parametrization(texts, context)?]);
    Ok(read_with(common, &[], Parametrization::warnings, read)?.remove(0))
}

/// Gives all texts to `read`, and names the one that has a fault or a warning.
fn read_with<T>(
    common: &Common,
    extras: &[(&str, &str)],
    warnings: impl Fn(&T) -> &[Warning],
    read: impl FnOnce(Reader, &[&str]) -> Result<Vec<T>, Error>,
) -> Result<Vec<T>, Failure> {
    let stream = stream(common)?;
    let (mut labels, mut texts): (Vec<String>, Vec<&str>) =
        stream.iter().map(|(label, text)| (label.clone(), &text[..])).unzip();
    labels.extend((1..=common.polynomials.len()).map(|number| format!("argument {number}")));
    texts.extend(common.polynomials.iter().map(String::as_str));
    labels.extend(extras.iter().map(|extra| extra.0.to_owned()));
    texts.extend(extras.iter().map(|extra| extra.1));
    let results = read(reader(common), &texts).map_err(|error| match error {
        Error::Read { text, error, .. } => {
            let mut failure = Failure::reading(&labels[text], &error);
            if texts[text].len() < 4096 && Path::new(texts[text]).is_file() {
                failure.message += &format!("\nTo read that file, write -f {}", texts[text]);
            }
            failure
        }
        other => other.into(),
    })?;
    for warning in results.iter().flat_map(warnings) {
        let (label, excerpt) = (&labels[warning.text()], warning.excerpt().replace('\n', "\n  "));
        // A warning that cannot be shown is no reason to stop.
        let _ = writeln!(io::stderr(), "warning: {label}, {warning}\n  {excerpt}");
    }
    Ok(results)
}

/// The polynomials of a command that takes a fixed number.
pub fn exactly<const N: usize>(
    command: &str,
    common: &Common,
    context: &Context,
) -> Result<[Polynomial; N], Failure> {
    let (system, _) = read(common, &[], context)?;
    system.polynomials().to_vec().try_into().map_err(|list: Vec<_>| {
        let wanted = if N == 1 { "one polynomial" } else { "two polynomials" };
        let hint = if list.len() < N { "; put commas between them" } else { "" };
        Failure::bad_input(format!("{command} takes {wanted}, not {}{hint}", list.len()))
    })
}

/// The label and the text of a command that reads numbers; each argument is a line.
pub fn numbers(command: &str, common: &Common) -> Result<(String, String), Failure> {
    if common.vars.is_some() || common.modulus.is_some() || common.extension.is_some() {
        return Err(Failure::bad_input(format!(
            "--vars, --mod and --extension have no meaning for {command}"
        )));
    }
    let (label, text) = stream(common)?
        .map_or(("the arguments".to_owned(), None), |(label, text)| (label, Some(text)));
    Ok((label, text.into_iter().chain(common.polynomials.clone()).collect::<Vec<_>>().join("\n")))
}

/// The label and the text of the file or of standard input, if either is to be read.
fn stream(common: &Common) -> Result<Option<(String, String)>, Failure> {
    match &common.file {
        None if !common.polynomials.is_empty() => Ok(None),
        path => file(path.as_deref().unwrap_or(Path::new("-"))).map(Some),
    }
}

/// The label and the text of a file, or of standard input for `-`.
pub fn file(path: &Path) -> Result<(String, String), Failure> {
    let (label, bytes) = match path == Path::new("-") {
        true => ("standard input".to_owned(), standard_input()),
        false => (path.display().to_string(), std::fs::read(path)),
    };
    let bytes =
        bytes.map_err(|error| Failure::bad_input(format!("cannot read {label}: {error}")))?;
    let text =
        crate::decode(&bytes).map_err(|error| Failure::reading(&label, &error))?.into_owned();
    Ok((label, text))
}

fn reader(common: &Common) -> Reader {
    let mut reader = Reader::new();
    if let Some(list) = &common.vars {
        reader = reader.variables([list]);
    }
    if let Some(prime) = &common.modulus {
        reader = reader.modulus(prime);
    }
    common.extension.iter().fold(reader, Reader::extension)
}

fn standard_input() -> io::Result<Vec<u8>> {
    if io::stdin().is_terminal() {
        let end = if cfg!(windows) { "Ctrl-Z and Enter" } else { "Ctrl-D" };
        writeln!(io::stderr(), "Type the input, then {end}.")?;
    }
    let mut bytes = Vec::new();
    io::stdin().read_to_end(&mut bytes)?;
    Ok(bytes)
}
