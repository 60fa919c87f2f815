//! Times one call of the library on one thread, without the reading and the printing.
//!
//! `stopwatch OPERATION FILE` prints the seconds, and then the result with one item on each line.

use std::time::Instant;

use eliminant::{Context, Lattice, System};

fn timed<T>(work: impl FnOnce() -> T) -> T {
    let start = Instant::now();
    let result = work();
    println!("{}", start.elapsed().as_secs_f64());
    result
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [_, operation, path] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: stopwatch gcd|factor|resultant|multiply|divide|lll FILE".into());
    };
    let (text, context) = (std::fs::read_to_string(path)?, Context::new().with_threads(1));
    if operation == "lll" {
        let lattice: Lattice = text.parse()?;
        for row in timed(|| lattice.reduce(&context))?.rows() {
            println!("{}", row.iter().map(ToString::to_string).collect::<Vec<_>>().join(" "));
        }
        return Ok(());
    }
    let system: System = text.parse()?;
    let results = match (operation.as_str(), system.polynomials()) {
        ("gcd", _) => vec![timed(|| eliminant::gcd(&system, &context))?.divisor],
        ("factor", [only]) => {
            let factors = timed(|| eliminant::factor(only, &context))?.factors.into_iter();
            factors.flat_map(|(factor, multiplicity)| vec![factor; multiplicity as usize]).collect()
        }
        ("resultant", [left, right]) => vec![timed(|| {
            eliminant::resultant(left, right, &system.ring().variables()[0], &context)
        })?],
        ("multiply", [left, right]) => vec![timed(|| left.multiply(right, &context))?],
        ("divide", [left, right]) => timed(|| left.divide(right, &context))?.into_iter().collect(),
        _ => return Err("unknown operation, or the wrong number of polynomials".into()),
    };
    results.iter().for_each(|result| println!("{result}"));
    Ok(())
}
