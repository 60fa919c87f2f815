//! Bases over Z or any prime field, each in the form of the field that is fastest.

use eliminant_arith::{
    BinaryField, Carrier, Coefficients, Context, Domain, Event, Integers, Numbers, PrimeField,
    Scalar, Stop, WordField, by_field,
};
use eliminant_poly::{Of, Polynomial};

use crate::combination;
use crate::halt::Error;
use crate::route::{Basis, Options};
use crate::{modular, rational};

/// A domain with Gröbner bases. Z stands for Q, so results hold up to constant factors.
pub trait Bases<I = <Self as Domain>::Image>: Domain + Numbers {
    /// The reduced basis, with primitive or monic elements.
    fn basis(
        &self,
        inputs: &[Of<Self>],
        options: &Options,
        context: &Context,
    ) -> Result<Basis<Self::Element>, Error>;

    /// The remainders of `targets` by primitive or monic `reducers`, all in one order. Over Z they
    /// are primitive multiples.
    fn remainders(
        &self,
        reducers: &[Of<Self>],
        targets: &[Of<Self>],
        context: &Context,
    ) -> Result<Vec<Of<Self>>, Error>;
}

impl Bases<WordField> for Integers {
    fn basis(
        &self,
        inputs: &[Of<Self>],
        options: &Options,
        context: &Context,
    ) -> Result<Basis<Self::Element>, Error> {
        rational::basis(inputs, options, context)
    }

    fn remainders(
        &self,
        reducers: &[Of<Self>],
        targets: &[Of<Self>],
        context: &Context,
    ) -> Result<Vec<Of<Self>>, Error> {
        rational::primitive_normal_forms(reducers, targets, context)
    }
}

impl<F: PrimeField> Bases<F> for F {
    #[inline(never)]
    fn basis(
        &self,
        inputs: &[Of<F>],
        options: &Options,
        context: &Context,
    ) -> Result<Basis<F::Element>, Error> {
        if self.characteristic() == 2u32 {
            let bits = |input: &Of<F>| input.map(|value| u8::from(!self.is_zero(value)));
            let inputs: Vec<_> = inputs.iter().map(bits).collect();
            let (elements, summary) =
                modular::basis(&BinaryField, &inputs, options, context)?.split();
            let ones = elements.into_iter().map(|element| element.into_map(|_| self.one()));
            return Ok(summary.with_elements(ones.collect()));
        }
        let Some(narrow) = &self.narrow() else {
            return modular::basis(self, inputs, options, context);
        };
        let (elements, summary) =
            modular::basis(narrow, &packed(narrow, inputs), options, context)?.split();
        Ok(summary.with_elements(unpacked(narrow, elements)))
    }

    #[inline(never)]
    fn remainders(
        &self,
        reducers: &[Of<F>],
        targets: &[Of<F>],
        context: &Context,
    ) -> Result<Vec<Of<F>>, Error> {
        let Some(narrow) = &self.narrow() else {
            return modular::normal_forms(self, reducers, targets, context);
        };
        let (reducers, targets) = (packed(narrow, reducers), packed(narrow, targets));
        Ok(unpacked(narrow, modular::normal_forms(narrow, &reducers, &targets, context)?))
    }
}

/// The polynomials, with the same values in every lane.
pub fn packed<C: Carrier>(carrier: &C, polynomials: &[Polynomial<Scalar<C>>]) -> Vec<Of<C>> {
    polynomials
        .iter()
        .map(|polynomial| polynomial.map(|value| carrier.pack(|_| value.clone())))
        .collect()
}

fn unpacked<C: Carrier>(carrier: &C, polynomials: Vec<Of<C>>) -> Vec<Polynomial<Scalar<C>>> {
    let first_lane = |polynomial: Of<C>| polynomial.into_map(|value| carrier.unpack(value, 0));
    polynomials.into_iter().map(first_lane).collect()
}

/// For each member of the ideal, one factor for each generator, such that the products add up to
/// the member. The sums are checked.
#[inline(never)]
pub fn cofactors<F: PrimeField>(
    field: &F,
    generators: &[Polynomial<F::Element>],
    members: &[Polynomial<F::Element>],
    context: &Context,
) -> Result<Vec<Vec<Polynomial<F::Element>>>, Error> {
    let Some(variables) = members.first().map(|member| member.layout().variables()) else {
        return Ok(Vec::new());
    };
    context.report(Event::Stage("cofactors"));
    let rows: Result<Vec<_>, Stop> = if let Some(defined) =
        combination::defined_variables(generators)
    {
        let row = |member| {
            let (row, scale) =
                combination::by_division(field, member, generators, &defined, context)?;
            Ok(row.into_iter().map(|entry| entry.scale(&field.inverse(&scale), field)).collect())
        };
        members.iter().map(row).collect()
    } else {
        let vectors = field
            .basis(
                &combination::tagged(field, generators, variables)?,
                &Options::default(),
                context,
            )?
            .elements;
        let remainders =
            field.remainders(&vectors, &combination::embedded(members, variables)?, context)?;
        let rows = remainders.iter().zip(members);
        rows.map(|(remainder, member)| {
            combination::of_remainder(field, remainder, member, generators.len())
        })
        .collect()
    };
    let rows = rows?;
    rows.iter().zip(members).try_for_each(|(row, member)| {
        combination::check(field, row, member, generators, context)
    })?;
    Ok(rows)
}

/// Has F4 compiled here, once for each field. Later crates share these copies.
#[doc(hidden)]
#[inline(never)]
pub fn compiled(coefficients: &Coefficients) -> [*const (); 3] {
    fn of<F: PrimeField>(_: &F) -> [*const (); 3] {
        [<F as Bases>::basis as _, <F as Bases>::remainders as _, cofactors::<F> as _]
    }
    by_field!(coefficients, [std::ptr::null(); 3], |field| of(field))
}
