//! Round numbers along an axis. They are exact, so a tiny window far from zero has right labels.

use eliminant_arith::big::traits::{Floor, FloorLogBase, Pow};
use eliminant_arith::{Integer, Rational};

use crate::Axis;
use crate::grid::double;

/// More zeros than this are written as an exponent.
const MOST_ZEROS: i64 = 5;

pub struct Tick {
    /// From 0 at the low end to 1 at the high one.
    pub share: f64,
    pub label: String,
}

/// Multiples of 1, 2 or 5 times a power of ten, with at most `most` steps in the range.
pub fn ticks(axis: &Axis, most: u32) -> Vec<Tick> {
    let length = &axis.high - &axis.low;
    let least = &length / Rational::from(most);
    let exponent = (&least).floor_log_base(10u64);
    let size =
        |&(digit, exponent): &(u32, i64)| Rational::from(digit) * Rational::from(10).pow(exponent);
    let (digit, exponent) = [1, 2, 5]
        .map(|digit| (digit, exponent))
        .into_iter()
        .find(|step| size(step) >= least)
        .unwrap_or((1, exponent + 1));
    let step = size(&(digit, exponent));
    let multiples = std::iter::successors(Some(-(-&axis.low / &step).floor()), |multiple| {
        Some(multiple + Integer::from(1))
    });
    let tick = |multiple: Integer| {
        let share = (Rational::from(&multiple) * &step - &axis.low) / &length;
        (share <= 1u32).then(|| Tick {
            share: double(&share),
            label: label(&(multiple * Integer::from(digit)), exponent),
        })
    };
    multiples.map_while(tick).collect()
}

/// As many ticks as have room on a side of so many letters.
pub fn fitting(axis: &Axis, most: u32, letters: f64) -> Vec<Tick> {
    let fits = |ticks: &Vec<Tick>| {
        ticks.iter().all(|tick| ((tick.label.chars().count() + 2) * ticks.len()) as f64 <= letters)
    };
    (3..=most)
        .rev()
        .map(|most| ticks(axis, most))
        .find(fits)
        .unwrap_or_else(|| ticks(axis, 3).into_iter().take(1).collect())
}

fn label(mantissa: &Integer, exponent: i64) -> String {
    let (sign, digits) =
        (if *mantissa < 0 { "−" } else { "" }, mantissa.unsigned_abs_ref().to_string());
    match exponent {
        _ if *mantissa == 0u32 => digits,
        _ if exponent > MOST_ZEROS || -exponent > MOST_ZEROS + digits.len() as i64 => {
            format!("{sign}{digits}e{exponent}").replace('-', "−")
        }
        0.. => format!("{sign}{digits}{}", "0".repeat(exponent as usize)),
        _ => {
            let digits = format!("{digits:0>0$}", 1 + exponent.unsigned_abs() as usize);
            let (whole, fraction) =
                digits.split_at(digits.len() - exponent.unsigned_abs() as usize);
            format!("{sign}{whole}.{fraction}")
        }
    }
}

#[test]
fn labels_are_exact_at_any_scale() {
    let labels = |low: &str, high: &str| {
        let axis = Axis { low: low.parse().unwrap(), high: high.parse().unwrap(), cells: 1 };
        ticks(&axis, 4).into_iter().map(|tick| tick.label).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(labels("-1", "1"), "−1.0 −0.5 0 0.5 1.0");
    assert_eq!(labels("-30", "50"), "−20 0 20 40");
    assert_eq!(labels("0", "3/1000000000000"), "0 1e−12 2e−12 3e−12");
    assert_eq!(
        labels("100000000000000000000", "100000000000000000002").split(' ').nth(1),
        Some("100000000000000000000.5")
    );
}
