//! Keeps the run and the settings for the next start.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use egui::{Context, ThemePreference};

use super::explorer::Session;
use crate::files::autosave::{Autosave, Slot};
use crate::files::settings::{Settings, Theme};
use crate::files::user_dirs::UserDirs;
use crate::session::{BackgroundTasks, Done};

const INTERVAL: Duration = Duration::from_secs(30);
/// A run this long took time, and keeps its own autosave when another run replaces it.
const WORTH_KEEPING: u64 = 5000;

pub(super) struct Persistence {
    pub(super) dirs: UserDirs,
    pub(super) settings: Settings,
    saved_settings: Settings,
    slot: Slot,
    saved_revision: u64,
    last_save: Instant,
    /// The number of the latest save that was started, and of the latest that was written.
    started: u64,
    written: Arc<Mutex<u64>>,
}

impl Persistence {
    pub(super) fn new(ctx: &Context, dirs: UserDirs, settings: Settings) -> Self {
        ctx.set_zoom_factor(f32::from(settings.zoom_percent) / 100.0);

        let last_save = Instant::now();
        let written = Arc::default();
        let mut new = Self {
            dirs,
            settings,
            saved_settings: settings,
            slot: Slot::fresh(),
            saved_revision: 0,
            last_save,
            started: 0,
            written,
        };
        new.set_theme(ctx, settings.theme);
        new
    }

    pub(super) fn set_theme(&mut self, ctx: &Context, theme: Theme) {
        self.settings.theme = theme;
        ctx.set_theme(match theme {
            Theme::System => ThemePreference::System,
            Theme::Light => ThemePreference::Light,
            Theme::Dark => ThemePreference::Dark,
        });
    }

    /// Other runs that can be resumed, newest first.
    pub(super) fn earlier_runs(&self) -> Vec<Autosave> {
        self.dirs.autosaves().into_iter().filter(|autosave| autosave.slot != self.slot).collect()
    }

    pub(super) fn note_size(&mut self, ctx: &Context) {
        let size = ctx.viewport_rect().size() * ctx.zoom_factor();
        self.settings.size = [size.x, size.y].map(|length| (length.round() as u16).max(1));
        self.settings.zoom_percent = ((100.0 * ctx.zoom_factor()).round() as u16).clamp(20, 500);
    }

    /// Saves what has changed, if it is time. With nothing to save it lets the window sleep.
    pub(super) fn tick(
        &mut self,
        ctx: &Context,
        session: &mut Session,
        tasks: &mut BackgroundTasks,
    ) {
        if self.settings == self.saved_settings && !self.has_news(session) {
            return;
        }
        match INTERVAL.checked_sub(self.last_save.elapsed()) {
            Some(left) => ctx.request_repaint_after(left),
            None => self.save(session, tasks, None),
        }
    }

    fn has_news(&self, session: &Session) -> bool {
        // A hidden window sees few snapshots, but a run that plays always has news.
        session.failure().is_none()
            && (session.is_playing()
                || session.snapshot().is_some_and(|it| it.revision != self.saved_revision))
    }

    pub(super) fn save(
        &mut self,
        session: &mut Session,
        tasks: &mut BackgroundTasks,
        label: Option<&'static str>,
    ) {
        let settings = (self.settings != self.saved_settings).then_some(self.settings);
        let archive = (self.has_news(session) || label.is_some() && session.failure().is_none())
            .then(|| session.archive());
        self.saved_revision = session.snapshot().map_or(0, |snapshot| snapshot.revision);
        self.saved_settings = self.settings;
        self.last_save = Instant::now();
        self.started += 1;
        let slot = if session.is_touched { self.slot.clone() } else { Slot::untouched() };
        let dirs = self.dirs.clone();
        let number = self.started;
        let written = self.written.clone();
        tasks.start(label, move || {
            let archive = archive.map(|archive| archive.wait()).transpose()?;
            // Saves take turns, and a slow one does not replace a later one.
            let mut written = written.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
            let is_latest = number > *written;
            *written = number.max(*written);
            let run = archive.filter(|_| is_latest).map(|archive| dirs.autosave(&archive, &slot));
            settings
                .filter(|_| is_latest)
                .map(|settings| dirs.save_settings(&settings))
                .transpose()?;
            run.transpose().map_err(|error| format!("Autosave failed. {error}"))?;
            Ok(Done::Quietly)
        });
    }

    /// To be called before the session's run is replaced.
    pub(super) fn set_aside(&mut self, session: &mut Session, tasks: &mut BackgroundTasks) {
        if session
            .snapshot()
            .is_some_and(|snapshot| snapshot.head >= WORTH_KEEPING || snapshot.can_undo)
            && session.is_settled()
        {
            self.save(session, tasks, Some("Saving…"));
            self.slot = Slot::fresh();
            self.written = Arc::default();
        }
    }
}
