//! The window as a whole: its tabs, and what actions and opened files do.

use std::path::PathBuf;
use std::time::Instant;

use egui::{Context, Key, Panel, Ui, ViewportCommand};

use super::action::Action;
use super::dialogs::{Dialog, FileAction, FileDialog};
use super::experiments::Experiments;
use super::explorer::Explorer;
use super::help::Help;
use super::learn::Learn;
use super::notices::Notices;
use super::persistence::Persistence;
use super::theme;
use super::trace::Trace;
use crate::files::autosave::Autosave;
use crate::files::preset::Preset;
use crate::files::settings::{Settings, Theme};
use crate::files::user_dirs::UserDirs;
use crate::files::{FileError, provenance};
use crate::live::Command;
use crate::model::Params;
use crate::session::Opened;
use crate::session::{BackgroundTasks, Done};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Tab {
    Explore,
    Experiments,
    Learn,
}

pub(super) struct App {
    pub(super) tab: Tab,
    /// The user's own run. A lesson has an explorer of its own, and leaves this one alone.
    pub(super) own: Explorer,
    pub(super) learn: Learn,
    pub(super) experiments: Experiments,
    pub(super) dialog: Option<Dialog>,
    pub(super) help: Help,
    pub(super) notices: Notices,
    pub(super) tasks: BackgroundTasks,
    pub(super) persistence: Persistence,
    pub(super) built_in_presets: Vec<Preset>,
    pub(super) own_presets: Vec<(PathBuf, Result<Preset, FileError>)>,
    /// The autosave that the banner offers.
    pub(super) to_resume: Option<Autosave>,
    pub(super) presenting: bool,
    /// Collected while drawing, and carried out afterwards.
    pub(super) asked: Vec<Action>,
    trace: Option<Trace>,
}

impl App {
    pub(super) fn new(
        ctx: &Context,
        dirs: UserDirs,
        settings: Result<Settings, FileError>,
        opened: Option<Opened>,
    ) -> Self {
        theme::install(ctx);
        let mut notices = Notices::default();
        let settings = settings
            .inspect_err(|error| notices.error(format!("The settings were reset. {error}")));
        let persistence = Persistence::new(ctx, dirs, settings.unwrap_or_default());
        let mut app = Self {
            tab: Tab::Explore,
            own: Explorer::new(ctx, Params::default()),
            learn: Learn::new(),
            experiments: Experiments::new(),
            dialog: None,
            help: Help::default(),
            notices,
            tasks: BackgroundTasks::default(),
            built_in_presets: Preset::built_in(),
            own_presets: persistence.dirs.presets(),
            to_resume: persistence.earlier_runs().into_iter().next().filter(|_| opened.is_none()),
            persistence,
            presenting: false,
            asked: Vec::new(),
            trace: Trace::from_environment(),
        };
        app.own.session.send(Command::Play);
        if let Some(opened) = opened {
            app.open(ctx, opened);
        }
        app
    }

    /// The explorer that is on screen.
    pub(super) fn explorer(&mut self) -> &mut Explorer {
        match (self.tab, self.learn.explorer()) {
            (Tab::Learn, Some(lesson)) => lesson,
            _ => &mut self.own,
        }
    }

    pub(super) fn open(&mut self, ctx: &Context, opened: Opened) {
        self.tab = match opened {
            Opened::Preset(preset) => {
                self.set_run_aside();
                self.own.load(preset);
                Tab::Explore
            }
            Opened::Run(archive, params) => {
                self.set_run_aside();
                self.own.open(archive, params);
                Tab::Explore
            }
            Opened::Lesson(lesson) => {
                self.learn.begin(ctx, lesson);
                Tab::Learn
            }
            Opened::Experiment(experiment) => {
                self.experiments.open(experiment);
                Tab::Experiments
            }
        };
    }

    pub(super) fn open_path(&mut self, path: PathBuf) {
        self.tasks
            .start(Some("Opening…"), move || Ok(Done::Open(Box::new(Opened::read(&path)?))));
    }

    fn set_run_aside(&mut self) {
        self.to_resume = None;
        self.persistence.set_aside(&mut self.own.session, &mut self.tasks);
    }

    pub(super) fn ask_for_file(&mut self, action: FileAction) {
        let last = self.explorer().session.snapshot().map(|snapshot| snapshot.generation().clone());
        self.dialog = Some(Dialog::File(FileDialog::new(action, last.as_deref())));
    }

