//! The back end for every processor: `wide` gives NEON on ARM and SSE2 on x86-64.

#[cfg(not(target_arch = "x86_64"))]
use std::convert::identity as opaque;

use bytemuck::{Pod, bytes_of, cast};
use wide::{i16x8, u16x8, u64x2};

use super::vector::{BLOCK, Vector};
#[cfg(target_arch = "x86_64")]
use super::x86::opaque;

#[cfg(target_endian = "big")]
compile_error!("the random stream is defined by the lane order of little-endian processors");

#[derive(Clone, Copy)]
pub(in crate::engine) struct Portable(i16x8);

/// Calls `read` for each of `cells`, and loads the results straight into one register. Loads limit
/// the speed here, so the cell numbers are loaded in pairs.
#[inline(always)]
pub(in crate::engine) fn pick_up<Cell: Pod>(
    cells: &[Cell; 8],
    read: impl Fn(u32) -> i16,
) -> [i16; 8] {
    let bits = 8 * size_of::<Cell>();
    let at = |lane: usize| {
        let mut pair = [0; 8];
        pair[..bits / 4].copy_from_slice(bytes_of(&cells.as_chunks::<2>().0[lane / 2]));
        read((u64::from_le_bytes(pair) >> (lane % 2 * bits) & ((1 << bits) - 1)) as u32)
    };
    opaque(i16x8::from_array([at(0), at(1), at(2), at(3), at(4), at(5), at(6), at(7)])).to_array()
}

/// Defines operations on two vectors whose lanes are seen as `$lanes`.
macro_rules! binary {
    ($($name:ident: $lanes:ty = |$a:ident, $b:ident| $result:expr;)*) => {$(
        #[inline(always)]
        fn $name(self, other: Self) -> Self {
            let ($a, $b): ($lanes, $lanes) = (cast(self.0), cast(other.0));
            Self(cast($result))
        }
    )*};
}

impl Vector for Portable {
    const LANES: usize = 8;

    #[inline(always)]
    fn load(block: &[i16; BLOCK], part: usize) -> Self {
        Self(i16x8::from_array(block.as_chunks().0[part]))
    }

    #[inline(always)]
    fn store(self, block: &mut [i16; BLOCK], part: usize) {
        block.as_chunks_mut().0[part] = self.0.to_array();
    }

    #[inline(always)]
    fn splat(value: i16) -> Self {
        Self(i16x8::splat(value))
    }

    binary! {
        and: i16x8 = |a, b| a & b;
        xor: i16x8 = |a, b| a ^ b;
        same_sign: i16x8 = |a, b| (a ^ b).simd_gt(i16x8::splat(-1));
        add: i16x8 = |a, b| a + b;
        sub: i16x8 = |a, b| a - b;
        add_saturating: i16x8 = |a, b| a.saturating_add(b);
        overflows: u16x8 = |a, b| a.saturating_add(b).simd_eq(u16x8::splat(u16::MAX));
        sub_saturating_unsigned: u16x8 = |a, b| a.saturating_sub(b);
        mul_low: i16x8 = |a, b| a * b;
        slid_down: [i16; 8] = |a, b| opaque(i16x8::from([a[1], a[2], a[3], a[4], a[5], a[6], a[7], b[0]]));
        slid_up: [i16; 8] = |a, b| opaque(i16x8::from([b[7], a[0], a[1], a[2], a[3], a[4], a[5], a[6]]));
        wide_add: u64x2 = |a, b| a + b;
        wide_zip_front: [u64; 2] = |a, b| u64x2::from([a[0], b[0]]);
        wide_zip_back: [u64; 2] = |a, b| u64x2::from([a[1], b[1]]);
        wide_evens: [u64; 2] = |a, b| u64x2::from([a[0], b[0]]);
        wide_odds: [u64; 2] = |a, b| u64x2::from([a[1], b[1]]);
    }

    #[cfg(not(target_family = "wasm"))]
    binary! {
        mul_high_unsigned: u16x8 = |a, b| opaque(opaque(a).mul_keep_high(b));
    }

    // WebAssembly has no instruction for the high half of a product, and widening needs slow
    // shuffles. So the even and the odd lanes are multiplied separately, in place. In a chain of
    // products they then stay separate.
    #[cfg(target_family = "wasm")]
    binary! {
        mul_high_unsigned: wide::u32x4 = |a, b| {
            let even = wide::u32x4::splat(0xffff);
            ((a & even) * (b & even)) >> 16 | ((a >> 16) * (b >> 16)) & !even
        };
    }

    #[cfg(not(target_family = "wasm"))]
    #[inline(always)]
    fn mul_high_twice(self, b: Self, c: Self, d: Self) -> Self {
        Self(opaque(opaque(self.0).mul_keep_high(b.0)) + opaque(opaque(c.0).mul_keep_high(d.0)))
    }

    #[cfg(target_family = "wasm")]
    #[inline(always)]
    fn mul_high_twice(self, b: Self, c: Self, d: Self) -> Self {
        let odd: i16x8 = cast(wide::i32x4::splat(-1 << 16));
        // A sum of 16-bit lanes carries nothing from the products' low halves into the high ones.
        let sum = |lanes: i16x8| {
            cast::<_, i16x8>(self.0.dot(b.0 & lanes)) + cast::<_, i16x8>(c.0.dot(d.0 & lanes))
        };
        Self(cast::<_, i16x8>(cast::<_, wide::u32x4>(sum(!odd)) >> 16) | (sum(odd) & odd))
    }

    #[inline(always)]
    fn select(self, yes: Self, no: Self) -> Self {
        no.xor(self.and(yes.xor(no)))
    }

    #[inline(always)]
    fn abs(self) -> Self {
        Self(self.0.abs())
    }

    #[inline(always)]
    fn wide_shift_left(self, bits: u32) -> Self {
        Self(cast(cast::<_, u64x2>(self.0) << bits))
    }

    #[inline(always)]
    fn wide_shift_right(self, bits: u32) -> Self {
        Self(cast(cast::<_, u64x2>(self.0) >> bits))
    }

    #[inline(always)]
    fn wide_rotate_left_45(self) -> Self {
        let words: u64x2 = cast(self.0);
        Self(cast(words << 45 | words >> 19))
    }
}
