//! The three ways to multiply, and the two to divide term by term, against each other.

use eliminant_arith::big::traits::{DivRem, Pow};
use eliminant_arith::{Context, Integer, Integers, Random};
use eliminant_poly::{Builder, Layout, Order, Polynomial, Substitution, Way};

#[test]
fn all_ways_agree() {
    let (mut random, context) = (Random::with_seed(1), Context::new());
    for round in 0..300 {
        let (variables, most) = [(1, 50), (2, 12), (4, 5), (9, 1), (20, 1), (40, 1)][round % 6];
        let layout = Layout::new(variables, &[Order::GREVLEX, Order::LEX][round % 7 % 2]);
        let size = [1, 30, 62, 200][random.usize(..4)];
        let [left, right] = [(); 2].map(|()| {
            let mut terms = Builder::new(&layout);
            for _ in 0..random.usize(1..30) {
                let exponents: Vec<u32> = (0..variables).map(|_| random.u32(..=most)).collect();
                terms
                    .push(
                        &exponents,
                        Integer::from([-2, 2][random.usize(..2)]).pow(random.u64(..=size) | 1),
                    )
                    .unwrap();
            }
            terms
                .push(
                    &vec![most + 1; variables][..]
                        .iter()
                        .zip(0..)
                        .map(|(&e, i)| e * u32::from(i == 0))
                        .collect::<Vec<_>>(),
                    3.into(),
                )
                .unwrap();
            terms.finish(&Integers)
        });
        let rows = (0..left.len())
            .map(|term| left.slice(term..term + 1).multiply(&right, &Integers, &context).unwrap());
        let product = rows.fold(Polynomial::zero(&layout), |sum, row| sum.add(&row, &Integers));
        let dense = || Substitution::new(product.degrees()).filter(|dense| dense.length() < 50_000);
        for way in [Some(Way::Heap), dense().map(Way::Array), dense().map(Way::Transform)]
            .into_iter()
            .flatten()
        {
            assert_eq!(
                way.multiply(&Integers, &left, &right, &context).unwrap(),
                product,
                "{way:?}"
            );
            let divide = |dividend: &Polynomial<Integer>| {
                let divider = |lead: Integer| {
                    move |value: Integer| {
                        Some(value.div_rem(&lead)).filter(|(_, rest)| *rest == 0).map(|pair| pair.0)
                    }
                };
                way.divide(&Integers, (dividend, &left), &right.degrees(), divider, &context)
                    .unwrap()
            };
            assert_eq!(divide(&product).as_ref(), Some(&right), "{way:?}");
            let term = random.usize(..product.len());
            assert!(
                left.len() == 1
                    || divide(&product.add(&product.slice(term..term + 1), &Integers)).is_none()
            );
        }
    }
}
