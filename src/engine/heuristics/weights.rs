//! The sum of genes × cues, in 16-bit fixed point.
//!
//! For one remembered round the scalar form is `C·c + R·share + P·earned + D·(1 − c)`. Here c is 1
//! if the partner cooperated with this agent, and `share` is the share of its other neighbours that
//! it cooperated with. Regrouped, that is one of two constants, chosen by c, plus two products.
//! [`Cues`] lists the two ways in which an agent learns `share` and `earned`.

use crate::engine::simd::vector::{BLOCK, Lanes, Vector};
use crate::model::{Cue, DEGREE, Gene, Genome, Params, Payoffs};

/// The most fixed-point steps in one gene unit. One round adds at most 128·(1 + 1 + 2) gene units
/// to a sum, so five rounds fit in 16 bits. With β and K added they may not fit, so the last
/// addition saturates.
pub(super) const MOST_STEPS_PER_UNIT: f64 = 12.0;

/// A report is `(helped − 2)·PER_HELPED + earned·PER_PAYOFF`. A payoff is at most 2, so the top
/// three bits hold the first part alone.
const PER_HELPED: i16 = 1 << 13;
const PER_PAYOFF: f32 = DEGREE as f32 * PER_GAME as f32;
const HELPED_OFFSET: i16 = 2;

/// The steps that stand for 1 in a number from 0 to 2 that is sent by itself, and not in a report.
/// A share is doubled first.
pub(super) const PER_MEAN: u16 = 8000;
/// The steps that stand for 1 in a game's payoff. The payoffs of 32 games then fit in 16 bits.
pub(super) const PER_GAME: u16 = 1000;

/// How an agent learns a partner's `share` and `earned`.
#[derive(Clone, Copy)]
pub(super) enum Cues {
    /// With four neighbours `share` is `(helped − c) / 3`, where `helped` counts all four. That and
    /// `earned` are the same for every neighbour, so the partner publishes them once.
    InOneReport,
    /// `earned` is published by itself. `share` is sent with the move, in a *message* whose sign
    /// bit is c.
    Apart,
}

/// Whether any decision depends on an earlier round.
pub(super) fn has_memories(params: &Params) -> bool {
    params.memory > 0 && params.rounds > 1
}

pub(super) fn older_lags(params: &Params) -> usize {
    if has_memories(params) { usize::from(params.memory - 1) } else { 0 }
}

/// The relatedness, from the two counts that [`crate::model::Relatedness::fraction`] returns.
#[inline(always)]
pub(super) fn relatedness(alike: u32, all: u32) -> f32 {
    if all == 0 { 1.0 } else { alike as f32 / all as f32 }
}

/// Rounds to the nearest whole number, in a way that vectorises on every processor. It adds a float
/// so large that the sum has no fraction, and holds the result in its low bits.
#[inline(always)]
fn round(steps: f32) -> i16 {
    (steps + (3 << 22) as f32).to_bits() as i16
}

/// One gene of a block of agents, in steps.
#[inline(always)]
fn column(genomes: &[Genome], gene: Gene, steps_per_unit: f32) -> [f32; BLOCK] {
    let mut steps = [0.0; BLOCK];
    for (steps, genome) in steps.iter_mut().zip(genomes) {
        *steps = genome.widened(gene) as f32 * steps_per_unit;
    }
    steps
}

/// The genes of a block of agents for one lag.
#[derive(Clone, Copy, Default)]
pub(super) struct Weights {
    if_helped: Lanes,
    if_cheated: Lanes,
    /// The high half of the product of `per_earned` and the partner's `earned` is a number of
    /// steps. `per_share` works in the same way for `share`.
    per_earned: Lanes,
    per_share: Lanes,
}

impl Weights {
    #[inline(always)]
    pub(super) fn set(&mut self, cues: Cues, genomes: &[Genome], lag: u8, steps_per_unit: f32) {
        let direct = column(genomes, Gene::Memory { cue: Cue::Direct, lag }, steps_per_unit);
        let indirect = column(genomes, Gene::Memory { cue: Cue::Indirect, lag }, steps_per_unit);
        let payoff = column(genomes, Gene::Memory { cue: Cue::Payoff, lag }, steps_per_unit);
        let punishment =
            column(genomes, Gene::Memory { cue: Cue::Punishment, lag }, steps_per_unit);
        for lane in 0..BLOCK {
            let factors = match cues {
                Cues::InOneReport => Factors::for_report(indirect[lane], payoff[lane]),
                Cues::Apart => Factors::for_message(indirect[lane], payoff[lane]),
            };
            let Factors { per_earned, per_share, always, if_helped } = factors;
            // Each of the two products rounds down, by half a step on average.
            let refund = 0.5 * f32::from(u8::from(per_earned != 0) + u8::from(per_share != 0));
            let constant = always + refund;
            self.if_helped.0[lane] = round(direct[lane] + if_helped + constant);
            self.if_cheated.0[lane] = round(punishment[lane] + constant);
            self.per_earned.0[lane] = per_earned;
            self.per_share.0[lane] = per_share;
        }
    }

    /// Adds `bias` to all that [`Self::weigh`] returns, which saves one addition in each decision.
    #[inline(always)]
    pub(super) fn include(&mut self, bias: &Lanes) {
        for lane in 0..BLOCK {
            self.if_helped.0[lane] += bias.0[lane];
            self.if_cheated.0[lane] += bias.0[lane];
        }
    }

