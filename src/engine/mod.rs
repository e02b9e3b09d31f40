//! Plays a generation and breeds the next, fast.
//!
//! The algorithm is written once over the trait in [`vector`]. [`weights`] and [`coin`] hold the
//! arithmetic of a decision, [`round`] the loops, and [`board`] the way to the neighbours.

mod band;
mod births;
mod board;
mod coin;
mod dice;
#[cfg(test)]
mod oracle;
mod portable;
mod round;
mod simd;
#[cfg(test)]
mod tests;
mod vector;
mod weights;
#[cfg(target_arch = "x86_64")]
mod x86;

use std::ops::ControlFlow;

use rayon::iter::{IntoParallelIterator, ParallelIterator};

use self::band::{Band, Harvest, Seat};
use self::births::Births;
use self::board::{Adjacent, BAND_ROWS, MoveLayout, ReportLayout, Scattered, Wiring};
use self::coin::Coin;
use self::round::{Decide, Settle};
pub(crate) use self::simd::Simd;
use self::vector::Lanes;
use self::weights::Reporter;
use crate::model::{DEGREE, Genome, Graph, Network, Outcome, Params, Score};

/// In smaller worlds, handing a pass to other threads costs more than it saves.
const PARALLEL_FROM_AGENTS: usize = 128 * 128;

/// Everything that decides how a generation goes.
pub(crate) struct Scene<'a> {
    pub(crate) params: &'a Params,
    pub(crate) graph: &'a Graph,
    pub(crate) population: &'a [Genome],
    pub(crate) generation: u64,
}

/// The moves of the round just played.
#[cfg_attr(not(any(feature = "gui", test)), expect(dead_code, reason = "only the window watches"))]
pub(crate) struct Moves<'a> {
    board: &'a [i16],
    layout: MoveLayout,
}

#[cfg(any(feature = "gui", test))]
impl Moves<'_> {
    /// Whether `agent` cooperated with each of its neighbours.
    pub(crate) fn of(&self, agent: usize) -> [bool; DEGREE] {
        std::array::from_fn(|direction| self.board[self.layout.cell(agent, direction)] != 0)
    }
}

