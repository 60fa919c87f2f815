//! The `eliminant` command: arguments in, text out.

mod arguments;
mod commands;
mod failure;
mod input;
mod output;
mod progress;
mod report;
mod supervisor;

use crate::Ideal;
use arguments::{Arguments, Boolean, By, Command, Common, Intersect, Puzzle};
use failure::Failure;
use supervisor::Supervisor;

/// Runs the command with these arguments, the first being its name, and ends the process.
pub fn main(arguments: Vec<std::ffi::OsString>) -> ! {
    let outcome = match Arguments::of(arguments).command {
        Command::Solve(command) => redirected(&command.common, |destination, job| {
            commands::solve(&command, destination, job)
        }),
        Command::Minimize(command) => {
            supervised(&command.input.common, |job| commands::optimize(&command, true, job))
        }
        Command::Maximize(command) => {
            supervised(&command.input.common, |job| commands::optimize(&command, false, job))
        }
        Command::Decompose(command) => {
            supervised(&command.input.common, |job| commands::decompose(&command, job))
        }
        Command::Radical(input) => supervised(&input.common, |job| commands::radical(&input, job)),
        Command::Saturate(By { by, input }) => supervised(&input.common, |job| {
            commands::combine(&input, ("--by", &by), ("saturation", Ideal::saturate), job)
        }),
        Command::Quotient(By { by, input }) => supervised(&input.common, |job| {
            commands::combine(&input, ("--by", &by), ("quotient", Ideal::quotient), job)
        }),
        Command::Intersect(Intersect { with, input }) => supervised(&input.common, |job| {
            commands::combine(&input, ("--with", &with), ("intersection", Ideal::intersect), job)
        }),
        Command::Eliminate(command) => {
            supervised(&command.common, |job| commands::eliminate(&command, job))
        }
        Command::Implicitize(command) => {
            supervised(&command.common, |job| commands::implicitize(&command, job))
        }
        Command::Groebner(command) => {
            supervised(&command.common, |job| commands::groebner(&command, job))
        }
        Command::Reduce(command) => {
            supervised(&command.common, |job| commands::reduce(&command, job))
        }
        Command::Gcd(command) => supervised(&command.common, |job| commands::gcd(&command, job)),
        Command::ApproxGcd(command) => {
            supervised(&command.common, |job| commands::approx_gcd(&command, job))
        }
        Command::Factor(command) => {
            supervised(&command.common, |job| commands::factor(&command, job))
        }
        Command::Resultant(command) => {
            supervised(&command.common, |job| commands::resultant(&command, job))
        }
        Command::Discriminant(command) => {
            supervised(&command.common, |job| commands::discriminant(&command, job))
        }
        Command::Plot(mut command) => {
            command.common.json |= command
                .common
                .output
                .as_deref()
                .and_then(|path| path.extension())
                .is_some_and(|extension| extension == "json");
            redirected(&command.common, |destination, job| {
                commands::plot(&command, destination, job)
            })
        }
        Command::Boolean(Boolean::Groebner(command)) => {
            supervised(&command.input.common, |job| commands::boolean_groebner(&command, job))
        }
        Command::Boolean(Boolean::Reduce(command)) => {
            supervised(&command.input.common, |job| commands::boolean_reduce(&command, job))
        }
        Command::Boolean(Boolean::Solve(command)) => {
            supervised(&command.input.common, |job| commands::boolean_solve(&command, job))
        }
        Command::Puzzle(Puzzle::Solve(command)) => {
            supervised(&command.common, |job| commands::puzzle_solve(&command, job))
        }
        Command::Puzzle(Puzzle::Census(command)) => {
            supervised(&command.common, |job| commands::puzzle_census(&command, job))
        }
        Command::Roots(command) => {
            supervised(&command.common, |job| commands::roots(&command, job))
        }
        Command::Lll(command) => supervised(&command.common, |job| commands::lll(&command, job)),
        Command::Recognize(command) => {
            supervised(&command.common, |job| commands::recognize(&command, job))
        }
        Command::Msolve(command) => {
            let common = &command.common();
            let supervisor = Supervisor::start(common);
            let destination = output::Destination::check(common.output.as_deref());
            destination
                .and_then(|own| commands::msolve(&command, common, &own, &supervisor.context))
        }
        Command::Completions { shell } => arguments::write_completions(shell),
    };
    supervisor::exit(outcome)
}

/// Runs a command under its limits, and writes its report.
fn supervised(
    common: &Common,
    command: impl FnOnce(&crate::Context) -> Result<report::Report, Failure>,
) -> Result<(), Failure> {
    redirected(common, |_, context| command(context))
}

/// The same for a command that may use the destination itself, and change it.
fn redirected(
    common: &Common,
    command: impl FnOnce(&mut output::Destination, &crate::Context) -> Result<report::Report, Failure>,
) -> Result<(), Failure> {
    let supervisor = Supervisor::start(common);
    let mut destination = output::Destination::check(common.output.as_deref())?;
    let report = command(&mut destination, &supervisor.context)?;
    supervisor.hide_progress();
    destination.write(|out| report.write(out, common, &supervisor.context))?;
    // Freeing millions of numbers one by one takes longer than ending the process.
    std::mem::forget(report);
    Ok(())
}
