//! The population that a run starts from.

use strum::EnumCount;

use super::rng::{Purpose, Rng};
use super::{Genome, Named, Params, Strategy};

/// The population that a run starts from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumCount)]
#[non_exhaustive]
pub enum Start {
    /// Every bit is a coin toss.
    Random,
    /// Every agent follows one strategy.
    All(Strategy),
}

impl Named for Start {
    const ALL: &'static [Self] = &{
        const MIXED: [Start; Start::COUNT - 1] = [Start::Random];
        let mut all = [Self::Random; MIXED.len() + Strategy::ALL.len()];
        let mut index = 0;
        while index < all.len() {
            all[index] = match index.checked_sub(MIXED.len()) {
                None => MIXED[index],
                Some(strategy) => Self::All(Strategy::ALL[strategy]),
            };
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

impl Params {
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
