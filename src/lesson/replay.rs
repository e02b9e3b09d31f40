//! Plays many students' lessons again on all cores, as far as there is time.

use std::convert::Infallible;
use std::time::Duration;

use super::runs::Script;
use super::{Exercise, HandIn, Step, StepResult};
use crate::platform::{Batch, Instant, do_batch, transferable};

/// One student's lesson.
pub(super) struct Replay {
    pub(super) steps: Vec<Step>,
    /// How many steps are played however short the time is. They reach to the last number or task
    /// that was done, and to the first step whose result shows the seed.
    needed: usize,
    /// How many steps reach to the last one that was done.
    pub(super) done: usize,
}

impl Replay {
    pub(super) fn new(steps: Vec<Step>, work: &HandIn, class: &[(String, HandIn)]) -> Self {
        let done = || (0..steps.len()).filter(|&index| work.progress.answers[index].is_done);
        let needs_run = |&index: &usize| {
            matches!(steps[index].exercise, Some(Exercise::Number(_) | Exercise::Task(_)))
        };
        // Many steps end alike with any seed, as when one strategy has taken over. A copy has no step of its own.
        let shows_seed = |&index: &usize| {
            let mut others = class.iter().filter(|it| it.1.progress.seed != work.progress.seed);
            others.all(|it| it.1.hashes[index] != work.hashes[index])
        };
        let last = done().next_back();
        let last_needed = done().rfind(needs_run).max(done().find(shows_seed).or(last));
        let [needed, done] = [last_needed, last].map(|it| it.map_or(0, |index| index + 1));
        Self { steps, needed, done }
    }
}

#[derive(Clone)]
struct Scripts {
    all: Vec<Script>,
}

struct Played {
    index: usize,
    results: Vec<StepResult>,
}

transferable! {
    struct Scripts { all };
    struct Played { index, results };
}

impl Scripts {
    /// The number of the piece that plays `count` steps of the script at `index`.
    fn piece(&self, index: usize, count: usize) -> u64 {
        count as u64 * self.all.len() as u64 + index as u64
    }
}

impl Batch for Scripts {
    const NAME: &'static str = "grading";

    type Output = Played;

    async fn do_piece(&self, number: u64) -> Played {
        let scripts = self.all.len() as u64;
        let (index, count) = ((number % scripts) as usize, (number / scripts) as usize);
        Played { index, results: self.all[index].play(count, |_| ()).await }
    }
}

/// Gives `played` the index and the results of each of `replays`.
///
/// Each has an equal share of `time`. While the work is behind that plan, only the needed steps are played.
pub(super) async fn play_all(
    replays: &[&Replay],
    time: Option<Duration>,
    played: impl Fn(usize, Vec<StepResult>) + Sync,
) {
    let scripts = Scripts { all: replays.iter().map(|it| Script::of(&it.steps)).collect() };
    let started = Instant::now();
    let pieces = replays.iter().enumerate().map(|(index, replay)| {
        let share = (index + 1) as f64 / replays.len() as f64;
        let has_time = time.is_none_or(|time| started.elapsed() < time.mul_f64(share));
        scripts.piece(index, if has_time { replay.done } else { replay.needed })
    });
    let Ok(()) = do_batch::<_, Infallible>(&scripts, pieces, |Played { index, results }| {
        played(index, results);
        Ok(())
    })
    .await;
}