    fn perform(&mut self, ctx: &Context, action: Action) {
        match action {
            Action::Open => self.ask_for_file(FileAction::Open),
            Action::SaveRun => self.ask_for_file(FileAction::SaveRun),
            Action::SavePreset => {
                self.dialog = Some(Dialog::save_preset(Preset {
                    params: self.explorer().session.params,
                    ..Preset::default()
                }))
            }
            Action::Presets => self.show_presets(),
            Action::CopyCommand => {
                let command = provenance::command(&self.explorer().session.params);
                self.notices.inform(format!("Copied: {command}"));
                ctx.copy_text(command);
            }
            Action::Present => self.presenting = !self.presenting,
            Action::Letters => self.persistence.settings.letters ^= true,
            Action::SwitchTheme => {
                let other =
                    if ctx.theme() == egui::Theme::Dark { Theme::Light } else { Theme::Dark };
                self.persistence.set_theme(ctx, other);
            }
            Action::Explore => self.tab = Tab::Explore,
            Action::Experiments => {
                self.tab = Tab::Experiments;
                self.presenting = false;
            }
            Action::Learn => self.tab = Tab::Learn,
            Action::Help => self.help.toggle(),
            Action::Quit => ctx.send_viewport_cmd(ViewportCommand::Close),
            // The rest act on a run, and so only on one that can be seen.
            _ if self.tab == Tab::Experiments && !self.presenting => {}
            _ => {
                let is_own = self.tab != Tab::Learn || self.learn.explorer().is_none();
                if is_own && matches!(action, Action::Restart | Action::NewSeed) {
                    self.set_run_aside();
                }
                self.explorer().perform(action);
            }
        }
    }

    fn finish_tasks(&mut self, ctx: &Context) {
        if !self.tasks.is_empty() {
            ctx.request_repaint_after(std::time::Duration::from_millis(100));
        }
        for outcome in self.tasks.finished() {
            match (outcome, &mut self.dialog) {
                (Ok(Done::Say(text)), _) => self.notices.inform(text),
                (Ok(Done::Open(opened)), _) => self.open(ctx, *opened),
                (Ok(Done::Picked(path)), Some(Dialog::File(dialog))) => dialog.picked(path),
                (Ok(Done::Quietly | Done::Picked(_)), _) => {}
                (Err(error), _) => self.notices.error(error),
            }
        }
    }

    fn tab(&mut self, ui: &mut Ui) {
        match self.tab {
            Tab::Learn => self.learn.ui(ui, &mut self.own, self.presenting),
            _ if self.presenting => self.own.present(ui, None, false),
            Tab::Experiments => self.experiments_tab(ui),
            Tab::Explore => self.own.ui(ui, None),
        }
    }

    fn experiments_tab(&mut self, ui: &mut Ui) {
        use super::experiments::Request;
        match self.experiments.ui(ui, &self.own.session.params) {
            Some(Request::Export(experiment, findings)) => {
                self.ask_for_file(FileAction::Sweep(experiment, findings))
            }
            Some(Request::Explore(params, generations)) => {
                self.set_run_aside();
                self.own.repeat(params, generations);
                self.tab = Tab::Explore;
            }
            None => {}
        }
    }
}

impl eframe::App for App {
    /// Runs while the window is minimised too.
    fn logic(&mut self, ctx: &Context, _frame: &mut eframe::Frame) {
        self.own.session.poll();
        self.learn.poll(self.tab == Tab::Learn, &mut self.own);
        self.finish_tasks(ctx);
        self.persistence.tick(ctx, &mut self.own.session, &mut self.tasks);
    }

    fn ui(&mut self, ui: &mut Ui, _frame: &mut eframe::Frame) {
        let started = Instant::now();
        let ctx = &ui.ctx().clone();
        if self.dialog.is_none() && !egui::Popup::is_any_open(ctx) {
            self.asked.extend(Action::pressed(ctx));
            self.presenting &= !ctx.input(|input| input.key_pressed(Key::Escape));
        }
        for file in ctx.input(|input| input.raw.dropped_files.clone()) {
            self.open_path(file.path().to_owned());
        }
        self.explorer().session.letters = self.persistence.settings.letters;
        if !self.presenting {
            Panel::top("menu").show(ui, |ui| self.menu_bar(ui));
            self.banner(ui);
        }
        self.tab(ui);
        self.help.show(ctx);
        self.show_dialog(ctx);

        let session = &mut self.explorer().session;
        let asked = std::mem::take(&mut session.asked);
        let reason = session.error.take();
        if let Some(reason) = reason {
            self.notices.error(reason);
        }
        for action in [std::mem::take(&mut self.asked), asked].concat() {
            self.perform(ctx, action);
            ctx.request_repaint();
        }
        self.explorer().session.send_focus();
        self.notices.show(ctx);
        self.persistence.note_size(ctx);
        if let (Some(trace), Some(snapshot)) = (&mut self.trace, self.own.session.snapshot()) {
            trace.frame(ctx, started.elapsed(), snapshot);
        }
    }

    fn on_exit(&mut self, _gl: Option<&eframe::glow::Context>) {
        self.own.session.send(Command::Pause);
        self.persistence.save(&mut self.own.session, &mut self.tasks, Some("Saving…"));
        self.tasks.wait(|| self.own.session.poll());
    }
}
