//! The autosaver, which alone decides what is unsaved and where it is saved.
//!
//! | What | Is saved |
//! | --- | --- |
//! | The settings, and the run on screen once it is used | Every 30 seconds, and on closing |
//! | A run that is replaced or left, and a branch that leaves the list | At once |
//! | The run of a thread that dies | At once, and it is offered |
//! | An experiment's run | As it finishes, by its [`ExperimentTask`] |
//!
//! What cannot be written stays in memory, and is tried again. The time comes from the caller.

mod save;
mod spares;
#[cfg(test)]
mod tests;

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

use crossbeam_channel::{Receiver, TryRecvError};

use self::save::{Save, slot};
use super::ExperimentTask;
use super::known_presets::KnownPresets;
use crate::files::io::output::flush;
use crate::files::user_data::autosave::{Autosave, Hold, Slot};
use crate::files::user_data::settings::Settings;
use crate::files::user_data::user_dirs::UserDirs;
use crate::live::{CopyReason, Live, RunCopy, RunId, Version};
use crate::platform::{SystemTime, Task, yield_now};
use crate::sweep::{Experiment, RunResult};

const INTERVAL: Duration = Duration::from_secs(30);
/// How soon to check again on work in progress.
const POLL_INTERVAL: Duration = Duration::from_millis(50);

/// An event that the user should be told about.
#[derive(Debug, PartialEq)]
pub(crate) enum News {
    /// A run with work in it was replaced.
    Replaced,
    /// The branch with this description was evicted to make room for another.
    Evicted(String),
    Failed(String),
}

#[derive(Debug, PartialEq)]
pub(crate) enum SaveStatus {
    Kept,
    Working,
    Failed(String),
}

/// The run that the window offers to resume.
pub(crate) struct Offer {
    pub(crate) autosave: Autosave,
    pub(crate) is_after_fault: bool,
    _hold: Hold,
}

/// What one thread is writing.
struct Batch {
    copies: Vec<RunCopy>,
    settings: Option<Settings>,
    /// What went wrong with each copy, and then with the settings.
    thread: Task<Vec<Option<String>>>,
}

pub(crate) struct Autosaver {
    dirs: UserDirs,
    pub(crate) settings: Settings,
    /// The presets after which autosaves are named.
    pub(crate) presets: KnownPresets,
    saved_settings: Settings,
    are_settings_due: bool,
    /// The simulation threads that may still send copies of runs.
    sources: Vec<Receiver<RunCopy>>,
    /// The spare copies of the runs on screen, as of the last tick.
    spares: Vec<RunCopy>,
    /// The latest copy of each run that is not on disk yet, oldest first.
    waiting: Vec<RunCopy>,
    writing: Option<Batch>,
    saved: HashMap<RunId, Version>,
    /// The save that each resumed run came from. The run's own save takes its place.
    resumed_from: HashMap<RunId, Autosave>,
    /// The version that the user last saved to a file of their own.
    saved_elsewhere: Option<Version>,
    /// Protects the autosaves of the runs on screen from being deleted.
    holds: HashMap<RunId, Hold>,
    last_round: SystemTime,
    last_stamp: SystemTime,
    /// The copies that could not be written, and why. They wait for the next round of saving, and
    /// delay nothing else.
    failed: Vec<(RunCopy, String)>,
    settings_error: Option<String>,
    /// Runs whose thread has panicked. Once they are on disk, the last one that was saved is
    /// offered.
    panicked_runs: Vec<RunId>,
    offer: Option<Offer>,
}

impl Autosaver {
    pub(crate) fn new(dirs: UserDirs, settings: Settings, now: SystemTime) -> Self {
        let mut autosaver = Self {
            dirs,
            settings,
            presets: KnownPresets::default(),
            saved_settings: settings,
            are_settings_due: false,
            sources: Vec::new(),
            spares: Vec::new(),
            waiting: Vec::new(),
            writing: None,
            saved: HashMap::new(),
            resumed_from: HashMap::new(),
            saved_elsewhere: None,
            holds: HashMap::new(),
            last_round: now,
            last_stamp: SystemTime::UNIX_EPOCH,
            failed: Vec::new(),
            settings_error: None,
            panicked_runs: Vec::new(),
            offer: None,
        };
        autosaver.make_offer(autosaver.earlier_runs().into_iter().next(), false);
        autosaver
    }