/// Sees each round, counted from 0, and can call off the rest.
pub(crate) type Watcher<'a> = &'a mut (dyn FnMut(u16, &Moves<'_>) -> ControlFlow<()> + Send);

/// What the engine may use of the machine. It never changes a result.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Hardware {
    pub(crate) simd: Simd,
    /// Whether large worlds spread over the current rayon pool.
    pub(crate) parallel: bool,
}

impl Default for Hardware {
    fn default() -> Self {
        Self { simd: Simd::best(), parallel: true }
    }
}

impl Hardware {
    fn for_world(self, params: &Params) -> Self {
        let pays = params.agents() >= PARALLEL_FROM_AGENTS && rayon::current_num_threads() > 1;
        Self { parallel: self.parallel && pays, ..self }
    }

    fn for_each<T: Send>(self, items: impl Iterator<Item = T>, work: impl Fn(T) + Send + Sync) {
        if self.parallel {
            // A list is split into stretches, so most bands meet the same core and cache each pass.
            items.collect::<Vec<T>>().into_par_iter().for_each(work);
        } else {
            items.for_each(work);
        }
    }
}

/// Working memory for one world. It carries nothing over from one generation to the next.
pub(crate) struct Engine {
    table: Table,
    wires: Wires,
}

/// How each block reads the board of moves, and the board of reports.
enum Wires {
    Lattice(Vec<Adjacent>, Vec<Adjacent>),
    /// Narrow cell numbers leave more of the cache to the rest.
    Small(Vec<Scattered<u16>>, Vec<Scattered<u16>>),
    Large(Vec<Scattered<u32>>, Vec<Scattered<u32>>),
}

impl Wires {
    fn scattered(moves: MoveLayout, reports: ReportLayout, graph: &Graph) -> Option<Self> {
        Some(match Scattered::all(moves, graph) {
            Some(narrow) => Self::Small(narrow, Scattered::all(reports, graph)?),
            None => Self::Large(Scattered::all(moves, graph)?, Scattered::all(reports, graph)?),
        })
    }
}

struct Table {
    hardware: Hardware,
    bands: Vec<Band>,
    moves: Vec<Lanes>,
    reports: Vec<Lanes>,
}

impl Engine {
    pub(crate) fn new(params: &Params, graph: &Graph, hardware: Hardware) -> Self {
        let (moves, reports) = layouts(params);
        let table = Table {
            hardware: hardware.for_world(params),
            bands: Band::all(moves.side),
            moves: moves.empty_board(),
            reports: reports.empty_board(),
        };
        let wires = match params.network {
            Network::Lattice => Wires::Lattice(Adjacent::all(moves), Adjacent::all(reports)),
            _ => Wires::scattered(moves, reports, graph).expect("32 bits number any board"),
        };
        Self { table, wires }
    }

    pub(crate) fn hardware(&self) -> Hardware {
        self.table.hardware
    }

    /// Plays all rounds, unless `watcher` calls them off.
    pub(crate) fn play(&mut self, scene: &Scene<'_>, watcher: Watcher<'_>) -> Option<Outcome> {
        let is_parallel = self.hardware().parallel;
        let mut play = || match &self.wires {
            Wires::Lattice(moves, reports) => self.table.play(scene, moves, reports, watcher),
            Wires::Small(moves, reports) => self.table.play(scene, moves, reports, watcher),
            Wires::Large(moves, reports) => self.table.play(scene, moves, reports, watcher),
        };
        // From inside the pool, its threads stay awake between the passes.
        if is_parallel { rayon::scope(|_| play()) } else { play() }
    }

    /// The population that follows the one of `scene`.
    pub(crate) fn reproduce(&self, scene: &Scene<'_>, fitness: &[f64]) -> Vec<Genome> {
        let hardware = self.hardware();
        let slots = &scene.params.chromosome().slots();
        let band_agents = BAND_ROWS * usize::from(scene.params.side);
        let mut next = vec![Genome::default(); scene.population.len()];
        hardware.for_each(next.chunks_mut(band_agents).enumerate(), |(band, children)| {
            let first_agent = band * band_agents;
            hardware.simd.run(Births { scene, fitness, slots, band, first_agent, children });
        });
        next
    }
}

fn layouts(params: &Params) -> (MoveLayout, ReportLayout) {
    (MoveLayout { side: params.side.into() }, ReportLayout { side: params.side.into() })
}

impl Table {
    fn play<W: Wiring>(
        &mut self,
        scene: &Scene<'_>,
        to_moves: &[W],
        to_reports: &[W],
        watcher: Watcher<'_>,
    ) -> Option<Outcome> {
        let hardware = self.hardware;
        let params = scene.params;
        hardware.for_each(self.bands.iter_mut(), |band| hardware.simd.run(Seat { band, scene }));
        let coin = Coin::new(params.kappa);
        let reporter = Reporter::new(&params.game.payoffs());
        let (layout, report_layout) = layouts(params);
        let older_lags = band::older_lags(params);
        for round in 0..params.rounds {
            let reports = board::cells(&self.reports);
            let remembers = round > 0 && params.memory > 0;
            let work = self.bands.iter_mut().zip(self.moves.chunks_mut(layout.band_length()));
            hardware.for_each(work, |(band, moves)| {
                let wiring = to_reports;
                let job = Decide {
                    band,
                    wiring,
                    reports,
                    moves,
                    layout,
                    coin,
                    remembers,
                    older_lags,
                    kin: params.kin,
                };
                hardware.simd.run(job);
            });

            let moves = &self.moves[..];
            let work =
                self.bands.iter_mut().zip(self.reports.chunks_mut(report_layout.band_length()));
            hardware.for_each(work, |(band, reports)| {
                hardware.simd.run(Settle {
                    band,
                    wiring: to_moves,
                    moves,
                    reports,
                    layout,
                    reporter,
                });
            });

            if watcher(round, &Moves { board: board::cells(moves), layout }).is_break() {
                return None;
            }
        }
        Some(self.harvest(params))
    }

    fn harvest(&self, params: &Params) -> Outcome {
        let agents = params.agents();
        let band_agents = BAND_ROWS * usize::from(params.side);
        let mut fitness = vec![0.0; agents];
        let mut scores = vec![Score::default(); agents];
        let results = fitness.chunks_mut(band_agents).zip(scores.chunks_mut(band_agents));
        self.hardware.for_each(self.bands.iter().zip(results), |(band, (fitness, scores))| {
            self.hardware.simd.run(Harvest {
                band,
                params,
                reports: &self.reports,
                fitness,
                scores,
            });
        });
        let relatedness: f64 = self.bands.iter().map(|band| band.relatedness).sum();
        Outcome { fitness, scores, relatedness: relatedness / (DEGREE * agents) as f64 }
    }
}
