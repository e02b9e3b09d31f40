//! The AVX2 and AVX-512 back ends.
//!
//! Their vector types are private, and only the entry points below name them. Those check the
//! processor first, so a method of these types runs only where its instructions exist.
#![allow(unsafe_code)]

use std::arch::x86_64::*;
use std::mem::transmute;

use super::vector::{BLOCK, Job, Vector};

#[inline(always)]
pub(super) fn has_avx2() -> bool {
    is_x86_feature_detected!("avx2") && is_x86_feature_detected!("popcnt")
}

#[inline(always)]
pub(super) fn has_avx512() -> bool {
    has_avx2() && is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512bw")
}

pub(in crate::engine) fn has_avx512_vbmi() -> bool {
    has_avx512() && is_x86_feature_detected!("avx512vbmi")
}

#[inline(always)]
pub(super) fn run_avx2<T>(job: impl Job<T>) -> T {
    #[target_feature(enable = "avx2,popcnt")]
    fn enter<T>(job: impl Job<T>) -> T {
        job.run::<Avx2>()
    }
    assert!(has_avx2());
    // SAFETY: the line above has checked for the features that `enter` enables.
    unsafe { enter(job) }
}

#[inline(always)]
pub(super) fn run_avx512<T>(job: impl Job<T>) -> T {
    #[target_feature(enable = "avx2,popcnt,avx512f,avx512bw")]
    fn enter<T>(job: impl Job<T>) -> T {
        job.run::<Avx512>()
    }
    assert!(has_avx512());
    // SAFETY: the line above has checked for the features that `enter` enables.
    unsafe { enter(job) }
}

/// Returns `vector` unchanged, but hides its value from the optimiser. See `instruction!` for why.
#[inline(always)]
pub(super) fn opaque<T: bytemuck::Pod>(vector: T) -> T {
    let mut register: __m128i = bytemuck::cast(vector);
    // SAFETY: there is no instruction, and every x86-64 processor has these registers.
    unsafe {
        std::arch::asm!("/* {} */", inout(xmm_reg) register, options(nomem, nostack, preserves_flags))
    };
    bytemuck::cast(register)
}

/// Defines a vector type over `$register`, with one expression of intrinsics for each operation.
macro_rules! back_end {
    (
        $vector:ident($register:ty; $lanes:literal), splat = $splat:ident,
        $($name:ident($first:ident $(, $other:ident)* $(; $bits:ident)?) = $result:expr;)*
    ) => {
        #[derive(Clone, Copy)]
        struct $vector($register);

        impl Vector for $vector {
            const LANES: usize = $lanes;

            #[inline(always)]
            fn load(block: &[i16; BLOCK], part: usize) -> Self {
                // SAFETY: the types have one size, and any bits are valid in both.
                Self(unsafe { transmute::<[i16; $lanes], $register>(block.as_chunks().0[part]) })
            }

            #[inline(always)]
            fn store(self, block: &mut [i16; BLOCK], part: usize) {
                // SAFETY: as in `load`.
                let lanes = unsafe { transmute::<$register, [i16; $lanes]>(self.0) };
                block.as_chunks_mut().0[part] = lanes;
            }

            #[inline(always)]
            fn splat(value: i16) -> Self {
                // SAFETY: see the top of the file.
                Self(unsafe { $splat(value) })
            }

            $(
                #[inline(always)]
                fn $name(self $(, $other: Self)* $(, $bits: u32)?) -> Self {
                    let $first = self.0;
                    $(let $other = $other.0;)*
                    // SAFETY: see the top of the file. No intrinsic here touches memory.
                    Self(unsafe { $result })
                }
            )*
        }
    };
}

/// Defines a function that is one assembly instruction. With the intrinsics for the high half of a
/// product, LLVM widens a chain of them to 32 bits, and the engine runs at half its speed. The
/// instructions are not marked `pure`, so they stay in the interleaved order in which they are
/// written.
macro_rules! instruction {
    ($name:ident($register:ty; $class:ident, $feature:literal) = $mnemonic:literal) => {
        #[inline]
        #[target_feature(enable = $feature)]
        fn $name(a: $register, b: $register) -> $register {
            let result;
            // SAFETY: the function enables the instruction, which touches only these registers.
            unsafe {
                std::arch::asm!(
                    concat!($mnemonic, " {}, {}, {}"),
                    lateout($class) result, in($class) a, in($class) b,
                    options(nomem, nostack, preserves_flags),
                );
            }
            result
        }
    };
}

instruction!(mul_high_256(__m256i; ymm_reg, "avx2") = "vpmulhw");
instruction!(mul_high_unsigned_256(__m256i; ymm_reg, "avx2") = "vpmulhuw");
instruction!(mul_high_512(__m512i; zmm_reg, "avx512f,avx512bw") = "vpmulhw");
instruction!(mul_high_unsigned_512(__m512i; zmm_reg, "avx512f,avx512bw") = "vpmulhuw");

