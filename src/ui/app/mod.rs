//! The window as a whole: its parts, and the order of a frame.

mod acting;
mod saving;
mod sharing;

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use crossbeam_channel::Sender;
use egui::{Context, Key, Panel, Ui};

use super::action::Action;
use super::dialogs::Dialog;
use super::experiments::{Experiments, SweepBase, Unfinished};
use super::explorer::Explorer;
use super::kit::{finger, theme};
use super::learn::Learn;
use super::message::Message;
use super::shell::closing::Closing;
use super::shell::help::Help;
use super::shell::menu::{MenuBar, Tab};
use super::shell::notices::{Notices, Topic};
use super::shell::trace::Trace;
use super::shell::{banner, exports};
use super::tournament::TournamentTab;
use crate::files::FileError;
use crate::files::documents::embedding::Embedding;
use crate::files::documents::preset::Preset;
use crate::files::user_data::settings::Settings;
use crate::files::user_data::user_dirs::UserDirs;
use crate::live::{Beginning, Command};
use crate::model::Setup;
use crate::platform::{Instant, SystemTime};
use crate::workspace::{Autosaver, BackgroundTasks, Opened};

/// What the window shares with the code that started it, for shutting down.
#[derive(Clone)]
pub(super) struct Exit {
    /// Set when a signal stops the program. The window then closes without asking the user.
    pub(super) is_ordered: Arc<AtomicBool>,
    /// Receives a message for each thing that could not be saved.
    pub(super) failures: Sender<String>,
}

pub(super) struct App {
    tab: Tab,
    /// The user's own run. A lesson has an explorer of its own, and leaves this one alone.
    pub(super) own: Explorer,
    /// Whether the first run is still paused. It starts to play once it is seen, unless it has been
    /// replaced.
    is_own_waiting: bool,
    pub(super) learn: Learn,
    experiments: Experiments,
    /// The experiment that the banner offers to go on with.
    unfinished: Option<Unfinished>,
    pub(super) tournament: TournamentTab,
    pub(super) dialog: Option<Dialog>,
    /// The dialog to show again once the present one has closed.
    waiting_dialog: Option<Dialog>,
    help: Help,
    pub(super) notices: Notices,
    /// The extension of the chart that was exported last, which the next export starts with.
    chart_extension: Option<&'static str>,
    pub(super) tasks: BackgroundTasks,
    pub(super) autosaver: Autosaver,
    built_in_presets: Vec<Preset>,
    own_presets: Vec<(PathBuf, Result<Preset, FileError>)>,
    presenting: bool,
    /// What to show, if a link has asked for only a part of the window.
    embedding: Option<Embedding>,
    /// Whether the window began embedded and still is. Nothing of the user's is then in it to save.
    pub(super) is_in_frame: bool,
    pub(super) messages: Vec<Message>,
    closing: Option<Closing>,
    /// Whether all is saved, or the user has said not to wait for that.
    pub(super) may_close: bool,
    exit: Exit,
    trace: Option<Trace>,
}

