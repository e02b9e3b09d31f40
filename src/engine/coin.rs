//! Turns a sum of genes × cues and 16 random bits into a move.
//!
//! The scalar form is `draw < 1 / (1 + exp(−κ·sum))`. Three steps avoid its division and its `exp`:
//!
//! 1. The curve is symmetric. So decide whether the *unlikely* move happens, which has the odds
//!    e = exp(−κ·|sum|), and let the sign of the sum say which move that is.
//! 2. `u < e / (1 + e)` is the same as `u < e·(1 − u)`.
//! 3. With a = κ·|sum|, e is very nearly ((T − S·a)² + C)¹⁶: a parabola and four squarings. That
//!    needs no table look-up, which the instruction sets do not have in common.
//!
//! Fractions are unsigned 16-bit numbers in units of 2⁻¹⁶.

use super::vector::Vector;
use super::weights::STEPS_PER_GENE_UNIT;

/// T and S of the parabola: a minimax fit to the absolute error of the probability, and to its
/// relative error in the tails. C follows from e = 1 at a = 0.
const OFFSET: f64 = 0.757_815;
const SLOPE: f64 = 0.041_024_31;
/// From this a on, the unlikely move has a probability below 2⁻¹⁷ and never happens.
const CERTAIN: f64 = 12.0;
const ONE: f64 = 65_536.0;

#[derive(Clone, Copy)]
pub(super) struct Coin {
    /// The |sum| at which a reaches [`CERTAIN`].
    limit: u16,
    /// |sum| × `stretch` fills 16 bits, so that × `shrink` gives S·a with full precision.
    stretch: u16,
    shrink: u16,
}

impl Coin {
    pub(super) fn new(kappa: f64) -> Self {
        let a_per_step = kappa / f64::from(STEPS_PER_GENE_UNIT);
        let limit = (CERTAIN / a_per_step).round() as u16;
        let stretch = u16::MAX / limit;
        let shrink = (SLOPE * a_per_step * ONE * ONE / f64::from(stretch)).round() as u16;
        Self { limit, stretch, shrink }
    }

    /// Masks of the lanes that cooperate.
    ///
    /// Each stage takes all `N` vectors before the next begins. One vector alone is a chain of
    /// eight multiplications, and the processor would wait for each.
    #[inline(always)]
    pub(super) fn toss<V: Vector, const N: usize>(self, sums: [V; N], draws: [V; N]) -> [V; N] {
        const T: u16 = (OFFSET * ONE) as u16;
        const C: u16 = u16::MAX - ((T as u32 * T as u32) >> 16) as u16;
        let (zero, ones) = (V::splat(0), V::splat(-1));
        let mut odds = sums;
        for x in &mut odds {
            let size = x.abs().min_unsigned(V::splat(self.limit.cast_signed()));
            *x = size.mul_low(V::splat(self.stretch.cast_signed()));
        }
        for x in &mut odds {
            *x = V::splat(T.cast_signed())
                .sub(x.mul_high_unsigned(V::splat(self.shrink.cast_signed())));
        }
        for x in &mut odds {
            *x = x.mul_high_unsigned(*x).add(V::splat(C.cast_signed()));
        }
        for _ in 0..4 {
            for x in &mut odds {
                *x = x.mul_high_unsigned(*x);
            }
        }
        let mut moves = sums;
        for i in 0..N {
            let bound = odds[i].mul_high_unsigned(draws[i].xor(ones));
            let is_likely_move = bound.sub_saturating_unsigned(draws[i]).equals(zero);
            moves[i] = is_likely_move.xor(zero.exceeds(sums[i]));
        }
        moves
    }
}