    pub(crate) fn dirs(&self) -> &UserDirs {
        &self.dirs
    }

    pub(crate) fn offer(&self) -> Option<&Offer> {
        self.offer.as_ref()
    }

    pub(crate) fn drop_offer(&mut self) {
        self.offer = None;
    }

    /// Offers the latest run only if it holds work. Used when the page opens from a link or
    /// reloads.
    #[cfg(target_family = "wasm")]
    pub(crate) fn offer_only_work(&mut self) {
        self.make_offer(self.earlier_runs().into_iter().next().filter(|it| it.is_work), false);
    }

    pub(crate) fn note_saved_elsewhere(&mut self, version: Version) {
        self.saved_elsewhere = Some(version);
    }

    /// Returns the id for the run that continues `autosave`.
    pub(crate) fn note_resumed(&mut self, autosave: Autosave) -> RunId {
        let run = RunId::unused();
        self.resumed_from.insert(run, autosave);
        run
    }

    fn make_offer(&mut self, autosave: Option<Autosave>, is_after_fault: bool) {
        self.offer = autosave.map(|autosave| Offer {
            _hold: self.dirs.autosaves.hold(&autosave.slot),
            autosave,
            is_after_fault,
        });
    }

    /// The runs that can be resumed, newest first.
    pub(crate) fn earlier_runs(&self) -> Vec<Autosave> {
        let on_screen: Vec<Slot> = self.holds.keys().copied().map(slot).collect();
        let has_gone_on = |autosave: &Autosave| {
            let mut runs = self.resumed_from.iter().filter(|(_, from)| *from == autosave);
            runs.any(|(run, _)| self.holds.contains_key(run) || self.saved.contains_key(run))
        };
        let all = self.dirs.autosaves.list().into_iter();
        all.filter(|it| !on_screen.contains(&it.slot) && !has_gone_on(it)).collect()
    }

    /// Starts the runs of `experiment` that are neither in `finished` nor on disk.
    pub(crate) fn run_experiment(
        &self,
        experiment: Arc<Experiment>,
        finished: Vec<RunResult>,
    ) -> std::io::Result<ExperimentTask> {
        ExperimentTask::run(self.dirs.experiments.folder_for(&experiment), experiment, finished)
    }

    /// The results of `experiment`, if it has been run before.
    pub(crate) fn recall_experiment(&self, experiment: &Arc<Experiment>) -> Option<ExperimentTask> {
        ExperimentTask::recall(self.dirs.experiments.find(experiment)?, experiment.clone()).ok()
    }

    /// Advances autosaving. Call it often, with the threads that hold the user's runs. Copies from
    /// a thread that has since been dropped are still collected.
    pub(crate) fn tick(&mut self, now: SystemTime, simulations: &mut [&mut Live]) -> Vec<News> {
        for live in simulations.iter_mut() {
            live.poll();
            if !self.sources.iter().any(|source| source.same_channel(live.copies())) {
                self.sources.push(live.copies().clone());
            }
        }
        let mut news = self.collect();
        news.extend(self.finish_writing().map(News::Failed));
        self.keep_spares_of_ended_runs(simulations);
        self.follow(simulations);
        // A clock that has been set back must not delay the next round of saving.
        if !now.duration_since(self.last_round).is_ok_and(|waited| waited < INTERVAL) {
            self.begin_round(now, simulations, Self::has_news);
        }
        news.extend(self.start_writing(now).map(News::Failed));
        news
    }

    /// Saves everything now, as on closing. [`Self::save_status`] then says how that goes.
    pub(crate) fn keep_all(&mut self, now: SystemTime, simulations: &mut [&mut Live]) {
        simulations.iter_mut().for_each(|live| live.send(crate::live::Command::Pause));
        self.save_while_playing(now, simulations);
    }

    /// Saves everything now without pausing the runs, as when a page is hidden and may never be
    /// shown again.
    pub(crate) fn save_while_playing(&mut self, now: SystemTime, simulations: &mut [&mut Live]) {
        self.begin_round(now, simulations, |_, _| true);
        for live in simulations {
            live.poll();
            live.spare_copy().into_iter().for_each(|spare| self.keep_spare(spare));
        }
    }

