//! The engine's real decisions, recovered by playing a generation again.

use std::sync::Arc;

use super::world::{scene, stop_if};
use super::{Interrupt, World};
use crate::analysis::Generation;
use crate::model::{Encounter, Graph, Observation, Term};

/// A generation, with what playing it again has shown.
///
/// Only a [`World`] can add to one, and only about its present. So whoever holds this holds the
/// parts of one world, however the run has been rewound or replaced meanwhile.
#[derive(Clone, Debug)]
pub(crate) struct Examined {
    generation: Arc<Generation>,
    inspection: Option<Arc<Inspection>>,
    replay: Option<Arc<RoundReplay>>,
}

impl Examined {
    pub(crate) fn bare(generation: Arc<Generation>) -> Self {
        Self { generation, inspection: None, replay: None }
    }

    pub(crate) fn generation(&self) -> &Arc<Generation> {
        &self.generation
    }

    pub(crate) fn inspection(&self) -> Option<&Inspection> {
        self.inspection.as_deref()
    }

    pub(crate) fn replay(&self) -> Option<&RoundReplay> {
        self.replay.as_deref()
    }
}

impl World {
    /// The present, with the games of `agent` and the moves of `round`. What `earlier` has of these
    /// is not played again.
    pub(super) fn examine(
        &mut self,
        earlier: &Examined,
        agent: Option<usize>,
        round: Option<u16>,
        interrupted: Interrupt<'_>,
    ) -> Examined {
        let earlier = Some(earlier).filter(|earlier| Arc::ptr_eq(&earlier.generation, &self.now));
        let inspection =
            agent.filter(|&agent| agent < self.now.population.len()).and_then(|agent| {
                let known =
                    earlier.and_then(|it| it.inspection.clone()).filter(|it| it.agent == agent);
                known.or_else(|| Inspection::new(self, agent, interrupted).map(Arc::new))
            });
        let replay = round.and_then(|round| {
            let known = earlier.and_then(|it| it.replay.clone()).filter(|it| it.round == round);
            known.or_else(|| RoundReplay::new(self, round, interrupted).map(Arc::new))
        });
        Examined { generation: self.now.clone(), inspection, replay }
    }
}

/// One agent's games.
#[derive(Debug)]
pub(crate) struct Inspection {
    pub(crate) generation: Arc<Generation>,
    pub(crate) agent: usize,
    pub(crate) games: Vec<Match>,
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
    fn new(world: &mut World, agent: usize, interrupted: Interrupt<'_>) -> Option<Self> {
        let World { engine, now: generation } = world;
        let Generation { graph, population, params, .. } = &**generation;
        let payoffs = params.game.payoffs();
        let games = graph.neighbours(agent).map(|neighbour| {
            let relatedness = params.relatedness.between(
                &population[agent],
                &population[neighbour],
                params.chromosome(),
            );
            Match { neighbour, relatedness, moves: Vec::new(), seen: Vec::new() }
        });
        let mut games: Vec<Match> = games.collect();
        engine.play(&scene(generation), &mut |_, moves| {
            for (direction, game) in games.iter_mut().enumerate() {
                let (neighbour, back) = graph.across(agent, direction);
                let received = (0..graph.degree(neighbour)).map(|direction| {
                    let (other, back) = graph.across(neighbour, direction);
                    moves.of(other)[back]
                });
                game.moves.push(moves.of(agent)[direction]);
                game.seen.push(Observation::new(
                    &moves.of(neighbour),
                    &received.collect::<Vec<_>>(),
                    back,
                    &payoffs,
                ));
            }
            stop_if(interrupted())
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
    /// Counted from 0.
    pub(crate) round: u16,
    graph: Arc<Graph>,
    /// By port.
    moves: Vec<bool>,
}

impl RoundReplay {
    fn new(world: &mut World, round: u16, interrupted: Interrupt<'_>) -> Option<Self> {
        let World { engine, now: generation } = world;
        let round = round.min(generation.params.rounds - 1);
        let mut found = None;
        engine.play(&scene(generation), &mut |played, moves| {
            if played == round {
                found = Some(
                    (0..generation.population.len()).flat_map(|agent| moves.of(agent)).collect(),
                );
            }
            stop_if(played == round || interrupted())
        });
        Some(Self { round, graph: generation.graph.clone(), moves: found? })
    }

    #[cfg(test)]
    pub(crate) fn is_of(&self, generation: &Generation) -> bool {
        Arc::ptr_eq(&self.graph, &generation.graph)
    }

    /// Whether `agent` cooperated with each of its neighbours.
    pub(crate) fn moves_of(&self, agent: usize) -> &[bool] {
        &self.moves[self.graph.ports(agent)]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::Hardware;
    use crate::model::{Network, Params, Relatedness, sigmoid};

    #[test]
    fn a_replay_shows_the_decisions_that_made_the_outcome() {
        [Relatedness::Jaccard, Relatedness::Agreement].into_iter().for_each(check_replay);
    }

    fn check_replay(relatedness: Relatedness) {
        let params = Params {
            side: 7,
            memory: 3,
            kin: true,
            relatedness,
            network: Network::RandomRegular,
            ..Params::default()
        };
        let mut world = World::at(4, params, Arc::new(params.founders()), Hardware::default());
        let generation = world.now.clone();
        let replay = RoundReplay::new(&mut world, 17, &|| false).unwrap();
        let mut expected = 0.0;
        let mut surprises = 0.0;
        for agent in 0..49 {
            let inspection = Inspection::new(&mut world, agent, &|| false).unwrap();
            let helped =
                inspection.games.iter().flat_map(|game| &game.moves).filter(|&&it| it).count();
            assert_eq!(helped, usize::from(generation.outcome.scores[agent].helped));
            for (direction, game) in inspection.games.iter().enumerate() {
                let earned: f64 = game.seen.iter().map(|round| round.earned).sum();
                assert!((earned - generation.outcome.fitness[game.neighbour]).abs() < 1e-9);
                assert_eq!(game.moves[17], replay.moves_of(agent)[direction]);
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
