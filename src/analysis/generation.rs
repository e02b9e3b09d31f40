//! One generation, played and measured.

use std::ops::ControlFlow;
use std::sync::Arc;

use super::{Probes, Stats};
use crate::engine::{Engine, Hardware, Outcome, Scene};
use crate::model::{Class, DEGREE, Genome, Graph, Params};

/// Agents that one thread classifies at a time.
const BATCH: usize = 8192;

#[derive(Debug, PartialEq)]
pub(crate) struct Generation {
    /// The founders are generation 0.
    pub(crate) number: u64,
    pub(crate) params: Params,
    pub(crate) graph: Arc<Graph>,
    pub(crate) population: Arc<Vec<Genome>>,
    pub(crate) outcome: Outcome,
    pub(crate) probes: Probes,
    pub(crate) classes: Vec<Class>,
    pub(crate) stats: Stats,
}

impl Generation {
    /// Plays the generation, unless `interrupted` turns true between two of its rounds.
    pub(crate) fn play(
        engine: &mut Engine,
        number: u64,
        params: Params,
        graph: &Arc<Graph>,
        population: Arc<Vec<Genome>>,
        interrupted: &(dyn Fn() -> bool + Sync),
    ) -> Option<Self> {
        let scene = Scene { params: &params, graph, population: &population, generation: number };
        let outcome = engine.play(&scene, &mut |_, _| {
            if interrupted() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })?;
        Some(Self::measure(engine.hardware(), number, params, graph, population, outcome))
    }

    /// The same generation under `params`, which must differ only in how they label agents.
    pub(crate) fn relabelled(&self, hardware: Hardware, params: Params) -> Self {
        let population = self.population.clone();
        let outcome = self.outcome.clone();
        Self::measure(hardware, self.number, params, &self.graph, population, outcome)
    }

    fn measure(
        hardware: Hardware,
        number: u64,
        params: Params,
        graph: &Arc<Graph>,
        population: Arc<Vec<Genome>>,
        outcome: Outcome,
    ) -> Self {
        let probes = Probes::new(&params, &outcome);
        let mut classes = vec![Class::Undefined; population.len()];
        let batches = population.chunks(BATCH).zip(classes.chunks_mut(BATCH));
        hardware.for_each(batches, |(genomes, classes)| probes.classify(genomes, classes));
        let stats = Stats::new(&params, &population, &outcome, &classes);
        Self { number, params, graph: graph.clone(), population, outcome, probes, classes, stats }
    }

    pub(crate) fn scene(&self) -> Scene<'_> {
        let Self { params, graph, population, .. } = self;
        Scene { params, graph, population, generation: self.number }
    }

    /// The share of its decisions in which `agent` cooperated.
    pub(crate) fn cooperation_of(&self, agent: usize) -> f64 {
        f64::from(self.outcome.scores[agent].helped)
            / (DEGREE as f64 * f64::from(self.params.rounds))
    }
}
