//! The two passes of a round: everyone decides, then everyone is paid.

use super::band::{Band, Block, OlderLag};
use super::board::{MoveLayout, ReportLayout};
use super::wiring::{Inbox, Wiring, inbox};
use crate::engine::heuristics::logistic::{Decisions, Logistic, in_two_stages};
use crate::engine::heuristics::weights::Reporter;
use crate::engine::simd::vector::{BLOCK, Job, Lanes, Vector, for_each_part};
use crate::model::DEGREE;

const EAST: usize = 1;
const WEST: usize = 3;

/// The settings that stay the same in all rounds of a generation.
#[derive(Clone, Copy)]
pub(super) struct Rules {
    pub(super) side: usize,
    pub(super) logistic: Logistic,
    pub(super) older_lags: usize,
    pub(super) kin: bool,
}

/// Reads the neighbours' reports and writes the band's moves.
pub(super) struct Decide<'a, W> {
    pub(super) band: &'a mut Band,
    pub(super) wiring: &'a [W],
    /// The last round's reports. `None` in the first round, and for agents with no memory.
    pub(super) reports: Option<&'a [Lanes]>,
    pub(super) moves: &'a mut [Lanes],
    pub(super) rules: &'a Rules,
}

impl<W: Wiring> Job for Decide<'_, W> {
    #[inline(always)]
    fn run<V: Vector>(self) {
        // One copy of the loop for each case, with the other cases' work compiled out.
        match (self.reports, self.rules.older_lags, self.rules.kin) {
            (None, _, false) => self.decide::<V>(None, 0, false),
            (None, _, true) => self.decide::<V>(None, 0, true),
            (Some(reports), 0, false) => self.decide::<V>(Some(reports), 0, false),
            (Some(reports), 0, true) => self.decide::<V>(Some(reports), 0, true),
            (Some(reports), lags, kin) => self.decide::<V>(Some(reports), lags, kin),
        }
    }
}

impl<W: Wiring> Decide<'_, W> {
    #[inline(always)]
    fn decide<V: Vector>(self, reports: Option<&[Lanes]>, older_lags: usize, kin: bool) {
        let Self { band, wiring, moves, rules: &Rules { side, logistic, .. }, .. } = self;
        let layout = MoveLayout { side: W::SIDE.unwrap_or(side) };
        let mut scratch = [Lanes::default(); DEGREE];
        let mut simd_rng = band.simd_rng;
        let mut decisions = Decisions::new(logistic);
        let wiring = band.share(wiring, layout.blocks_per_row());
        let strip = layout.strip_length();
        let blocks = band.blocks.iter().zip(&band.places).zip(&band.biases).zip(wiring);
        for (index, (((block, place), biases), wiring)) in blocks.enumerate() {
            let older = &mut band.older[index * older_lags..][..older_lags];
            #[expect(
                clippy::manual_map,
                reason = "a closure would lack the back end's instructions"
            )]
            let inbox = match reports {
                Some(reports) => Some(wiring.fetch::<V>(reports, &mut scratch)),
                None => None,
            };
            let moves = &mut moves[place.moves as usize..][..=(DEGREE - 1) * strip];
            let are_alike = inbox.is_none() && !kin;
            in_two_stages!(part in V, {
                let mut sums = first_sums::<V>(biases, inbox.is_some(), kin, part);
                if let Some(inbox) = inbox {
                    add_memories(&mut sums, block, older, inbox, part);
                }
                if are_alike {
                    decisions.prepare([sums[0]], part);
                } else {
                    decisions.prepare(sums, part);
                }
            } then {
                let first = decisions.chance::<V>(0, part);
                for i in 0..DEGREE {
                    let chance = if i == 0 || are_alike { first } else { decisions.chance(i, part) };
                    chance.decide(simd_rng.roll(part)).store(&mut moves[i * strip].0, part);
                }
            });
        }
        band.simd_rng = simd_rng;
        if W::NEEDS_WRAP {
            layout.wrap(moves, band.rows.len(), EAST, WEST);
        }
    }
}

/// The sums before memories are added. For agents that remember but have no kin gene they are 0,
/// because [`Block::last_round`] includes the bias.
#[inline(always)]
pub(super) fn first_sums<V: Vector>(
    biases: &[Lanes; DEGREE],
    remembers: bool,
    kin: bool,
    part: usize,
) -> [V; DEGREE] {
    match (kin, remembers) {
        (true, _) => load_all(biases, part),
        (false, false) => [V::load(&biases[0].0, part); DEGREE],
        (false, true) => [V::splat(0); DEGREE],
    }
}

