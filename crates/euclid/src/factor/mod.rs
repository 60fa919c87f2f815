//! Factoring: into square-free pieces first, and those by lifting the factors of an image.

mod bivariate;
mod coordinates;
mod cyclotomic;
mod hensel;
mod knapsack;
mod leading;
mod multivariate;
mod over_integers;
mod recombine;
mod sparse_lift;
mod squarefree;
mod traces;

use eliminant_arith::{Arrange, FiniteField, Ring, Stop};
use eliminant_poly::Polynomial;

pub use over_integers::over_integers;

use crate::domain::{Euclidean, Of};
use crate::engine::{Euclid, Halt};
use crate::extension::Extension;

/// The polynomial is `unit` times the factors to their multiplicities.
#[derive(Clone, Debug)]
pub struct Factorization<C> {
    /// The leading coefficient over a field, and over Z the content with its sign.
    pub unit: C,
    /// Monic over a field, and over Z primitive with a positive leading coefficient.
    pub factors: Vec<(Polynomial<C>, u32)>,
}

type Powers<D> = Vec<(Of<D>, u32)>;

impl<D: Euclidean> Euclid<'_, D> {
    #[inline(never)]
    pub(crate) fn irreducible_factors(&mut self, polynomial: &Of<D>) -> Result<Powers<D>, Halt> {
        let mut factors = Vec::new();
        for piece in self.pieces(polynomial)? {
            let found = self.factor_piece(piece.polynomial, piece.main)?;
            factors.extend(
                found.into_iter().map(|factor| (self.normalized(factor), piece.multiplicity)),
            );
        }
        Ok(factors)
    }

    /// The factors, up to constants, of a polynomial that is primitive and separable in `main`.
    fn factor_piece(&mut self, piece: Of<D>, main: usize) -> Result<Vec<Of<D>>, Halt> {
        let (degrees, layout) = (piece.degrees(), piece.layout().clone());
        let mut others: Vec<usize> = (0..degrees.len())
            .filter(|&variable| variable != main && degrees[variable] > 0)
            .collect();
        others.arrange_by_key(|&variable| degrees[variable]);
        match others.last() {
            _ if degrees[main] == 1 => Ok(vec![piece]),
            None => {
                let factors = self.domain.factor_dense(
                    piece.to_dense(main),
                    &mut self.random,
                    self.context,
                )?;
                factors
                    .into_iter()
                    .map(|factor| Ok(Polynomial::from_dense(self.domain, &layout, main, factor)?))
                    .collect()
            }
            // The factors of a form are forms, so one variable can be done without.
            Some(&last) if piece.is_homogeneous() => {
                let factors = self.factor_piece(
                    self.normalized(piece.substitute(last, &self.domain.one(), self.domain)),
                    main,
                )?;
                let filled = |factor: Of<D>| {
                    let degree = factor.degree() as u32;
                    Ok(factor.rearranged(&layout, |old, new| {
                        new.copy_from_slice(old);
                        new[last] = degree - old.iter().sum::<u32>();
                    })?)
                };
                factors.into_iter().map(filled).collect()
            }
            Some(&last) => match self.factor_multivariate(&piece, main, &others) {
                Err(Halt::Unlucky) if others.len() == 1 => {
                    self.factor_in_other_coordinates(piece, main, last)
                }
                result => result,
            },
        }
    }
}

impl Euclid<'_, Extension> {
    /// The factors over the subfield of this degree: the products of the classes of conjugates.
    pub fn join_conjugates(
        &self,
        mut factors: Powers<Extension>,
        degree: usize,
    ) -> Result<Powers<Extension>, Stop> {
        let prime = u64::try_from(&self.domain.prime_power().0).expect("the prime is small");
        let mut norms = Vec::new();
        while let Some((first, multiplicity)) = factors.pop() {
            let conjugate = |factor: &Of<Extension>| {
                factor.map(|value| {
                    (0..degree).fold(*value, |power, _| self.domain.power(&power, prime))
                })
            };
            let (mut norm, mut next) = (first.clone(), conjugate(&first));
            while next != first {
                factors.retain(|(factor, _)| *factor != next);
                (norm, next) = (self.multiply(&norm, &next)?, conjugate(&next));
            }
            norms.push((norm, multiplicity));
        }
        Ok(norms)
    }
}
