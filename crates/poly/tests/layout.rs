//! Packed monomials against the definitions on exponent vectors.

use std::cmp::Ordering;

use eliminant_arith::Random;
use eliminant_poly::{BlockOrder, Layout, Order};

fn compare(order: &Order, left: &[u32], right: &[u32]) -> Ordering {
    let mut start = 0;
    order.sized_blocks(left.len()).into_iter().fold(Ordering::Equal, |result, (block, size)| {
        let (left, right) = (&left[start..start + size], &right[start..start + size]);
        start += size;
        let degrees = left.iter().sum::<u32>().cmp(&right.iter().sum());
        result.then(match block {
            BlockOrder::Lex => left.cmp(right),
            BlockOrder::Grlex => degrees.then(left.cmp(right)),
            _ => degrees.then(right.iter().rev().cmp(left.iter().rev())),
        })
    })
}

#[test]
fn packed_operations_follow_their_definitions() {
    let mut random = Random::with_seed(1);
    for text in ["grevlex", "grlex", "lex", "lex:1,grevlex", "grevlex:2,grlex:1,lex"] {
        let order: Order = text.parse().unwrap();
        assert_eq!(order.to_string(), text);
        for _ in 0..500 {
            let (variables, most) = (random.usize(3..20), [2, 3, 70, 40_000][random.usize(..4)]);
            let [left, right] =
                [(); 2].map(|()| (0..variables).map(|_| random.u32(..most)).collect::<Vec<_>>());
            let each = |f: fn(u32, u32) -> u32| {
                left.iter().zip(&right).map(|(&a, &b)| f(a, b)).collect::<Vec<_>>()
            };
            let mut layout = Layout::new(variables, &order);
            let pack = |layout: &Layout, exponents: &[u32]| {
                let mut words = vec![0; layout.words()];
                layout.pack(exponents, &mut words).then_some(words)
            };
            while pack(&layout, &left).and(pack(&layout, &right)).is_none() {
                layout = layout.widened().unwrap();
            }
            let (a, b) = (pack(&layout, &left).unwrap(), pack(&layout, &right).unwrap());
            assert_eq!(layout.exponents(&a), left);
            assert_eq!(layout.degree(&a), left.iter().map(|&e| u64::from(e)).sum::<u64>());
            assert_eq!(layout.compare(&a, &b), compare(&order, &left, &right));
            assert_eq!(layout.divides(&a, &b), each(u32::max) == right);
            let mut lcm = a.clone();
            assert_eq!(layout.lcm(&a, &b, &mut lcm).then_some(lcm), pack(&layout, &each(u32::max)));
            let sum: Vec<u64> = a.iter().zip(&b).map(|(a, b)| a + b).collect();
            assert_eq!(
                (!layout.overflowed(&sum)).then_some(sum),
                pack(&layout, &each(|a, b| a + b))
            );
        }
    }
}