#[inline(always)]
fn load_all<V: Vector>(lanes: &[Lanes; DEGREE], part: usize) -> [V; DEGREE] {
    load_inbox(inbox(lanes), part)
}

#[inline(always)]
fn load_inbox<V: Vector>([north, east, south, west]: Inbox<'_>, part: usize) -> [V; DEGREE] {
    [V::load(north, part), V::load(east, part), V::load(south, part), V::load(west, part)]
}

/// Adds the memories to `sums`. It weighs the round just seen for every lag, oldest first, and
/// advances the pending sums by one round.
#[inline(always)]
pub(super) fn add_memories<V: Vector>(
    sums: &mut [V; DEGREE],
    block: &Block,
    older: &mut [OlderLag],
    inbox: Inbox<'_>,
    part: usize,
) {
    let received = load_all::<V>(&block.received, part);
    let reports = load_inbox::<V>(inbox, part);
    let mut carried = [V::splat(0); DEGREE];
    for lag in older.iter_mut().rev() {
        for i in 0..DEGREE {
            let pending = carried[i].add(lag.weights.weigh_report(part, received[i], reports[i]));
            carried[i] = V::load(&lag.pending[i].0, part);
            pending.store(&mut lag.pending[i].0, part);
        }
    }
    for i in 0..DEGREE {
        let last = block.last_round.weigh_report(part, received[i], reports[i]);
        sums[i] = sums[i].add(last).add_saturating(carried[i]);
    }
}

/// Reads everyone's moves, adds to the band's totals and writes its reports.
pub(super) struct Pay<'a, W> {
    pub(super) band: &'a mut Band,
    pub(super) wiring: &'a [W],
    pub(super) moves: &'a [Lanes],
    /// The board on which `wiring` finds the partners' moves.
    pub(super) partners: &'a [Lanes],
    /// How and where to write the reports. `None` if nothing will read them.
    pub(super) reports: Option<(&'a Reporter, &'a mut [Lanes])>,
    pub(super) rules: &'a Rules,
}

impl<W: Wiring> Job for Pay<'_, W> {
    #[inline(always)]
    fn run<V: Vector>(mut self) {
        match self.reports.take() {
            Some((&reporter, reports)) => self.settle::<V>(Some((reporter, reports))),
            None => self.settle::<V>(None),
        }
    }
}

impl<W: Wiring> Pay<'_, W> {
    #[inline(always)]
    fn settle<V: Vector>(self, mut reports: Option<(Reporter, &mut [Lanes])>) {
        let Self { band, wiring, moves, partners, rules: &Rules { side, .. }, .. } = self;
        let layout = MoveLayout { side: W::SIDE.unwrap_or(side) };
        let wiring = band.share(wiring, layout.blocks_per_row());
        let strip = layout.strip_length();
        let band_moves = &moves[band.rows.start * layout.row_length()..];
        let mut scratch = [Lanes::default(); DEGREE];
        // Go backwards, so that each pass starts on the data that the other has left in the cache.
        for ((block, place), wiring) in band.blocks.iter_mut().zip(&band.places).zip(wiring).rev() {
            let inbox = wiring.fetch::<V>(partners, &mut scratch);
            let own = &band_moves[place.moves as usize..][..=(DEGREE - 1) * strip];
            let own = [&own[0].0, &own[strip].0, &own[2 * strip].0, &own[3 * strip].0];
            let mut report = reports
                .as_mut()
                .map(|(reporter, reports)| (*reporter, &mut reports[place.report as usize]));
            for_each_part!(part in V, {
                let given = load_inbox::<V>(own, part);
                let received = load_inbox::<V>(inbox, part);
                let mut counts = [V::splat(0); 3];
                for i in 0..DEGREE {
                    counts[0] = counts[0].add(given[i]);
                    counts[1] = counts[1].add(received[i]);
                    counts[2] = counts[2].add(given[i].and(received[i]));
                }
                for (total, count) in block.totals.iter_mut().zip(counts) {
                    V::load(&total.0, part).add(count).store(&mut total.0, part);
                }
                if let Some((reporter, report)) = &mut report {
                    reporter.report(counts).store(&mut report.0, part);
                    for (received, kept) in received.iter().zip(&mut block.received) {
                        received.store(&mut kept.0, part);
                    }
                }
            });
        }
        if let Some((_, reports)) = reports.filter(|_| W::NEEDS_WRAP) {
            ReportLayout { side }.wrap(reports, band.rows.len(), 0, 0);
        }
    }
}
