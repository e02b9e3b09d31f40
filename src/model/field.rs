//! The one table of the parameters' names, ranges and help. Flags, files and controls read it.

use std::ops::RangeInclusive;

use super::text::{self, Reason};
use super::{Cue, CueSet, Game, MAX_MEMORY, Named, Network, Params, Probe, Start};

/// A parameter with a value that it cannot have.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{field}: {reason}")]
pub struct ParamError {
    pub(crate) field: &'static str,
    pub(crate) reason: Reason,
}

/// A parameter, by name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Field {
    PMut,
    Memory,
    Kin,
    Cues,
    Sigma,
    Probe,
    Payoffs,
    Temptation,
    Rounds,
    Kappa,
    Network,
    Rewiring,
    Side,
    Start,
    Seed,
}

/// The values that a field takes.
pub(crate) enum Kind {
    Real(RangeInclusive<f64>),
    Whole(RangeInclusive<u64>),
    Switch,
    Choice(Vec<&'static str>),
    /// Several items that make one value.
    List,
}

impl Named for Field {
    const ALL: &'static [Self] = &[
        Self::PMut,
        Self::Memory,
        Self::Kin,
        Self::Cues,
        Self::Sigma,
        Self::Probe,
        Self::Payoffs,
        Self::Temptation,
        Self::Rounds,
        Self::Kappa,
        Self::Network,
        Self::Rewiring,
        Self::Side,
        Self::Start,
        Self::Seed,
    ];

    fn key(self) -> &'static str {
        self.words()[0]
    }

    fn label(self) -> &'static str {
        self.words()[1]
    }
}

impl Field {
    /// Key, label and help.
    fn words(self) -> [&'static str; 3] {
        match self {
            Self::PMut => ["p_mut", "Mutation", "The chance that a child has one bit flipped"],
            Self::Memory => ["memory", "Memory", "How many past rounds agents weigh"],
            Self::Kin => ["kin", "Recognise kin", "Give agents a gene that weighs relatedness"],
            Self::Cues => ["cues", "Cues", "What agents see of a past round"],
            Self::Sigma => {
                ["sigma", "Threshold σ", "Moves the lines between classes; behaviour is unchanged"]
            }
            Self::Probe => {
                ["probe", "Probe as", "With kin, classify agents by how they treat this"]
            }
            Self::Payoffs => {
                ["payoffs", "Payoffs", "The game's T, R, P and S, scaled to at most 1"]
            }
            Self::Temptation => {
                ["temptation", "Temptation T′", "What cheating pays in the Nowak–May game"]
            }
            Self::Rounds => ["rounds", "Rounds", "How often neighbours meet in a generation"],
            Self::Kappa => {
                ["kappa", "Steepness κ", "Higher values leave less to chance in a decision"]
            }
            Self::Network => ["network", "Network", "Who plays with whom"],
            Self::Rewiring => {
                ["rewiring", "Rewiring", "The share of the rewired lattice's links moved"]
            }
            Self::Side => ["side", "Side", "The world holds side × side agents"],
            Self::Start => ["start", "Start with", "The genes of the first generation"],
            Self::Seed => ["seed", "Seed", "The same seed gives the same run"],
        }
    }

