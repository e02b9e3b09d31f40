//! The real thread, driven as the window drives it.

use proptest::prelude::*;

use super::*;
use crate::chart::Span;
use crate::engine::Hardware;
use crate::model::{Class, Genome};
use crate::testing::{any_params, eventually, seeded, tiny};
use crate::timeline::{Archive, NEVER, Run, Stroke, World};

fn archive(live: &mut Live) -> Archive {
    let (reply, archive) = bounded(1);
    live.send(Command::Archive(reply));
    live.rest();
    archive.recv().unwrap()
}

#[test]
fn watching_and_speed_do_not_change_the_run() {
    let mut headless = World::new(tiny(), Hardware::default());
    (0..200).for_each(|_| assert!(headless.step(NEVER)));
    let nosy = Focus {
        span: Span::Recent(10),
        agent: Some(3),
        round: Some(2),
        strategy_map: true,
        class: Some(Class::Bully),
    };
    for (speed, focus) in [(Speed::Unlimited, Focus::default()), (Speed::PerSecond(1000), nosy)] {
        let mut live = Live::start(tiny(), || ());
        for command in [Command::SetSpeed(speed), Command::SetFocus(focus), Command::PlayFor(200)] {
            live.send(command);
        }
        let snapshot = live.rest();
        assert_eq!(snapshot.generation(), &headless.now);
        assert_eq!(snapshot.inspection().is_some(), focus == nosy);
    }
}

#[test]
fn an_unwatched_run_goes_on_with_no_gap_and_no_queue() {
    let mut live = Live::start(tiny(), || ());
    live.send(Command::PlayFor(5000));
    let (reply, answers) = bounded(1);
    let history = eventually(|| {
        live.send(Command::Archive(reply.clone()));
        Some(answers.recv().unwrap().timeline.history).filter(|history| history.end() == 5001)
    });
    assert_eq!(history.entries().len(), 5001);
    assert!(live.snapshots.len() <= 1);
}

#[test]
fn the_threads_death_is_reported() {
    let mut live = Live::start(tiny(), || ());
    live.send(Command::Crash);
    let failure = eventually(|| {
        live.poll();
        live.failure().map(str::to_owned)
    });
    assert_eq!(failure, "told to crash");
    live.send(Command::Play);
}

fn any_command() -> impl Strategy<Value = Command> {
    let small = || {
        any_params().prop_map(|p| Params { side: 3 + p.side % 9, rounds: 1 + p.rounds % 5, ..p })
    };
    let focus =
        (prop::option::of(0..150usize), prop::option::of(0..9u16), prop::option::of(1..300u64));
    prop_oneof![
        prop::sample::select(vec![
            Command::Play,
            Command::Pause,
            Command::Step,
            Command::StepBack,
            Command::UndoStroke,
            Command::Pin
        ]),
        (0..400u64).prop_map(Command::PlayFor),
        (0..400u64).prop_map(Command::Rush),
        (0..400u64).prop_map(Command::Seek),
        (0..5u64).prop_map(Command::ReturnTo),
        (0..5u64).prop_map(Command::Discard),
        (0..5000u32).prop_map(|rate| Command::SetSpeed(Speed::PerSecond(rate))),
        small().prop_map(Command::Change),
        small().prop_map(Command::Restart),
        (any::<(bool, i8)>(), 0..4u16, 0..150u32).prop_map(
            |((continues, gene), radius, centre)| {
                Command::Paint(Stroke {
                    continues,
                    genome: Genome([gene; 24]),
                    radius,
                    centres: vec![centre],
                })
            }
        ),
        focus.prop_map(|(agent, round, recent)| {
            Command::SetFocus(Focus {
                agent,
                round,
                span: recent.map_or(Span::Whole, Span::Recent),
                strategy_map: true,
                class: Some(Class::Bully),
            })
        }),
    ]
}

proptest! {
    #![proptest_config(seeded(100))]
    #[test]
    fn no_sequence_of_commands_breaks_the_thread_or_its_record(
        commands in prop::collection::vec((any_command(), prop::bool::weighted(0.2)), 1..200),
    ) {
        let mut live = Live::start(tiny(), || ());
        for (command, wait) in commands {
            live.send(command);
            if wait {
                eventually(|| {
                    live.poll();
                    live.settled().map(drop)
                });
            }
        }
        live.send(Command::Pause);
        let shown = live.rest();
        let mut archive = archive(&mut live);
        archive.timeline.keyframes.frames.clear();
        let mut replay = Run::open(archive, Hardware::default());
        replay.seek(shown.generation().number, NEVER);
        prop_assert!(replay.now() == shown.generation());
    }
}
