//! The sum of genes × cues, in 16-bit fixed point.
//!
//! For one remembered round the scalar form is
//! `C·c + R·(helped − c)/3 + P·earned + D·(1 − c)`, where c is 1 if the partner cooperated with
//! this agent and `helped` counts all the neighbours that it cooperated with. Regrouped, that is
//! `(c ? C − R/3 : D) + R/3·helped + P·earned`. The last two cues are the same for all of the
//! partner's neighbours, so it publishes them once, as a 16-bit *report*.

use super::vector::{BLOCK, Lanes, Vector};
use crate::model::{Cue, DEGREE, Gene, Genome, Payoffs};

/// One round adds at most 128·(1 + 1 + 2) gene units to a sum. With this many steps to a unit, five
/// rounds fit 16 bits. With β and K they may not, so the last addition saturates.
pub(super) const MOST_STEPS_PER_UNIT: f64 = 12.0;

/// A report is `(helped − 2)·PER_HELPED + earned·PER_PAYOFF`. A payoff is at most 2, so the top
/// three bits hold the first part alone.
const PER_HELPED: i16 = 1 << 13;
const PER_PAYOFF: f32 = 4000.0;
const HELPED_OFFSET: i16 = 2;

/// The nearest whole number, in a way that vectorises everywhere: a float as large as the one
/// added has no fraction, and holds the result in its low bits.
#[inline(always)]
fn round(steps: f32) -> i16 {
    (steps + (3 << 22) as f32).to_bits() as i16
}

/// One gene of a block of agents, in steps.
#[inline(always)]
fn column(genomes: &[Genome], gene: Gene, steps_per_unit: f32) -> [f32; BLOCK] {
    let mut values = [0; BLOCK];
    for (value, genome) in values.iter_mut().zip(genomes) {
        *value = genome[gene];
    }
    let mut steps = [0.0; BLOCK];
    for (steps, value) in steps.iter_mut().zip(values) {
        *steps = f32::from(value) * steps_per_unit;
    }
    steps
}

/// The genes of a block of agents for one lag.
#[derive(Clone, Copy, Default)]
pub(super) struct Weights {
    if_helped: Lanes,
    if_cheated: Lanes,
    /// These two give steps as the high half of their product with a report, and with its top bits.
    per_report: Lanes,
    per_top_bits: Lanes,
}

impl Weights {
    #[inline(always)]
    pub(super) fn set(&mut self, genomes: &[Genome], lag: u8, steps_per_unit: f32) {
        let direct = column(genomes, Gene::Memory { cue: Cue::Direct, lag }, steps_per_unit);
        let indirect = column(genomes, Gene::Memory { cue: Cue::Indirect, lag }, steps_per_unit);
        let payoff = column(genomes, Gene::Memory { cue: Cue::Payoff, lag }, steps_per_unit);
        let punishment =
            column(genomes, Gene::Memory { cue: Cue::Punishment, lag }, steps_per_unit);
        for lane in 0..BLOCK {
            let per_helped = indirect[lane] * (1.0 / (DEGREE - 1) as f32);
            let per_report = round(payoff[lane] * (65_536.0 / PER_PAYOFF));
            // Weighing the whole report as a payoff counts its top bits too, so that is taken off.
            let per_top_bits =
                round(per_helped * (65_536.0 / f32::from(PER_HELPED))).wrapping_sub(per_report);
            // Each of the two products rounds down, by half a step on average.
            let refund = 0.5 * f32::from(u8::from(per_report != 0) + u8::from(per_top_bits != 0));
            let constant = per_helped * f32::from(HELPED_OFFSET) + refund;
            self.if_helped.0[lane] = round(direct[lane] - per_helped + constant);
            self.if_cheated.0[lane] = round(punishment[lane] + constant);
            self.per_report.0[lane] = per_report;
            self.per_top_bits.0[lane] = per_top_bits;
        }
    }

    /// Adds `bias` to whatever [`Self::weigh`] returns, which saves an addition a decision.
    #[inline(always)]
    pub(super) fn include(&mut self, bias: &Lanes) {
        for lane in 0..BLOCK {
            self.if_helped.0[lane] += bias.0[lane];
            self.if_cheated.0[lane] += bias.0[lane];
        }
    }

    /// What a round adds to the sum, given the partner's move and its report.
    #[inline(always)]
    pub(super) fn weigh<V: Vector>(&self, part: usize, received: V, report: V) -> V {
        let direct =
            received.select(V::load(&self.if_helped.0, part), V::load(&self.if_cheated.0, part));
        let top_bits = report.and(V::splat(-PER_HELPED));
        direct
            .add(report.mul_high(V::load(&self.per_report.0, part)))
            .add(top_bits.mul_high(V::load(&self.per_top_bits.0, part)))
    }
}

/// The part of the sum that is the same in every round: β + K·relatedness.
pub(super) struct Bias {
    baseline: [f32; BLOCK],
    kin: [f32; BLOCK],
}

impl Bias {
    #[inline(always)]
    pub(super) fn new(genomes: &[Genome], has_kin: bool, steps_per_unit: f32) -> Self {
        let kin = if has_kin { column(genomes, Gene::Kin, steps_per_unit) } else { [0.0; BLOCK] };
        Self { baseline: column(genomes, Gene::Baseline, steps_per_unit), kin }
    }

    #[inline(always)]
    pub(super) fn towards(&self, relatedness: &[f32; BLOCK]) -> Lanes {
        let mut lanes = Lanes::default();
        for (lane, steps) in lanes.0.iter_mut().enumerate() {
            *steps = round(self.baseline[lane] + self.kin[lane] * relatedness[lane]);
        }
        lanes
    }
}

/// How many neighbours the author of `report` cooperated with.
#[inline(always)]
pub(super) fn helped(report: i16) -> u16 {
    (report.div_euclid(PER_HELPED) + HELPED_OFFSET).cast_unsigned()
}

/// Writes reports, which are linear in three counts of cooperative moves.
#[derive(Clone, Copy)]
pub(super) struct Reporter {
    base: i16,
    per_given: i16,
    per_received: i16,
    per_mutual: i16,
}

impl Reporter {
    pub(super) fn new(payoffs: &Payoffs) -> Self {
        let &Payoffs { temptation, reward, punishment, sucker } = payoffs;
        let per_game = |payoff: f64| round(payoff as f32 * (PER_PAYOFF / DEGREE as f32));
        let [t, r, p, s] = [temptation, reward, punishment, sucker].map(per_game);
        Self {
            base: DEGREE as i16 * p - HELPED_OFFSET * PER_HELPED,
            per_given: s - p + PER_HELPED,
            per_received: t - p,
            per_mutual: r - s - t + p,
        }
    }

    /// The counts are negative, as sums of masks are.
    #[inline(always)]
    pub(super) fn report<V: Vector>(self, [given, received, mutual]: [V; 3]) -> V {
        V::splat(self.base)
            .sub(given.mul_low(V::splat(self.per_given)))
            .sub(received.mul_low(V::splat(self.per_received)))
            .sub(mutual.mul_low(V::splat(self.per_mutual)))
    }
}
