//! Checks that a lesson does what it says, and that every cause that it claims has its control.
//!
//! A step's controls are the earlier steps whose runs its `expect` reads.

use std::collections::BTreeSet;

use super::runs::Script;
use super::{Exercise, Lesson, Progress, Step, StepResult, markup};
use crate::engine::Hardware;
use crate::model::{Acts, Field, Key, Named, Settings};
use crate::platform::finish;
use crate::timeline::{Archive, Change, NEVER, Run, Timeline};

/// What playing a lesson with one seed has shown. Each entry has its step, counted from 0.
#[derive(Debug, Default)]
pub(crate) struct Findings {
    /// Where the lesson's words would be false.
    pub(crate) failures: Vec<(usize, String)>,
    /// Where a cause may lack its control.
    pub(crate) doubts: Vec<(usize, String)>,
    /// The texts with their numbers filled in.
    pub(crate) texts: Vec<(usize, String)>,
}

impl Lesson {
    /// The seeds to check, of which the first is the lesson's own.
    pub(crate) fn seeds_to_check(&self, count: u64) -> Vec<Option<u64>> {
        let count = if self.has_one_run() { 1 } else { count };
        (0..count).map(|number| (number > 0).then_some(1 + 100 * number)).collect()
    }

    /// Plays the lesson with `seed`. Its controls are checked only with its own.
    pub(crate) fn check(&self, seed: Option<u64>) -> Findings {
        let mut found = Findings::default();
        let steps = match self.solved(seed) {
            Ok(steps) => steps,
            Err(reason) => {
                return Findings {
                    failures: vec![(0, format!("a solution is refused: {reason}"))],
                    ..found
                };
            }
        };
        let mut ends = Vec::new();
        let results = finish(Script::of(&steps).play(steps.len(), |run| ends.push(run.archive())));
        for (index, step) in steps.iter().enumerate() {
            let goal = step.task().map_or(&[][..], |task| &task.goal);
            let broken = step.expect.iter().chain(goal).filter(|it| !it.holds(&results));
            let mut failures: Vec<String> = broken.map(|it| it.with_values(&results)).collect();
            if step.task().is_some() && self.is_done_unchanged(index, seed) {
                failures.push("the task's goal is reached without any change".to_owned());
            }
            if matches!(&step.exercise, Some(Exercise::Number(it)) if it.answer.value(&results).is_nan())
            {
                failures.push("the number that it asks for has no value".to_owned());
            }
            found.failures.extend(failures.into_iter().map(|it| (index, it)));
            found.texts.extend(texts(step, &results).map(|it| (index, it)));
            if seed.is_none() && self.plan.is_empty() {
                found.doubts.extend(
                    doubts(&steps, index, &ends, &results).into_iter().map(|it| (index, it)),
                );
            }
        }
        found
    }

    fn is_done_unchanged(&self, index: usize, seed: Option<u64>) -> bool {
        self.steps_for(&Progress::at_start_of(self, seed)).is_ok_and(|steps| {
            let results = finish(Script::of(&steps).play(index + 1, |_| ()));
            steps[index].task().is_some_and(|task| task.is_done(&results))
        })
    }
}

fn texts(step: &Step, results: &[StepResult]) -> impl Iterator<Item = String> {
    let prediction =
        step.question.as_ref().map(|it| format!("{} → {}", it.text, it.choices[it.answer]));
    let exercise = step.exercise.as_ref().map(|exercise| match exercise {
        Exercise::Number(it) => format!("{} → {}", it.text, it.answer_in_words(results)),
        Exercise::Sentences(_) | Exercise::Task(_) => exercise.text().to_owned(),
    });
    let all = [
        Some(step.title.clone()),
        Some(step.text.fill(results)),
        prediction,
        exercise,
        Some(step.explanation.fill(results)),
    ];
    all.into_iter().flatten().filter(|it| !it.is_empty()).map(|it| markup::plain(&it))
}

