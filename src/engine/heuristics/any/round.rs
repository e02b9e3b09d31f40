//! The two passes of a round: everyone decides, then everyone is paid.

use super::band::{Band, Block};
use crate::engine::heuristics::logistic::{Decisions, Logistic, in_two_stages};
use crate::engine::heuristics::weights::{PER_GAME, PER_MEAN, Reporter, Weights};
use crate::engine::simd::simd_rng::SimdRng;
use crate::engine::simd::vector::{BLOCK, Job, Lanes, Vector, cells, for_each_part};

/// The number of rows whose chances are computed together.
const ROWS_AT_ONCE: usize = Decisions::MOST;

/// The mask of the lanes whose message says that its sender cooperated.
#[inline(always)]
fn cooperated<V: Vector>(message: V) -> V {
    message.same_sign(V::splat(-1))
}

/// Adds up the counts of all lanes, which are negative sums of masks, as a positive number.
#[inline(always)]
fn across(counts: &Lanes) -> u32 {
    counts.0.iter().map(|count| u32::from(count.unsigned_abs())).sum()
}

/// Turns a hub's sum over `games` games into a mean, as [`super::band::Mean`] does for other
/// agents.
#[inline(always)]
fn mean(sum: u64, games: u32) -> i16 {
    (sum * u64::from(PER_MEAN / PER_GAME) / u64::from(games)) as i16
}

/// Reads what the partners sent and earned, and writes the band's messages.
pub(super) struct Decide<'a> {
    pub(super) band: &'a mut Band,
    pub(super) earned: &'a [i16],
    pub(super) messages: &'a mut [Lanes],
    pub(super) logistic: Logistic,
    /// False in the first round, and for agents with no memory.
    pub(super) remembers: bool,
    pub(super) older_lags: usize,
    pub(super) kin: bool,
}

impl Job for Decide<'_> {
    #[inline(always)]
    fn run<V: Vector>(self) {
        if self.remembers {
            self.band.to_earned.fetch::<V>(self.earned, &mut self.band.partners_earned);
        }
        // The paper's setting gets its own copy of the loop, without the code for other settings.
        match (self.remembers, self.older_lags, self.kin) {
            (true, 0, false) => {
                Self { remembers: true, older_lags: 0, kin: false, ..self }.decide::<V>()
            }
            _ => self.decide::<V>(),
        }
    }
}

impl Decide<'_> {
    #[inline(always)]
    fn decide<V: Vector>(self) {
        let Self { band, mut messages, logistic, remembers, older_lags, kin, .. } = self;
        let mut simd_rng = band.simd_rng;
        let mut decisions = Decisions::new(logistic);
        let mut top = 0;
        for (index, block) in band.blocks.iter_mut().enumerate() {
            let Some(moves) = messages.split_off_mut(..block.rows) else { break };
            let rows = moves.len();
            let mut view = View {
                block,
                remembers,
                older: &band.older[index * older_lags..][..older_lags],
                pending: &mut band.pending[top * older_lags..][..rows * older_lags],
                biases: if kin { Some(&band.biases[top..][..rows]) } else { None },
                received: &band.received[top..][..rows],
                earned: &band.partners_earned[top..][..rows],
            };
            let mut helped = Lanes::default();
            let mut row = 0;
            while row + ROWS_AT_ONCE <= rows {
                view.decide::<V, ROWS_AT_ONCE>(
                    row,
                    &mut decisions,
                    &mut simd_rng,
                    moves,
                    &mut helped,
                );
                row += ROWS_AT_ONCE;
            }
            while row < rows {
                view.decide::<V, 1>(row, &mut decisions, &mut simd_rng, moves, &mut helped);
                row += 1;
            }
            block.count::<V>(moves, helped);
            block.send::<V>(moves);
            top += rows;
        }
        band.simd_rng = simd_rng;
    }
}

/// All the inputs to a block's decisions.
pub(super) struct View<'a> {
    pub(super) block: &'a Block,
    pub(super) remembers: bool,
    pub(super) older: &'a [Weights],
    pub(super) pending: &'a mut [Lanes],
    pub(super) biases: Option<&'a [Lanes]>,
    pub(super) received: &'a [Lanes],
    pub(super) earned: &'a [Lanes],
}

impl View<'_> {
    /// Decides the moves in `N` rows from `top` on, writes their masks, and adds them to `helped`.
    #[inline(always)]
    fn decide<V: Vector, const N: usize>(
        &mut self,
        top: usize,
        decisions: &mut Decisions,
        simd_rng: &mut SimdRng,
        moves: &mut [Lanes],
        helped: &mut Lanes,
    ) {
        let moves = &mut moves[top..top + N];
        in_two_stages!(part in V, {
            let mut sums = [V::splat(0); N];
            for (row, sum) in (top..).zip(&mut sums) {
                *sum = self.sum(row, part);
            }
            decisions.prepare(sums, part);
        } then {
            let mut count = V::load(&helped.0, part);
            for (i, moves) in moves.iter_mut().enumerate() {
                let cooperates = decisions.chance::<V>(i, part).decide(simd_rng.roll(part));
                cooperates.store(&mut moves.0, part);
                count = count.add(cooperates);
            }
            count.store(&mut helped.0, part);
        });
    }

    /// The sum behind the decisions in `row`. It also weighs the round just seen for every older
    /// lag, oldest first, and advances the pending sums by one round.
    #[inline(always)]
    pub(super) fn sum<V: Vector>(&mut self, row: usize, part: usize) -> V {
        let bias = match self.biases {
            Some(biases) => V::load(&biases[row].0, part),
            None if self.remembers => V::splat(0),
            None => V::load(&self.block.baseline.0, part),
        };
        if !self.remembers {
            return bias;
        }
        let message = V::load(&self.received[row].0, part);
        let earned = V::load(&self.earned[row].0, part);
        let received = cooperated(message);
        let sum = bias.add(self.block.last_round.weigh(part, received, earned, message));
        if self.older.is_empty() {
            return sum;
        }
        let pending = &mut self.pending[row * self.older.len()..][..self.older.len()];
        let mut carried = V::splat(0);
        for (weights, pending) in self.older.iter().zip(pending).rev() {
            let known = carried.add(weights.weigh(part, received, earned, message));
            carried = V::load(&pending.0, part);
            known.store(&mut pending.0, part);
        }
        sum.add_saturating(carried)
    }
}

