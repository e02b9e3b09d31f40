//! Marks each file of a class against a replay of its lesson.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use super::grading::Item;
use super::replay::{Replay, play_all};
use super::{Answer, Class, Exercise, HandIn, ItemKind, Reply, Step, StepResult, markup};
use crate::text::Reason;

#[derive(Clone, Debug, Default)]
pub(crate) struct Mark {
    /// What the student chose, typed or changed. It is empty if they gave no answer.
    pub(crate) answer: String,
    /// For a number, the right one in this student's run.
    pub(crate) expected: String,
    /// `None` for sentences, which a person must judge, and where there is no answer.
    pub(crate) is_right: Option<bool>,
    pub(crate) has_point: bool,
}

/// What replaying one file has shown.
#[derive(Clone)]
pub(super) struct Verdict {
    pub(super) marks: Vec<Mark>,
    /// How many steps were replayed, and of how many.
    pub(super) replayed: (usize, usize),
}

/// One for each of the class's files.
pub(super) async fn verdicts(
    class: &Class,
    items: &[Item],
    time: Option<Duration>,
    report: &(dyn Fn(u64, u64) + Sync),
) -> Vec<Result<Verdict, Reason>> {
    let verdicts = vec![OnceLock::new(); class.files.len()];
    let mut playable = Vec::new();
    for ((_, work), verdict) in class.files.iter().zip(&verdicts) {
        match class.lesson.steps_for(&work.progress) {
            Ok(steps) => playable.push((Replay::new(steps, work, &class.files), work, verdict)),
            Err(why) => {
                _ = verdict.set(Err(format!(
                    "its results do not replay, since a task's changes are refused: {why}"
                )))
            }
        }
    }
    let (replays, done): (Vec<&Replay>, _) =
        (playable.iter().map(|it| &it.0).collect(), AtomicU64::new(0));
    report(0, replays.len() as u64);
    play_all(&replays, time, |index, results| {
        let (replay, work, verdict) = &playable[index];
        _ = verdict.set(verdict_on(work, replay, items, &results));
        report(done.fetch_add(1, Ordering::Relaxed) + 1, replays.len() as u64);
    })
    .await;
    let lost = || Err("it was not replayed, since the background workers have failed".to_owned());
    verdicts.into_iter().map(|it| it.into_inner().unwrap_or_else(lost)).collect()
}

fn verdict_on(
    work: &HandIn,
    replay: &Replay,
    items: &[Item],
    results: &[StepResult],
) -> Result<Verdict, Reason> {
    let answers = &work.progress.answers;
    let differs = |&index: &usize| {
        answers[index].is_done && work.hashes[index] != Some(results[index].state_hash())
    };
    if let Some(index) = (0..results.len()).find(differs) {
        return Err(format!(
            "its results do not replay, since step {} ends in another state",
            index + 1
        ));
    }
    let of_item =
        |item: &Item| mark(item.kind, &replay.steps[item.step], &answers[item.step], results);
    Ok(Verdict {
        marks: items.iter().map(of_item).collect(),
        replayed: (results.len(), replay.done),
    })
}

fn mark(kind: ItemKind, step: &Step, answer: &Answer, results: &[StepResult]) -> Mark {
    if kind == ItemKind::Prediction {
        // A prediction earns its point by being made.
        let chosen = step.question.as_ref().zip(answer.choice);
        return chosen.map_or_else(Mark::default, |(question, choice)| Mark {
            answer: markup::plain(&question.choices[choice]),
            is_right: Some(choice == question.answer),
            has_point: true,
            ..Mark::default()
        });
    }
    let exercise =
        step.exercise.as_ref().filter(|_| answer.is_done && answer.reply == Reply::Given);
    let (text, expected, is_right) = match exercise {
        None => return Mark::default(),
        Some(Exercise::Sentences(_)) => (answer.typed.trim().to_owned(), String::new(), None),
        Some(Exercise::Number(it)) => (
            answer.typed.trim().to_owned(),
            it.answer_in_words(results),
            Some(it.is_right(&answer.typed, results)),
        ),
        Some(Exercise::Task(task)) => {
            let phrases =
                answer.changes.iter().map(|(key, value)| step.setup.settings().phrase(*key, value));
            (phrases.collect::<Vec<_>>().join(", "), String::new(), Some(task.is_done(results)))
        }
    };
    let is_right = is_right.filter(|_| !text.is_empty());
    Mark { has_point: is_right.unwrap_or(!text.is_empty()), answer: text, expected, is_right }
}
