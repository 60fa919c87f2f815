//! `puzzle solve` and `puzzle census`.

use std::path::Path;
use std::time::{Duration, Instant};

use crate::boolean::{Board, Census, Counts};
use crate::{Context, Error, Method, Status};
use rayon::prelude::*;
use serde_json::json;

use super::boolean::{texts, verdict};
use super::counted;
use crate::cli::arguments::{PuzzleCensus, PuzzleSolve, Rules};
use crate::cli::failure::Failure;
use crate::cli::input;
use crate::cli::output::Destination;
use crate::cli::report::{Line, Report, Value};

/// A kill loses about this much work.
const BETWEEN_CHECKPOINTS: Duration = Duration::from_secs(2);

fn board(Rules { kind, size, blocks, diagonals, regions }: &Rules) -> Result<Board, Error> {
    let mut board = size.map_or_else(|| kind.parse(), Board::new)?;
    if let Some([rows, columns]) = *blocks {
        board = board.with_blocks(rows, columns)?;
    }
    regions
        .iter()
        .try_fold(if *diagonals { board.with_diagonals() } else { board }, |board, labels| {
            board.with_regions(labels)
        })
}

pub fn puzzle_solve(command: &PuzzleSolve, context: &Context) -> Result<Report, Failure> {
    let (board, (label, text)) =
        (board(&command.rules)?, input::numbers("puzzle solve", &command.common)?);
    let puzzles = board.read(&text).map_err(|error| match error {
        Error::Read { error, .. } => Failure::reading(&label, &error),
        other => other.into(),
    })?;
    if command.ideal {
        let [puzzle] = &puzzles[..] else {
            return Err(Failure::bad_input(format!(
                "--ideal takes one puzzle, not {}",
                puzzles.len()
            )));
        };
        let ideal = puzzle.ideal()?;
        let (summary, keys) = (
            format!("ideal of {}", counted(ideal.polynomials().len(), "polynomial")),
            vec![("universe", Value::json(ideal.universe())), ("ideal", texts(&ideal))],
        );
        return Ok(Report {
            ring: Some(ideal.ring().clone()),
            status: Status::Proved,
            summary,
            lines: vec![Line::Text(ideal.to_string())],
            keys,
        });
    }
    let (search, method) = (
        &command.search,
        if command.method == "groebner" { Method::Groebner } else { Method::Auto },
    );
    let results = puzzles.par_iter().map(|puzzle| {
        Ok((
            search.request().method(method).solve_puzzle(puzzle, context)?,
            puzzle.is_irredundant(context)?,
        ))
    });
    let (mut lines, mut entries) = (Vec::new(), Vec::new());
    for ((puzzle, (found, is_irredundant)), number) in
        puzzles.iter().zip(context.run(|| results.collect::<Result<Vec<_>, Error>>())?).zip(1..)
    {
        let (solutions, is_unique) = (
            Vec::from_iter(found.solutions.iter().map(|digits| Board::line(digits))),
            found.invariant.is_some() && found.solutions.len() == 1,
        );
        let name = puzzle.title().map_or_else(
            || format!("puzzle {number}"),
            |title| title.replace(char::is_control, " "),
        );
        let note = [(is_irredundant, "; irredundant"), (is_unique, "; redundant")]
            .into_iter()
            .find(|(holds, _)| *holds)
            .map_or("", |(_, note)| note);
        lines.push(Line::Comment(format!(
            "{name}: {}; {}{note}",
            counted(puzzle.clues(), "clue"),
            verdict(&found)
        )));
        lines.extend(search.lines(&found, solutions.iter().cloned()));
        let mut keys = vec![
            ("title", Value::json(puzzle.title())),
            ("puzzle", Value::json(puzzle.to_string())),
            ("solutions", Value::json(solutions)),
        ];
        keys.extend(
            [("unique", Value::json(is_unique)), ("irredundant", Value::json(is_irredundant))]
                .into_iter()
                .chain(search.keys(&found)),
        );
        entries.push(keys);
    }
    Ok(Report {
        ring: None,
        status: Status::Proved,
        summary: counted(puzzles.len(), "puzzle"),
        lines,
        keys: vec![("puzzles", Value::Objects(entries))],
    })
}

/// Adds the census of a file, or starts with it.
fn merge(census: &mut Option<Census>, path: &Path) -> Result<(), Failure> {
    let (label, text) = input::file(path)?;
    let merged = text.parse().and_then(|other| match census {
        Some(census) => census.merge(other),
        None => {
            *census = Some(other);
            Ok(())
        }
    });
    merged.map_err(|error| Failure::bad_input(format!("{label}: {error}")))
}

