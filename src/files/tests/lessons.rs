use proptest::prelude::*;

use super::*;
use crate::files::documents::lesson;

const LESSON: &str = "(\n title: \"Café\",\n steps: [(\n restart: (p_mut: 0.05, memory: 2, kin: true),\n text: \"One\n line\",\n expect: [\"FC<1\"]\n)]\n)\n";

fn lesson(bytes: impl AsRef<[u8]>) -> Result<crate::lesson::Lesson, FileError> {
    lesson::parse(&Source::decode("my.ron", bytes.as_ref())?)
}

#[test]
fn a_lesson_as_people_save_it_reads_like_a_clean_one() {
    assert_eq!(lesson(LESSON).unwrap().steps[0].text.fill(&[]), "One line");
    variants(LESSON).iter().for_each(|bytes| assert_eq!(lesson(bytes), lesson(LESSON)));
}

#[test]
fn faults_are_named_with_their_line() {
    assert_refused(
        lesson,
        LESSON,
        &[
            ("FC<1", "coperation<1", 7, "did you mean `cooperation`"),
            (
                "title:",
                "title: \"A text that is long enough to be cut short in a message\" summary:",
                2,
                "summary",
            ),
            ("One", "{FC}", 5, "no value yet"),
            ("restart: (", "change: (side: 5, ", 4, "use `restart`"),
            ("p_mut: 0.05", "preset: hub", 4, "did you mean `hubs`"),
            ("expect: [\"FC<1\"]", "until_fixation: true", 7, "needs an `invader`"),
            ("expect: [\"FC<1\"]", "rewind: 5", 7, "from 0 to 0"),
            (
                "expect: [\"FC<1\"]",
                "question: \"?\", choices: [\"a\", \"b\"], answer: 3",
                7,
                "from 1 to 2",
            ),
            (
                "expect: [\"FC<1\"]",
                "paint: [(strategy: bully, row: 32, column: 0)]",
                7,
                "from 0 to 31",
            ),
        ],
    );
}

/// The other released files are opened by `tests/command_line/released.rs`.
#[test]
fn the_lesson_and_the_branch_of_format_1_open_whole() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/format-1");
    let steps = lesson::load(&folder.join("lesson.ron")).unwrap().steps;
    assert_eq!((steps.len(), steps[2].rewind, steps[3].paint[0].radius), (4, Some(20), 3));
    let archive = run_file::load(&folder.join("run.coop")).unwrap();
    assert_eq!((archive.timeline.head(), archive.branches.0[0].timeline.head()), (160, 200));
}

#[test]
fn the_lesson_of_format_2_opens_whole() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/format-2/lesson.ron");
    let last = *lesson::load(path.as_ref()).unwrap().steps[1].setup.params();
    assert_eq!((last.relatedness, last.start), (Relatedness::Agreement, Start::Extreme));
}

proptest! {
    #![proptest_config(seeded(3000))]
    #[test]
    fn a_mutated_lesson_is_refused_or_valid(mutations in prop::collection::vec(any::<(prop::sample::Index, u8, u8)>(), 1..4)) {
        for text in [LESSON, lesson::BUILT_IN[6].1] {
            for step in lesson(mutated(text.into(), &mutations)).map(|lesson| lesson.steps).unwrap_or_default() {
                prop_assert_eq!(step.setup.params().validate(), Ok(()));
            }
        }
    }
}

#[test]
fn a_lesson_quotes_and_expects_the_numbers_of_theory() {
    let text = include_str!("../../../tests/format-3/theory-lesson.ron");
    let steps = lesson(text).unwrap().steps;
    let mut runs = crate::lesson::StepRuns::new(&steps, || ());
    crate::testing::eventually(|| {
        runs.poll(2);
        (!runs.is_busy()).then_some(())
    });
    let fill =
        |template: &crate::lesson::Template| template.fill(&runs.results).replace('\u{a0}', "");
    assert_eq!(
        fill(&steps[0].text),
        "Theory has 3 rest points, and the stable one has 33.3% hawks."
    );
    assert!(fill(&steps[0].explanation).starts_with("It predicted 33%"));
    assert_eq!(
        fill(&steps[1].text),
        "One mutant wins with the chance 10.7%, and by drift with 5%."
    );
    assert_eq!(fill(&steps[1].explanation), "Before, it was 66.7% doves.");
    assert!(steps.iter().flat_map(|step| &step.expect).all(|it| it.holds(&runs.results)));
    for (old, new, cause) in [
        ("theory.rest_points", "theory.predicted(Hawk)", "has not ended"),
        ("preset: hawks-and-doves", "game: stag-hunt, network: complete", "`Hawk` is not known"),
        ("preset: hawks-and-doves, agents: 5000", "side: 5", "needs a game"),
        ("agents: 5000", "set: {\"V\": 0, \"C\": 0}", "a whole line"),
        (
            "theory.drift}",
            "theory.inner(Mutant)}",
            "exactly one inner rest point, and this game has 0",
        ),
        ("theory.drift}", "theory.fixation(Mutant)}", "with a comma"),
        ("theory_flow", "theory_faces", "4 strategies"),
    ] {
        let refusal = lesson(text.replacen(old, new, 1)).unwrap_err().to_string();
        assert!(refusal.contains(cause), "{refusal}");
    }
}
