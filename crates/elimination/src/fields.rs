//! Between the two kinds of fields: those with kernels for elimination, which Gröbner bases use,
//! and those with products of polynomials, which Euclid's side uses.

use eliminant_arith::simd::{LANES, Pack};
use eliminant_arith::{BigField, FiniteField, PrimeField, PrimeLanes, Ring, SmallField, WordField};

use eliminant_groebner::Modular;

/// An element of the field in a lane of `F`.
pub type Scalar<F> = <<F as Carrier>::Field as Ring>::Element;

/// Carries elements of one or more prime fields through linear algebra.
pub trait Carrier: Modular {
    /// The field of a lane.
    type Field: FiniteField + PrimeField;
    /// The number of lanes.
    const WIDTH: usize = 1;

    /// The field of a lane.
    fn field(&self, lane: usize) -> Self::Field;
    /// The element with this value in each lane.
    fn pack(&self, value: impl Fn(usize) -> Scalar<Self>) -> Self::Element;
    /// The value in a lane.
    fn unpack(&self, value: &Self::Element, lane: usize) -> Scalar<Self>;
    /// Whether no division by zero has spoiled a lane.
    fn is_sound(&self, _lane: usize) -> bool {
        true
    }
}

/// One prime field.
pub trait Prime: Carrier + PrimeField {
    /// As many copies of the field as cost little more than one.
    type Batch: Carrier<Field = Self::Field>;

    /// The copies, all sound.
    fn batch(&self) -> Self::Batch;
}

impl Carrier for SmallField {
    type Field = WordField;

    fn field(&self, _: usize) -> WordField {
        WordField::new(self.prime().into())
    }

    fn pack(&self, value: impl Fn(usize) -> u64) -> i32 {
        self.add(&(value(0) as i32), &0)
    }

    fn unpack(&self, value: &i32, _: usize) -> u64 {
        self.unsigned(*value).into()
    }
}

impl Prime for SmallField {
    type Batch = PrimeLanes;

    fn batch(&self) -> PrimeLanes {
        PrimeLanes::new([self.prime(); LANES])
    }
}

impl Carrier for PrimeLanes {
    type Field = WordField;
    const WIDTH: usize = LANES;

    fn field(&self, lane: usize) -> WordField {
        WordField::new(self.prime(lane).into())
    }

    fn pack(&self, value: impl Fn(usize) -> u64) -> Pack {
        std::array::from_fn(|lane| self.signed(lane, value(lane) as u32))
    }

    fn unpack(&self, value: &Pack, lane: usize) -> u64 {
        self.unsigned(lane, value[lane]).into()
    }

    fn is_sound(&self, lane: usize) -> bool {
        self.sound_lanes().any(|sound| sound == lane)
    }
}

macro_rules! of_both_kinds {
    ($($field:ty),*) => {$(
        impl Carrier for $field {
            type Field = Self;

            fn field(&self, _: usize) -> Self {
                self.clone()
            }

            fn pack(&self, value: impl Fn(usize) -> Self::Element) -> Self::Element {
                value(0)
            }

            fn unpack(&self, value: &Self::Element, _: usize) -> Self::Element {
                Clone::clone(value)
            }
        }

        impl Prime for $field {
            type Batch = Self;

            fn batch(&self) -> Self {
                self.clone()
            }
        }
    )*};
}
of_both_kinds!(WordField, BigField);

/// The vectors of each lane, which have these lengths, side by side. A lane without any fails.
pub fn interleaved(
    lanes: &PrimeLanes,
    images: &[Option<Vec<Vec<u64>>>],
    lengths: impl Iterator<Item = usize>,
) -> Vec<Vec<Pack>> {
    lanes.require_nonzero(&lanes.pack(|lane| images[lane].is_some().into()));
    let entry = |vector: usize, index: usize| {
        lanes.pack(|lane| images[lane].as_ref().map_or(0, |image| image[vector][index]))
    };
    lengths
        .enumerate()
        .map(|(vector, length)| (0..length).map(|index| entry(vector, index)).collect())
        .collect()
}
