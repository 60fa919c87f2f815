//! `approx-gcd`.

use crate::{
    ApproximateGcd, Approximation, Approximations, Context, Method, Norms, Number, Status,
};
use serde_json::json;

use crate::cli::arguments;
use crate::cli::failure::Failure;
use crate::cli::input;
use crate::cli::report::{Line, Report, Value};

pub fn approx_gcd(command: &arguments::ApproxGcd, context: &Context) -> Result<Report, Failure> {
    let method = if command.method == "digitwise" { Method::Digitwise } else { Method::Auto };
    let mut request = ApproximateGcd::new().method(method).real(command.real);
    let base = command.base.clone().or((!command.digits.is_empty()).then(|| 10.into()));
    if let Some(tolerance) = &command.tolerance {
        request = request.tolerance(tolerance.clone());
    }
    if let Some(base) = &base {
        request = request.digits(base.clone(), command.digits.iter().copied());
    }
    if let Some(degree) = command.degree {
        request = request.degree(degree);
    }
    let Approximations { best, candidates, .. } = if command.content.is_empty() {
        request.run(&input::read(&command.common, &[], context)?.0, context)?
    } else {
        let [polynomial] = input::exactly("--content", &command.common, context)?;
        request.content(
            &polynomial,
            &input::names("--content", &command.content, context)?,
            context,
        )?
    };

    let mut keys = keys(&best, base.as_ref());
    keys.push((
        "candidates",
        Value::Objects(
            candidates.iter().map(|candidate| self::keys(candidate, base.as_ref())).collect(),
        ),
    ));
    let summary = format!(
        "approximate GCD of degree {}; tolerance {}",
        best.degree,
        best.tolerance.decimals()[0]
    );
    let lines =
        if command.common.json { Vec::new() } else { lines(&best, &candidates, base.as_ref()) };
    Ok(Report {
        ring: Some(best.divisor.ring().clone()),
        status: Status::Proved,
        summary,
        lines,
        keys,
    })
}

fn keys(found: &Approximation, base: Option<&Number>) -> Vec<(&'static str, Value)> {
    let norms = |norms: &Norms| json!({"max": norms.max.to_string(), "euclidean_squared": norms.euclidean_squared.to_string()});
    let mut keys = vec![
        ("gcd", Value::Polynomial(found.divisor.clone())),
        ("degree", Value::json(found.degree)),
        ("cofactors", Value::List(found.cofactors.clone())),
        ("perturbations", Value::List(found.perturbations.clone())),
        ("tolerance", Value::json(found.tolerance.max.to_string())),
        ("norms", Value::json(norms(&found.tolerance))),
    ];
    if let Some((base, digitwise)) = base.zip(found.digitwise.as_ref()) {
        keys.extend([
            ("base", Value::json(base.to_string())),
            ("digits", Value::json(&found.digits[..])),
            ("digitwise_norms", Value::json(norms(digitwise))),
        ]);
    }
    keys
}

fn lines(best: &Approximation, candidates: &[Approximation], base: Option<&Number>) -> Vec<Line> {
    let norms = |norms: &Norms| {
        let [max, euclidean] = norms.decimals();
        format!("max norm {max}, Euclidean norm {euclidean}")
    };
    let products = best.cofactors.iter().zip(&best.perturbations).zip(1..).map(
        |((cofactor, perturbation), number)| {
            let rest = if perturbation.is_zero() {
                String::new()
            } else {
                format!(" + ({perturbation:#})")
            };
            format!("f{number} = ({cofactor:#})*gcd{rest}")
        },
    );
    let mut comments: Vec<String> = products.collect();
    comments.push(format!("errors: {}", norms(&best.tolerance)));
    if let Some((base, digitwise)) = base.zip(best.digitwise.as_ref()) {
        comments.push(format!("in digits {:?} of base {base}: {}", best.digits, norms(digitwise)));
    }
    comments.extend(best.changes());
    if candidates.len() > 1 {
        comments.push("the best of each degree; choose one with --degree".to_owned());
        comments.extend(candidates.iter().map(|found| {
            format!(
                "degree {}, tolerance {}: {:#}",
                found.degree,
                found.tolerance.decimals()[0],
                found.divisor
            )
        }));
    }
    [Line::Text(format!("{:#}", best.divisor))]
        .into_iter()
        .chain(comments.into_iter().map(Line::Comment))
        .collect()
}