back_end! {
    Avx2(__m256i; 16), splat = _mm256_set1_epi16,
    and(a, b) = _mm256_and_si256(a, b);
    xor(a, b) = _mm256_xor_si256(a, b);
    select(mask, yes, no) = _mm256_blendv_epi8(no, yes, mask);
    same_sign(a, b) = _mm256_cmpgt_epi16(_mm256_xor_si256(a, b), _mm256_set1_epi16(-1));
    add(a, b) = _mm256_add_epi16(a, b);
    sub(a, b) = _mm256_sub_epi16(a, b);
    abs(a) = _mm256_abs_epi16(a);
    add_saturating(a, b) = _mm256_adds_epi16(a, b);
    overflows(a, b) = _mm256_avg_epu16(a, b);
    sub_saturating_unsigned(a, b) = _mm256_subs_epu16(a, b);
    mul_low(a, b) = _mm256_mullo_epi16(a, b);
    mul_high_twice(a, b, c, d) = _mm256_add_epi16(mul_high_256(a, b), mul_high_256(c, d));
    mul_high_unsigned(a, b) = mul_high_unsigned_256(a, b);
    slid_down(a, b) = _mm256_alignr_epi8::<2>(_mm256_permute2x128_si256::<0x21>(a, b), a);
    slid_up(a, b) = _mm256_alignr_epi8::<14>(a, _mm256_permute2x128_si256::<0x21>(b, a));
    wide_add(a, b) = _mm256_add_epi64(a, b);
    wide_shift_left(a; bits) = _mm256_sllv_epi64(a, _mm256_set1_epi64x(bits.into()));
    wide_shift_right(a; bits) = _mm256_srlv_epi64(a, _mm256_set1_epi64x(bits.into()));
    wide_rotate_left_45(a) = _mm256_or_si256(_mm256_slli_epi64::<45>(a), _mm256_srli_epi64::<19>(a));
    wide_zip_front(a, b) = _mm256_permute2x128_si256::<0x20>(_mm256_unpacklo_epi64(a, b), _mm256_unpackhi_epi64(a, b));
    wide_zip_back(a, b) = _mm256_permute2x128_si256::<0x31>(_mm256_unpacklo_epi64(a, b), _mm256_unpackhi_epi64(a, b));
    wide_evens(a, b) = _mm256_permute4x64_epi64::<0xd8>(_mm256_unpacklo_epi64(a, b));
    wide_odds(a, b) = _mm256_permute4x64_epi64::<0xd8>(_mm256_unpackhi_epi64(a, b));
}

/// Truth tables over three bits a, b and c.
const A_PICKS_B_OR_C: i32 = 0xca;
const A_EQUALS_B: i32 = 0xc3;

back_end! {
    Avx512(__m512i; 32), splat = _mm512_set1_epi16,
    and(a, b) = _mm512_and_si512(a, b);
    xor(a, b) = _mm512_xor_si512(a, b);
    select(mask, yes, no) = _mm512_ternarylogic_epi32::<A_PICKS_B_OR_C>(mask, yes, no);
    same_sign(a, b) = _mm512_srai_epi16::<15>(_mm512_ternarylogic_epi32::<A_EQUALS_B>(a, b, b));
    add(a, b) = _mm512_add_epi16(a, b);
    sub(a, b) = _mm512_sub_epi16(a, b);
    abs(a) = _mm512_abs_epi16(a);
    add_saturating(a, b) = _mm512_adds_epi16(a, b);
    overflows(a, b) = _mm512_avg_epu16(a, b);
    sub_saturating_unsigned(a, b) = _mm512_subs_epu16(a, b);
    mul_low(a, b) = _mm512_mullo_epi16(a, b);
    mul_high_twice(a, b, c, d) = _mm512_add_epi16(mul_high_512(a, b), mul_high_512(c, d));
    mul_high_unsigned(a, b) = mul_high_unsigned_512(a, b);
    slid_down(a, b) = _mm512_alignr_epi8::<2>(_mm512_alignr_epi64::<2>(b, a), a);
    slid_up(a, b) = _mm512_alignr_epi8::<14>(a, _mm512_alignr_epi64::<6>(a, b));
    wide_add(a, b) = _mm512_add_epi64(a, b);
    wide_shift_left(a; bits) = _mm512_sllv_epi64(a, _mm512_set1_epi64(bits.into()));
    wide_shift_right(a; bits) = _mm512_srlv_epi64(a, _mm512_set1_epi64(bits.into()));
    wide_rotate_left_45(a) = _mm512_rol_epi64::<45>(a);
    wide_zip_front(a, b) = _mm512_permutex2var_epi64(a, _mm512_setr_epi64(0, 8, 1, 9, 2, 10, 3, 11), b);
    wide_zip_back(a, b) = _mm512_permutex2var_epi64(a, _mm512_setr_epi64(4, 12, 5, 13, 6, 14, 7, 15), b);
    wide_evens(a, b) = _mm512_permutex2var_epi64(a, _mm512_setr_epi64(0, 2, 4, 6, 8, 10, 12, 14), b);
    wide_odds(a, b) = _mm512_permutex2var_epi64(a, _mm512_setr_epi64(1, 3, 5, 7, 9, 11, 13, 15), b);
}
