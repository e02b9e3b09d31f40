//! The engine's real decisions, recovered by playing a generation again.

use std::ops::ControlFlow;
use std::sync::Arc;

use super::Generation;
use crate::engine::Engine;
use crate::model::{DEGREE, Encounter, Observation, Term};

/// One agent's games.
#[derive(Debug)]
pub(crate) struct Inspection {
    pub(crate) generation: Arc<Generation>,
    pub(crate) agent: usize,
    pub(crate) games: [Match; DEGREE],
}

/// All rounds against one neighbour.
#[derive(Debug)]
pub(crate) struct Match {
    pub(crate) neighbour: usize,
    pub(crate) relatedness: f64,
    /// Whether the agent cooperated.
    pub(crate) moves: Vec<bool>,
    /// What it saw of the neighbour.
    pub(crate) seen: Vec<Observation>,
}

impl Inspection {
    pub(crate) fn new(
        engine: &mut Engine,
        generation: &Arc<Generation>,
        agent: usize,
        interrupted: &(dyn Fn() -> bool + Sync),
    ) -> Option<Self> {
        let Generation { graph, population, params, .. } = &**generation;
        let payoffs = params.game.payoffs();
        let mut games = graph.neighbours(agent).map(|neighbour| {
            let relatedness = population[agent].relatedness(&population[neighbour]);
            Match { neighbour, relatedness, moves: Vec::new(), seen: Vec::new() }
        });
        engine.play(&generation.scene(), &mut |_, moves| {
            for (direction, game) in games.iter_mut().enumerate() {
                let (neighbour, back) = graph.across(agent, direction);
                let received = std::array::from_fn(|direction| {
                    let (other, back) = graph.across(neighbour, direction);
                    moves.of(other)[back]
                });
                game.moves.push(moves.of(agent)[direction]);
                game.seen.push(Observation::new(moves.of(neighbour), received, back, &payoffs));
            }
            if interrupted() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })?;
        Some(Self { generation: generation.clone(), agent, games })
    }

    /// What the agent weighed in `round`, counted from 0, facing the neighbour in `direction`.
    pub(crate) fn terms(&self, direction: usize, round: usize) -> Vec<Term> {
        let game = &self.games[direction];
        let encounter = Encounter { relatedness: game.relatedness, past: &game.seen[..round] };
        encounter
            .terms(&self.generation.population[self.agent], self.generation.params.chromosome())
    }
}

/// Everyone's moves in one round.
#[derive(Debug)]
pub(crate) struct RoundReplay {
    pub(crate) generation: Arc<Generation>,
    /// Counted from 0.
    pub(crate) round: u16,
    pub(crate) moves: Vec<[bool; DEGREE]>,
}

impl RoundReplay {
    pub(crate) fn new(
        engine: &mut Engine,
        generation: &Arc<Generation>,
        round: u16,
        interrupted: &(dyn Fn() -> bool + Sync),
    ) -> Option<Self> {
        let round = round.min(generation.params.rounds - 1);
        let mut found = None;
        engine.play(&generation.scene(), &mut |played, moves| {
            if played == round {
                found =
                    Some((0..generation.population.len()).map(|agent| moves.of(agent)).collect());
            }
            if played == round || interrupted() {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
        Some(Self { generation: generation.clone(), round, moves: found? })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::Hardware;
    use crate::model::{Graph, Network, Params, sigmoid};

    #[test]
    fn a_replay_shows_the_decisions_that_made_the_outcome() {
        let params = Params {
            side: 7,
            memory: 3,
            kin: true,
            network: Network::RandomRegular,
            ..Params::default()
        };
        let graph = Arc::new(Graph::new(&params));
        let engine = &mut Engine::new(&params, &graph, Hardware::default());
        let founders = Arc::new(params.founders());
        let generation =
            Arc::new(Generation::play(engine, 4, params, &graph, founders, &|| false).unwrap());
        let replay = RoundReplay::new(engine, &generation, 17, &|| false).unwrap();
        let mut expected = 0.0;
        let mut surprises = 0.0;
        for agent in 0..49 {
            let inspection = Inspection::new(engine, &generation, agent, &|| false).unwrap();
            let helped =
                inspection.games.iter().flat_map(|game| &game.moves).filter(|&&it| it).count();
            assert_eq!(helped, usize::from(generation.outcome.scores[agent].helped));
            for (direction, game) in inspection.games.iter().enumerate() {
                let earned: f64 = game.seen.iter().map(|round| round.earned).sum();
                assert!((earned - generation.outcome.fitness[game.neighbour]).abs() < 1e-9);
                assert_eq!(game.moves[17], replay.moves[agent][direction]);
                for (round, &cooperated) in game.moves.iter().enumerate() {
                    let sum = inspection.terms(direction, round).iter().map(Term::product).sum();
                    expected += sigmoid(params.kappa, -f64::abs(sum));
                    surprises += f64::from(cooperated == (sum < 0.0));
                }
            }
        }
        assert!((surprises - expected).abs() < 4.0 * expected.sqrt(), "{surprises} for {expected}");
    }
}
