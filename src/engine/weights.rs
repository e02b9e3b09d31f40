//! The sum of genes × cues, in 16-bit fixed point.
//!
//! For one remembered round the scalar form is
//! `C·c + R·(helped − c)/3 + P·earned + D·(1 − c)`, where c is 1 if the partner cooperated with
//! this agent and `helped` counts all the neighbours that it cooperated with. Regrouped, that is
//! `(c ? C − R/3 : D) + R/3·helped + P·earned`. The last two cues are the same for all of the
//! partner's neighbours, so it publishes them once, as a 16-bit *report*.

use super::vector::{Lanes, Vector};
use crate::model::{Cue, DEGREE, Gene, Genome, Payoffs};

/// A sum counts twelfths of a gene unit, which makes R/3 exact. One round adds at most
/// 128·(1 + 1 + 2) units, so five rounds fit 16 bits; β and K come last, with saturation.
pub(super) const STEPS_PER_GENE_UNIT: i16 = 12;
/// P is stored times this, and a payoff times [`STEPS_PER_PAYOFF`], so that the high half of their
/// product is in steps.
const PAYOFF_GENE_SCALE: i16 = 64;
const STEPS_PER_PAYOFF: f64 = 65_536.0 * STEPS_PER_GENE_UNIT as f64 / PAYOFF_GENE_SCALE as f64;
/// The low bits of a report hold `helped`. The whole report serves as the payoff, which they
/// disturb by less than 0.0005.
const HELPED_BITS: i16 = 0b111;

/// The genes of a block of agents for one lag.
#[derive(Clone, Copy, Default)]
pub(super) struct Weights {
    if_helped: Lanes,
    if_cheated: Lanes,
    per_helped: Lanes,
    per_payoff: Lanes,
}

impl Weights {
    #[inline(always)]
    pub(super) fn set(&mut self, lane: usize, genome: &Genome, lag: u8) {
        let gene = |cue: Cue| i16::from(genome[Gene::Memory { cue, lag }]);
        let per_helped = gene(Cue::Indirect) * (STEPS_PER_GENE_UNIT / (DEGREE as i16 - 1));
        // The product with the payoff rounds down by half a step; every second lag pays that back.
        let refund = i16::from(lag.is_multiple_of(2) && gene(Cue::Payoff) != 0);
        self.if_helped.0[lane] = gene(Cue::Direct) * STEPS_PER_GENE_UNIT - per_helped + refund;
        self.if_cheated.0[lane] = gene(Cue::Punishment) * STEPS_PER_GENE_UNIT + refund;
        self.per_helped.0[lane] = per_helped;
        self.per_payoff.0[lane] = gene(Cue::Payoff) * PAYOFF_GENE_SCALE;
    }

    /// What a round adds to the sum, given the partner's move and its report.
    #[inline(always)]
    pub(super) fn weigh<V: Vector>(&self, part: usize, received: V, report: V) -> V {
        let direct =
            received.select(V::load(&self.if_helped.0, part), V::load(&self.if_cheated.0, part));
        let indirect = report.and(V::splat(HELPED_BITS)).mul_low(V::load(&self.per_helped.0, part));
        direct.add(indirect).add(report.mul_high(V::load(&self.per_payoff.0, part)))
    }
}

/// β
#[inline(always)]
pub(super) fn baseline(genome: &Genome) -> i16 {
    i16::from(genome[Gene::Baseline]) * STEPS_PER_GENE_UNIT
}

/// K·relatedness
#[inline(always)]
pub(super) fn kinship(genome: &Genome, relatedness: f64) -> i16 {
    /// A float this large has no fraction, so adding it rounds, and leaves the result in the low bits.
    const ROUNDER: f64 = (3u64 << 51) as f64;
    let steps = f64::from(i16::from(genome[Gene::Kin]) * STEPS_PER_GENE_UNIT) * relatedness;
    (steps + ROUNDER).to_bits() as i16
}

/// How many neighbours the author of `report` cooperated with.
#[inline(always)]
pub(super) fn helped(report: i16) -> u16 {
    (report & HELPED_BITS).cast_unsigned()
}

/// Writes reports. A round's pay is linear in three counts of cooperative moves.
#[derive(Clone, Copy)]
pub(super) struct Reporter {
    base: i16,
    per_given: i16,
    per_received: i16,
    per_mutual: i16,
}

impl Reporter {
    pub(super) fn new(payoffs: &Payoffs) -> Self {
        let &Payoffs { temptation: t, reward: r, punishment: p, sucker: s } = payoffs;
        let steps = |payoff: f64| (payoff * STEPS_PER_PAYOFF / DEGREE as f64).round() as i16;
        Self {
            // 2 more centres the error of overwriting the low bits.
            base: DEGREE as i16 * steps(p) + 2,
            per_given: steps(s) - steps(p),
            per_received: steps(t) - steps(p),
            per_mutual: steps(r) - steps(s) - steps(t) + steps(p),
        }
    }

    #[inline(always)]
    pub(super) fn report<V: Vector>(self, given: V, received: V, mutual: V) -> V {
        let earned = V::splat(self.base)
            .add(given.mul_low(V::splat(self.per_given)))
            .add(received.mul_low(V::splat(self.per_received)))
            .add(mutual.mul_low(V::splat(self.per_mutual)));
        earned.and(V::splat(!HELPED_BITS)).or(given)
    }
}