impl Block {
    /// Stores the count of cooperative moves, after subtracting the moves of empty cells.
    #[inline(always)]
    fn count<V: Vector>(&mut self, moves: &[Lanes], mut helped: Lanes) {
        for (extra, moves) in (1..).zip(&moves[self.full_rows..]) {
            for_each_part!(part in V, {
                let left = V::load(&self.extra_games.0, part).sub(V::splat(extra));
                let is_empty = left.same_sign(V::splat(-1));
                V::load(&helped.0, part).sub(V::load(&moves.0, part).and(is_empty)).store(&mut helped.0, part);
            });
        }
        match &mut self.hub {
            Some(hub) => hub.helped_last = across(&helped),
            None => self.helped_last = helped,
        }
    }

    /// Turns each move's mask into a message. The message has the share of the sender's *other*
    /// neighbours that were helped, so a partner that was helped is itself left out of the count.
    #[inline(always)]
    fn send<V: Vector>(&self, moves: &mut [Lanes]) {
        const PER_HELPED: u16 = 2 * PER_GAME;
        let of_hub = self.hub.map(|hub| {
            let share =
                |helped: u32| mean(u64::from(helped) * u64::from(PER_HELPED), hub.degree - 1);
            [share(hub.helped_last.saturating_sub(1)), share(hub.helped_last)]
        });
        for_each_part!(part in V, {
            let [if_helped, if_cheated] = if let Some([fewer, all]) = of_hub {
                [V::splat(fewer), V::splat(all)]
            } else {
                let step = V::splat(-PER_HELPED.cast_signed());
                let all = V::load(&self.helped_last.0, part).mul_low(step);
                [self.over_others.of(all.add(step), part), self.over_others.of(all, part)]
            };
            let if_helped = if_helped.xor(V::splat(i16::MIN));
            for row in &mut *moves {
                V::load(&row.0, part).select(if_helped, if_cheated).store(&mut row.0, part);
            }
        });
    }
}

/// Reads everyone's messages, adds to the band's totals and writes what its agents earned.
pub(super) struct Pay<'a> {
    pub(super) band: &'a mut Band,
    pub(super) messages: &'a [Lanes],
    pub(super) earned: &'a mut [Lanes],
    pub(super) pay: Reporter,
}

impl Job for Pay<'_> {
    #[inline(always)]
    fn run<V: Vector>(self) {
        let Self { band, messages, earned, pay } = self;
        band.to_messages.fetch::<V>(cells(messages), &mut band.received);
        let sent = &messages[band.first_row..];
        let mut top = 0;
        for (block, earned) in band.blocks.iter_mut().zip(earned) {
            let rows = top..top + block.rows;
            top = rows.end;
            let mut received = Lanes::default();
            let mut mutual = Lanes::default();
            for_each_part!(part in V, {
                let mut counts = [V::splat(0); 2];
                for (sent, received) in sent[rows.clone()].iter().zip(&band.received[rows.clone()]) {
                    let was_helped = cooperated(V::load(&received.0, part));
                    counts[0] = counts[0].add(was_helped);
                    counts[1] = counts[1].add(was_helped.and(cooperated(V::load(&sent.0, part))));
                }
                counts[0].store(&mut received.0, part);
                counts[1].store(&mut mutual.0, part);
            });
            block.settle::<V>(&received, &mutual, pay, earned);
        }
    }
}

impl Block {
    #[inline(always)]
    fn settle<V: Vector>(
        &mut self,
        received: &Lanes,
        mutual: &Lanes,
        pay: Reporter,
        earned: &mut Lanes,
    ) {
        if let Some(hub) = &mut self.hub {
            let counts = [hub.helped_last, across(received), across(mutual)];
            hub.totals.iter_mut().zip(counts).for_each(|(total, count)| *total += count);
            earned.0[0] = mean(pay.total(hub.degree, counts), hub.degree);
            return;
        }
        for_each_part!(part in V, {
            let counts = [V::load(&self.helped_last.0, part), V::load(&received.0, part), V::load(&mutual.0, part)];
            for (total, count) in self.totals.iter_mut().zip(counts) {
                V::load(&total.0, part).add(count).store(&mut total.0, part);
            }
            let games = V::load(&self.extra_games.0, part).add(V::splat(self.full_rows as i16));
            let sum = pay.add_to(games.mul_low(V::splat(pay.per_game)), counts);
            self.over_all.of(sum, part).store(&mut earned.0, part);
        });
    }
}
