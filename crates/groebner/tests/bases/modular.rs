//! Modulo primes.

use std::time::Duration;

use eliminant_arith::simd::Instructions;
use eliminant_arith::{
    BigField, Context, Event, Integer, LinearAlgebra, MontgomeryField, Natural, Numbers,
    PrimeField, Random, SmallField, Status, Stop, WordField,
};
use eliminant_groebner::{Bases, Error, Method, Options, cofactors, modular};

use crate::oracle;
use crate::systems::{self, ORDERS, options, read};

fn check_random_systems(field: &impl PrimeField, count: usize) {
    let (mut random, context) = (Random::with_seed(1), Context::new().bound_to(&()));
    for order in ORDERS.iter().cycle().take(count) {
        let (text, options) = (systems::random(&mut random, 3), options(3, order));
        let inputs = read(field, &text, &options);
        let expected = oracle::basis(field, &inputs);
        for method in [Method::Auto, Method::F4, Method::Fglm] {
            match field.basis(&inputs, &Options { method, ..options.clone() }, &context) {
                Err(Error::PositiveDimension(_)) if method == Method::Fglm => {}
                basis => {
                    assert_eq!(basis.unwrap().elements, expected, "{text} in {order} by {method:?}")
                }
            }
        }
        let targets = read(field, &systems::random(&mut random, 5), &options);
        let remainders: Vec<_> =
            targets.iter().map(|p| oracle::remainder(field, p.clone(), &expected)).collect();
        assert_eq!(field.remainders(&expected, &targets, &context).unwrap(), remainders);
        for (row, element) in
            cofactors(field, &inputs, &expected, &context).unwrap().iter().zip(&expected)
        {
            let products =
                row.iter().zip(&inputs).map(|(a, f)| a.multiply(f, field, &context).unwrap());
            assert_eq!(products.reduce(|sum, p| sum.add(&p, field)).unwrap(), *element);
        }
    }
}

#[test]
fn random_systems_agree_with_buchberger() {
    for prime in [2, 3, 32003, 2147483647] {
        check_random_systems(&WordField::new(prime), 100);
    }
    check_random_systems(&WordField::new(u64::MAX - 58), 30);
    check_random_systems(&MontgomeryField::new(&Natural::from(u128::MAX - 158)).unwrap(), 30);
    check_random_systems(&BigField::new(Natural::from((1u128 << 89) - 1)), 30);
}

#[test]
fn known_systems_have_their_known_size() {
    let (field, context) = (SmallField::new(2147483647), Context::new().bound_to(&()));
    for (text, variables, length, dimension, degree) in [
        (systems::cyclic(4), 4, 7, 1, 4u32),
        (systems::cyclic(7), 7, 209, 0, 924),
        (systems::katsura(9), 10, 272, 0, 512),
        (systems::noon(7), 7, 495, 0, 2173),
    ] {
        let options = options(variables, "grevlex");
        let basis =
            modular::basis(&field, &read(&field, &text, &options), &options, &context).unwrap();
        let size = basis.size(&context).unwrap();
        assert_eq!(
            (basis.elements.len(), size.dimension, size.degree),
            (length, Some(dimension), degree.into())
        );
    }
}

/// Katsura-9 has matrices of several tiles and several waves.
#[test]
fn the_basis_depends_on_no_seed_thread_count_or_instruction_set() {
    for (text, variables) in [(systems::cyclic(7), 7), (systems::katsura(9), 10)] {
        for prime in [2, 3, 2147483647] {
            let (field, options) = (SmallField::new(prime), options(variables, "grevlex"));
            let inputs = read(&field, &text, &options);
            let certify = Options { certify: true, ..options.clone() };
            let exact = modular::basis(
                &field,
                &inputs,
                &certify,
                &Context::new().bound_to(&()).with_threads(1),
            )
            .unwrap();
            assert_eq!(exact.status, Status::Proved);
            for (instructions, threads) in Instructions::available().into_iter().zip([2, 5, 1]) {
                let field = SmallField::with_instructions(prime, instructions);
                let context =
                    Context::new().bound_to(&()).with_threads(threads).with_seed(threads as u64);
                let basis = modular::basis(&field, &inputs, &options, &context).unwrap();
                assert!(basis.elements == exact.elements, "modulo {prime} on {instructions:?}");
                assert!(prime < 4 || basis.status == Status::Probable);
            }
        }
    }
}

