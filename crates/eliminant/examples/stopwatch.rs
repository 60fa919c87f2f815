//! Times one call of the library on one thread, without the reading and the printing.
//!
//! `stopwatch OPERATION FILE` prints the seconds, and then the result with one item on each line.
//! For `approx-gcd`, each line of the file is a task of its own. `repeat-OPERATION` is for small
//! inputs, and prints only a time, with the reading.

use std::time::Instant;

use eliminant::boolean::BooleanGroebner;
use eliminant::{
    ApproximateGcd, Context, Eliminate, Error, Groebner, Lattice, Method, Reader, Solve, Stop,
    System,
};

fn timed<T>(work: impl FnOnce() -> T) -> T {
    let start = Instant::now();
    let result = work();
    println!("{}", start.elapsed().as_secs_f64());
    result
}

/// A task is options such as `base=10 digits=1,2`, a colon, and the polynomials. Its result is the
/// divisor, or 0.
fn approximate(task: &str, context: &Context) -> Result<(), Box<dyn std::error::Error>> {
    let (options, text) = task.split_once(':').ok_or("a task needs a colon")?;
    let option =
        |name: &str| options.split(' ').find_map(|word| word.strip_prefix(name)?.strip_prefix('='));
    let method =
        if option("method") == Some("digitwise") { Method::Digitwise } else { Method::Auto };
    let (mut request, system) = (ApproximateGcd::new().method(method), text.parse()?);
    if let Some(base) = option("base") {
        let digits = option("digits").into_iter().flat_map(|list| list.split(',')).map(str::parse);
        request = request.digits(base.parse()?, digits.collect::<Result<Vec<_>, _>>()?);
    }
    if let Some(degree) = option("degree") {
        request = request.degree(degree.parse()?);
    }
    if let Some(tolerance) = option("tolerance") {
        request = request.tolerance(tolerance.parse()?);
    }
    match timed(|| request.run(&system, context)) {
        Err(Error::Stopped(Stop::GaveUp(_))) => println!("0"),
        found => println!("{}", found?.best.divisor),
    }
    Ok(())
}

/// The least time of a small call, which includes reading its text.
fn repeated(operation: &str, text: &str, context: &Context) -> Result<f64, Error> {
    let once = || {
        let start = Instant::now();
        let system = Reader::new().read(text, context)?;
        match (operation, system.polynomials()) {
            ("groebner", _) => drop(Groebner::new().run(&system, context)?),
            ("eliminate", _) => drop(Eliminate::new().run(&system, &["x"], context)?),
            ("solve", _) => drop(Solve::new().run(&system, context)?),
            ("gcd", _) => drop(eliminant::gcd(&system, context)?),
            ("factor", [only]) => drop(eliminant::factor(only, context)?),
            ("resultant", [left, right]) => drop(eliminant::resultant(left, right, "x", context)?),
            _ => return Err(Error::Invalid("unknown operation".to_owned())),
        }
        Ok(start.elapsed())
    };
    (0..2000).try_fold(f64::INFINITY, |least, _| Ok(least.min(once()?.as_secs_f64())))
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [_, operation, path] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: stopwatch OPERATION FILE".into());
    };
    let (text, context) = (std::fs::read_to_string(path)?, Context::new().with_threads(1));
    if operation == "approx-gcd" {
        return text.lines().try_for_each(|task| approximate(task, &context));
    }
    if let Some(operation) = operation.strip_prefix("repeat-") {
        println!("{}", repeated(operation, &text, &context)?);
        return Ok(());
    }
    if let Some(order) = operation.strip_prefix("boolean-") {
        let (system, request) = (
            Reader::new().read_boolean(&[&text], None, &context)?.remove(0),
            BooleanGroebner::new().order(order.parse()?),
        );
        timed(|| request.run(&system, &context))?
            .polynomials()
            .iter()
            .for_each(|element| println!("{element}"));
        return Ok(());
    }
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
        ("absolute", [only]) => {
            let classes = timed(|| eliminant::factor_absolute(only, &context))?.factors.into_iter();
            classes.flat_map(|class| [class.factor].into_iter().chain(class.minimal)).collect()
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
