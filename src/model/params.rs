//! Everything that defines a run.

use super::rng::{Purpose, Rng};
use super::{Chromosome, CueSet, Field, Game, Genome, Named, Network, ParamError, Strategy};

/// The settings of a run. The default is the paper's main setting.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Params {
    /// The probability that a child has one bit flipped.
    pub p_mut: f64,
    /// How many past rounds agents weigh.
    pub memory: u8,
    /// Whether agents have the kin gene K.
    pub kin: bool,
    /// What agents see of each past round.
    pub cues: CueSet,
    /// The threshold σ between the strategy classes. It changes labels, never the dynamics.
    pub sigma: f64,
    /// How related the imagined partners are that classify an agent with the kin gene.
    pub probe: Probe,
    /// The payoffs.
    pub game: Game,
    /// Rounds in a generation.
    pub rounds: u16,
    /// The steepness κ of the decision curve.
    pub kappa: f64,
    /// The kind of graph.
    pub network: Network,
    /// The share of edges that [`Network::Rewired`] exchanges.
    pub rewiring: f64,
    /// There are `side` × `side` agents.
    pub side: u16,
    /// The first generation.
    pub start: Start,
    /// Decides every random draw.
    pub seed: u64,
}

impl Default for Params {
    fn default() -> Self {
        Self {
            p_mut: 0.05,
            memory: 1,
            kin: false,
            cues: CueSet::ALL,
            sigma: 0.3,
            probe: Probe::Neighbour,
            game: Game::Axelrod,
            rounds: 100,
            kappa: 0.05,
            network: Network::Lattice,
            rewiring: 0.1,
            side: 32,
            start: Start::Random,
            seed: 1,
        }
    }
}

impl Params {
    /// Checks every value against its range.
    pub(crate) fn validate(&self) -> Result<(), ParamError> {
        let mut scratch = *self;
        self.entries().try_for_each(|(field, text)| field.set(&mut scratch, &text))
    }

    /// Each parameter as text that [`Field::set`] reads back exactly.
    pub(crate) fn entries(&self) -> impl Iterator<Item = (Field, String)> {
        Field::ALL.iter().filter_map(|&field| Some((field, field.text(self)?)))
    }

    /// The entries that turn `earlier` into these parameters.
    pub(crate) fn changes_from(&self, earlier: &Self) -> Vec<(Field, String)> {
        self.entries().filter(|(field, text)| field.text(earlier).as_ref() != Some(text)).collect()
    }

    /// The same in words: "Memory 2", "With kin".
    pub(crate) fn phrases_from(&self, earlier: &Self) -> Vec<String> {
        self.changes_from(earlier).iter().map(|(field, text)| field.phrase(text)).collect()
    }

    /// Settings that are allowed, but will not do what they seem to.
    pub(crate) fn warnings(&self) -> Vec<String> {
        let start = match self.start {
            Start::All(strategy) => {
                strategy.genome().shortfall(strategy.label(), self.chromosome())
            }
            Start::Random => None,
        };
        let is_idle = self.network != Network::Rewired && self.rewiring != Self::default().rewiring;
        let rewiring = is_idle.then(|| "Rewiring acts only on the network `rewired`.".to_owned());
        start.into_iter().chain(rewiring).collect()
    }

    pub(crate) fn agents(&self) -> usize {
        usize::from(self.side).pow(2)
    }

    pub(crate) fn chromosome(&self) -> Chromosome {
        Chromosome { memory: self.memory, cues: self.cues, kin: self.kin }
    }

    /// These parameters, with those that need a restart taken from `world`.
    #[must_use]
    pub(crate) fn in_world_of(&self, world: &Self) -> Self {
        let Self { network, rewiring, side, start, seed, .. } = *world;
        Self { network, rewiring, side, start, seed, ..*self }
    }

    /// Refuses a change to `wanted` that would need a restart.
    pub(crate) fn check_same_world(&self, wanted: &Self) -> Result<(), ParamError> {
        let refuse = |(field, _): &(Field, String)| {
            let current = field.text(self).unwrap_or_default();
            let reason = format!("it cannot change during a run, and this run has {current}");
            Err(ParamError { field: field.key(), reason })
        };
        wanted.changes_from(&wanted.in_world_of(self)).first().map_or(Ok(()), refuse)
    }

    /// Whether the two differ at most in how agents are labelled.
    pub(crate) fn plays_like(&self, other: &Self) -> bool {
        *self == Self { sigma: self.sigma, probe: self.probe, ..*other }
    }

    /// The population of generation 0.
    pub(crate) fn founders(&self) -> Vec<Genome> {
        let mask = Genome::mask(self.chromosome());
        let mut rng = Rng::new(self.seed, Purpose::Founders, 0, 0);
        let mut founder = || match self.start {
            Start::Random => Genome(std::array::from_fn(|_| (rng.bits() >> 56) as i8)),
            Start::All(strategy) => strategy.genome(),
        };
        (0..self.agents()).map(|_| founder().masked(mask)).collect()
    }
}

/// The population that a run starts from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Start {
    /// Every bit is a coin toss.
    Random,
    /// Every agent follows one strategy.
    All(Strategy),
}

impl Named for Start {
    const ALL: &'static [Self] = &{
        let mut all = [Self::Random; 1 + Strategy::ALL.len()];
        let mut index = 1;
        while index < all.len() {
            all[index] = Self::All(Strategy::ALL[index - 1]);
            index += 1;
        }
        all
    };

    fn key(self) -> &'static str {
        match self {
            Self::Random => "random",
            Self::All(strategy) => strategy.key(),
        }
    }

    fn label(self) -> &'static str {
        match self {
            Self::Random => "Random genes",
            Self::All(strategy) => strategy.label(),
        }
    }
}

/// The relatedness of the imagined partners that classify an agent with the kin gene.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Probe {
    /// The population's mean between neighbours.
    Neighbour,
    /// 0.
    Stranger,
    /// 1.
    Twin,
}

impl Named for Probe {
    const ALL: &'static [Self] = &[Self::Neighbour, Self::Stranger, Self::Twin];

    fn key(self) -> &'static str {
        ["neighbour", "stranger", "twin"][self as usize]
    }

    fn label(self) -> &'static str {
        ["Neighbour", "Stranger", "Twin"][self as usize]
    }
}
