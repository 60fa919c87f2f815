//! An angle from bounds on its cosine and sine.

use eliminant_arith::big::traits::{Abs, Floor, One};
use eliminant_arith::{Integer, Rational};
use eliminant_euclid::roots::Interval;

/// Bounds on the arctangent of a number from 0 to 2, to about so many bits of the result.
///
/// It is Euler's series, x/(1 + x²) · Σ y^k · (2k)!!/(2k + 1)!! with y = x²/(1 + x²). The terms are
/// positive and shrink by y ≤ 4/5, so the error of each stays below 10 units, and the tail below 50.
fn arctangent(value: &Rational, bits: u64) -> Interval {
    let (square, bits) = (value * value, bits + 40);
    let ratio = ((&square / (&square + Rational::ONE)) << bits).floor();
    let (mut term, mut sum, mut count) = (Integer::ONE << bits, Integer::from(0), 0u64);
    while term != 0 {
        (sum, count) = (sum + &term, count + 1);
        term = ((term * &ratio) >> bits) * Integer::from(2 * count) / Integer::from(2 * count + 1);
    }
    let scale = (value / (square + Rational::ONE)) >> bits;
    let error = Integer::from(15 * count + 80);
    Interval { low: Rational::from(&sum) * &scale, high: Rational::from(sum + error) * scale }
}

fn negated(Interval { low, high }: Interval) -> Interval {
    Interval { low: -high, high: -low }
}

/// The shortest ends, at about so many bits, that enclose an interval of positive numbers.
fn rounded(Interval { low, high }: Interval, bits: u64) -> Interval {
    if low == high {
        return Interval { low, high };
    }
    let shift = bits as i64 + 8 - high.floor_log_base_2_abs();
    let down = |value: Rational| Rational::from((value << shift).floor()) >> shift;
    Interval { low: down(low), high: -down(-high) }
}

/// The angle in (−π, π], or in degrees. The bounds are narrow, and those of the sine are zero or
/// leave zero out.
pub fn angle(cosine: &Interval, sine: &Interval, in_degrees: bool, bits: u64) -> Interval {
    if sine.high < 0u32 {
        return negated(angle(cosine, &negated(sine.clone()), in_degrees, bits));
    }
    if in_degrees {
        let is = |own: &Interval, halves: i32| {
            own.low == own.high && own.low == Rational::from_signeds(halves, 2)
        };
        let by_cosine = [(2, 0), (1, 60), (0, 90), (-1, 120), (-2, 180)]
            .into_iter()
            .find(|own| is(cosine, own.0));
        let by_sine = is(sine, 1).then_some(if cosine.low > 0u32 { 30 } else { 150 });
        if let Some(degrees) = by_cosine.map(|own| own.1).or(by_sine) {
            return Interval { low: degrees.into(), high: degrees.into() };
        }
    }
    // Half the angle from the nearer end of the axis has the tangent sin/(1 + |cos|).
    let is_obtuse = cosine.high < 0u32;
    let [near, far] =
        if is_obtuse { [&cosine.high, &cosine.low] } else { [&cosine.low, &cosine.high] };
    let tangent = |sine: &Rational, cosine: &Rational| {
        sine / (Rational::ONE + if is_obtuse { cosine.abs() } else { cosine.clone() })
    };
    let low = arctangent(&tangent(&sine.low, far), bits).low << 1u32;
    let mut found =
        Interval { low, high: arctangent(&tangent(&sine.high, near), bits).high << 1u32 };
    let quarter = arctangent(&Rational::ONE, bits);
    if is_obtuse {
        found = Interval {
            low: (&quarter.low << 2u32) - found.high,
            high: (&quarter.high << 2u32) - found.low,
        };
    }
    if in_degrees {
        let factor = Rational::from(45);
        found = Interval {
            low: found.low * &factor / quarter.high,
            high: found.high * factor / quarter.low,
        };
    }
    rounded(found, bits)
}
