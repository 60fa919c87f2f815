//! Lattices, and recognizing numbers from their digits.

use std::str::FromStr;

use eliminant_arith::big::traits::Pow;
use eliminant_arith::{Integer, Integers, Natural, Rational, confirm};
use eliminant_lattice::Rows;
use eliminant_poly::Polynomial as Sparse;

use crate::{Context, Error, Number, Polynomial, Ring, factor, real_roots};

/// The integer combinations of some vectors, its rows.
///
/// As text it has a row on each line, or rows in brackets such as `[[1 2] [3 4]]`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lattice {
    rows: Rows,
    width: usize,
}

fn integers(vector: &[Number], width: usize) -> Result<Vec<Integer>, Error> {
    if vector.len() != width {
        return Err(Error::Invalid(format!(
            "a vector has {} entries, but the rows have {width}",
            vector.len()
        )));
    }
    let whole = |entry: &Number| {
        Integer::try_from(&entry.0)
            .map_err(|_| Error::Invalid(format!("{entry} is not an integer")))
    };
    vector.iter().map(whole).collect()
}

fn numbers(vector: &[Integer]) -> Vec<Number> {
    vector.iter().map(|entry| Number(entry.into())).collect()
}

impl Lattice {
    /// The lattice of these integer rows, which have one length and need not be independent.
    pub fn new(rows: &[Vec<Number>]) -> Result<Self, Error> {
        let width = rows.first().map_or(0, Vec::len);
        Ok(Self {
            rows: rows.iter().map(|row| integers(row, width)).collect::<Result<_, _>>()?,
            width,
        })
    }

    pub(crate) fn of_rows(rows: Rows) -> Self {
        Self { width: rows[0].len(), rows }
    }

    /// The rows.
    pub fn rows(&self) -> Vec<Vec<Number>> {
        self.rows.iter().map(|row| numbers(row)).collect()
    }

    /// The same lattice by a basis that is proved to be LLL-reduced, with δ = 0.99 and η = 0.51.
    pub fn reduce(&self, context: &Context) -> Result<Self, Error> {
        let rows = eliminant_lattice::reduce(self.rows.clone(), context)?;
        confirm(eliminant_lattice::has_the_span(&rows, &self.rows, context)?, "the basis")?;
        Ok(Self { rows, ..*self })
    }

    /// A vector near `target`, by Babai's nearest planes on a reduced basis.
    pub fn near(&self, target: &[Number], context: &Context) -> Result<Vec<Number>, Error> {
        let target = integers(target, self.width)?;
        Ok(numbers(&eliminant_lattice::babai(&self.reduce(context)?.rows, &target, context)?))
    }

    /// A vector closest to `target`. The time is exponential in the rank.
    pub fn closest(&self, target: &[Number], context: &Context) -> Result<Vec<Number>, Error> {
        let target = integers(target, self.width)?;
        Ok(numbers(&eliminant_lattice::closest(&self.reduce(context)?.rows, &target, context)?))
    }
}

impl FromStr for Lattice {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let rows =
            eliminant_poly::read::matrix(text).map_err(|error| Error::Read { text: 0, error })?;
        Ok(Self::of_rows(rows))
    }
}

/// A probable minimal polynomial, in `x`, of the number with these decimal digits, which may be off
/// by a unit in the last place. It certainly has a root that near, and is too short for that to be
/// likely by chance. `None` if the search up to `most_degree` finds none.
pub fn recognize(
    digits: &str,
    most_degree: usize,
    context: &Context,
) -> Result<Option<Polynomial>, Error> {
    let (value, digits) = (digits.parse::<Number>()?.0, digits.trim());
    let (mantissa, scale) = digits.split_once(['e', 'E']).unwrap_or((digits, "0"));
    let places = mantissa.split_once('.').map_or("", |(_, places)| places);
    let scale = scale
        .parse::<i64>()
        .ok()
        .filter(|_| mantissa.chars().all(|c| c.is_ascii_digit() || "+-−.".contains(c)));
    let scale =
        scale.ok_or_else(|| Error::Invalid("expected a number in decimal digits".to_owned()))?;
    let radius = Rational::from(10).pow(scale - places.len() as i64);
    let Some(found) = eliminant_lattice::recognize(&value, &radius, most_degree, context)? else {
        return Ok(None);
    };
    let ring = Ring::new(vec!["x".to_owned()], Natural::default());
    let multiple = ring.wrap(Sparse::from_dense(&Integers, ring.layout(), 0, found)?);
    let (low, high) = (Number(&value - &radius), Number(value + radius));
    for (candidate, _) in factor(&multiple, context)?.factors {
        if real_roots(&candidate, digits.len() as u32 + 9, context)?
            .iter()
            .any(|root| low <= root.low && root.high <= high)
        {
            return Ok(Some(candidate));
        }
    }
    Ok(None)
}
