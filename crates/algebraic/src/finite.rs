//! Over GF(pᵏ). The work moves to the fastest field that holds it: machine words for k = 1, or an
//! [`Extension`], which has points enough where GF(pᵏ) has not. Only large fields work in place.

use eliminant_arith::{Adjoined, BigField, Context, Field, Natural, Ring, Stop, WordField};
use eliminant_euclid::univariate::{add_multiple, evaluate, powers, roots, scaled};
use eliminant_euclid::{Euclid, Extension};
use eliminant_poly::Of;

use crate::flat::{Gcd, Over, Powers};

type Finite = Adjoined<BigField>;
type Element = <Extension as Ring>::Element;

/// GF(pᵏ) as a subfield of `larger`.
struct Embedding {
    larger: Extension,
    prime_field: WordField,
    /// The image of the generator.
    root: Element,
    /// An echelon form, with its pivots: the digits of an element, followed by its coefficients.
    rows: Vec<(usize, Vec<u64>)>,
}

impl Embedding {
    fn new(field: &Finite, larger: Extension, prime: u32, context: &Context) -> Result<Self, Stop> {
        let minimal: Vec<_> =
            field.minimal().iter().map(|value| larger.integer(&value.into())).collect();
        let root = roots(&larger, &minimal, &mut context.random(1), context)?[0];
        let mut embedding =
            Self { larger, prime_field: WordField::new(prime.into()), root, rows: Vec::new() };
        for (index, power) in powers(&embedding.larger, &root, field.degree()).iter().enumerate() {
            let tag = (0..field.degree()).map(|place| u64::from(place == index));
            let row =
                embedding.reduced(embedding.larger.digits(power).into_iter().chain(tag).collect());
            let pivot =
                row.iter().position(|&value| value != 0).expect("the powers are independent");
            let row =
                scaled(&embedding.prime_field, &row, embedding.prime_field.inverse(&row[pivot]));
            embedding.rows.push((pivot, row));
        }
        Ok(embedding)
    }

    fn reduced(&self, row: Vec<u64>) -> Vec<u64> {
        self.rows.iter().fold(row, |row, (pivot, reducer)| {
            let factor = self.prime_field.negate(row.get(*pivot).unwrap_or(&0));
            add_multiple(&self.prime_field, row, factor, reducer)
        })
    }

    fn up(&self, polynomial: &Over<BigField>) -> Of<Extension> {
        polynomial.map(|coefficient| {
            let values: Vec<_> =
                coefficient.iter().map(|value| self.larger.integer(&value.into())).collect();
            evaluate(&self.larger, &values, &self.root)
        })
    }

    /// The way back, for coefficients that lie in the subfield.
    fn down(&self, polynomial: Of<Extension>) -> Over<BigField> {
        polynomial.into_map(|value| {
            let digits = self.larger.digits(value);
            let (length, row) = (digits.len(), self.reduced(digits));
            row.iter().skip(length).map(|value| self.prime_field.negate(value).into()).collect()
        })
    }
}

/// The result of `work` in the first larger field where it does not give up, if there is one.
fn embedded<T>(
    field: &Finite,
    context: &Context,
    work: impl Fn(&Embedding) -> Result<T, Stop>,
) -> Result<Option<T>, Stop> {
    let Ok(prime) = u32::try_from(field.ground().modulus()) else { return Ok(None) };
    for larger in Extension::holding(prime, field.degree(), context.random(2), context) {
        match work(&Embedding::new(field, larger?, prime, context)?) {
            Err(Stop::GaveUp(_)) => {}
            result => return result.map(Some),
        }
    }
    Ok(None)
}

/// The field as machine words, if it is a small enough prime field.
fn as_words(field: &Finite) -> Option<WordField> {
    u64::try_from(field.ground().modulus()).ok().filter(|_| field.degree() == 1).map(WordField::new)
}

fn to_words(words: &WordField, polynomial: &Over<BigField>) -> Of<WordField> {
    polynomial.map(|value| words.residue(&value[0]))
}

fn from_words(polynomial: Of<WordField>) -> Over<BigField> {
    polynomial.into_map(|&value| vec![Natural::from(value)])
}

pub fn gcd(
    field: &Finite,
    inputs: &[Over<BigField>],
    context: &Context,
) -> Result<Gcd<BigField>, Stop> {
    if let Some(words) = &as_words(field) {
        let inputs: Vec<_> = inputs.iter().map(|input| to_words(words, input)).collect();
        let (divisor, cofactors) = Euclid::new(words, context).gcd(&Vec::from_iter(&inputs))?;
        return Ok((from_words(divisor), cofactors.into_iter().map(from_words).collect()));
    }
    let found = embedded(field, context, |embedding| {
        let inputs: Vec<_> = inputs.iter().map(|input| embedding.up(input)).collect();
        let (divisor, cofactors) =
            Euclid::new(&embedding.larger, context).gcd(&Vec::from_iter(&inputs))?;
        Ok((
            embedding.down(divisor),
            cofactors.into_iter().map(|own| embedding.down(own)).collect(),
        ))
    })?;
    found.map_or_else(|| Euclid::new(field, context).gcd(&Vec::from_iter(inputs)), Ok)
}

pub fn factor(
    field: &Finite,
    polynomial: &Over<BigField>,
    context: &Context,
) -> Result<Powers<BigField>, Stop> {
    if let Some(words) = &as_words(field) {
        let found = Euclid::new(words, context).factor(&to_words(words, polynomial))?.factors;
        return Ok(found.into_iter().map(|(factor, power)| (from_words(factor), power)).collect());
    }
    let found = embedded(field, context, |embedding| {
        let mut euclid = Euclid::new(&embedding.larger, context);
        let factors = euclid.factor(&embedding.up(polynomial))?.factors;
        let joined = euclid.join_conjugates(factors, field.degree())?;
        Ok(joined.into_iter().map(|(factor, power)| (embedding.down(factor), power)).collect())
    })?;
    found.map_or_else(|| Ok(Euclid::new(field, context).factor(polynomial)?.factors), Ok)
}
