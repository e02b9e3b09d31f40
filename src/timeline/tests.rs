//! Whatever is done to a run, its state is that of a straight replay.

use proptest::prelude::*;

use super::*;
use crate::engine::Hardware;
use crate::files::run_file;
use crate::model::{Cue, Gene, Genome, Params, Strategy as Named};
use crate::testing::{any_params, seeded, tiny};

#[derive(Clone, Debug)]
enum Action {
    Steps(u64),
    Seek(f64),
    Change(Params),
    Paint(u32, u16, i8),
    SaveAndLoad,
    Thin,
}

fn any_action() -> impl Strategy<Value = Action> {
    prop_oneof![
        3 => (1..200u64).prop_map(Action::Steps),
        3 => (0.0..=1.0).prop_map(Action::Seek),
        2 => any_params().prop_map(|params| Action::Change(Params { rounds: 1 + params.rounds % 7, ..params })),
        2 => (0..25u32, 0..3u16, any::<i8>()).prop_map(|(at, radius, gene)| Action::Paint(at, radius, gene)),
        1 => Just(Action::SaveAndLoad),
        1 => Just(Action::Thin),
    ]
}

fn dab(genome: Genome, centre: u32, radius: u16) -> Stroke {
    Stroke { continues: false, genome, radius, centres: vec![centre] }
}

/// A run that never seeks, saves or branches, and takes its edits from the test's own list.
fn straight(origin: Params, edits: &[Edit], generation: u64) -> Run {
    let mut run = Run::new(origin, Hardware::default());
    loop {
        for edit in edits.iter().filter(|edit| edit.generation == run.cursor()).collect::<Vec<_>>()
        {
            match edit.change.clone() {
                Change::Params(params) => run.change(params),
                Change::Paint(stroke) => run.paint(stroke),
            }
        }
        if run.cursor() == generation {
            return run;
        }
        run.step(NEVER);
    }
}

proptest! {
    #![proptest_config(seeded(100))]
    #[test]
    fn any_sequence_equals_a_straight_replay(origin in any_params(), actions in prop::collection::vec(any_action(), 1..16)) {
        let origin = Params { side: 5, rounds: 4, ..origin };
        let mut run = Run::new(origin, Hardware::default());
        let mut edits = Vec::<Edit>::new();
        for action in actions {
            let generation = run.cursor();
            let mut note = |change| {
                edits.retain(|edit| edit.generation <= generation);
                edits.push(Edit { generation, change });
            };
            match action {
                Action::Steps(steps) => (0..steps).for_each(|_| assert!(run.step(NEVER))),
                Action::Seek(share) => run.seek((share * run.timeline().head() as f64) as u64, NEVER),
                Action::Change(params) => {
                    note(Change::Params(params));
                    run.change(params);
                }
                Action::Paint(centre, radius, gene) => {
                    note(Change::Paint(dab(Genome::from_genes(Gene::all().map(|it| (it, gene))), centre, radius)));
                    run.paint(dab(Genome::from_genes(Gene::all().map(|it| (it, gene))), centre, radius));
                }
                Action::SaveAndLoad => {
                    let mut file = std::io::Cursor::new(Vec::new());
                    run_file::write(&run.archive(), &mut file).unwrap();
                    file.set_position(0);
                    let archive = run_file::read(&mut file).unwrap();
                    prop_assert!(archive == run.archive());
                    run = Run::open(archive, Hardware::default());
                }
                Action::Thin => {
                    let mut archive = run.archive();
                    archive.timeline.keyframes.thin();
                    run = Run::open(archive, Hardware::default());
                    run.seek(generation, NEVER);
                }
            }
            prop_assert!(run.now() == straight(origin, &edits, run.cursor()).now());
        }
        let whole = straight(origin, &edits, run.timeline().head());
        prop_assert!(run.timeline().history == whole.timeline().history);
    }
}

#[test]
fn a_change_in_the_past_makes_a_branch_that_can_be_returned_to() {
    let mut run = Run::new(tiny(), Hardware::default());
    run.seek(300, NEVER);
    let future = run.now().clone();
    run.seek(100, NEVER);
    run.change(tiny());
    assert!(run.branches().0.is_empty(), "no change, no branch");
    run.change(Params { p_mut: 1.0, ..tiny() });
    assert_eq!((run.timeline().head(), run.branches().0.len()), (100, 1));
    assert_eq!(
        run.timeline().marks(&(0..200)),
        [Mark { generation: 100, label: "Mutation 1".into() }]
    );
    run.seek(300, NEVER);
    assert_ne!(run.now().population, future.population);

    run.return_to(1);
    run.seek(300, NEVER);
    assert_eq!(run.now(), &future);
    assert_eq!(run.branches().0[0].timeline.edits.len(), 1, "the branch is kept in turn");
}