    /// Returns whether the copy holds work.
    fn add(&mut self, mut copy: RunCopy) -> bool {
        copy.is_work |= self.resumed_from.get(&copy.version.run).is_some_and(|it| it.is_work);
        self.failed.retain(|(earlier, _)| earlier.version.run != copy.version.run);
        // A spare copy can overtake one that was sent before it.
        if self
            .waiting
            .iter()
            .any(|it| it.version != copy.version && it.version.includes(copy.version))
        {
            return copy.is_work;
        }
        self.waiting.retain(|earlier| earlier.version.run != copy.version.run);
        self.waiting.push_mut(copy).is_work
    }

    fn begin_round(
        &mut self,
        now: SystemTime,
        simulations: &mut [&mut Live],
        is_due: fn(&Self, &Live) -> bool,
    ) {
        self.last_round = now;
        self.waiting.splice(..0, self.failed.drain(..).map(|(copy, _)| copy));
        self.settings_error = None;
        self.are_settings_due = self.settings != self.saved_settings;
        for live in simulations {
            if is_due(self, live) {
                live.ask_for_copy();
            }
        }
    }

    fn has_news(&self, live: &Live) -> bool {
        // A hidden window sees few snapshots, but a run that plays always has news.
        let at_rest = live.settled().filter(|snapshot| !snapshot.playing);
        live.failure().is_none()
            && !at_rest.is_some_and(|it| !it.is_worth_keeping || self.is_saved(it.version))
    }

    fn is_saved(&self, version: Version) -> bool {
        self.saved.get(&version.run) == Some(&version)
    }

    /// Whether everything is saved, as of the last tick.
    pub(crate) fn save_status(&self, simulations: &[&mut Live]) -> SaveStatus {
        let is_done = |live: &&mut Live| live.failure().is_some() || live.has_taken_all();
        let is_drained = |source: &Receiver<RunCopy>| {
            source.is_empty() && simulations.iter().any(|live| live.copies().same_channel(source))
        };
        let is_writing = self.writing.is_some() || self.has_something_to_write();
        if is_writing || !simulations.iter().all(is_done) || !self.sources.iter().all(is_drained) {
            return SaveStatus::Working;
        }
        self.failure().cloned().map_or(SaveStatus::Kept, SaveStatus::Failed)
    }

    /// Whether a run with work in it waits for an earlier write to end.
    #[cfg(target_family = "wasm")]
    pub(crate) fn has_waiting_work(&self) -> bool {
        self.waiting.iter().any(|it| it.is_work && !self.is_saved(it.version))
    }

    /// Whether a run with work in it is on its way to the disk, or has not got there.
    #[cfg(target_family = "wasm")]
    pub(crate) fn holds_unsaved_work(&self) -> bool {
        let writing = self.writing.iter().flat_map(|batch| &batch.copies);
        let mut copies = self.failed.iter().map(|it| &it.0).chain(&self.waiting).chain(writing);
        copies.any(|it| {
            it.is_work && !self.is_saved(it.version) && Some(it.version) != self.saved_elsewhere
        })
    }

    pub(crate) fn failure(&self) -> Option<&String> {
        let lost = self.failed.iter().find(|(copy, _)| Some(copy.version) != self.saved_elsewhere);
        lost.map(|(_, error)| error).or(self.settings_error.as_ref())
    }

    fn has_something_to_write(&self) -> bool {
        !self.waiting.is_empty() || self.are_settings_due
    }

    /// When the next tick is needed at the latest. With nothing to save, the window can sleep.
    pub(crate) fn next_tick(&self, now: SystemTime, simulations: &[&mut Live]) -> Option<Duration> {
        let is_unsaved = self.failure().is_some()
            || self.settings != self.saved_settings
            || simulations.iter().any(|live| self.has_news(live));
        let living = simulations.iter().filter(|live| live.failure().is_none()).count();
        if self.writing.is_some() || self.sources.len() > living {
            return Some(POLL_INTERVAL);
        }
        let waited = now.duration_since(self.last_round).unwrap_or(INTERVAL);
        is_unsaved.then(|| INTERVAL.saturating_sub(waited))
    }

    fn collect(&mut self) -> Vec<News> {
        let mut copies = Vec::new();
        self.sources.retain(|source| {
            loop {
                match source.try_recv() {
                    Ok(copy) => copies.push(copy),
                    Err(end) => return end == TryRecvError::Empty,
                }
            }
        });
        let mut news = Vec::new();
        for copy in copies {
            let is_work = self.add(copy.clone());
            match copy.reason {
                CopyReason::Routine => {}
                CopyReason::Replaced => news.extend(is_work.then_some(News::Replaced)),
                CopyReason::Evicted => {
                    news.push(News::Evicted(self.presets.describe(&copy.archive.timeline)))
                }
                CopyReason::Rescued => self.panicked_runs.push(copy.version.run),
            }
        }
        news
    }

