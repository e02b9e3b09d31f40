//! The window as a whole: it draws its parts, and then does what they have asked for.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant, SystemTime};

use crossbeam_channel::Sender;
use egui::{Context, Key, Panel, Ui, ViewportCommand};

use super::action::Action;
use super::dialogs::{self, Dialog};
use super::experiments::Experiments;
use super::explorer::Explorer;
use super::kit::theme;
use super::learn::Learn;
use super::message::Message;
use super::shell::banner;
use super::shell::closing::{Closing, Loss};
use super::shell::help::Help;
use super::shell::menu::{MenuBar, Tab};
use super::shell::notices::Notices;
use super::shell::trace::Trace;
use crate::files::autosave::Slot;
use crate::files::preset::Preset;
use crate::files::settings::{Settings, Theme};
use crate::files::user_dirs::UserDirs;
use crate::files::{FileError, provenance};
use crate::live::{Command, Live};
use crate::model::Params;
use crate::model::text::excerpt;
use crate::session::{BackgroundTasks, Done, FileAction, Keeper, News, Opened, Standing, Subject};

/// How the window and whoever started it end together.
#[derive(Clone)]
pub(super) struct Exit {
    /// Set by a signal, after which there is nobody to ask.
    pub(super) is_ordered: Arc<AtomicBool>,
    /// What could not be saved.
    pub(super) failures: Sender<String>,
}

pub(super) struct App {
    tab: Tab,
    /// The user's own run. A lesson has an explorer of its own, and leaves this one alone.
    pub(super) own: Explorer,
    /// The opening run waits until it is first seen, or else replaced.
    is_own_waiting: bool,
    learn: Learn,
    experiments: Experiments,
    dialog: Option<Dialog>,
    help: Help,
    notices: Notices,
    pub(super) tasks: BackgroundTasks,
    pub(super) keeper: Keeper,
    built_in_presets: Vec<Preset>,
    own_presets: Vec<(PathBuf, Result<Preset, FileError>)>,
    presenting: bool,
    pub(super) messages: Vec<Message>,
    closing: Option<Closing>,
    /// Whether all is saved, or the user has said not to wait for that.
    pub(super) may_close: bool,
    exit: Exit,
    trace: Option<Trace>,
}

/// The threads whose runs are the user's.
fn lives<'a>(own: &'a mut Explorer, learn: &'a mut Learn) -> Vec<&'a mut Live> {
    let lesson = learn.explorer().and_then(|lesson| lesson.session.live_if_touched());
    [own.session.live()].into_iter().chain(lesson).collect()
}