    /// What a round adds to the sum, given the mask of the partner's move, its payoff and its
    /// share.
    #[inline(always)]
    pub(super) fn weigh<V: Vector>(&self, part: usize, received: V, earned: V, share: V) -> V {
        received.select(V::load(&self.if_helped.0, part), V::load(&self.if_cheated.0, part)).add(
            earned.mul_high_twice(
                V::load(&self.per_earned.0, part),
                share,
                V::load(&self.per_share.0, part),
            ),
        )
    }

    /// What a round adds to the sum, with the partner's payoff and share taken from one report.
    #[inline(always)]
    pub(super) fn weigh_report<V: Vector>(&self, part: usize, received: V, report: V) -> V {
        self.weigh(part, received, report, report.and(V::splat(-PER_HELPED)))
    }
}

/// The indirect reciprocity and payoff genes as two multipliers, with the constant steps that must
/// be added to the products.
struct Factors {
    per_earned: i16,
    per_share: i16,
    always: f32,
    if_helped: f32,
}

impl Factors {
    #[inline(always)]
    fn for_report(indirect: f32, payoff: f32) -> Self {
        let per_helped = indirect * (1.0 / (DEGREE - 1) as f32);
        let per_earned = round(payoff * (65_536.0 / PER_PAYOFF));
        Self {
            per_earned,
            // Weighing the whole report as a payoff also counts its top bits, so subtract that
            // here.
            per_share: round(per_helped * (65_536.0 / f32::from(PER_HELPED)))
                .wrapping_sub(per_earned),
            always: per_helped * f32::from(HELPED_OFFSET),
            if_helped: -per_helped,
        }
    }

    #[inline(always)]
    fn for_message(indirect: f32, payoff: f32) -> Self {
        let per_share = round(indirect * (32_768.0 / f32::from(PER_MEAN)));
        Self {
            per_earned: round(payoff * (65_536.0 / f32::from(PER_MEAN))),
            per_share,
            always: 0.0,
            // The sign bit counts as −2¹⁵.
            if_helped: 0.5 * f32::from(per_share),
        }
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

/// Computes a report, which is a linear function of three counts of an agent's cooperative moves:
/// given, received and mutual. The arithmetic wraps, so the result may be read as signed or
/// unsigned.
#[derive(Clone, Copy)]
pub(super) struct Reporter {
    /// What a game pays if nobody cooperates.
    pub(super) per_game: i16,
    /// The report if nobody cooperates.
    base: i16,
    per_given: i16,
    per_received: i16,
    per_mutual: i16,
}

impl Reporter {
    /// The reporter whose report holds the three counts as digits in base 5.
    pub(super) const DIGITS: Self =
        Self { base: 0, per_game: 0, per_given: 1, per_received: 5, per_mutual: 25 };

    /// This reporter's report for each possible report of [`Self::DIGITS`], in order.
    #[cfg(target_arch = "x86_64")]
    pub(super) fn by_digits(self) -> impl Iterator<Item = i16> {
        (0..125).map(move |digits: i16| {
            let terms = [(1, self.per_given), (5, self.per_received), (25, self.per_mutual)];
            terms.into_iter().fold(self.base, |sum, (place, per)| {
                sum.wrapping_add(per.wrapping_mul(digits / place % 5))
            })
        })
    }

    /// The reporter whose report is the sum of the payoffs, in steps of [`PER_GAME`].
    pub(super) fn of_pay(payoffs: &Payoffs) -> Self {
        let &Payoffs { temptation, reward, punishment, sucker } = payoffs;
        let per_game = |payoff: f64| round(payoff as f32 * f32::from(PER_GAME));
        let [t, r, p, s] = [temptation, reward, punishment, sucker].map(per_game);
        Self {
            per_game: p,
            base: 0,
            per_given: s - p,
            per_received: t - p,
            per_mutual: r - s - t + p,
        }
    }

    /// The reporter for agents with four neighbours. See [`Cues::InOneReport`].
    pub(super) fn of_four(payoffs: &Payoffs) -> Self {
        let pay = Self::of_pay(payoffs);
        let base = DEGREE as i16 * pay.per_game - HELPED_OFFSET * PER_HELPED;
        Self { base, per_given: pay.per_given + PER_HELPED, ..pay }
    }

    /// Adds the weighted counts to `base`. The counts are passed as negative sums of masks.
    #[inline(always)]
    pub(super) fn add_to<V: Vector>(self, base: V, [given, received, mutual]: [V; 3]) -> V {
        base.sub(given.mul_low(V::splat(self.per_given)))
            .sub(received.mul_low(V::splat(self.per_received)))
            .sub(mutual.mul_low(V::splat(self.per_mutual)))
    }

    #[inline(always)]
    pub(super) fn report<V: Vector>(self, counts: [V; 3]) -> V {
        self.add_to(V::splat(self.base), counts)
    }

    /// The sum of the payoffs of any number of games, from positive counts.
    #[inline(always)]
    pub(super) fn total(self, games: u32, counts: [u32; 3]) -> u64 {
        let [given, received, mutual] = counts.map(i64::from);
        let total = i64::from(games) * i64::from(self.per_game)
            + given * i64::from(self.per_given)
            + received * i64::from(self.per_received)
            + mutual * i64::from(self.per_mutual);
        total.unsigned_abs()
    }
}