#[test]
fn all_fields_agree_on_a_prime_that_they_share() {
    fn residues(field: &(impl LinearAlgebra + Numbers)) -> Vec<Integer> {
        let options = options(6, "lex");
        let basis = modular::basis(
            field,
            &read(field, &systems::cyclic(6), &options),
            &options,
            &Context::new().bound_to(&()),
        );
        basis
            .unwrap()
            .elements
            .iter()
            .flat_map(|p| p.coefficients())
            .map(|c| field.lift(c).unwrap())
            .collect()
    }
    let expected = residues(&SmallField::new(32003));
    assert_eq!(residues(&WordField::new(32003)), expected);
    assert_eq!(residues(&BigField::new(32003u32.into())), expected);
}

#[test]
fn both_changes_of_order_agree() {
    let (field, context) = (SmallField::new(32003), Context::new().bound_to(&()));
    for (text, variables) in
        [(systems::cyclic(6), 6), (systems::noon(4), 4), (systems::katsura(5), 6)]
    {
        for order in ["lex", "grlex", "grevlex:2,grevlex"] {
            let [f4, fglm] = [Method::F4, Method::Fglm].map(|method| {
                let options = Options { method, ..options(variables, order) };
                modular::basis(&field, &read(&field, &text, &options), &options, &context)
                    .unwrap()
                    .elements
            });
            assert!(f4 == fglm, "{text} in {order}");
        }
    }
}

#[test]
fn monomials_widen_during_a_run() {
    let (field, context) = (SmallField::new(101), Context::new().bound_to(&()));
    for (order, text, expected) in [
        ("grevlex", "x0^100 x1 - 1, x0 x1^100 - 1", "x0^99 - x1^99, x0 x1^100 - 1, x1^199 - x0^98"),
        ("lex", "x0 - x1^300, x0^300 - 1", "x1^90000 - 1, x0 - x1^300"),
    ] {
        let options = options(2, order);
        let basis =
            modular::basis(&field, &read(&field, text, &options), &options, &context).unwrap();
        assert_eq!(basis.elements, read(&field, expected, &options));
    }
    let options = options(2, "grevlex");
    let inputs = read(&field, "x0^2000000000 x1 - 1, x0 x1^2000000000 - 1", &options);
    assert!(matches!(
        modular::basis(&field, &inputs, &options, &context),
        Err(Error::Stop(Stop::Size(_)))
    ));
}

/// The solutions of a path's edge ideal are the coordinate spaces of its independent sets.
#[test]
fn hundreds_of_variables() {
    let (field, options, context) =
        (SmallField::new(7), options(300, "grevlex"), Context::new().bound_to(&()));
    let text: String = (1..300).map(|index| format!("x{} x{index},", index - 1)).collect();
    let basis = modular::basis(&field, &read(&field, &text, &options), &options, &context).unwrap();
    let size = basis.size(&context).unwrap();
    assert_eq!(
        (basis.elements.len(), size.dimension, size.degree),
        (299, Some(150), 151u32.into())
    );
}

#[test]
fn limits_and_cancellation_stop_a_run() {
    let (field, options) = (SmallField::new(32003), options(11, "grevlex"));
    let inputs = read(&field, &systems::cyclic(11), &options);
    let stop = |context: &Context| modular::basis(&field, &inputs, &options, context).unwrap_err();
    let timeout = Duration::from_millis(50);
    assert_eq!(
        stop(&Context::new().bound_to(&()).with_timeout(timeout)),
        Stop::Timeout(timeout).into()
    );
    assert_eq!(
        stop(&Context::new().bound_to(&()).with_memory_limit(1 << 20)),
        Stop::Memory(1 << 20).into()
    );
    let context = Context::new().bound_to(&());
    let canceller = context.canceller();
    let observer = move |event: &Event| {
        if matches!(event, Event::Round(round) if round.degree == 5) {
            canceller.cancel();
        }
    };
    assert_eq!(stop(&context.with_observer(observer)), Stop::Cancelled.into());
}
