//! A program written against the release at `4c9ba5c`, which uses every public item of it.
//!
//! Every later version must compile and pass it. Add a file for a later release; never edit this.
#![allow(clippy::unwrap_used, clippy::type_complexity)]

use std::error::Error;
use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use coopscope::{
    Class, Cue, CueSet, FileError, Game, Network, ParamError, Params, Preset, Probe, Simulation,
    Start, Stats, Strategy,
};

fn is_plain<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static>() {}

fn is_value<T: Clone + Debug + PartialEq>() {}

fn is_choice<T: Copy + Debug + Eq>() {}

fn is_error<T: Clone + Eq + Error>() {}

/// Compiling is the check.
const _: fn() = || {
    macro_rules! each {
        ($check:ident: $($type:ty),*) => { $($check::<$type>();)* };
    }
    each!(is_plain: Class, Cue, CueSet, FileError, Game, Network, ParamError, Params, Preset);
    each!(is_plain: Probe, Simulation, Start, Stats, Strategy);
    each!(is_value: Game, Params, Preset, Stats);
    each!(is_choice: Class, Cue, CueSet, Network, Probe, Start, Strategy);
    each!(is_error: FileError, ParamError);
    let _: fn() -> ExitCode = coopscope::main;
    let _: fn(Params) -> Result<Simulation, ParamError> = Simulation::new;
    let _: fn(&mut Simulation) = Simulation::step;
    let _: fn(&mut Simulation, Params) -> Result<(), ParamError> = Simulation::set_params;
    let _: fn(&Simulation) -> &Params = Simulation::params;
    let _: fn(&Simulation) -> u64 = Simulation::generation;
    let _: fn(&Simulation) -> &Stats = Simulation::stats;
    let _: fn(&Simulation) -> String = Simulation::state_hash;
    let _: fn(&Stats) -> f64 = Stats::cooperation;
    let _: fn(&Stats, Class) -> f64 = Stats::share;
    let _: fn(&Stats) -> Vec<f64> = Stats::gene_means;
    let _: fn(CueSet, Cue) -> bool = CueSet::contains;
    let _: fn(CueSet, Cue, bool) -> CueSet = CueSet::with;
    let _: fn() -> Vec<Preset> = Preset::built_in;
    let _: fn(PathBuf) -> Result<Preset, FileError> = Preset::load;
    let _: fn(&Preset) -> String = Preset::to_ron;
    let _: fn(&Params) -> (Params, Game) = |params| (*params, params.game);
    let _: fn(Preset) -> (String, String, Params) = |it| (it.name, it.description, it.params);
    let _: fn(Params) -> (f64, u8, bool, CueSet, f64, Probe, Game) =
        |it| (it.p_mut, it.memory, it.kin, it.cues, it.sigma, it.probe, it.game);
    let _: fn(Params) -> (u16, f64, Network, f64, u16, Start, u64) =
        |it| (it.rounds, it.kappa, it.network, it.rewiring, it.side, it.start, it.seed);
};

#[test]
fn variants_keep_their_numbers() {
    macro_rules! count_up {
        ($type:ident: $($variant:ident),*) => {
            let numbers = [$($type::$variant as usize),*];
            assert!(numbers.into_iter().eq(0..numbers.len()), stringify!($type));
        };
    }
    count_up!(Class: FullCooperator, GenerousConditionalCooperator, ConditionalCooperator, Random,
        Undefined, Bully, ConditionalDefector, FullDefector);
    count_up!(Cue: Direct, Indirect, Payoff, Punishment);
    count_up!(Network: Lattice, RandomRegular, Rewired);
    count_up!(Probe: Neighbour, Stranger, Twin);
    count_up!(Strategy: AlwaysCooperate, AlwaysDefect, TitForTat, GenerousTitForTat, Bully, KinOnly);
}

#[test]
fn a_simulation_gives_what_it_gave() {
    let mut params = Params::default();
    assert_eq!(
        (params.game, params.start, params.cues),
        (Game::Axelrod, Start::Random, CueSet::ALL)
    );
    params.start = Start::All(Strategy::TitForTat);
    params.cues = CueSet::NONE.with(Cue::Direct, true).with(Cue::Punishment, true);
    params.game = Game::NowakMay { temptation: 1.5 };
    let mut simulation = Simulation::new(params).unwrap();
    (0..10).for_each(|_| simulation.step());
    params.game = Game::Custom([4.0, 3.0, 1.0, 0.0]);
    params.kin = true;
    simulation.set_params(params).unwrap();
    (0..10).for_each(|_| simulation.step());
    assert_eq!((simulation.generation(), simulation.params()), (20, &params));
    assert_eq!(simulation.stats().gene_means().len(), 4);
    assert_eq!(simulation.state_hash(), "a7ad5f374f69b0b6");
}

#[test]
fn presets_keep_their_names_order_and_settings() {
    let state = |preset: &Preset| {
        let mut simulation = Simulation::new(preset.params).unwrap();
        (0..3).for_each(|_| simulation.step());
        format!("{} {}", preset.name, simulation.state_hash())
    };
    let released = [
        "Cooperation emerges 999a394bf91fc9e5",
        "No memory 2899aad3c65cbb69",
        "No mutation 73a874ae2bf916e1",
        "Rare mutation 6de58acf69baa309",
        "Too much mutation ec0892b2055a750b",
        "Long memory 5af923dc72f343ef",
        "Kin takes over bfe112d524ffaac2",
        "Kin without memory 7dd88151c138024f",
        "Random network 34fd68b848aa1698",
        "High temptation 34fbfe04b6e1ab62",
        "No temptation abf1d19009893290",
        "One round 3f4fb6d1388b7033",
    ];
    assert_eq!(Preset::built_in()[..12].iter().map(state).collect::<Vec<_>>(), released);
    assert_eq!(Preset::default().params, Params::default());
    assert!(Preset::load(Path::new("no such file")).is_err());
}
