//! Real and complex roots.

use eliminant_arith::big::traits::{Abs, Pow};
use eliminant_arith::{Context, Integer, Integers, Random, Rational};
use eliminant_euclid::roots::check::{are_all_real_roots, are_all_roots};
use eliminant_euclid::roots::{Disk, Interval, complex_roots, isolate, rational_roots, refine};

use crate::read;

/// The refined real roots, after checking them exactly and against the complex roots.
fn real_roots(text: &str, bits: u64) -> Vec<Interval> {
    let (polynomial, context): (Vec<Integer>, _) =
        (read(&Integers, text).to_dense(0), Context::new().bound_to(&()));
    let value = |point: &Rational| {
        polynomial.iter().rfold(Rational::default(), |sum, next| sum * point + Rational::from(next))
    };
    let isolated = isolate(&polynomial, &context).unwrap();
    assert!(isolated.is_sorted_by(|left, right| left.high <= right.low));
    let disks = complex_roots(&polynomial, bits, &context).unwrap();
    let mut real: Vec<_> = disks.iter().filter(|disk| disk.centre[1] == 0u32).collect();
    real.sort_by(|left, right| left.centre[0].cmp(&right.centre[0]));
    assert_eq!((disks.len(), real.len()), (polynomial.len() - 1, isolated.len()), "{text}");
    let refined = isolated.iter().zip(real).map(|(interval, disk)| {
        let Interval { low, high } = refine(&polynomial, interval, bits, &context).unwrap();
        assert!(
            interval.low <= low && high <= interval.high && (&high - &low) << bits <= (&low).abs()
        );
        assert!(if low == high { value(&low) == 0u32 } else { value(&low) * value(&high) < 0u32 });
        assert!(low <= &disk.centre[0] + &disk.radius && &disk.centre[0] - &disk.radius <= high);
        assert!(&disk.radius << bits <= (&disk.centre[0]).abs());
        Interval { low, high }
    });
    refined.collect()
}

#[test]
fn planted_roots_are_found() {
    let mut random = Random::with_seed(4);
    for _ in 0..40 {
        let mut roots: Vec<Rational> = (0..random.usize(1..9))
            .map(|_| Rational::from_signeds(random.i32(-9..10), random.i32(1..9)))
            .collect();
        roots.sort();
        roots.dedup();
        let text: String = roots.iter().map(|root| format!("(x - {root})")).collect();
        let found =
            real_roots(&format!("{text} (x^2 + x + {}) (x^4 + 1/1000)", random.u8(1..)), 30);
        assert!(
            found.len() == roots.len()
                && found
                    .iter()
                    .zip(&roots)
                    .all(|(found, root)| found.low <= *root && *root <= found.high)
        );
    }
}

#[test]
fn clusters_and_extreme_sizes() {
    // Mignotte's two roots are about 2^-700 apart; with the other sign they are not real.
    assert_eq!(real_roots("x^40 - 2(2^32 x - 3)^2", 20).len(), 4);
    assert_eq!(real_roots("x^40 + 2(2^32 x - 3)^2", 20).len(), 0);
    assert_eq!(real_roots("x^31 - (1000x - 1)^3 (999x + 7)^2", 20).len(), 5);
    assert_eq!(real_roots("(x^2 - 3^4001)(5^900 x^2 - 2)(x^3 - 7^999)", 64).len(), 5);
    assert_eq!(
        real_roots(&(1..=30).map(|root| format!("(x - {root})")).collect::<String>(), 10).len(),
        30
    );
    assert_eq!(real_roots("x^5 - 4x + 2", 20_000).len(), 3);
}

#[test]
fn rational_roots_of_any_height_are_told_from_other_roots_modulo_the_prime() {
    let text = "x (3x + 2) (7^90 x - 5^99) (x^2 - 2) (x^2 - 3) (x^2 - 6)";
    let roots =
        rational_roots(&read(&Integers, text).to_dense(0), &Context::new().bound_to(&())).unwrap();
    let long = Rational::from(5).pow(99u64) / Rational::from(7).pow(90u64);
    assert_eq!(roots, [Rational::from_signeds(-2, 3), Rational::from(0), long]);
}

#[test]
fn spoiled_roots_are_refused() {
    let (polynomial, context) =
        (read(&Integers, "(x^2 - 2)(x^2 + 1)(x - 3)").to_dense(0), &Context::new());
    let disks = complex_roots(&polynomial, 30, context).unwrap();
    let holds = |spoil: fn(&mut Vec<Disk>)| {
        let mut disks = disks.clone();
        disks.sort_by_key(|disk| disk.centre.clone());
        spoil(&mut disks);
        are_all_roots(&polynomial, &disks, context).unwrap()
    };
    assert!(holds(|_| {}));
    assert!(!holds(|disks| disks.truncate(4)));
    assert!(!holds(|disks| disks[0] = disks[4].clone()));
    assert!(!holds(|disks| disks[0].centre[0] += Rational::from_signeds(1, 1000)));
    assert!(!holds(|disks| disks[1].centre[1] = 0.into()));
    assert!(!holds(|disks| disks[3].radius = 0.into()));

    let holds = |ends: &[(i32, i32)]| {
        let interval = |&(low, high): &(i32, i32)| Interval { low: low.into(), high: high.into() };
        are_all_real_roots(&polynomial, &Vec::from_iter(ends.iter().map(interval)), context)
            .unwrap()
    };
    assert!(holds(&[(-2, 0), (1, 2), (3, 3)]));
    assert!(!holds(&[(-2, 0), (3, 3)]) && !holds(&[(-2, 0), (0, 1), (3, 3)]) && !holds(&[(3, 3)]));
}