impl App {
    pub(super) fn new(
        ctx: &Context,
        dirs: UserDirs,
        settings: Result<Settings, FileError>,
        opened: Option<Opened>,
        exit: Exit,
    ) -> Self {
        let mut notices = Notices::default();
        let settings = settings
            .inspect_err(|error| notices.error(format!("The settings were reset. {error}")))
            .unwrap_or_default();
        theme::install(ctx, &settings);
        let mut app = Self {
            tab: Tab::Explore,
            own: Explorer::new(ctx, Params::default()),
            is_own_waiting: !matches!(opened, Some(Opened::Preset(_) | Opened::Run(..))),
            learn: Learn::new(),
            experiments: Experiments::new(),
            dialog: None,
            help: Help::default(),
            notices,
            tasks: BackgroundTasks::default(),
            built_in_presets: Preset::built_in(),
            own_presets: dirs.presets(),
            keeper: Keeper::new(dirs, settings, SystemTime::now()),
            presenting: false,
            messages: Vec::new(),
            closing: None,
            may_close: false,
            exit,
            trace: Trace::from_environment(),
        };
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

    fn draw(&mut self, ui: &mut Ui) {
        let ctx = &ui.ctx().clone();
        self.explorer().session.letters = self.keeper.settings.letters;
        self.keeper.settings.offer_lesson &= self.tab != Tab::Learn;
        if !self.presenting {
            let snapshot = self.explorer().session.snapshot();
            let bar = MenuBar {
                can_take_back: snapshot.is_some_and(|snapshot| snapshot.can_take_back),
                tab: self.tab,
                keeper: &self.keeper,
                built_in_presets: &self.built_in_presets,
                own_presets: &self.own_presets,
                preset: self.own.preset(),
                activity: self.tasks.label(),
                messages: &mut self.messages,
            };
            Panel::top("menu").show(ui, |ui| bar.ui(ui));
            let offer = self.keeper.offer();
            if offer.is_some_and(|offer| offer.is_after_fault)
                || (self.tab == Tab::Explore
                    && (offer.is_some() || self.keeper.settings.offer_lesson))
            {
                banner::ui(ui, offer, &mut self.messages);
            }
        }
        match self.tab {
            Tab::Learn => self.learn.ui(ui, &mut self.own, self.presenting),
            _ if self.presenting => self.own.present(ui, None, false),
            Tab::Experiments => {
                self.experiments.ui(ui, &self.own.session.params, &self.keeper, &mut self.messages);
            }
            Tab::Explore => self.own.ui(ui, None),
        }
        self.help.show(ctx);
        let dirs = self.keeper.dirs();
        self.dialog.take_if(|it| it.show(ctx, dirs, &self.own_presets, &mut self.messages));
        self.notices.show(ctx, &mut self.messages);
        if let Some(closing) = &self.closing {
            closing.show(ctx, &mut self.messages);
        }
    }

    fn apply(&mut self, ctx: &Context, message: Message) {
        match message {
            Message::Do(action) => self.perform(ctx, action),
            Message::Open(opened) => self.open(ctx, opened),
            Message::OpenPath(path) => {
                self.tasks.open(move || Opened::read(&path));
            }
            Message::Resume(slot) => self.resume(slot),
            Message::Repeat(params, generations) => {
                self.is_own_waiting = false;
                self.own.repeat(params, generations);
                self.tab = Tab::Explore;
            }
            Message::AnswerOffer { is_accepted } => {
                self.keeper.settings.offer_lesson = false;
                match self.keeper.offer() {
                    _ if !is_accepted => self.keeper.drop_offer(),
                    Some(offer) => self.resume(offer.autosave.slot.clone()),
                    None => self.open(ctx, Opened::Lesson(self.learn.first_lesson())),
                }
            }
            Message::SetTheme(chosen) => {
                self.keeper.settings.theme = chosen;
                theme::choose(ctx, chosen);
            }
            Message::ShowHelp(page) => self.help.open(page),
            Message::AskForFile(action) => {
                let session = &self.explorer().session;
                self.dialog =
                    Some(Dialog::file(action, session.snapshot().cloned(), session.colouring));
            }
            Message::Browse(action, path) => {
                self.tasks.start(None, move || Ok(Done::Picked(dialogs::browse(&action, &path))));
            }
            Message::UseFile(action, path, subject) => self.use_file(action, path, subject),
            Message::RereadPresets => self.own_presets = self.keeper.dirs().presets(),
            Message::SavePreset(preset, path) => {
                if self.answer_dialog(self.keeper.dirs().save_preset(&preset, &path)) {
                    self.notices.inform(format!("Saved the preset “{}”", excerpt(&preset.name)));
                    self.own.adopt(preset);
                    self.own_presets = self.keeper.dirs().presets();
                }
            }
            Message::DeletePreset(path) => {
                if let Err(error) = self.keeper.dirs().delete_preset(&path) {
                    self.answer_dialog(Err(error));
                }
                self.own_presets = self.keeper.dirs().presets();
            }
            Message::TryClosingAgain => self.begin_closing(),
            Message::CloseAnyway => self.close(ctx),
            Message::StayOpen => self.closing = None,
        }
    }

    fn perform(&mut self, ctx: &Context, action: Action) {
        self.notices.note_done(action);
        match action {
            Action::Open => self.apply(ctx, Message::AskForFile(FileAction::Open)),
            Action::SaveRun => self.apply(ctx, Message::AskForFile(FileAction::SaveRun)),
            Action::SavePreset => {
                let params = self.explorer().session.params;
                self.dialog = Some(Dialog::save_preset(Preset { params, ..Preset::default() }));
            }
            Action::Presets => {
                self.own_presets = self.keeper.dirs().presets();
                self.dialog = Some(Dialog::presets());
            }
            Action::CopyCommand => {
                let command = provenance::command(&self.explorer().session.params);
                self.notices.inform(format!("Copied: {command}"));
                ctx.copy_text(command);
            }
            Action::Present => self.presenting = !self.presenting,
            Action::Letters => self.keeper.settings.letters ^= true,
            Action::SwitchTheme => {
                let other =
                    if ctx.theme() == egui::Theme::Dark { Theme::Light } else { Theme::Dark };
                self.apply(ctx, Message::SetTheme(other));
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
            _ => self.explorer().perform(action),
        }
    }

    fn open(&mut self, ctx: &Context, opened: Opened) {
        self.tab = match opened {
            Opened::Preset(preset) => {
                self.keeper.drop_offer();
                self.own.load(preset);
                Tab::Explore
            }
            Opened::Run(archive, params) => {
                self.keeper.drop_offer();
                self.is_own_waiting = false;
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

    fn resume(&mut self, slot: Slot) {
        let autosaves = self.keeper.dirs().autosaves.clone();
        self.tasks.open(move || Ok(Opened::Run(Box::new(autosaves.load(&slot)?), None)));
    }

    /// Closes the dialog and returns true, or shows the error in it.
    fn answer_dialog(&mut self, result: Result<(), FileError>) -> bool {
        match (&result, &mut self.dialog) {
            (Ok(()), _) => self.dialog = None,
            (Err(error), Some(dialog)) => dialog.error = Some(error.to_string()),
            (Err(error), None) => self.notices.error(error),
        }
        result.is_ok()
    }

    fn use_file(&mut self, action: FileAction, path: PathBuf, subject: Subject) {
        if !self.answer_dialog(action.check(&path)) {
            return;
        }
        let (reply, run) = crossbeam_channel::bounded(1);
        if action.needs_run() {
            self.explorer().session.live().send(Command::Archive(reply));
        }
        let label = if action.writes() { "Saving…" } else { "Opening…" };
        self.tasks.start(Some(label), move || action.carry_out(&path, subject, &run));
    }

    fn finish_tasks(&mut self, ctx: &Context) {
        for outcome in self.tasks.finished() {
            match (outcome, &mut self.closing) {
                (Ok(Done::Say(text)), _) => self.notices.inform(text),
                (Ok(Done::Open(opened)), _) => self.open(ctx, *opened),
                (Ok(Done::Import(preset)), _) => self.dialog = Some(Dialog::save_preset(preset)),
                (Ok(Done::SavedRun(version, text)), _) => {
                    self.keeper.note_saved_elsewhere(version);
                    self.notices.inform(text);
                }
                (Ok(Done::Exported(findings, text)), _) => {
                    self.experiments.note_export(findings);
                    self.notices.inform(text);
                }
                (Ok(Done::Picked(path)), _) => {
                    self.dialog.iter_mut().for_each(|dialog| dialog.picked(path.as_deref()));
                }
                (Err(error), Some(closing)) => closing.note_failed_task(error.to_string()),
                (Err(error), None) => self.notices.error(error),
            }
        }
        if !self.tasks.is_empty() {
            ctx.request_repaint_after(Duration::from_millis(100));
        }
    }

    fn keep(&mut self, ctx: &Context) {
        let now = SystemTime::now();
        let lives = &mut lives(&mut self.own, &mut self.learn);
        for news in self.keeper.tick(now, lives) {
            match news {
                News::Replaced => {
                    self.notices.inform_with("The run was replaced.", Action::TakeBack)
                }
                News::Evicted(description) => self.notices.inform(format!(
                    "The list of branches is full. “{}” is now in the File menu, under Resume an \
                     earlier run.",
                    excerpt(&description)
                )),
                News::Failed(_) if self.closing.is_some() => {}
                News::Failed(error) => self.notices.error(format!("Autosave failed. {error}")),
            }
        }
        if let Some(wait) = self.keeper.next_tick(now, lives) {
            ctx.request_repaint_after(wait);
        }
    }

    fn begin_closing(&mut self) {
        self.closing = Some(Closing::after(self.closing.take()));
        self.experiments.wind_up(&self.keeper);
        self.keeper.keep_all(SystemTime::now(), &mut lives(&mut self.own, &mut self.learn));
    }

    /// Once nothing is being saved any more: what has not been.
    fn left_unsaved(&mut self) -> Option<&[Loss]> {
        let standing = self.keeper.standing(&lives(&mut self.own, &mut self.learn));
        if standing == Standing::Working
            || self.tasks.label().is_some()
            || self.experiments.is_running()
        {
            return None;
        }
        let closing = self.closing.as_mut()?;
        let run = match standing {
            Standing::Failed(error) => Some(Loss {
                cause: format!("Autosave failed. {error}"),
                remedy: Some(FileAction::SaveRun),
            }),
            Standing::Kept | Standing::Working => None,
        };
        let results = self
            .experiments
            .unsaved()
            .map(|cause| Loss { cause, remedy: self.experiments.export() });
        closing.conclude(run.into_iter().chain(results));
        Some(&closing.losses)
    }

    fn follow_closing(&mut self, ctx: &Context) {
        let is_asked = ctx.input(|input| input.viewport().close_requested());
        if is_asked && !self.may_close && !self.exit.is_ordered.load(Relaxed) {
            ctx.send_viewport_cmd(ViewportCommand::CancelClose);
            if self.closing.is_none() {
                self.begin_closing();
            }
        }
        if self.closing.is_some() {
            match self.left_unsaved() {
                None => ctx.request_repaint_after(Duration::from_millis(20)),
                Some([]) => self.close(ctx),
                Some(_) => {}
            }
        }
    }

    fn close(&mut self, ctx: &Context) {
        self.may_close = true;
        ctx.send_viewport_cmd(ViewportCommand::Close);
    }

    /// For an end that the window cannot put off: saves what there is, and tells what it could not.
    fn save_at_once(&mut self) {
        if std::mem::replace(&mut self.may_close, true) {
            return;
        }
        self.begin_closing();
        // Nothing is drawn any more, and the window's own context may be in the midst of a fault.
        let unseen = &Context::default();
        let losses = loop {
            self.keep(unseen);
            self.finish_tasks(unseen);
            match self.left_unsaved() {
                Some(losses) => break losses.to_vec(),
                None => std::thread::sleep(Duration::from_millis(10)),
            }
        };
        losses.into_iter().for_each(|loss| drop(self.exit.failures.send(loss.cause)));
    }
}

impl eframe::App for App {
    /// Runs while the window is minimised too.
    fn logic(&mut self, ctx: &Context, _frame: &mut eframe::Frame) {
        if self.tab == Tab::Explore && std::mem::take(&mut self.is_own_waiting) {
            self.own.session.send(Command::Play);
        }
        self.keep(ctx);
        self.own.session.poll();
        self.learn.poll(self.tab == Tab::Learn, &mut self.own);
        self.finish_tasks(ctx);
        self.follow_closing(ctx);
    }

    fn ui(&mut self, ui: &mut Ui, _frame: &mut eframe::Frame) {
        let started = Instant::now();
        let ctx = &ui.ctx().clone();
        if self.dialog.is_none() && self.closing.is_none() && !egui::Popup::is_any_open(ctx) {
            self.messages.extend(Action::pressed(ctx).into_iter().map(Message::Do));
            self.presenting &= !ctx.input(|input| input.key_pressed(Key::Escape));
        }
        for file in ctx.input(|input| input.raw.dropped_files.clone()) {
            self.dialog = None;
            self.messages.push(Message::OpenPath(file.path().to_owned()));
        }
        self.draw(ui);

        let session = &mut self.explorer().session;
        let asked = std::mem::take(&mut session.asked);
        if let Some(error) = session.error.take() {
            self.notices.error(error);
            ctx.request_repaint();
        }
        self.messages.extend(asked.into_iter().map(Message::Do));
        for message in std::mem::take(&mut self.messages) {
            self.apply(ctx, message);
            ctx.request_repaint();
        }
        self.explorer().session.send_focus();
        theme::note_size(ctx, &mut self.keeper.settings);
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
