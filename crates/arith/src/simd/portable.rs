//! The scalar twin of the vector operations: their definition, and the code for other processors.

use std::array::from_fn;

use super::kernels::Simd;
use super::{LANES, Moduli, Pack, Wide};

#[derive(Clone, Copy)]
pub struct Portable;

type Vector = [i64; LANES];

impl Simd for Portable {
    type Vector = Vector;
    const MANY_REGISTERS: bool = false;

    #[inline(always)]
    fn load(self, cell: &Wide) -> Vector {
        cell.0
    }

    #[inline(always)]
    fn store(self, cell: &mut Wide, value: Vector) {
        cell.0 = value;
    }

    #[inline(always)]
    fn widen(self, pack: &Pack) -> Vector {
        from_fn(|lane| pack[lane].into())
    }

    #[inline(always)]
    fn splat(self, value: i32) -> Vector {
        [value.into(); LANES]
    }

    #[inline(always)]
    fn multiply_unsigned(self, left: Vector, right: Vector) -> Vector {
        from_fn(|lane| (u64::from(left[lane] as u32) * u64::from(right[lane] as u32)) as i64)
    }

    #[inline(always)]
    fn high_halves(self, value: Vector) -> Vector {
        value.map(|word| word >> 32)
    }

    #[inline(always)]
    fn add(self, left: Vector, right: Vector) -> Vector {
        from_fn(|lane| left[lane].wrapping_add(right[lane]))
    }

    #[inline(always)]
    fn subtract(self, left: Vector, right: Vector) -> Vector {
        from_fn(|lane| left[lane] - right[lane])
    }

    #[inline(always)]
    fn multiply(self, left: Vector, right: Vector) -> Vector {
        from_fn(|lane| i64::from(left[lane] as i32) * i64::from(right[lane] as i32))
    }

    #[inline(always)]
    fn fold(self, value: Vector, radix: Vector) -> Vector {
        from_fn(|lane| i64::from(value[lane] as u32) + (value[lane] >> 32) * radix[lane])
    }

    #[inline(always)]
    fn reduce(self, value: Vector, moduli: &Moduli) -> Pack {
        from_fn(|lane| moduli.reduce(lane, value[lane]))
    }
}
