//! Systems whose shape changes the way to the basis.

use std::sync::{Arc, Mutex};

use eliminant_arith::{Context, Event, Primes, Random, SmallField};
use eliminant_groebner::{Options, modular, rational};

use crate::systems::{self, options, read, read_integral};

/// The stages of the way over Q, whose result must give the basis that passes Buchberger's test
/// modulo a prime. Lifting starts with the primes `first`.
fn stages(text: &str, options: &Options, first: &[u32]) -> Vec<&'static str> {
    let (stages, field) = (Arc::new(Mutex::new(Vec::new())), &SmallField::new(1000003));
    let (seen, context) = (stages.clone(), Context::new().bound_to(&()).with_threads(2));
    let watched = context.clone().with_observer(move |event| {
        if let Event::Stage(stage) = event {
            seen.lock().unwrap().push(*stage);
        }
    });
    let mut primes = Primes::new(Random::with_seed(3)).starting_with(first);
    let basis =
        rational::basis_with_primes(&read_integral(text, options), options, &mut primes, &watched)
            .unwrap();
    let images: Vec<_> = basis
        .elements
        .iter()
        .map(|own| own.image(field).without_zeros(field).monic(field))
        .collect();
    let certify = Options { certify: true, ..options.clone() };
    assert!(
        images
            == modular::basis(field, &read(field, text, options), &certify, &context)
                .unwrap()
                .elements
    );
    stages.lock().unwrap().clone()
}

#[test]
fn sparse_rows_go_to_signatures_and_dense_ones_do_not() {
    assert_eq!(
        stages(&systems::noon(7), &options(7, "grevlex"), &[]),
        ["F4", "signatures", "lifting to Q"]
    );
    assert!(!stages(&systems::cyclic(7), &options(7, "grevlex"), &[]).contains(&"signatures"));
}

#[test]
fn a_row_that_vanishes_only_for_the_teacher_is_caught_under_signatures() {
    let text = systems::noon(7) + "x7^20 + x8^20, x7^20 + 2147483648 x8^20";
    let stages = stages(&text, &options(9, "grevlex"), &[2147483647]);
    assert_eq!(stages[..3], ["F4", "signatures", "an unlucky prime; starting again"]);
}

#[test]
fn rounds_that_a_grading_cuts_apart_give_a_basis() {
    let (rows, columns) = (4, 7);
    let minor = |at: usize| {
        format!("x{at} x{} - {} x{} x{},", at + columns + 1, 2 + at % 3, at + 1, at + columns)
    };
    let text: String =
        (0..(rows - 1) * columns).filter(|at| (at + 1) % columns > 0).map(minor).collect();
    assert!(stages(&text, &options(rows * columns, "grevlex"), &[]).contains(&"back to F4"));
}

#[test]
fn curves_change_order_one_variable_at_a_time() {
    let text = "x0^2 + x1 x3 + x2 - 1, x1^2 + x0 x2 - x3^2 + 2, x2^2 + x0 x3 + x1 + x3";
    for (order, steps) in [("lex", 3), ("lex:1,grevlex", 1), ("lex:2,grlex", 2)] {
        let options = options(4, order);
        let stages = stages(text, &options, &[]);
        assert_eq!(
            stages.iter().filter(|stage| stage.contains("driven")).count(),
            steps,
            "{order}"
        );
        let (inputs, context) = (read_integral(text, &options), &Context::new().bound_to(&()));
        let basis = rational::basis(&inputs, &options, context).unwrap();
        assert!(rational::covers(&basis.elements, &inputs, context).unwrap());
    }
}

#[test]
fn signatures_keep_the_order_of_monomials_that_differ_late() {
    let text = systems::noon(7).replace('x', "x2").replace("x20", "x27")
        + "x0^5 - x0^4 x1 - x0^2 x2^3 - x1^4 x2 - x0 x1 x2^3 - x2^5, x1^4 - x1^3 x2 - x0 x2^3, x0^60";
    assert!(stages(&text, &options(28, "grevlex"), &[]).contains(&"signatures"));
}

#[test]
fn signatures_keep_a_unit_that_they_find() {
    let text = systems::noon(7) + "x7^14 - 1, x7^14 - 2";
    assert_eq!(stages(&text, &options(8, "grevlex"), &[]), ["F4", "signatures"]);
}

#[test]
fn weights_past_the_limit_on_degrees_are_not_used() {
    let text = "x0^50000, x0^49999 x1 - x0^49998 x3^50000, x1 - x2^2, x2^5";
    assert!(
        stages(text, &options(4, "lex"), &[]).contains(&"change of order by Hilbert-driven F4")
    );
}

#[test]
fn a_unit_that_random_rows_found_is_proved() {
    let (field, options) = (&SmallField::new(32003), &options(8, "grevlex"));
    let inputs = read(field, &(systems::katsura(7) + ", x0^6 - 5"), options);
    let basis = modular::basis(field, &inputs, options, &Context::new().bound_to(&())).unwrap();
    assert_eq!((basis.elements.len(), basis.status), (1, eliminant_arith::Status::Proved));
}
