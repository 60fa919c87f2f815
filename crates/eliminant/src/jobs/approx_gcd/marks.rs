//! The changes of an approximation, as people read them.

use std::collections::HashMap;

use eliminant_arith::big::traits::{Abs, DivRem, FloorSqrt, SignificantBits};
use eliminant_arith::{Integer, Natural, Rational};

use crate::values::decimal::{Place, exact_text};
use crate::values::polynomial::monomial_text;
use crate::{Approximation, Norms};

/// The digits of a rounded norm.
const DIGITS: u32 = 3;

impl Approximation {
    /// A line for each changed coefficient, such as `f1, x^2: [7]6 -> [5]6`, with the digits that
    /// differ in brackets. Digits of a base above ten have colons between them.
    pub fn changes(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for ((input, perturbation), number) in self.inputs.iter().zip(&self.perturbations).zip(1..)
        {
            let given: HashMap<_, _> =
                input.terms().map(|(value, exponents)| (exponents, value.0)).collect();
            for (change, exponents) in perturbation.terms() {
                let before = given.get(&exponents).cloned().unwrap_or_default();
                let [before, after] = marked([&before, &(&before - change.0)], self.base.as_ref());
                lines.push(format!(
                    "f{number}, {}: {before} -> {after}",
                    monomial_text(input.ring().variables(), &exponents)
                ));
            }
        }
        lines
    }
}

impl Norms {
    /// The max norm and the Euclidean norm, to at least three digits unless they are whole.
    pub fn decimals(&self) -> [String; 2] {
        let squared = &self.euclidean_squared.0;
        let shift = 64 + squared.denominator_ref().significant_bits();
        let root = Rational::from(
            ((squared.numerator_ref() << (2 * shift)) / squared.denominator_ref()).floor_sqrt(),
        ) >> shift;
        [&self.max.0, &root].map(|value| {
            if *value.denominator_ref() == 1u32 {
                value.to_string()
            } else {
                let whole =
                    (value.numerator_ref() / value.denominator_ref()).to_string().len() as u32;
                Place::of(value, DIGITS.max(whole + 1)).text(value)
            }
        })
    }
}

/// The digits before the point and after it, the highest first.
fn digits(value: &Rational, base: Option<&Integer>) -> Option<[Vec<String>; 2]> {
    let Some(base) = base else {
        let text = exact_text(&value.abs(), false)?;
        let (whole, fraction) = text.split_once('.').unwrap_or((&text, ""));
        return Some([whole, fraction].map(|part| part.chars().map(String::from).collect()));
    };
    let (mut rest, mut digits): (Natural, _) = (value.numerator_ref().clone(), Vec::new());
    while digits.is_empty() || rest > 0u32 {
        let (above, digit) = rest.div_rem(base.unsigned_abs_ref());
        rest = above;
        digits.push(digit.to_string());
    }
    digits.reverse();
    Some([digits, Vec::new()])
}

fn marked(values: [&Rational; 2], base: Option<&Integer>) -> [String; 2] {
    let [Some(left), Some(right)] = values.map(|value| digits(value, base)) else {
        return values.map(Rational::to_string);
    };
    let [whole, fraction] = [0, 1].map(|part| left[part].len().max(right[part].len()));
    let padded = [left, right].map(|[before, after]| {
        let zeros = |count: usize| vec!["0".to_owned(); count];
        let (start, end) = (zeros(whole - before.len()), zeros(fraction - after.len()));
        [start, before, after, end].concat()
    });
    let separator = if base.is_some_and(|base| *base > 10) { ":" } else { "" };
    // After the first decimal that differs, agreement is chance.
    let differs = |index: usize| {
        (if fraction > 0 { 0 } else { index }..=index)
            .any(|place| padded[0][place] != padded[1][place])
    };
    [0, 1].map(|side| {
        let mut text = String::from(if *values[side] < 0u32 { "-" } else { "" });
        for (index, digit) in padded[side].iter().enumerate() {
            text += if index == whole {
                "."
            } else if index > 0 {
                separator
            } else {
                ""
            };
            text += if differs(index) && (index == 0 || !differs(index - 1)) { "[" } else { "" };
            text += digit;
            text += if differs(index) && (index + 1 == whole + fraction || !differs(index + 1)) {
                "]"
            } else {
                ""
            };
        }
        text
    })
}