impl App {
    pub(super) fn new(
        ctx: &Context,
        dirs: UserDirs,
        settings: Result<Settings, FileError>,
        opening: Result<Option<Opened>, String>,
        exit: Exit,
    ) -> Self {
        let mut notices = Notices::default();
        let settings = settings
            .inspect_err(|error| {
                notices.error_about(Topic::Start, format!("The settings were reset. {error}"))
            })
            .unwrap_or_default();
        let opened = opening
            .inspect_err(|error| notices.error_about(Topic::File, error))
            .unwrap_or_default();
        theme::install(ctx, &settings);
        let is_in_frame = matches!(opened, Some(Opened::Embedded(..)));
        let mut app = Self {
            tab: Tab::Explore,
            own: Explorer::new(ctx, Setup::default()),
            is_own_waiting: !matches!(
                opened,
                Some(
                    Opened::Preset(_) | Opened::Moment(..) | Opened::Run(..) | Opened::Embedded(..)
                )
            ),
            learn: Learn::new(dirs.progress.clone()),
            experiments: Experiments::new(),
            unfinished: (!is_in_frame).then(|| Unfinished::among(&dirs.experiments)).flatten(),
            tournament: TournamentTab::new(dirs.shelf.read()),
            dialog: None,
            waiting_dialog: None,
            help: Help::default(),
            notices,
            chart_extension: None,
            tasks: BackgroundTasks::default(),
            built_in_presets: Preset::built_in_by_id().map(|(_, preset)| preset).collect(),
            own_presets: dirs.presets(),
            autosaver: Autosaver::new(dirs, settings, SystemTime::now()),
            presenting: false,
            embedding: None,
            is_in_frame,
            messages: Vec::new(),
            closing: None,
            may_close: false,
            exit,
            trace: Trace::from_environment(),
        };
        let own_presets = app.own_presets.iter().filter_map(|(_, preset)| preset.as_ref().ok());
        own_presets.chain(&app.built_in_presets).for_each(|it| app.autosaver.presets.add(it));
        if let Some(opened) = opened {
            app.open(ctx, opened);
        }
        app.own.session.send(Command::Began(Beginning::WithTheProgram));
        app
    }

    /// The explorer that is on screen.
    pub(super) fn explorer(&mut self) -> &mut Explorer {
        match (self.tab, self.learn.explorer()) {
            (Tab::Learn, Some(lesson)) => lesson,
            _ => &mut self.own,
        }
    }

    /// The number of the built-in lesson that is on screen, and the seed that a link has given.
    #[cfg(any(target_family = "wasm", test))]
    pub(super) fn shown_lesson(&self) -> Option<(usize, Option<u64>)> {
        self.learn.number().filter(|_| self.tab == Tab::Learn)
    }

    fn draw(&mut self, ui: &mut Ui) {
        let ctx = &ui.ctx().clone();
        self.own.session.begin_frame();
        self.learn.explorer().into_iter().for_each(|lesson| lesson.session.begin_frame());
        self.explorer().session.letters = self.autosaver.settings.letters;
        self.explorer().session.is_presented = self.presenting;
        if let Some(embedding) = &self.embedding {
            // The legend is then as short as in a presentation.
            self.own.session.is_presented = true;
            self.own.embedded(ui, embedding);
            self.own.show_fast_forward(ctx);
            self.closing.iter().for_each(|closing| closing.show(ctx, &mut self.messages));
            return self.notices.show(ctx, &mut self.messages);
        }
        self.explorer().session.kept = self.tournament.entries.agents();
        self.autosaver.settings.offer_lesson &= self.tab != Tab::Learn;
        if !self.presenting {
            let session = &self.explorer().session;
            let snapshot = session.snapshot();
            let bar = MenuBar {
                has_game: session.game.is_some(),
                can_take_back: snapshot.is_some_and(|snapshot| snapshot.can_take_back),
                tab: self.tab,
                autosaver: &self.autosaver,
                built_in_presets: &self.built_in_presets,
                own_presets: &self.own_presets,
                preset: self.own.preset(),
                activity: self.tasks.label(),
                messages: &mut self.messages,
            };
            Panel::top("menu").show(ui, |ui| bar.ui(ui));
            let offer = self.autosaver.offer();

            self.unfinished.take_if(|_| self.experiments.is_running());
            if let Some(unfinished) = &self.unfinished
                && matches!(self.tab, Tab::Explore | Tab::Experiments)
                && let Some(is_accepted) =
                    banner::strip(ui, "unfinished", &unfinished.sentence, ["Open it", "Not now"])
            {
                self.messages
                    .extend(is_accepted.then(|| Message::OpenPath(unfinished.file.clone())));
                self.unfinished = None;
            }
            if offer.is_some_and(|offer| offer.is_after_fault)
                || (self.tab == Tab::Explore
                    && (offer.is_some() || self.autosaver.settings.offer_lesson))
            {
                banner::ui(ui, offer, &mut self.messages);
            }
        }
        let panels = &mut self.autosaver.settings.panels;
        match self.tab {
            Tab::Learn => self.learn.ui(ui, &mut self.own, panels, self.presenting),
            _ if self.presenting => self.own.present(ui, None),
            Tab::Experiments => {
                let session = &self.own.session;
                let current =
                    &SweepBase { settings: session.settings(), graph: session.imported().cloned() };
                self.experiments.ui(ui, current, &self.autosaver, &mut self.messages);
            }
            Tab::Tournament => self.tournament.ui(ui, &mut self.messages),
            Tab::Explore => self.own.ui(ui, panels, None),
        }
        if self.tab == Tab::Explore {
            self.own.show_fast_forward(ctx);
        }
        exports::show(ctx, &self.tasks);
        self.help.show(ctx);
        self.dialog = self.dialog.take().or_else(|| self.waiting_dialog.take());
        let dirs = self.autosaver.dirs();
        self.dialog.take_if(|it| it.show(ctx, dirs, &self.own_presets, &mut self.messages));
        self.notices.show(ctx, &mut self.messages);
        if let Some(closing) = &self.closing {
            closing.show(ctx, &mut self.messages);
        }
    }
}

