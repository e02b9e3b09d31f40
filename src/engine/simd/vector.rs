//! The few operations that the engine needs from an instruction set.

/// The number of agents in a block, which fills the widest vector. Narrower vectors process a block
/// in several parts.
pub(in crate::engine) const BLOCK: usize = 32;

/// One 16-bit number for each agent of a block, on one cache line.
#[derive(Clone, Copy, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C, align(64))]
pub(in crate::engine) struct Lanes(pub(in crate::engine) [i16; BLOCK]);

#[inline(always)]
pub(in crate::engine) fn cells(board: &[Lanes]) -> &[i16] {
    bytemuck::cast_slice(board)
}

/// Runs `$body` for each part of a block. The loop is unrolled, so that every offset is a constant.
macro_rules! for_each_part {
    ($part:ident in $vector:ty, $body:block) => {
        for_each_part!($part in $vector, $body, 0 1 2 3)
    };
    ($part:ident in $vector:ty, $body:block, $($number:literal)*) => {$(
        let $part: usize = $number;
        if $part < BLOCK / <$vector>::LANES $body
    )*};
}
pub(in crate::engine) use for_each_part;

/// A vector of 16-bit lanes. A mask has −1 in a lane for true and 0 for false.
///
/// Every operation is exact, so all instruction sets give the same bits. The `wide_` operations
/// see four lanes as one little-endian 64-bit word.
pub(in crate::engine) trait Vector: Copy {
    const LANES: usize;

    /// Reads the lanes from `part * LANES` on.
    fn load(block: &[i16; BLOCK], part: usize) -> Self;
    fn store(self, block: &mut [i16; BLOCK], part: usize);
    fn splat(value: i16) -> Self;

    fn and(self, other: Self) -> Self;
    fn xor(self, other: Self) -> Self;
    /// `yes` where this mask is true, else `no`.
    fn select(self, yes: Self, no: Self) -> Self;
    /// The mask of the lanes in which both vectors have the same sign bit.
    fn same_sign(self, other: Self) -> Self;

    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn abs(self) -> Self;
    fn add_saturating(self, other: Self) -> Self;
    /// Negative where the unsigned sum is at least 65,535. The other bits are unspecified.
    fn overflows(self, other: Self) -> Self;
    fn sub_saturating_unsigned(self, other: Self) -> Self;
    /// The low 16 bits of the product.
    fn mul_low(self, other: Self) -> Self;
    /// The high 16 bits of `self · b`, plus the high 16 bits of `c · d`.
    fn mul_high_twice(self, b: Self, c: Self, d: Self) -> Self;
    /// The high 16 bits of the product.
    fn mul_high_unsigned(self, other: Self) -> Self;

    /// All lanes but the first, and then the first of `after`.
    fn slid_down(self, after: Self) -> Self;
    /// The last lane of `before`, and then all lanes but the last.
    fn slid_up(self, before: Self) -> Self;

    fn wide_add(self, other: Self) -> Self;
    fn wide_shift_left(self, bits: u32) -> Self;
    fn wide_shift_right(self, bits: u32) -> Self;
    fn wide_rotate_left_45(self) -> Self;
    /// Interleaves the words of the first halves of both vectors. `wide_zip_back` does so for the
    /// second halves.
    fn wide_zip_front(self, other: Self) -> Self;
    fn wide_zip_back(self, other: Self) -> Self;
    /// The even-numbered words of `self` and then of `other`. With `wide_odds`, it undoes zipping.
    fn wide_evens(self, other: Self) -> Self;
    fn wide_odds(self, other: Self) -> Self;
}

/// Work that is written once and compiled for each instruction set.
///
/// `run` and all that it calls must be `#[inline(always)]`: only code inlined into a back end's
/// entry point may use that back end's instructions. For the same reason vectors never pass through
/// closures. Plain scalar code in `run` gains the wider instructions too.
pub(in crate::engine) trait Job<T = ()> {
    fn run<V: Vector>(self) -> T;
}