#[test]
fn genes_start_at_zero_and_leave_when_switched_off() {
    let mut run = Run::new(tiny(), Hardware::default());
    let before = run.now().clone();
    run.change(Params { memory: 5, kin: true, ..tiny() });
    assert_eq!(
        (&run.now().population, &run.now().outcome.fitness),
        (&before.population, &before.outcome.fitness)
    );

    run.change(Params { memory: 0, ..tiny() });
    run.change(tiny());
    assert_eq!(run.now(), &before, "within one generation nothing is lost");

    run.change(Params { memory: 0, p_mut: 1.0, ..tiny() });
    run.seek(20, NEVER);
    run.change(tiny());
    assert!(run.now().population.iter().all(|genome| genome[Gene::last_round(Cue::Direct)] == 0));
}

#[test]
fn sigma_changes_labels_and_nothing_else() {
    let [mut plain, mut relabelled] = [(); 2].map(|()| Run::new(tiny(), Hardware::default()));
    relabelled.change(Params { sigma: 0.01, ..tiny() });
    assert_ne!(relabelled.now().classes, plain.now().classes);
    plain.seek(50, NEVER);
    relabelled.seek(50, NEVER);
    assert_eq!(relabelled.now().population, plain.now().population);
}

#[test]
fn a_stroke_is_undone_whole() {
    let mut run = Run::new(tiny(), Hardware::default());
    run.seek(10, NEVER);
    let before = run.now().clone();
    let bully = Named::Bully.genome();
    run.paint(dab(bully, 0, 1));
    assert_eq!(run.now().population.iter().filter(|&&genome| genome == bully).count(), 3);
    run.step(NEVER);
    run.paint(Stroke { continues: true, ..dab(bully, 20, 1) });
    run.seek(run.last_stroke_began().unwrap(), NEVER);
    run.undo_stroke();
    assert_eq!((run.now(), run.last_stroke_began()), (&before, None));
}

#[test]
fn an_interrupted_step_changes_nothing() {
    let mut run = Run::new(tiny(), Hardware::default());
    assert!(!run.step(&|| true));
    run.step(NEVER);
    assert_eq!(run.now(), straight(tiny(), &[], 1).now());
}

#[test]
fn the_largest_world_and_many_branches_stay_within_256_mib() {
    let params = Params { side: 1024, memory: 5, kin: true, ..Params::default() };
    let mut timeline = Timeline::new(params);
    let population = vec![Genome::default(); params.agents()];
    let stats = Run::new(tiny(), Hardware::default()).now().stats.clone();
    (0..1_500_000).for_each(|generation| timeline.history.push(Summary::of(generation, &stats)));
    (1..=20).for_each(|generation| {
        timeline.keyframes.offer(generation, &population, params.chromosome())
    });
    assert_eq!(timeline.keyframes.nearest(20), 16);
    let mut branches = Branches::default();
    (0..14).for_each(|index| branches.put(timeline.clone(), String::new(), index == 0));
    assert_eq!((branches.0.len(), branches.0[0].number), (Branches::CAPACITY, 1));
    assert!(timeline.bytes() + branches.bytes() < 256 << 20);
}

#[test]
fn pins_outlive_a_restart_and_an_opened_run_without_doubling() {
    let mut run = Run::new(tiny(), Hardware::default());
    run.pin();
    let saved = run.archive();
    run.restart(Params { seed: 2, ..tiny() });
    run.pin();
    run.replace(saved);
    let labels = run.branches().0.iter().map(|entry| entry.label.as_str());
    assert!(labels.eq(["Seed 1, Rounds 5, Side 6", "Seed 2, Rounds 5, Side 6"]));
}

#[test]
fn a_pinned_run_is_named_by_what_was_changed() {
    let mut run = Run::new(tiny(), Hardware::default());
    run.change(Params { p_mut: 0.4, ..tiny() });
    run.pin();
    assert_eq!(run.branches().0[0].label, "Seed 1, Rounds 5, Side 6, then Mutation 0.4");
}
