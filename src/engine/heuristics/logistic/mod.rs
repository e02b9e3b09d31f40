//! The logistic function: turns a sum of genes × cues and 16 random bits into a move.
//!
//! The scalar form is `draw < 1 / (1 + exp(−κ·sum))`. Three steps avoid its division and its `exp`:
//!
//! 1. The curve is symmetric. So decide whether the *unlikely* move happens, which has the odds
//!    e = exp(−κ·|sum|), and let the sign of the sum say which move that is.
//! 2. That has the probability e / (1 + e), and so has `u + u·e ≥ 1` for a uniform u.
//! 3. With a = κ·|sum|, e is very nearly ((T − S·a)² + C)¹⁶: a parabola and four squarings. That
//!    needs no table look-up, which the instruction sets do not have in common.
//!
//! Fractions are unsigned 16-bit numbers in units of 2⁻¹⁶.

mod table;

use self::table::Table;
use super::weights::MOST_STEPS_PER_UNIT;
use crate::engine::simd::vector::{Lanes, Vector};

/// WebAssembly has no instruction for the high half of a product, so there a table is faster than
/// the six products of a decision. It gives the same moves.
pub(super) const USES_TABLE: bool = cfg!(target_family = "wasm");

/// T and S of the parabola in the module's comment. They are a minimax fit to the absolute error of
/// the probability, and to its relative error in the tails. C follows from e = 1 at a = 0. Beyond
/// the vertex, e is 0.
const OFFSET: f64 = 0.757_815;
const SLOPE: f64 = 0.041_024_31;
const ONE: f64 = 65_536.0;

#[derive(Clone, Copy)]
pub(super) struct Logistic {
    /// The fixed-point scale of all sums, chosen so that one step changes S·a by exactly `stretch`.
    pub(super) steps_per_unit: f32,
    stretch: i16,
    /// The parabola's T, in steps.
    vertex: i16,
    /// The parabola's C, which is its lowest value.
    floor: i16,
    /// It is empty unless [`USES_TABLE`].
    table: Table,
}

impl Logistic {
    pub(super) fn new(kappa: f64) -> Self {
        let per_unit = SLOPE * kappa * ONE;
        let stretch = (per_unit / MOST_STEPS_PER_UNIT).ceil();
        let vertex = (OFFSET * ONE / stretch).round();
        let floor = u16::MAX - (vertex * stretch * vertex * stretch / ONE) as u16;
        let steps_per_unit = (per_unit / stretch) as f32;
        let computed = Self {
            table: Table::default(),
            steps_per_unit,
            stretch: stretch as i16,
            vertex: vertex as i16,
            floor: floor.cast_signed(),
        };
        if USES_TABLE { Self { table: Table::of(computed), ..computed } } else { computed }
    }

    /// How far each sum's size is below the parabola's vertex, or 0 if it is beyond.
    #[inline(always)]
    fn distances<V: Vector, const N: usize>(self, mut sums: [V; N]) -> [V; N] {
        for x in &mut sums {
            *x = V::splat(self.vertex).sub_saturating_unsigned(x.abs());
        }
        sums
    }

    /// The odds of the unlikely move.
    ///
    /// Each stage processes all `N` vectors before the next stage begins. For a single vector, each
    /// multiplication depends on the one before, and the processor would have to wait.
    #[inline(always)]
    fn odds<V: Vector, const N: usize>(self, sums: [V; N]) -> [V; N] {
        let mut odds = self.distances(sums);
        for x in &mut odds {
            *x = x.mul_low(V::splat(self.stretch));
        }
        for x in &mut odds {
            *x = x.mul_high_unsigned(*x).add(V::splat(self.floor));
        }
        for _ in 0..4 {
            for x in &mut odds {
                *x = x.mul_high_unsigned(*x);
            }
        }
        odds
    }
}

/// Up to [`Self::MOST`] decisions for each agent of a block.
///
/// Each part of the block is first prepared and then decided, in the order of [`in_two_stages`].
pub(super) struct Decisions {
    logistic: Logistic,
    sums: [Lanes; Self::MOST],
    /// The odds of the unlikely move, or else the indices into the table.
    prepared: [Lanes; Self::MOST],
}

impl Decisions {
    pub(super) const MOST: usize = 4;

    #[inline(always)]
    pub(super) fn new(logistic: Logistic) -> Self {
        Self { logistic, sums: Default::default(), prepared: Default::default() }
    }

    #[inline(always)]
    pub(super) fn prepare<V: Vector, const N: usize>(&mut self, sums: [V; N], part: usize) {
        let prepared =
            if USES_TABLE { self.logistic.distances(sums) } else { self.logistic.odds(sums) };
        for i in 0..N {
            sums[i].store(&mut self.sums[i].0, part);
            prepared[i].store(&mut self.prepared[i].0, part);
        }
    }

    #[inline(always)]
    #[allow(unsafe_code)]
    pub(super) fn chance<V: Vector>(&self, index: usize, part: usize) -> Chance<V> {
        let (sum, prepared) = (V::load(&self.sums[index].0, part), &self.prepared[index]);
        if USES_TABLE {
            // SAFETY: Each lane is still 0, or a distance from the vertex that the table was made for.
            Chance::Draws { sum, draws: unsafe { self.logistic.table.look_up(prepared, part) } }
        } else {
            Chance::Odds { sum, odds: V::load(&prepared.0, part) }
        }
    }
}

/// Runs `$first` and then `$second` for each part of a block.
///
/// With the table, all parts go through `$first` before any goes through `$second`. The look-ups then
/// need not wait for the sums, which gains about a third. Without it, that order would lose a tenth.
macro_rules! in_two_stages {
    ($part:ident in $vector:ty, $first:block then $second:block) => {
        if $crate::engine::heuristics::logistic::USES_TABLE {
            for_each_part!($part in $vector, $first);
            for_each_part!($part in $vector, $second);
        } else {
            for_each_part!($part in $vector, { $first $second });
        }
    };
}
pub(super) use in_two_stages;

/// How likely each lane's unlikely move is. The sign of `sum` says which move that is.
#[derive(Clone, Copy)]
pub(super) enum Chance<V> {
    Odds {
        sum: V,
        odds: V,
    },
    /// The number of draws that make the move.
    Draws {
        sum: V,
        draws: V,
    },
}

impl<V: Vector> Chance<V> {
    /// Decides each lane's move, and returns the mask of the lanes that cooperate.
    #[inline(always)]
    pub(super) fn decide(self, draw: V) -> V {
        // Without this the highest draw would make the unlikely move even at odds of 0.
        let draw = draw.sub_saturating_unsigned(V::splat(1));
        let (sum, added) = match self {
            Self::Odds { sum, odds } => (sum, odds.mul_high_unsigned(draw)),
            Self::Draws { sum, draws } => (sum, draws),
        };
        // To cooperate is the likely move if the sum is positive, and the unlikely one if it is
        // negative.
        draw.overflows(added).same_sign(sum)
    }
}
