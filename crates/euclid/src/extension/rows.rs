//! Rows and polynomials over an extension. Long products go to the prime field's transforms, with
//! each element spread over a *slot* that has room for the coefficients of a product.

use eliminant_arith::convolution::{karatsuba, wrapped};
use eliminant_arith::{FiniteField, Natural, Random, Ring, WordField};

use super::{Element, Extension, constant};

/// Shorter products are not worth spreading.
const LEAST_SPREAD: usize = 24;
/// The cost of a place in a transform, in steps of a plain product.
const SPREAD_STEPS: usize = 2;

#[derive(Clone)]
pub enum Spectrum {
    Plain(Vec<Element>),
    Spread(<WordField as FiniteField>::Spectrum),
}

impl Extension {
    /// The places for a product in the ground, and those of a slot, a power of two.
    fn slot(&self) -> (usize, usize) {
        let inner = 2 * self.ground.degree - 1;
        (inner, (inner * (2 * self.degree - 1)).next_power_of_two())
    }

    fn spread(&self, values: &[Element]) -> Vec<u64> {
        let (inner, slot) = self.slot();
        let mut words = vec![0; values.len() * slot];
        for (value, words) in values.iter().zip(words.chunks_mut(slot)) {
            value[..self.degree]
                .iter()
                .zip(words.chunks_mut(inner))
                .for_each(|(&digit, out)| self.ground.write_digits(digit, out));
        }
        words
    }

    fn gather(&self, words: &[u64]) -> Vec<Element> {
        let ((inner, slot), degree) = (self.slot(), self.degree);
        let element = |words: &[u64]| {
            let mut parts = [Element::default(); 2];
            for (index, digits) in words.chunks(inner).take(2 * degree - 1).enumerate() {
                parts[usize::from(index >= degree)]
                    [if index < degree { index } else { index - degree }] =
                    self.ground.element(digits);
            }
            if degree == 1 {
                parts[0]
            } else {
                self.add(&parts[0], &self.multiply(&parts[1], &self.overflow))
            }
        };
        words.chunks_exact(slot).map(element).collect()
    }

    /// The length from which a product is worth spreading. A product of elements takes twice the square
    /// of the degree in steps, and a transform takes steps for each place of the slot.
    fn spread_from(&self) -> usize {
        (SPREAD_STEPS * self.slot().1 / (2 * self.degree * self.degree - 1)).max(LEAST_SPREAD)
    }

    /// The checks at the end of an algorithm work on polynomials over the prime field.
    fn over_prime_field(&self, pair: [&[Element]; 2]) -> Option<[Vec<u64>; 2]> {
        let residues = |values: &[Element]| {
            values.iter().map(|value| self.residue(value)).collect::<Option<_>>()
        };
        Some([residues(pair[0])?, residues(pair[1])?])
    }

    fn embedded(&self, residues: Vec<u64>) -> Vec<Element> {
        residues.into_iter().map(|value| constant(self.ground.element(&[value]))).collect()
    }

    pub(super) fn dense_product(&self, left: &[Element], right: &[Element]) -> Vec<Element> {
        let (field, short) = (&self.ground.prime_field, left.len().min(right.len()));
        if short < LEAST_SPREAD {
            karatsuba(self, left, right)
        } else if let Some([left, right]) = self.over_prime_field([left, right]) {
            self.embedded(field.convolve(&left, &right))
        } else if short < 2 * self.spread_from() {
            karatsuba(self, left, right)
        } else {
            self.gather(&field.convolve(&self.spread(left), &self.spread(right)))
        }
    }
}

impl FiniteField for Extension {
    type Spectrum = Spectrum;

    fn prime_power(&self) -> (Natural, u64) {
        (self.ground.prime_field.prime().into(), (self.ground.degree * self.degree) as u64)
    }

    fn sample(&self, random: &mut Random) -> Element {
        std::array::from_fn(|index| {
            if index < self.degree { random.u64(..self.ground.size()) as u32 } else { 0 }
        })
    }

    fn cyclic_length(&self, length: usize) -> usize {
        if length < self.spread_from() {
            length.max(1)
        } else {
            length.next_power_of_two().max(64 / self.slot().1)
        }
    }

    fn spectrum(&self, values: &[Element], length: usize) -> Spectrum {
        let values = wrapped(self, values, length.min(values.len().max(1)));
        if length < self.spread_from() {
            return Spectrum::Plain(values);
        }
        Spectrum::Spread(
            self.ground.prime_field.spectrum(&self.spread(&values), length * self.slot().1),
        )
    }

    fn cyclic_sum(&self, pairs: &[(&Spectrum, &Spectrum)], length: usize) -> Vec<Element> {
        let (mut sums, mut spread) = (vec![Element::default(); 2 * length], Vec::new());
        for pair in pairs {
            match pair {
                (Spectrum::Spread(left), Spectrum::Spread(right)) => spread.push((left, right)),
                (Spectrum::Plain(left), Spectrum::Plain(right)) => {
                    for (shift, factor) in left.iter().enumerate() {
                        self.add_combination(
                            &mut sums[shift..][..right.len()],
                            &[right],
                            &[*factor],
                        );
                    }
                }
                _ => unreachable!("spectra of one length are of one kind"),
            }
        }
        match &spread[..] {
            [] => wrapped(self, &sums, length),
            _ => self.gather(&self.ground.prime_field.cyclic_sum(&spread, length * self.slot().1)),
        }
    }

    /// One source at a time, so that no look into a table waits for the last.
    fn add_combination(&self, target: &mut [Element], sources: &[&[Element]], factors: &[Element]) {
        let ground = &*self.ground;
        for (source, factor) in
            sources.iter().zip(factors).filter(|(_, factor)| !self.is_zero(factor))
        {
            let pairs = target.iter_mut().zip(*source);
            if self.degree == 1 {
                pairs.for_each(|(sum, value)| {
                    sum[0] = ground.add(sum[0], ground.multiply(factor[0], value[0]))
                });
            } else {
                pairs.for_each(|(sum, value)| self.add_product(sum, factor, value));
            }
        }
    }
}
