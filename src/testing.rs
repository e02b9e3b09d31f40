//! What the tests of several modules share.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::model::{Cue, CueSet, Game, Named, Network, Params, Probe, Relatedness, Start};

/// The same `cases` on every run.
pub(crate) fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    }
}

/// A world that runs in microseconds.
pub(crate) fn tiny() -> Params {
    Params { side: 6, rounds: 5, ..Params::default() }
}

fn any_game() -> impl Strategy<Value = Game> {
    prop_oneof![
        Just(Game::Axelrod),
        (1.0..=2.0).prop_map(|temptation| Game::NowakMay { temptation }),
        prop::array::uniform4(-9.0..9.0).prop_map(Game::Custom),
    ]
}

prop_compose! {
    pub(crate) fn any_params()(
        p_mut in prop_oneof![Just(0.0), Just(0.000_001), 0.0..=1.0],
        (memory, kin, cues) in (0..=5u8, any::<bool>(), any::<[bool; 4]>()),
        (sigma, probe) in (0.0..=0.5, select(Probe::ALL)),
        (game, rounds, kappa) in (any_game(), 1..=1000u16, 0.01..=0.2),
        (network, rewiring, side) in (select(Network::ALL), 0.0..=1.0, 3..=1024u16),
        start in prop_oneof![3 => Just(Start::Random), 1 => Just(Start::Extreme), 1 => select(Start::ALL)],
        relatedness in select(Relatedness::ALL),
        seed: u64,
    ) -> Params {
        let cues = Cue::ALL.iter().zip(cues).fold(CueSet::NONE, |set, (&cue, on)| set.with(cue, on));
        Params { p_mut, memory, kin, relatedness, cues, sigma, probe, game, rounds, kappa, network, rewiring, side, start, seed }
    }
}

/// Waits for another thread to make `check` succeed. The limit only turns a hang into a failure.
#[cfg(feature = "gui")]
pub(crate) fn eventually<T>(mut check: impl FnMut() -> Option<T>) -> T {
    let start = std::time::Instant::now();
    loop {
        if let Some(result) = check() {
            return result;
        }
        assert!(start.elapsed().as_secs() < 180, "it never happened");
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
}
