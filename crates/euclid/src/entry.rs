//! The entry points for GCDs and factors.

use eliminant_arith::{Coefficients, Integers, Stop, by_field};

use crate::domain::{Euclidean, Of};
use crate::engine::{Euclid, Halt};
use crate::extension::Extension;
use crate::factor::Factorization;

impl<D: Euclidean> Euclid<'_, D> {
    /// The greatest common divisor and the cofactors. The divisor is monic over a field, and over
    /// Z its leading coefficient is positive. If all are zero, so are divisor and cofactors.
    #[inline(never)]
    pub fn gcd(&mut self, polynomials: &[&Of<D>]) -> Result<(Of<D>, Vec<Of<D>>), Stop> {
        self.gcd_with_cofactors(polynomials).map_err(Halt::into_stop)
    }

    /// A unit, and coprime square-free parts with their multiplicities.
    #[inline(never)]
    pub fn squarefree(&mut self, polynomial: &Of<D>) -> Result<Factorization<D::Element>, Stop> {
        let parts = self.squarefree_parts(polynomial).map_err(Halt::into_stop)?;
        let mut factors: Vec<(Of<D>, u32)> = Vec::new();
        for (part, multiplicity) in parts {
            match factors.binary_search_by_key(&multiplicity, |factor| factor.1) {
                Ok(place) => factors[place].0 = self.multiply(&factors[place].0, &part)?,
                Err(place) => factors.insert(place, (part, multiplicity)),
            }
        }
        Ok(Factorization { unit: self.domain.content(polynomial.coefficients()), factors })
    }

    /// A unit, and the irreducible factors with their multiplicities, in no particular order.
    #[inline(never)]
    pub fn factor(&mut self, polynomial: &Of<D>) -> Result<Factorization<D::Element>, Stop> {
        let is_plane = polynomial.degrees().iter().filter(|&&degree| degree > 0).count() == 2;
        let factors = match self.irreducible_factors(polynomial) {
            Err(Halt::Unlucky) => {
                self.in_extensions(&[polynomial], is_plane, |larger, lifted, restrict| {
                    let factors = larger.irreducible_factors(&lifted[0])?;
                    let norms = larger.join_conjugates(factors, 1)?.into_iter();
                    norms.map(|(norm, multiplicity)| Ok((restrict(&norm)?, multiplicity))).collect()
                })
            }
            result => result,
        };
        let unit = self.domain.content(polynomial.coefficients());
        Ok(Factorization { unit, factors: factors.map_err(Halt::into_stop)? })
    }
}

/// Has the algorithms compiled here, once for each field. Later crates share these copies.
#[doc(hidden)]
#[inline(never)]
pub fn compiled(coefficients: &Coefficients) -> [[*const (); 5]; 3] {
    fn of<D: Euclidean>(_: Option<&D>) -> [*const (); 5] {
        [
            Euclid::<D>::gcd as _,
            Euclid::<D>::factor as _,
            Euclid::<D>::is_gcd as _,
            Euclid::<D>::is_factorization as _,
            Euclid::<D>::divide as _,
        ]
    }
    fn more<D: Euclidean>(_: &D) -> [*const (); 5] {
        [
            Euclid::<D>::squarefree as _,
            Euclid::<D>::resultant as _,
            Euclid::<D>::discriminant as _,
            Euclid::<D>::remainder_sequence as _,
            Euclid::<D>::quotient as _,
        ]
    }
    let extension = of::<Extension>(None);
    by_field!(coefficients, [extension, of(Some(&Integers)), more(&Integers)], |field| [
        extension,
        of(Some(field)),
        more(field)
    ])
}
