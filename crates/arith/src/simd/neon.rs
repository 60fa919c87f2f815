//! The vector operations on NEON, which every 64-bit ARM processor has. The compiler vectorizes the
//! portable operations on doubles for it by itself, but not the widening products.
#![allow(unsafe_code)]

use std::arch::aarch64::*;
use std::array::from_fn;
use std::mem::transmute;

use super::kernels::Simd;
use super::{LANES, Moduli, Pack, Wide};

/// Evaluates intrinsics, and casts between vectors and arrays of the same size.
macro_rules! vector {
    ($($body:tt)*) => {
        // SAFETY: this file is compiled only where NEON is enabled, and every bit pattern is valid
        // for the vectors and number arrays that are cast.
        unsafe { $($body)* }
    };
}

/// The instructions of NEON.
#[derive(Clone, Copy, Debug)]
pub struct Neon;

type Vector = [int64x2_t; LANES / 2];

#[inline(always)]
fn narrow(pack: &Pack) -> [int32x2_t; LANES / 2] {
    vector!(transmute::<Pack, [int32x2_t; LANES / 2]>(*pack))
}

impl Simd for Neon {
    type Vector = Vector;
    const MANY_REGISTERS: bool = false;

    #[inline(always)]
    fn load(self, cell: &Wide) -> Vector {
        vector!(transmute::<[i64; LANES], Vector>(cell.0))
    }

    #[inline(always)]
    fn store(self, cell: &mut Wide, value: Vector) {
        cell.0 = vector!(transmute::<Vector, [i64; LANES]>(value));
    }

    #[inline(always)]
    fn widen(self, pack: &Pack) -> Vector {
        narrow(pack).map(|pair| vector!(vmovl_s32(pair)))
    }

    #[inline(always)]
    fn splat(self, value: i32) -> Vector {
        [vector!(vdupq_n_s64(value.into())); LANES / 2]
    }

    #[inline(always)]
    fn add(self, left: Vector, right: Vector) -> Vector {
        from_fn(|at| vector!(vaddq_s64(left[at], right[at])))
    }

    #[inline(always)]
    fn subtract(self, left: Vector, right: Vector) -> Vector {
        from_fn(|at| vector!(vsubq_s64(left[at], right[at])))
    }

    #[inline(always)]
    fn multiply(self, left: Vector, right: Vector) -> Vector {
        from_fn(|at| vector!(vmull_s32(vmovn_s64(left[at]), vmovn_s64(right[at]))))
    }

    #[inline(always)]
    fn multiply_unsigned(self, left: Vector, right: Vector) -> Vector {
        let low = |value| vector!(vreinterpret_u32_s32(vmovn_s64(value)));
        from_fn(|at| vector!(vreinterpretq_s64_u64(vmull_u32(low(left[at]), low(right[at])))))
    }

    #[inline(always)]
    fn high_halves(self, value: Vector) -> Vector {
        value.map(|pair| vector!(vshrq_n_s64::<32>(pair)))
    }

    #[inline(always)]
    fn fold(self, value: Vector, radix: Vector) -> Vector {
        from_fn(|at| {
            vector! {
                let low = vandq_s64(value[at], vdupq_n_s64(u32::MAX.into()));
                vmlal_s32(low, vshrn_n_s64::<32>(value[at]), vmovn_s64(radix[at]))
            }
        })
    }

    #[inline(always)]
    fn reduce(self, value: Vector, moduli: &Moduli) -> Pack {
        let mut cell = Wide::default();
        self.store(&mut cell, value);
        from_fn(|lane| moduli.reduce(lane, cell.0[lane]))
    }
}
