//! The working state of a band of agents, and the way into and out of it.

use std::ops::Range;

use super::board::{BAND_ROWS, ReportLayout};
use super::dice::Dice;
use super::vector::{BLOCK, Job, Lanes, Vector};
use super::weights::{self, Weights};
use super::{Scene, Score};
use crate::model::luck::{self, Purpose};
use crate::model::{DEGREE, Params};

/// What 32 agents need in every round.
#[derive(Clone, Copy, Default)]
pub(super) struct Block {
    pub(super) bias: [Lanes; DEGREE],
    pub(super) last_round: Weights,
    /// The moves made against these agents in the last round.
    pub(super) received: [Lanes; DEGREE],
    /// Cooperative moves so far: given, received and mutual.
    pub(super) totals: [Lanes; 3],
}

/// What 32 agents need for one lag beyond the first.
///
/// No past round is stored. When a round is seen, it is weighed for every lag at once, and each
/// result is added to the sum of the future round that it belongs to.
#[derive(Clone, Copy, Default)]
pub(super) struct OlderLag {
    pub(super) weights: Weights,
    /// The part of the sum, lag − 1 rounds from now, that is already known.
    pub(super) pending: [Lanes; DEGREE],
}

pub(super) struct Band {
    pub(super) rows: Range<usize>,
    pub(super) blocks: Vec<Block>,
    /// Lags 2 and up, block by block.
    pub(super) older: Vec<OlderLag>,
    pub(super) dice: Dice,
    /// Summed over all edges that start here.
    pub(super) relatedness: f64,
}

impl Band {
    pub(super) fn all(side: usize) -> Vec<Self> {
        let band = |first: usize| {
            let rows = first..side.min(first + BAND_ROWS);
            let blocks = vec![Block::default(); rows.len() * side.div_ceil(BLOCK)];
            Self { rows, blocks, older: Vec::new(), dice: Dice::default(), relatedness: 0.0 }
        };
        (0..side).step_by(BAND_ROWS).map(band).collect()
    }

    /// The agents of each block.
    fn members(&self, side: usize) -> impl Iterator<Item = Range<usize>> + use<> {
        self.rows.clone().flat_map(move |row| {
            let (first, end) = (row * side, (row + 1) * side);
            (first..end).step_by(BLOCK).map(move |first| first..end.min(first + BLOCK))
        })
    }
}

pub(super) fn older_lags(params: &Params) -> usize {
    usize::from(params.memory.saturating_sub(1))
}

/// Loads a generation's genes into a band and empties its memories.
pub(super) struct Seat<'a> {
    pub(super) band: &'a mut Band,
    pub(super) scene: &'a Scene<'a>,
}

impl Job for Seat<'_> {
    #[inline(always)]
    fn run<V: Vector>(self) {
        let Self { band, scene: &Scene { params, graph, population, generation } } = self;
        let (lags, index) = (older_lags(params), band.rows.start / BAND_ROWS);
        band.dice = Dice::new(luck::key(params.seed, Purpose::Decisions, generation, index));
        band.older.resize(band.blocks.len() * lags, OlderLag::default());
        let mut total_relatedness = 0.0;
        for (index, agents) in band.members(params.side.into()).enumerate() {
            let (block, genomes) = (&mut band.blocks[index], &population[agents.clone()]);
            block.totals = Default::default();
            for (lane, genome) in (0..BLOCK).zip(genomes) {
                block.last_round.set(lane, genome, 1);
                block.bias[0].0[lane] = weights::baseline(genome);
            }
            block.bias = [block.bias[0]; DEGREE];
            for (older, lag) in band.older[index * lags..][..lags].iter_mut().zip(2..) {
                older.pending = Default::default();
                for (lane, genome) in (0..BLOCK).zip(genomes) {
                    older.weights.set(lane, genome, lag);
                }
            }
            if !params.kin {
                continue;
            }
            for (lane, agent) in (0..BLOCK).zip(agents) {
                let (genome, mut around) = (&population[agent], 0.0);
                for (bias, neighbour) in block.bias.iter_mut().zip(graph.neighbours(agent)) {
                    let relatedness = genome.relatedness(&population[neighbour]);
                    bias.0[lane] += weights::kinship(genome, relatedness);
                    around += relatedness;
                }
                total_relatedness += around;
            }
        }
        band.relatedness = total_relatedness;
    }
}

/// Reads each agent's results out of a band.
pub(super) struct Harvest<'a> {
    pub(super) band: &'a Band,
    pub(super) params: &'a Params,
    pub(super) reports: &'a [Lanes],
    pub(super) fitness: &'a mut [f64],
    pub(super) scores: &'a mut [Score],
}

impl Job for Harvest<'_> {
    #[inline(always)]
    fn run<V: Vector>(self) {
        let Self { band, params, reports, fitness, scores } = self;
        let layout = ReportLayout { side: params.side.into() };
        let (payoffs, games) = (params.game.payoffs(), DEGREE as f64 * f64::from(params.rounds));
        let first = band.rows.start * layout.side;
        for (block, agents) in band.blocks.iter().zip(band.members(layout.side)) {
            let [given, received, mutual] = &block.totals;
            let last = &reports[layout.cell(agents.start, 0) / BLOCK];
            let here = agents.start - first..agents.end - first;
            for (lane, fitness) in (0..BLOCK).zip(&mut fitness[here.clone()]) {
                let (given, received, mutual) = (given.0[lane], received.0[lane], mutual.0[lane]);
                *fitness = payoffs.total(games, given.into(), received.into(), mutual.into());
            }
            for (lane, score) in (0..BLOCK).zip(&mut scores[here]) {
                let helped_last = weights::helped(last.0[lane]);
                *score = Score { helped: given.0[lane].cast_unsigned(), helped_last };
            }
        }
    }
}
