//! The two passes of a round: everyone decides, then everyone is paid.

use super::band::{Band, Block, OlderLag};
use super::board::{Inbox, MoveLayout, ReportLayout, Wiring};
use super::coin::Coin;
use super::vector::{BLOCK, Job, Lanes, Vector};
use super::weights::Reporter;
use crate::model::DEGREE;

const EAST: usize = 1;
const WEST: usize = 3;

/// Reads the neighbours' reports and writes the band's moves.
pub(super) struct Decide<'a, W> {
    pub(super) band: &'a mut Band,
    pub(super) wiring: &'a W,
    pub(super) reports: &'a [i16],
    pub(super) moves: &'a mut [Lanes],
    pub(super) layout: MoveLayout,
    pub(super) coin: Coin,
    /// False in the first round, and for agents with no memory.
    pub(super) remembers: bool,
    pub(super) older_lags: usize,
}

impl<W: Wiring> Job for Decide<'_, W> {
    #[inline(always)]
    fn run<V: Vector>(self) {
        let Self { band, wiring, reports, moves, layout, coin, remembers, older_lags } = self;
        let (mut scratch, mut dice) = ([Lanes::default(); DEGREE], band.dice);
        let mut index = 0;
        for (band_row, row) in band.rows.clone().enumerate() {
            for column in 0..layout.blocks_per_row() {
                let block = &band.blocks[index];
                let older = &mut band.older[index * older_lags..][..older_lags];
                let inbox = wiring.fetch(reports, row, column, &mut scratch);
                for part in 0..BLOCK / V::LANES {
                    let mut sums = load_all::<V>(&block.bias, part);
                    if remembers {
                        add_memories(&mut sums, block, older, inbox, part);
                    }
                    let mut draws = sums;
                    for draw in &mut draws {
                        *draw = dice.roll(part);
                    }
                    for (direction, mask) in coin.toss(sums, draws).into_iter().enumerate() {
                        mask.store(&mut moves[layout.block(band_row, direction, column)].0, part);
                    }
                }
                index += 1;
            }
            layout.wrap(moves, band_row, EAST);
            layout.wrap(moves, band_row, WEST);
        }
        band.dice = dice;
    }
}

#[inline(always)]
pub(super) fn load_all<V: Vector>(lanes: &[Lanes; DEGREE], part: usize) -> [V; DEGREE] {
    load_inbox([&lanes[0].0, &lanes[1].0, &lanes[2].0, &lanes[3].0], part)
}

#[inline(always)]
fn load_inbox<V: Vector>([north, east, south, west]: Inbox<'_>, part: usize) -> [V; DEGREE] {
    [V::load(north, part), V::load(east, part), V::load(south, part), V::load(west, part)]
}

/// Weighs the round just seen for every lag, oldest first, and moves the pending sums one round on.
#[inline(always)]
pub(super) fn add_memories<V: Vector>(
    sums: &mut [V; DEGREE],
    block: &Block,
    older: &mut [OlderLag],
    inbox: Inbox<'_>,
    part: usize,
) {
    let (received, reports) = (load_all::<V>(&block.received, part), load_inbox::<V>(inbox, part));
    let mut carried = [V::splat(0); DEGREE];
    for lag in older.iter_mut().rev() {
        for i in 0..DEGREE {
            let pending = carried[i].add(lag.weights.weigh(part, received[i], reports[i]));
            carried[i] = V::load(&lag.pending[i].0, part);
            pending.store(&mut lag.pending[i].0, part);
        }
    }
    for i in 0..DEGREE {
        let memories = carried[i].add(block.last_round.weigh(part, received[i], reports[i]));
        sums[i] = sums[i].add_saturating(memories);
    }
}

/// Reads everyone's moves, adds to the band's totals and writes its reports.
pub(super) struct Settle<'a, W> {
    pub(super) band: &'a mut Band,
    pub(super) wiring: &'a W,
    pub(super) moves: &'a [Lanes],
    pub(super) reports: &'a mut [Lanes],
    pub(super) layout: MoveLayout,
    pub(super) reporter: Reporter,
}

impl<W: Wiring> Job for Settle<'_, W> {
    #[inline(always)]
    fn run<V: Vector>(self) {
        let Self { band, wiring, moves, reports, layout, reporter } = self;
        let report_layout = ReportLayout { side: layout.side };
        let mut scratch = [Lanes::default(); DEGREE];
        let mut index = 0;
        for (band_row, row) in band.rows.clone().enumerate() {
            for column in 0..layout.blocks_per_row() {
                let block = &mut band.blocks[index];
                let inbox = wiring.fetch(super::board::cells(moves), row, column, &mut scratch);
                let own =
                    [0, 1, 2, 3].map(|direction| &moves[layout.block(row, direction, column)].0);
                let report = &mut reports[report_layout.block(band_row, 0, column)];
                for part in 0..BLOCK / V::LANES {
                    let (given, received) =
                        (load_inbox::<V>(own, part), load_inbox::<V>(inbox, part));
                    let mut counts = [V::splat(0); 3];
                    for i in 0..DEGREE {
                        received[i].store(&mut block.received[i].0, part);
                        // A true mask is −1, so subtracting it counts.
                        counts[0] = counts[0].sub(given[i]);
                        counts[1] = counts[1].sub(received[i]);
                        counts[2] = counts[2].sub(given[i].and(received[i]));
                    }
                    for (total, count) in block.totals.iter_mut().zip(counts) {
                        V::load(&total.0, part).add(count).store(&mut total.0, part);
                    }
                    reporter.report(counts[0], counts[1], counts[2]).store(&mut report.0, part);
                }
                index += 1;
            }
            report_layout.wrap(reports, band_row, 0);
        }
    }
}