fn doubts(steps: &[Step], index: usize, ends: &[Archive], results: &[StepResult]) -> Vec<String> {
    let step = &steps[index];
    let controls: BTreeSet<usize> =
        step.expect.iter().flat_map(|it| it.steps_read()).filter(|&it| it != index).collect();
    let of_theory: BTreeSet<usize> =
        step.expect.iter().flat_map(|it| it.steps_of_theory()).filter(|&it| it != index).collect();
    let has_unfilled_number = step
        .question
        .iter()
        .flat_map(|it| it.choices.iter().chain([&it.text]).map(String::as_str))
        .chain(step.exercise.as_ref().map(Exercise::text))
        .any(|text| text.replace("{{", "").replace("_{", "").contains('{'));
    let is_claim = step.run > 0 && step.task().is_none();
    let unchecked = step.explanation.steps_read().find(|it| *it != index && !controls.contains(it));
    let general = [
has_unfilled_number.then(|| "only `text` and `explanation` can quote a number; for a brace, write `{{`".to_owned()),
        (is_claim && step.expect.is_empty()).then(|| "it runs, but has no `expect`".to_owned()),
        unchecked.map(|it| format!("it quotes the run of step {}, which its `expect` does not read", it + 1)),
        (is_claim && index > 0 && controls.is_empty() && of_theory.is_empty() && !step.claims_no_cause).then(|| {
            "its `expect` reads no earlier step as a control; if it needs none, add `claims_no_cause: true`".to_owned()
        }),
    ];
    // A control must differ in one thing. And time alone must not do what the step credits to that
    // thing: the control, played for as long as the step, must break the step's `expect`.
    let of_control = |control: usize| {
        let mut differences = differences(&ends[index].timeline, &ends[control].timeline);
        // A control whose theory alone is read may have other founders.
        differences.retain(|name| {
            controls.contains(&control) || !["seed", "start", "shares"].contains(&name.as_str())
        });
        let names = differences.iter().cloned().collect::<Vec<_>>().join(", ");
        if differences.len() != 1 {
            return Some(format!(
                "it must differ from its control, step {}, in one thing, and differs in: {names}",
                control + 1
            ));
        }
        // Theory does not change with time.
        controls.get(&control)?;
        let mut run = Run::open(ends[control].clone(), Hardware::default());
        while run.approach(ends[index].cursor, NEVER) {}
        let mut results = results.to_vec();
        results[index] = finish(StepResult::of(&run, steps.iter().any(Step::needs_prediction)));
        // Two games have different measures, so that one's run cannot stand in for the other's.
        let holds = !differences.contains(GAME) && step.expect.iter().all(|it| it.holds(&results));
        holds.then(|| format!("its `expect` also holds without the change of {names}"))
    };
    general
        .into_iter()
        .flatten()
        .chain(controls.union(&of_theory).copied().filter_map(of_control))
        .collect()
}

const GAME: &str = "the game";

/// The settings in which two runs ever differ, and the strokes that only one of them has. A setting
/// that only labels agents counts where nothing else differs.
fn differences(one: &Timeline, other: &Timeline) -> BTreeSet<String> {
    let edits = || one.edits.iter().chain(&other.edits);
    let between = |generation: u64| {
        let [a, b] = [one, other].map(|it| it.settings_at_birth(generation + 1));
        changes(a, b)
    };
    let (labels, mut found): (BTreeSet<_>, BTreeSet<_>) =
        edits().map(|it| it.generation).chain([0]).flat_map(between).partition(|it| it.1);
    let strokes = edits().filter(|edit| {
        matches!(edit.change, Change::Paint(_))
            && !(one.edits.contains(edit) && other.edits.contains(edit))
    });
    found.extend(strokes.map(|edit| (format!("paint at {}", edit.generation), false)));
    (if found.is_empty() { labels } else { found }).into_iter().map(|it| it.0).collect()
}

/// The name of each setting that differs, and whether it only labels agents.
fn changes(one: &Settings, other: &Settings) -> Vec<(String, bool)> {
    let games = one.game.as_ref().zip(other.game.as_ref());
    let is_same_game =
        one.kind() == other.kind() && games.is_none_or(|(a, b)| a.has_definition_of(b));
    let keys: Vec<Key> = match is_same_game {
        true => one.changes_from(other).into_iter().map(|it| it.0).collect(),
        false => one.params.changes_from(&other.params).into_iter().map(|it| it.0.into()).collect(),
    };
    let named = keys.into_iter().map(|key| match key {
        // The fields that give the paper's game are one setting together, and so is a network's size.
        Key::Field(field) if field.excludes(Field::Payoffs) => {
            (Field::Payoffs.key().to_owned(), false)
        }
        Key::Field(Field::Agents | Field::Side) => ("size".to_owned(), false),
        Key::Field(field) => (field.key().to_owned(), field.acts() == Acts::OnLabels),
        Key::Shares | Key::Knob(_) => (one.unique_name_of(key), false),
    });
    named.chain((!is_same_game).then(|| (GAME.to_owned(), false))).collect()
}