    pub(crate) fn help(self) -> &'static str {
        self.words()[2]
    }

    pub(crate) fn flag(self) -> String {
        self.key().replace('_', "-")
    }

    pub(crate) fn kind(self) -> Kind {
        match self {
            Self::PMut | Self::Rewiring => Kind::Real(0.0..=1.0),
            Self::Sigma => Kind::Real(0.0..=0.5),
            Self::Temptation => Kind::Real(1.0..=2.0),
            Self::Kappa => Kind::Real(0.01..=0.2),
            Self::Memory => Kind::Whole(0..=MAX_MEMORY as u64),
            Self::Rounds => Kind::Whole(1..=1000),
            Self::Side => Kind::Whole(3..=1024),
            Self::Seed => Kind::Whole(0..=u64::MAX),
            Self::Kin => Kind::Switch,
            Self::Probe => Kind::Choice(Probe::keys()),
            Self::Network => Kind::Choice(Network::keys()),
            Self::Start => Kind::Choice(Start::keys()),
            Self::Cues | Self::Payoffs => Kind::List,
        }
    }

    /// The allowed values, in words.
    pub(crate) fn allowed(self) -> String {
        match self.kind() {
            Kind::Real(range) => format!("{} to {}", range.start(), range.end()),
            Kind::Whole(range) => format!("{} to {}", range.start(), range.end()),
            Kind::Switch => "true or false".to_owned(),
            Kind::Choice(keys) => keys.join(", "),
            Kind::List if self == Self::Cues => {
                format!("any of {}, or none", Cue::keys().join(","))
            }
            Kind::List => "four numbers T,R,P,S, or axelrod".to_owned(),
        }
    }

    /// The field with a value from [`Self::text`], in words that stand by themselves.
    pub(crate) fn phrase(self, value: &str) -> String {
        match (self, Network::parse(value), Start::parse(value)) {
            (Self::Kin, ..) => if value == "true" { "With kin" } else { "No kin" }.to_owned(),
            (Self::Network, Ok(network), _) => network.label().to_owned(),
            (Self::Start, _, Ok(start)) => {
                format!("{} {}", self.label(), start.label().to_lowercase())
            }
            _ => format!("{} {value}", self.label()),
        }
    }

    /// Whether the two fields cannot be given together, because both choose the game.
    pub(crate) fn excludes(self, other: Self) -> bool {
        matches!(
            (self, other),
            (Self::Payoffs, Self::Temptation) | (Self::Temptation, Self::Payoffs)
        )
    }

    /// The field's value, unless it belongs to a game that is not being played.
    pub(crate) fn text(self, params: &Params) -> Option<String> {
        Some(match (self, params.game) {
            (Self::PMut, _) => text::exact(params.p_mut),
            (Self::Memory, _) => params.memory.to_string(),
            (Self::Kin, _) => params.kin.to_string(),
            (Self::Cues, _) if params.cues == CueSet::NONE => "none".to_owned(),
            (Self::Cues, _) => params.cues.iter().map(Cue::key).collect::<Vec<_>>().join(","),
            (Self::Sigma, _) => text::exact(params.sigma),
            (Self::Probe, _) => params.probe.key().to_owned(),
            (Self::Payoffs, Game::Axelrod) => "axelrod".to_owned(),
            (Self::Payoffs, Game::Custom(points)) => points.map(text::exact).join(","),
            (Self::Temptation, Game::NowakMay { temptation }) => text::exact(temptation),
            (Self::Payoffs | Self::Temptation, _) => return None,
            (Self::Rounds, _) => params.rounds.to_string(),
            (Self::Kappa, _) => text::exact(params.kappa),
            (Self::Network, _) => params.network.key().to_owned(),
            (Self::Rewiring, _) => text::exact(params.rewiring),
            (Self::Side, _) => params.side.to_string(),
            (Self::Start, _) => params.start.key().to_owned(),
            (Self::Seed, _) => params.seed.to_string(),
        })
    }

    /// Reads `typed` into `params`, which stay as they were if it is refused.
    pub(crate) fn set(self, params: &mut Params, typed: &str) -> Result<(), ParamError> {
        self.read(params, typed).map_err(|reason| ParamError { field: self.key(), reason })
    }

    /// `typed` in the one spelling that [`Self::text`] gives its value.
    pub(crate) fn normalise(self, typed: &str) -> Result<String, ParamError> {
        let mut scratch = Params::default();
        self.set(&mut scratch, typed)?;
        Ok(self.text(&scratch).unwrap_or_default())
    }

    fn read(self, params: &mut Params, typed: &str) -> Result<(), Reason> {
        let (real, whole) = match self.kind() {
            Kind::Real(range) => (text::real(typed, &range)?, 0),
            Kind::Whole(range) => (0.0, text::whole(typed, &range)?),
            _ => (0.0, 0),
        };
        match self {
            Self::PMut => params.p_mut = real,
            Self::Memory => params.memory = whole as u8,
            Self::Kin => params.kin = text::switch(typed)?,
            Self::Cues => params.cues = CueSet::parse(typed)?,
            Self::Sigma => params.sigma = real,
            Self::Probe => params.probe = Probe::parse(typed)?,
            Self::Payoffs => params.game = read_payoffs(typed)?,
            Self::Temptation => params.game = Game::NowakMay { temptation: real },
            Self::Rounds => params.rounds = whole as u16,
            Self::Kappa => params.kappa = real,
            Self::Network => params.network = Network::parse(typed)?,
            Self::Rewiring => params.rewiring = real,
            Self::Side => params.side = whole as u16,
            Self::Start => params.start = Start::parse(typed)?,
            Self::Seed => params.seed = whole,
        }
        Ok(())
    }
}

fn read_payoffs(typed: &str) -> Result<Game, Reason> {
    if text::same_word(typed, "axelrod") {
        return Ok(Game::Axelrod);
    }
    let items = text::items(typed)?;
    let [t, r, p, s] = items[..] else {
        let count = items.len();
        let allowed = Field::Payoffs.allowed();
        return Err(format!("it must be {allowed}, with decimal points; found {count} item(s)"));
    };
    let points = [text::finite(t)?, text::finite(r)?, text::finite(p)?, text::finite(s)?];
    if points.iter().all(|&point| point == points[0]) {
        return Err("the four payoffs must not all be equal".to_owned());
    }
    Ok(Game::Custom(points))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_refused_value_names_field_and_range_and_changes_nothing() {
        let mut params = Params::default();
        let error = Field::Side.set(&mut params, "2").unwrap_err().to_string();
        assert_eq!(error, "side: 2 is out of range; it must be a whole number from 3 to 1024");
        for (field, typed) in
            [(Field::Payoffs, "1,1,1,1"), (Field::Payoffs, "1,2"), (Field::Cues, "X")]
        {
            assert!(field.set(&mut params, typed).is_err(), "{typed}");
        }
        assert_eq!(params, Params::default());
    }

    #[test]
    fn values_set_in_code_are_checked_too() {
        let default = Params::default();
        assert_eq!(default.validate(), Ok(()));
        for bad in [
            Params { p_mut: f64::NAN, ..default },
            Params { memory: 6, ..default },
            Params { rounds: 0, ..default },
            Params { game: Game::NowakMay { temptation: 2.5 }, ..default },
            Params { game: Game::Custom([f64::INFINITY, 0.0, 0.0, 0.0]), ..default },
        ] {
            assert!(bad.validate().is_err(), "{bad:?}");
        }
    }
}
