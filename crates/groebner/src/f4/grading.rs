//! The finest grading in which forms stay homogeneous, such as by rows and columns for minors.
//!
//! Rows of different grades share no column. So a round falls into matrices that fit the cache, and
//! that threads take whole.

use eliminant_arith::{Field, LinearAlgebra, Random, Ring, SmallField};
use eliminant_poly::{Layout, Polynomial};

/// The search takes the cube of this.
const MOST_VARIABLES: usize = 256;

/// Weights modulo a prime, which tell nearly all grades apart.
pub struct Grading {
    field: SmallField,
    weights: Vec<i32>,
}

impl Grading {
    /// `None` unless the inputs are homogeneous in the degree and in something else.
    pub fn of<C>(inputs: &[Polynomial<C>]) -> Option<Self> {
        let (field, variables) = (SmallField::new(i32::MAX as u32), inputs[0].layout().variables());
        if variables > MOST_VARIABLES || !inputs.iter().all(Polynomial::is_homogeneous) {
            return None;
        }
        let unit = |own| (0..variables).map(|index| i32::from(index == own)).collect();
        let mut all: Vec<Vec<i32>> = (0..variables).map(unit).collect();
        for input in inputs {
            let (layout, lead) = (input.layout(), input.monomial(0));
            for term in input.monomials().skip(1) {
                let ends = [lead, term].map(|monomial| layout.exponents(monomial));
                let gap = |weights: &[i32]| {
                    field.subtract(
                        &grade(&field, weights, &ends[0]),
                        &grade(&field, weights, &ends[1]),
                    )
                };
                let Some(index) = all.iter().position(|weights| gap(weights) != 0) else {
                    continue;
                };
                let pivot = all.swap_remove(index);
                let scale = field.inverse(&gap(&pivot));
                for weights in &mut all {
                    let factor = field.multiply(&gap(weights), &scale);
                    field.combine(&mut [weights], &[&pivot], &[factor]);
                }
                if all.len() < 2 {
                    return None;
                }
            }
        }
        let (mut weights, mut random) = (vec![0; variables], Random::with_seed(0));
        all.iter().for_each(|own| {
            field.combine(&mut [&mut weights], &[own], &[field.random(&mut random)])
        });
        Some(Self { field, weights })
    }

    /// Which of so many parts a monomial belongs to.
    pub fn part(&self, layout: &Layout, monomial: &[u64], parts: usize) -> usize {
        grade(&self.field, &self.weights, &layout.exponents(monomial)).rem_euclid(i32::MAX) as usize
            % parts
    }
}

fn grade(field: &SmallField, weights: &[i32], exponents: &[u32]) -> i32 {
    let mut sum = 0;
    for (weight, &exponent) in weights.iter().zip(exponents).filter(|term| *term.1 > 0) {
        field.add_product(&mut sum, weight, &(exponent as i32));
    }
    sum
}

#[test]
fn only_monomials_of_one_grade_must_share_a_part() {
    let read = |text| eliminant_poly::read::integral(text, "abcdef");
    let grading = Grading::of(&read("a e - b d, b f - c e")).unwrap();
    let part = |text| {
        let monomial = &read(text)[0];
        grading.part(monomial.layout(), monomial.monomial(0), 1 << 20)
    };
    assert!(part("a f") == part("c d") && part("a f") != part("a e"));
    assert!(Grading::of(&read("a e - b")).is_none());
    assert!(Grading::of(&read("a + b + c, c + d + e + f")).is_none());
}