impl eframe::App for App {
    /// Runs while the window is minimised too.
    fn logic(&mut self, ctx: &Context, _frame: &mut eframe::Frame) {
        let is_own_seen = self.tab == Tab::Explore && self.dialog.is_none();
        if is_own_seen && std::mem::take(&mut self.is_own_waiting) {
            self.own.session.send(Command::Play);
        }
        self.is_in_frame &= self.embedding.is_some();
        self.keep(ctx);
        self.own.session.poll();
        self.learn.poll(self.tab == Tab::Learn, &mut self.own);
        self.finish_tasks(ctx);
        self.follow_closing(ctx);
    }

    fn ui(&mut self, ui: &mut Ui, _frame: &mut eframe::Frame) {
        let started = Instant::now();
        let ctx = &ui.ctx().clone();
        finger::follow(ctx);
        if self.dialog.is_none() && self.closing.is_none() && !egui::Popup::is_any_open(ctx) {
            let has_control = |action: &Action| {
                self.embedding.is_none() || matches!(action, Action::PlayPause | Action::Restart)
            };
            self.messages
                .extend(Action::pressed(ctx).into_iter().filter(has_control).map(Message::Do));
            self.presenting &= !ctx.input(|input| input.key_pressed(Key::Escape));
        }
        let dropped: Vec<PathBuf> = ctx
            .input(|input| input.raw.dropped_files.iter().map(|it| it.path().to_owned()).collect());
        self.messages.extend((!dropped.is_empty()).then_some(Message::OpenPaths(dropped)));
        self.draw(ui);

        let session = &mut self.explorer().session;
        let asked = std::mem::take(&mut session.asked);
        let requests = std::mem::take(&mut session.messages);
        let error = session.error.take();
        let remark = session.remark.take();
        if std::mem::take(&mut session.has_acted) {
            self.notices.outdate(Topic::Request);
        }
        if let Some(error) =
            error.or_else(|| self.learn.take_error()).or(self.tournament.error.take())
        {
            self.notices.error(error);
            ctx.request_repaint();
        }
        remark.into_iter().for_each(|remark| self.notices.inform(remark));
        self.messages.extend(asked.into_iter().map(Message::Do).chain(requests));
        for message in std::mem::take(&mut self.messages) {
            self.apply(ctx, message);
            ctx.request_repaint();
        }
        self.explorer().session.send_focus();
        self.explorer().session.exchange_queries();
        theme::note_size(ctx, &mut self.autosaver.settings);
        if let (Some(trace), Some(snapshot)) = (&mut self.trace, self.own.session.snapshot()) {
            trace.frame(ctx, started.elapsed(), snapshot);
        }
    }

    fn on_exit(&mut self, _gl: Option<&eframe::glow::Context>) {
        self.save_at_once();
    }
}

impl Drop for App {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.save_at_once();
        }
    }
}
