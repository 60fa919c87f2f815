//! Square-free decomposition in any characteristic, after Musser, "Algorithms for polynomial
//! factorization". What the derivative in one variable cannot see is left to another, and a
//! polynomial with no derivative at all is a p-th power.

use eliminant_arith::Stop;
use eliminant_poly::Builder;

use super::Powers;
use crate::domain::{Euclidean, Of};
use crate::engine::{Euclid, Halt, dense_degree};
use crate::gcd::collect;
use crate::interpolation::random_point;
use crate::univariate::is_squarefree;

/// A normalized polynomial that is primitive and separable in its main variable.
pub struct Piece<D: Euclidean> {
    pub polynomial: Of<D>,
    pub main: usize,
    pub multiplicity: u32,
}

impl<D: Euclidean> Euclid<'_, D> {
    pub(crate) fn squarefree_parts(&mut self, polynomial: &Of<D>) -> Result<Powers<D>, Halt> {
        Ok(self
            .pieces(polynomial)?
            .into_iter()
            .map(|piece| (piece.polynomial, piece.multiplicity))
            .collect())
    }

    /// Coprime pieces whose powers make up the polynomial, but for a constant.
    pub(super) fn pieces(&mut self, polynomial: &Of<D>) -> Result<Vec<Piece<D>>, Halt> {
        if polynomial.is_constant() {
            return Ok(Vec::new());
        }
        let ((term, rest), mut pieces) = (self.split_term(polynomial), Vec::new());
        for (main, multiplicity) in
            term.degrees().into_iter().enumerate().filter(|(_, degree)| *degree > 0)
        {
            let mut variable = Builder::new(polynomial.layout());
            variable.push_powers(&[(main, 1)], self.domain.one())?;
            pieces.push(Piece { polynomial: variable.finish(self.domain), main, multiplicity });
        }
        let mut waiting = vec![(rest.into_owned(), 1)];
        while let Some((rest, scale)) = waiting.pop() {
            if rest.is_constant() {
                continue;
            }
            let Some(main) = self.main_for_factoring(&rest) else {
                let prime = self
                    .domain
                    .small_characteristic()
                    .expect("only then can all derivatives vanish");
                let root = rest.rearranged(rest.layout(), |old, new| {
                    new.iter_mut().zip(old).for_each(|(new, old)| *new = old / prime)
                })?;
                waiting.push((
                    root.map(|value| self.domain.characteristic_root(value)),
                    scale * prime,
                ));
                continue;
            };
            let [content, rest] = self.split_content(rest, main)?;
            waiting.push((content, scale));
            if self.has_separable_image(&rest, main)? {
                pieces.push(Piece { polynomial: rest, main, multiplicity: scale });
                continue;
            }
            let [mut repeated, mut distinct, _] =
                self.split(&rest, &rest.derivative(main, self.domain))?;
            let mut multiplicity = 0;
            while !distinct.is_constant() {
                let [further, polynomial, left] = self.split(&distinct, &repeated)?;
                (distinct, repeated, multiplicity) = (further, left, multiplicity + scale);
                pieces.extend((!polynomial.is_constant()).then_some(Piece {
                    polynomial,
                    main,
                    multiplicity,
                }));
            }
            waiting.push((repeated, scale));
        }
        Ok(pieces)
    }

    /// A variable of least degree among those whose derivative is not zero.
    fn main_for_factoring(&self, polynomial: &Of<D>) -> Option<usize> {
        let (degrees, prime) =
            (polynomial.degrees(), self.domain.small_characteristic().unwrap_or(u32::MAX));
        let has_derivative = |&variable: &usize| {
            polynomial.exponents_of(variable).any(|exponent| exponent % prime != 0)
        };
        (0..degrees.len())
            .filter(|&variable| degrees[variable] > 0)
            .filter(has_derivative)
            .min_by_key(|&variable| degrees[variable])
    }

    /// True only if the polynomial has no repeated factor in `main`, and usually then.
    fn has_separable_image(&mut self, polynomial: &Of<D>, main: usize) -> Result<bool, Stop> {
        let (field, degree) =
            (self.domain.image_field(&mut self.random), dense_degree(polynomial.degree_in(main))?);
        let point =
            random_point(&field, polynomial.layout().variables(), &[main], &mut self.random);
        let image = collect(
            &field,
            polynomial.exponents_of(main),
            &self.term_values(&field, polynomial, &point),
        );
        Ok(degree == 1 || image.len() > degree && is_squarefree(&field, &image, self.context)?)
    }
}
