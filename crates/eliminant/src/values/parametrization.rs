//! Curves and surfaces, as rational functions of parameters.

use std::str::FromStr;

use eliminant_arith::{Arrange, Field, Numbers, Rationals, by_field};
use eliminant_poly::read::Source;
use eliminant_poly::{Layout, Order};

use crate::values::polynomial::Stored;
use crate::{Context, Error, Polynomial, Reader, Ring, Warning};

/// Coordinates that are rational functions of parameters.
///
/// As text it is equations such as `x = (1 - t^2)/(1 + t^2), y = 2t/(1 + t^2)`. The names on the
/// left are the coordinates, and all others are parameters.
#[derive(Clone, Debug)]
pub struct Parametrization {
    pub(crate) parameters: Ring,
    pub(crate) coordinates: Ring,
    /// A numerator and a denominator for each coordinate.
    pub(crate) fractions: Vec<[Polynomial; 2]>,
    pub(crate) warnings: Vec<Warning>,
}

impl Parametrization {
    /// The surfaces in x, y and z of the Bézier patches in a text, in Newell's format or in BPT.
    pub fn patches(text: &str, context: &Context) -> Result<Vec<Self>, Error> {
        let patches =
            eliminant_poly::read::patches(text).map_err(|error| Error::Read { text: 0, error })?;
        let ring = |names: &[&str]| {
            Ring::new(names.iter().map(|&name| name.to_owned()).collect(), 0u32.into())
        };
        let (parameters, coordinates) = (ring(&["s", "t"]), ring(&["x", "y", "z"]));
        let one = parameters.polynomial("1", context)?;
        let surface = |patch| {
            let fractions = eliminant_elimination::bezier(patch, context)?
                .map(|terms| [parameters.wrap(terms), one.clone()]);
            Ok(Self {
                parameters: parameters.clone(),
                coordinates: coordinates.clone(),
                fractions: fractions.into(),
                warnings: Vec::new(),
            })
        };
        patches.iter().map(surface).collect()
    }

    /// Where its texts were probably not read as they were meant.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    pub(crate) fn read(ring: &Ring, sources: &[Source], context: &Context) -> Result<Self, Error> {
        by_field!(
            ring.coefficients()?,
            Self::read_over(&Rationals, ring, sources, context),
            |field| Self::read_over(field, ring, sources, context)
        )
    }

    fn read_over<F: Field<Element: Stored> + Numbers>(
        field: &F,
        ring: &Ring,
        sources: &[Source],
        context: &Context,
    ) -> Result<Self, Error> {
        let mut assignments = Vec::new();
        for (text, source) in sources.iter().enumerate() {
            let read = source.assignments(
                field,
                ring.variables(),
                ring.layout(),
                &mut assignments,
                context,
            );
            read.map_err(|error| Error::Read { text, error })?;
        }
        if assignments.is_empty() {
            return Err(Error::Invalid("there is no coordinate".to_owned()));
        }
        assignments.arrange_by_key(|assignment| assignment.0);
        let is_coordinate =
            |variable: &usize| assignments.iter().any(|assignment| assignment.0 == *variable);
        let (left, right): (Vec<usize>, Vec<usize>) =
            (0..ring.variables().len()).partition(is_coordinate);
        let (parameters, layout) =
            (ring.with_variables(right.iter().copied()), Layout::new(right.len(), &Order::GREVLEX));
        let narrowed = |part: &eliminant_poly::Of<F>| {
            let terms = part.rearranged(&layout, |old, new| {
                new.iter_mut().zip(&right).for_each(|(new, &variable)| *new = old[variable])
            });
            terms.map(|terms| parameters.wrap(terms))
        };
        let fractions =
            assignments.iter().map(|(_, [above, below])| Ok([narrowed(above)?, narrowed(below)?]));
        Ok(Self {
            fractions: fractions.collect::<Result<_, Error>>()?,
            coordinates: ring.with_variables(left),
            parameters,
            warnings: Vec::new(),
        })
    }
}

impl FromStr for Parametrization {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Reader::new().read_parametrization(&[text], &Context::new())
    }
}
