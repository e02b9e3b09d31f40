//! Reading and writing on threads of their own, so that the window never freezes.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use super::{ExportProgress, Findings, Opened};
use crate::files::FileError;
use crate::files::documents::preset::Preset;
use crate::files::user_data::autosave::Autosave;
use crate::lesson::Gradebook;
use crate::live::Version;
use crate::platform::{Instant, Task};
use crate::text::excerpt;
use crate::timeline::Archive;

/// An export that takes less time than this shows no progress.
const UNNOTICED: Duration = Duration::from_millis(300);

/// What a background task leaves for the window to do.
pub(crate) enum Done {
    Nothing,
    Say(String),
    Open(Box<Opened>),
    /// A run, and the autosave that it was read from.
    Resume(Box<Archive>, Autosave),
    Import(Box<Preset>),
    Graded(Arc<Gradebook>),
    /// The run was saved, with a message to show. The file has this version or a later one.
    SavedRun(Version, String),
    Exported(Arc<Findings>, String),
    /// The path from the system's file dialog; `None` if it was cancelled or there is no dialog.
    Picked(Option<PathBuf>),
}

pub(crate) type Outcome = Result<Done, Box<dyn std::error::Error + Send + Sync>>;

struct BackgroundTask {
    /// The text for the menu bar; `None` for a task that the user does not wait for.
    label: Option<&'static str>,
    export: Option<Export>,
    thread: Task<Outcome>,
}

/// A file that is being written for the user, or other long work that they can cancel.
pub(crate) struct Export {
    pub(crate) doing: String,
    pub(crate) writes_file: bool,
    pub(crate) progress: ExportProgress,
    started: Instant,
}

#[derive(Default)]
pub(crate) struct BackgroundTasks {
    running: Vec<BackgroundTask>,
    unstarted: Vec<Outcome>,
}

impl BackgroundTasks {
    pub(crate) fn start(
        &mut self,
        label: Option<&'static str>,
        work: impl AsyncFnOnce() -> Outcome + Send + 'static,
    ) {
        self.spawn(label, None, work);
    }

    /// Starts `work`, which writes to `path` and may be cancelled.
    pub(crate) fn export(
        &mut self,
        path: PathBuf,
        work: impl AsyncFnOnce(&Path, &ExportProgress) -> Outcome + Send + 'static,
    ) {
        let file_name = excerpt(&path.file_name().unwrap_or(path.as_os_str()).to_string_lossy());
        let cancelled = Done::Say(format!("The export to {file_name} was cancelled."));
        let progress = ExportProgress::default();
        let export = Export {
            doing: format!("Exporting {file_name}"),
            writes_file: true,
            progress: progress.clone(),
            started: Instant::now(),
        };
        self.spawn(Some("Saving…"), Some(export), async move || {
            progress.unless_cancelled(work(&path, &progress)).await.unwrap_or(Ok(cancelled))
        });
    }

    /// Starts long `work` that writes no file, and shows its progress beside the words `doing`.
    pub(crate) fn with_progress(
        &mut self,
        label: &'static str,
        doing: &str,
        if_cancelled: Done,
        work: impl AsyncFnOnce(&ExportProgress) -> Outcome + Send + 'static,
    ) {
        let progress = ExportProgress::default();
        let export = Export {
            doing: doing.to_owned(),
            writes_file: false,
            progress: progress.clone(),
            started: Instant::now(),
        };
        self.spawn(Some(label), Some(export), async move || {
            progress.unless_cancelled(work(&progress)).await.unwrap_or(Ok(if_cancelled))
        });
    }

    /// The exports that have been going on long enough to be noticed.
    pub(crate) fn long_exports(&self) -> impl Iterator<Item = &Export> {
        let exports = self.running.iter().filter_map(|task| task.export.as_ref());
        exports.filter(|export| export.started.elapsed() >= UNNOTICED)
    }

    fn spawn(
        &mut self,
        label: Option<&'static str>,
        export: Option<Export>,
        work: impl AsyncFnOnce() -> Outcome + Send + 'static,
    ) {
        match Task::spawn("files", work) {
            Ok(thread) => self.running.push(BackgroundTask { label, export, thread }),
            Err(error) => self.unstarted.push(Err(error.into())),
        }
    }

    pub(crate) fn open(
        &mut self,
        read: impl FnOnce() -> Result<Opened, FileError> + Send + 'static,
    ) {
        self.start(Some("Opening…"), async move || Ok(Done::Open(Box::new(read()?))));
    }

    /// What is going on, for the menu bar.
    pub(crate) fn label(&self) -> Option<&'static str> {
        self.running.iter().find_map(|task| task.label)
    }

    pub(crate) fn finished(&mut self) -> Vec<Outcome> {
        let ended = self.running.extract_if(.., |task| task.thread.is_finished());
        let outcomes =
            ended.map(|task| task.thread.join().unwrap_or_else(|cause| Err(cause.into())));
        self.unstarted.drain(..).chain(outcomes).collect()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.running.is_empty()
    }
}
