use eliminant_arith::{Context, Integer, Random, SmallField};
use eliminant_poly::{Order, Polynomial, read};

use crate::halt::Halt;
use crate::modular;
use crate::rational::images;
use crate::route::Options;

/// Sparse polynomials whose coefficients often cancel. Every third system is homogeneous.
fn system(seed: u64, order: &Order) -> Vec<Polynomial<Integer>> {
    let random = &mut Random::with_seed(seed);
    let mut text = String::new();
    for _ in 0..random.usize(2..6) {
        let degree = random.usize(1..5);
        for _ in 0..random.usize(2..5) {
            text += ["+ 1", "- 1", "+ 2", "- 7"][random.usize(..4)];
            let degree = if seed.is_multiple_of(3) { degree } else { random.usize(0..=degree) };
            text.extend((0..degree).map(|_| [" a", " b", " c", " q", " t"][random.usize(..5)]));
        }
        text.push(',');
    }
    // With 20 variables the first two words of monomials tie.
    let names = if seed.is_multiple_of(2) { "abcqt" } else { "abcdefghijklmnopqrst" };
    let mut inputs = read::integral(&text, names);
    inputs.retain(|input| !input.is_empty());
    Polynomial::all_in_order(&inputs, names.len(), order).unwrap()
}

#[test]
fn signatures_agree_with_f4_and_so_do_their_replays() {
    let (context, mut counts) = (&Context::new().bound_to(&()), [0; 3]);
    for seed in 0..1500 {
        let order = if seed % 5 == 0 { Order::GRLEX } else { Order::GREVLEX };
        let inputs = &system(seed, &order);
        let Some(variables) = inputs.first().map(|input| input.layout().variables()) else {
            continue;
        };
        let options = &Options { variables, order, certify: true, ..Options::default() };
        let expected = |field| {
            let inputs: Vec<_> =
                images(inputs, field).into_iter().map(|own| own.without_zeros(field)).collect();
            modular::basis(field, &inputs, options, context).unwrap().elements
        };
        let [first, second] = [[2, 3, 7, 32003][seed as usize / 6 % 4], 65521].map(SmallField::new);
        let Some((basis, program)) =
            super::run(&first, &images(inputs, &first), true, None, context).unwrap()
        else {
            continue;
        };
        assert_eq!(basis, expected(&first), "seed {seed}");
        match program.replay(&second, &images(inputs, &second), context) {
            Ok(basis) => {
                let basis: Vec<_> =
                    basis.into_iter().map(|own| own.without_zeros(&second)).collect();
                assert_eq!(basis, expected(&second), "seed {seed}");
                counts[1] += 1;
            }
            Err(halt) => counts[2] += usize::from(matches!(halt, Halt::Diverged)),
        }
        counts[0] += 1;
    }
    assert!(counts[0] > 1200 && counts[1] > 300 && counts[2] > 300, "{counts:?}");
}
