//! The final checks on GCDs, factors and resultants, at points and a prime that no search has used.

use eliminant_arith::big::traits::SignificantBits;
use eliminant_arith::{FiniteField, Random, Ring, Stop};

use crate::domain::{Euclidean, ImageOf, Of};
use crate::engine::Euclid;
use crate::factor::Factorization;
use crate::gcd::collect;
use crate::interpolation::random_point;
use crate::univariate::{self, resized};

/// A field with this many bits has enough points. In a smaller one, a product is compared in
/// F[t]/(t^`CYCLE` − 1).
const ROOMY_BITS: u64 = 24;
const CYCLE: usize = 31;
/// Up to this degree, a GCD of images costs little beside the search.
const MOST_DEGREE: u64 = 512;
/// Coprime polynomials have coprime images at nearly all points.
const POINTS: usize = 4;

/// A random homomorphism to F[t]/(tⁿ − 1).
struct Probe<D: Euclidean> {
    field: D::Image,
    point: Vec<ImageOf<D>>,
    /// The variable that counts twice in the power of t.
    heavy: usize,
    length: usize,
}

impl<D: Euclidean> Probe<D> {
    fn multiply(&self, left: &[ImageOf<D>], right: &[ImageOf<D>]) -> Vec<ImageOf<D>> {
        let product = self.field.convolve(left, right);
        resized(collect(&self.field, (0..self.length as u32).cycle(), &product), self.length)
    }

    fn power(&self, base: &[ImageOf<D>], exponent: u32) -> Vec<ImageOf<D>> {
        (0..exponent.ilog2()).rev().fold(base.to_vec(), |result, bit| {
            let square = self.multiply(&result, &result);
            if exponent >> bit & 1 == 1 { self.multiply(&square, base) } else { square }
        })
    }
}

impl<D: Euclidean> Euclid<'_, D> {
    fn probe(&self, like: &Of<D>, random: &mut Random) -> Probe<D> {
        let (field, variables) = (self.domain.image_field(random), like.layout().variables());
        let length = if field.order().significant_bits() > ROOMY_BITS { 1 } else { CYCLE };
        Probe {
            point: random_point(&field, variables, &[], random),
            heavy: random.usize(..variables.max(1)),
            field,
            length,
        }
    }

    fn seen(&self, probe: &Probe<D>, polynomial: &Of<D>) -> Vec<ImageOf<D>> {
        let (layout, length) = (polynomial.layout(), probe.length as u64);
        let power = |monomial: &[u64]| match length {
            _ if length == 1 || layout.variables() == 0 => 0,
            _ => {
                ((layout.degree(monomial) + u64::from(layout.exponent(monomial, probe.heavy)))
                    % length) as u32
            }
        };
        let values = self.term_values(&probe.field, polynomial, &probe.point);
        resized(collect(&probe.field, polynomial.monomials().map(power), &values), probe.length)
    }

    /// Whether each input is the divisor times its cofactor, and the cofactors are coprime. The
    /// latter is tested where the field is large and the degree is not.
    #[inline(never)]
    pub fn is_gcd(
        &self,
        inputs: &[&Of<D>],
        divisor: &Of<D>,
        cofactors: &[Of<D>],
    ) -> Result<bool, Stop> {
        let mut random = self.context.random(u64::MAX);
        let probe = self.probe(divisor, &mut random);
        let (seen, mut pairs) = (self.seen(&probe, divisor), inputs.iter().zip(cofactors));
        if !pairs.all(|(input, cofactor)| {
            self.seen(&probe, input) == probe.multiply(&seen, &self.seen(&probe, cofactor))
        }) {
            return Ok(false);
        }
        let is_cheap =
            probe.length == 1 && cofactors.iter().all(|cofactor| cofactor.degree() <= MOST_DEGREE);
        if !is_cheap || divisor.is_empty() {
            return Ok(true);
        }
        for _ in 0..POINTS {
            if self.have_coprime_images(cofactors, &self.probe(divisor, &mut random))? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// A common factor has some variable, and shows in the images in that one.
    fn have_coprime_images(
        &self,
        polynomials: &[Of<D>],
        Probe { field, point, .. }: &Probe<D>,
    ) -> Result<bool, Stop> {
        let terms: Vec<_> =
            polynomials.iter().map(|own| self.term_values(field, own, point)).collect();
        let degrees: Vec<_> =
            polynomials.iter().filter(|own| !own.is_empty()).map(Of::<D>::degrees).collect();
        for variable in
            (0..point.len()).filter(|&variable| degrees.iter().all(|own| own[variable] > 0))
        {
            let mut common = Vec::new();
            for (polynomial, values) in polynomials.iter().zip(&terms) {
                let image = collect(field, polynomial.exponents_of(variable), values);
                common = univariate::gcd(field, &common, &image, self.context)?;
            }
            if common.len() != 1 {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether the product is the polynomial, and no factor is constant or listed twice.
    #[inline(never)]
    pub fn is_factorization(&self, polynomial: &Of<D>, found: &Factorization<D::Element>) -> bool {
        let probe = self.probe(polynomial, &mut self.context.random(u64::MAX));
        let unit = resized(vec![self.domain.image(&probe.field, &found.unit)], probe.length);
        let times = |product: Vec<_>, (factor, multiplicity): &(Of<D>, u32)| {
            probe.multiply(&product, &probe.power(&self.seen(&probe, factor), *multiplicity))
        };
        let is_new = |(index, (factor, _)): (usize, &(Of<D>, u32))| {
            !factor.is_constant()
                && found.factors[..index].iter().all(|earlier| earlier.0 != *factor)
        };
        polynomial.is_empty() && found.factors.is_empty()
            || found.factors.iter().enumerate().all(is_new)
                && found.factors.iter().fold(unit, times) == self.seen(&probe, polynomial)
    }

    /// Whether the value at a random point is the resultant of the images there.
    pub fn is_resultant(
        &self,
        pair: [&Of<D>; 2],
        variable: usize,
        resultant: &Of<D>,
    ) -> Result<bool, Stop> {
        let degrees = pair.map(|side| side.degree_in(variable));
        if pair.iter().any(|side| side.is_empty()) || degrees.contains(&0) {
            return Ok(true);
        }
        let mut probe =
            Probe { length: 1, ..self.probe(resultant, &mut self.context.random(u64::MAX)) };
        probe.point[variable] = probe.field.one();
        let [left, right] = [0, 1].map(|side| {
            let values = self.term_values(&probe.field, pair[side], &probe.point);
            resized(
                collect(&probe.field, pair[side].exponents_of(variable), &values),
                degrees[side] as usize + 1,
            )
        });
        Ok([univariate::resultant(&probe.field, left, right, self.context)?]
            == self.seen(&probe, resultant)[..])
    }
}
