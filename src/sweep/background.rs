//! An experiment on threads of its own, for a window to watch.

use std::convert::Infallible;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use super::{Experiment, Progress, RunResult, run_all};
use crate::chart::Figure;

const REDRAW_INTERVAL: Duration = Duration::from_millis(300);

/// The runs finished so far, in order, and their figures.
#[derive(Default)]
pub(crate) struct Findings {
    pub(crate) results: Vec<RunResult>,
    pub(crate) figures: Vec<(String, Figure)>,
}

#[derive(Default)]
struct Shared {
    progress: Progress,
    findings: Mutex<Arc<Findings>>,
}

/// Dropping it cancels the runs.
pub(crate) struct Background {
    pub(crate) experiment: Arc<Experiment>,
    total_work: u64,
    started: Instant,
    shared: Arc<Shared>,
    thread: JoinHandle<()>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Background {
    /// Does the runs that are not among `finished`.
    pub(crate) fn start(experiment: Experiment, finished: Vec<RunResult>) -> std::io::Result<Self> {
        // Its own pool, or a large world in the explorer would wait for whole runs to end.
        let pool = rayon::ThreadPoolBuilder::new().build().map_err(std::io::Error::other)?;
        let experiment = Arc::new(experiment);
        let shared = Arc::new(Shared::default());
        let theirs = shared.clone();
        let their_experiment = experiment.clone();
        let is_done = |run: &u64| finished.binary_search_by_key(run, |result| result.run).is_ok();
        let to_do: Vec<u64> = (0..experiment.runs()).filter(|run| !is_done(run)).collect();
        let total_work = experiment.work(to_do.iter().copied());
        let work = move || pool.install(|| theirs.work(&their_experiment, finished, to_do));
        let thread = std::thread::Builder::new().spawn(work)?;
        Ok(Self { experiment, total_work, started: Instant::now(), shared, thread })
    }

    pub(crate) fn findings(&self) -> Arc<Findings> {
        lock(&self.shared.findings).clone()
    }

    pub(crate) fn is_running(&self) -> bool {
        !self.thread.is_finished()
    }

    pub(crate) fn share_done(&self) -> f64 {
        self.shared.progress.work_done() as f64 / self.total_work.max(1) as f64
    }

    pub(crate) fn time_left(&self) -> Option<Duration> {
        let elapsed =
            Some(self.started.elapsed().as_secs_f64()).filter(|&seconds| seconds > 2.0)?;
        Duration::try_from_secs_f64(elapsed / self.share_done() - elapsed).ok()
    }

    pub(crate) fn cancel(&self) {
        self.shared.progress.cancel();
    }
}

impl Drop for Background {
    fn drop(&mut self) {
        self.cancel();
    }
}

impl Shared {
    fn work(&self, experiment: &Experiment, mut finished: Vec<RunResult>, to_do: Vec<u64>) {
        let publish = |results: &mut Vec<RunResult>| {
            let started = Instant::now();
            results.sort_by_key(|result| result.run);
            let findings = Arc::new(Findings {
                figures: experiment.figures(results),
                results: results.clone(),
            });
            *lock(&self.findings) = findings;
            // A huge experiment is redrawn less often, so that drawing stays a small part of the work.
            Instant::now() + REDRAW_INTERVAL.max(20 * started.elapsed())
        };
        let first_redraw = publish(&mut finished);
        let state = Mutex::new((finished, first_redraw));
        let Ok(()) = run_all::<Infallible>(experiment, to_do, &self.progress, |result| {
            let (results, next_redraw) = &mut *lock(&state);
            results.push(result);
            if Instant::now() >= *next_redraw {
                *next_redraw = publish(results);
            }
            Ok(())
        });
        publish(&mut lock(&state).0);
    }
}