    /// Holds the slots of the runs on screen, and offers the run whose thread has panicked.
    fn follow(&mut self, simulations: &[&mut Live]) {
        let mut holds = HashMap::new();
        for live in simulations {
            let Some(run) = live.snapshot().map(|snapshot| snapshot.version.run) else { continue };
            let hold = self.holds.remove(&run);
            if live.failure().is_none() {
                holds.insert(run, hold.unwrap_or_else(|| self.dirs.autosaves.hold(&slot(run))));
            } else if hold.is_some() && self.offer.as_ref().is_none_or(|it| !it.is_after_fault) {
                self.panicked_runs.insert(0, run);
            }
        }
        self.holds = holds;
        if !self.panicked_runs.is_empty() && self.writing.is_none() && self.waiting.is_empty() {
            let panicked_runs = std::mem::take(&mut self.panicked_runs);
            let found = panicked_runs
                .into_iter()
                .rev()
                .find_map(|run| self.dirs.autosaves.find(&slot(run)));
            self.make_offer(found, true);
        }
    }

    /// Starts writing whatever is waiting. Returns the error, if the writer cannot start.
    fn start_writing(&mut self, now: SystemTime) -> Option<String> {
        if self.writing.is_some() || !self.has_something_to_write() {
            return None;
        }
        let mut jobs = Vec::new();
        for copy in &self.waiting {
            self.last_stamp = now.max(self.last_stamp + Duration::from_millis(1));
            jobs.push(Save {
                copy: copy.clone(),
                description: self.presets.describe(&copy.archive.timeline),
                stamp: self.last_stamp,
                was_saved: self.is_saved(copy.version),
                resumed_from: self.resumed_from.get(&copy.version.run).cloned(),
            });
        }
        let dirs = self.dirs.clone();
        let settings = std::mem::take(&mut self.are_settings_due).then_some(self.settings);
        let write = async move || {
            let mut results: Vec<_> = jobs.iter().map(|job| job.write(&dirs.autosaves)).collect();
            dirs.autosaves.tidy(now);
            let settings = settings.map(|settings| dirs.save_settings(&settings));
            yield_now().await;
            let flushed = dirs.autosaves.flush().await;
            results.iter_mut().filter(|it| it.is_ok()).for_each(|it| *it = flushed.clone());
            let flushed = flush(&dirs.settings_path()).await;
            results.push(settings.map_or(Ok(()), |saved| saved.and(flushed)));
            results.into_iter().map(|result| result.err().map(|error| error.to_string())).collect()
        };
        let copies = std::mem::take(&mut self.waiting);
        match Task::spawn("autosave", write) {
            Ok(thread) => {
                self.writing = Some(Batch { copies, settings, thread });
                None
            }
            Err(error) => self.record_results(copies, settings, Err(error.to_string())),
        }
    }

    /// Collects the result of a finished write. Returns its first error, if any.
    fn finish_writing(&mut self) -> Option<String> {
        let Batch { copies, settings, thread } =
            self.writing.take_if(|it| it.thread.is_finished())?;
        self.record_results(copies, settings, thread.join())
    }

    fn record_results(
        &mut self,
        copies: Vec<RunCopy>,
        settings: Option<Settings>,
        errors: Result<Vec<Option<String>>, String>,
    ) -> Option<String> {
        let errors = errors.unwrap_or_else(|error| vec![Some(error); copies.len() + 1]);
        match (settings, &errors[copies.len()]) {
            (Some(settings), None) => self.saved_settings = settings,
            (Some(_), Some(error)) => self.settings_error = Some(error.clone()),
            (None, _) => {}
        }
        for (copy, error) in copies.into_iter().zip(&errors) {
            match error {
                None => _ = self.saved.insert(copy.version.run, copy.version),
                Some(_)
                    if self.waiting.iter().any(|later| later.version.run == copy.version.run) => {}
                Some(error) => self.failed.push((copy, error.clone())),
            }
        }
        errors.into_iter().flatten().next()
    }
}