pub fn puzzle_census(command: &PuzzleCensus, context: &Context) -> Result<Report, Failure> {
    let (common, mut census) = (&command.common, None);
    if !common.polynomials.is_empty()
        || common.file.is_some()
        || common.vars.is_some()
        || common.modulus.is_some()
        || common.extension.is_some()
    {
        return Err(Failure::bad_input(
            "a census takes no input; to add up shards, name them after --merge".to_owned(),
        ));
    }
    command.merge.iter().try_for_each(|path| merge(&mut census, path))?;
    if let Some(merged) = &census {
        return Ok(report(merged));
    }
    census = Some(Census::new(&board(&command.rules)?, command.clues, context)?);
    let checkpoint =
        command.checkpoint.as_deref().map(|path| Destination::check(Some(path))).transpose()?;
    command
        .checkpoint
        .iter()
        .filter(|path| path.exists())
        .try_for_each(|path| merge(&mut census, path))?;
    let store = |census: &Census| {
        checkpoint.iter().try_for_each(|file| file.write_first(|out| writeln!(out, "{census}")))
    };
    let (mut census, mut stored, [shard, shards]) =
        (census.expect("it was just made"), Instant::now(), command.shard);
    census.run(shard, shards, context, |census| match stored.elapsed() < BETWEEN_CHECKPOINTS {
        true => Ok(()),
        false => store(census).map(|()| stored = Instant::now()),
    })?;
    store(&census).map(|()| report(&census))
}

fn keys_of(
    Counts { unique, irredundant, nontrivial, max_invariant, .. }: Counts,
) -> Vec<(&'static str, Value)> {
    let counts = [("unique", unique), ("irredundant", irredundant), ("nontrivial", nontrivial)]
        .map(|(key, count)| (key, Value::Raw(count.to_string())));
    counts.into_iter().chain([("max_invariant", Value::json(json!(max_invariant)))]).collect()
}

fn report(census: &Census) -> Report {
    let ([done, parts], [normal, square, all], witness) =
        (census.parts(), census.classes(), census.witness().map(|puzzle| puzzle.to_string()));
    let shown = |[nodes, leaves, depth]: [u64; 3]| format!("({nodes}, {leaves}, {depth})");
    let row =
        |clues: String, Counts { unique, irredundant, nontrivial, max_invariant, .. }: Counts| {
            Line::Text(format!(
                "{clues:>5} {unique:>16} {irredundant:>12} {nontrivial:>12}  {}",
                max_invariant.map_or("none".to_owned(), shown)
            ))
        };
    let mut lines = vec![Line::Comment(format!(
        "classes of boards: {normal} by renaming, {square} with the symmetries of the square, {all} with all"
    ))];
    lines.push(Line::Text(format!(
        "{:>5} {:>16} {:>12} {:>12}  greatest invariant",
        "clues", "unique", "irredundant", "non-trivial"
    )));
    lines.extend(
        census
            .by_clues()
            .into_iter()
            .map(|(clues, counts)| row(clues.to_string(), counts))
            .chain([row("all".to_owned(), census.total())]),
    );
    lines.extend(
        witness
            .iter()
            .map(|puzzle| Line::Comment(format!("a puzzle with the greatest invariant: {puzzle}"))),
    );
    lines.extend(
        census
            .invariants()
            .into_iter()
            .map(|(invariant, count)| Line::Comment(format!("{}: {count}", shown(invariant)))),
    );

    let by_clues = census.by_clues().into_iter().map(|(clues, counts)| {
        [("clues", Value::json(clues))].into_iter().chain(keys_of(counts)).collect()
    });
    let invariants = census.invariants().into_iter().map(|(invariant, count)| {
        vec![("invariant", Value::json(invariant)), ("count", Value::Raw(count.to_string()))]
    });
    let mut keys = vec![
        ("complete", Value::json(census.is_complete())),
        ("boards", Value::json(census.boards())),
    ];
    keys.push(("classes", Value::json(json!({"renaming": normal, "square": square, "all": all}))));
    keys.extend(keys_of(census.total()));
    keys.extend([
        ("witness", Value::json(witness)),
        ("by_clues", Value::Objects(by_clues.collect())),
        ("invariants", Value::Objects(invariants.collect())),
    ]);
    keys.push(("state", Value::Raw(census.to_string())));
    let summary = format!("census of {} boards", census.boards())
        + &if done < parts { format!("; only {done} of its {parts} parts") } else { String::new() };
    Report { ring: None, status: Status::Proved, summary, lines, keys }
}
