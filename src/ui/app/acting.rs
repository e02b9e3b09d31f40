//! Does what the window's parts have asked for, and handles the results of background tasks.

use std::path::{Path, PathBuf};
use std::time::Duration;

use egui::{Context, ViewportCommand};

use super::App;
use crate::files::FileError;
use crate::files::documents::preset::Preset;
use crate::files::documents::{hand_in, lesson, link};
use crate::files::io::output;
use crate::files::user_data::autosave::Slot;
use crate::files::user_data::settings::Theme;
use crate::lesson::{Class, Gradebook};
use crate::live::{Beginning, Command};
use crate::model::{ImportedGraph, NamedPlayer};
use crate::platform::{self, ABILITIES};
use crate::text::{Reason, excerpt};
use crate::ui::action::Action;
use crate::ui::dialogs::Dialog;
use crate::ui::kit::theme;
use crate::ui::message::{GameFile, Message};
use crate::ui::shell::help::Page;
use crate::ui::shell::menu::Tab;
use crate::ui::shell::notices::Topic;
use crate::workspace::{Done, ExportProgress, FileAction, Opened, Subject};

impl App {
    pub(super) fn apply(&mut self, ctx: &Context, message: Message) {
        match message {
            Message::Do(action) => self.perform(ctx, action),
            Message::Open(opened) => self.open(ctx, opened),
            Message::OpenPath(path) => {
                self.apply(ctx, Message::OpenPaths(platform::chosen_with(&path)))
            }
            Message::OpenPaths(paths) => {
                self.dialog = None;
                self.tasks.open(move || Opened::read_together(&paths));
            }
            Message::OpenLink(address) => match link::read(&address) {
                Ok(Some(link)) => self.open(ctx, link.into()),
                Ok(None) => self.embedding = None,
                Err(error) => self.notices.error(error),
            },
            Message::ShowError(text) => self.notices.error_about(Topic::File, text),
            Message::Resume(slot) => self.resume(slot),
            Message::ChooseGame(game) => _ = self.explorer().choose_game(game),
            Message::AskForGame(GameFile::Paste) => self.dialog = Some(Dialog::paste()),
            Message::AskForGame(GameFile::Open) => {
                self.apply(ctx, Message::AskForFile(FileAction::OpenGame))
            }
            Message::AskForGame(GameFile::Save) => {
                if let Some(game) = self.explorer().session.game.clone() {
                    self.apply(ctx, Message::AskForFile(FileAction::SaveGame(game)));
                }
            }
            Message::Repeat(setup, generations) => {
                self.is_own_waiting = false;
                self.own.repeat(setup, generations);
                self.tab = Tab::Explore;
            }
            Message::AnswerOffer { is_accepted } => {
                self.autosaver.settings.offer_lesson = false;
                match self.autosaver.offer() {
                    _ if !is_accepted => self.autosaver.drop_offer(),
                    Some(offer) => self.resume(offer.autosave.slot.clone()),
                    None => self.open(ctx, Opened::Lesson(lesson::built_in()[0].clone(), None)),
                }
            }
            Message::GradeEveryStep(book) => {
                self.dialog = None;
                let class = book.class.clone();
                self.grade(|| Ok(class), None, Done::Graded(book));
            }
            Message::SetTheme(chosen) => {
                self.autosaver.settings.theme = chosen;
                theme::choose(ctx, chosen);
            }
            Message::ShowHelp(page) => self.help.open(page),
            Message::AskForFile(action) if !(action.writes() || ABILITIES.has_paths) => {
                self.tasks.start(None, async move || match action.pick(Path::new("")).await? {
                    Some(path) => action.read(&path),
                    None => Ok(Done::Nothing),
                });
            }
            Message::AskForFile(action) => {
                let extension = self.chart_extension;
                // Saving one table must not close the gradebook, which took a while to make.
                self.waiting_dialog = self.dialog.take().filter(Dialog::is_gradebook);
                let session = &self.explorer().session;
                self.dialog = Some(Dialog::file(
                    action,
                    extension,
                    session.snapshot().cloned(),
                    session.look(),
                    session.shown_approximation(),
                    session.findings_so_far(),
                ));
            }
            Message::Browse(action, path) => {
                self.tasks.start(None, async move || Ok(Done::Picked(action.pick(&path).await?)));
            }
            Message::UseFile(action, path, subject) => self.use_file(action, path, subject),
            Message::Keep(agent) => self.dialog = Some(Dialog::keep(agent)),
            Message::StorePlayer(player, edited) => self.store_player(&player, edited.as_ref()),
            Message::DeletePlayer(path) => {
                match self.autosaver.dirs().shelf.delete(&path) {
                    Ok(()) => self.once_settled(path, Done::Nothing),
                    Err(error) => self.notices.error(error),
                }
                self.reread_shelf();
            }
            Message::RereadPresets => self.reread_presets(),
            Message::SavePreset(preset, path) => {
                if self.answer_dialog(self.autosaver.dirs().save_preset(&preset, &path)) {
                    let saved = format!("Saved the preset “{}”", excerpt(&preset.name));
                    self.once_settled(path, Done::Say(saved));
                    self.autosaver.presets.add(&preset);
                    self.own.adopt(preset);
                    self.reread_presets();
                }
            }
            Message::DeletePreset(path) => {
                match self.autosaver.dirs().delete_preset(&path) {
                    Ok(()) => self.once_settled(path, Done::Nothing),
                    failure => _ = self.answer_dialog(failure),
                }
                self.reread_presets();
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
            Action::ImportNetwork => {
                self.apply(ctx, Message::AskForFile(FileAction::ImportNetwork))
            }
            Action::SavePreset => match self.explorer().session.setup() {
                Ok(setup) => self.dialog = Some(Dialog::save_preset(Preset::of(&setup))),
                Err(reason) => self.notices.error(reason),
            },
            Action::Presets => {
                self.reread_presets();
                self.dialog = Some(Dialog::presets());
            }
            Action::CopyCommand => self.copy_command(ctx),
            Action::CopyLink => self.copy_link(ctx, false),
            Action::CopyMoment => self.copy_link(ctx, true),
            Action::Present => {
                self.presenting ^= true;
                self.explorer().prepare_presentation();
            }
            Action::SwitchText => self.learn.switch_text(),
            Action::Letters => self.autosaver.settings.letters ^= true,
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
            Action::Tournament => {
                self.reread_shelf();
                self.tab = Tab::Tournament;
                self.presenting = false;
            }
            Action::Help => {
                let has_game = self.explorer().session.game.is_some();
                self.help.toggle(if has_game || self.tab == Tab::Tournament {
                    Page::Games
                } else {
                    Page::Model
                });
            }
            Action::Quit => ctx.send_viewport_cmd(ViewportCommand::Close),
            // The other actions act on a run, so they are ignored while no run is visible.
            _ if matches!(self.tab, Tab::Experiments | Tab::Tournament) && !self.presenting => {}
            Action::PlayPause if self.tab == Tab::Learn && self.learn.press_play() => {}
            _ => self.explorer().perform(action),
        }
    }

    pub(super) fn open(&mut self, ctx: &Context, opened: Opened) {
        self.notices.outdate(Topic::Request);
        self.notices.outdate(Topic::File);
        self.embedding = None;
        self.tab = match opened {
            Opened::Embedded(run, embedding) => {
                self.open(ctx, *run);
                self.embedding = Some(embedding);
                Tab::Explore
            }
            Opened::Preset(preset) => {
                self.autosaver.drop_offer();
                preset.graph.iter().for_each(|graph| self.announce(graph));
                self.autosaver.presets.add(&preset);
                self.own.load(preset);
                Tab::Explore
            }
            Opened::Moment(preset, generation) => {
                self.autosaver.drop_offer();
                self.is_own_waiting = false;
                self.autosaver.presets.add(&preset);
                self.own.load_and(preset, Command::FastForward(generation));
                Tab::Explore
            }
            Opened::Network(graph) => {
                self.autosaver.drop_offer();
                self.announce(&graph);
                self.own.import(graph);
                Tab::Explore
            }
            Opened::Game(game) => {
                self.autosaver.drop_offer();
                if self.own.choose_game(Some(game)) {
                    self.own.session.send(Command::Play);
                }
                Tab::Explore
            }
            Opened::Table(file, preset) => {
                self.dialog = Some(Dialog::table(file, preset));
                self.tab
            }
            Opened::Run(archive, params) => {
                self.autosaver.drop_offer();
                self.is_own_waiting = false;
                let preset = self.autosaver.presets.of(&archive.timeline.origin).cloned();
                self.own.open(archive, params, preset);
                Tab::Explore
            }
            Opened::Players(handed_in) => {
                let remark = self.tournament.entries.enter(handed_in);
                self.notices.inform(remark);
                self.presenting = false;
                Tab::Tournament
            }
            Opened::Roster(roster) => {
                self.tournament.entries.replace(roster);
                Tab::Tournament
            }
            Opened::Lesson(lesson, seed) => {
                self.learn.open_lesson(ctx, lesson, seed);
                Tab::Learn
            }
            Opened::Course(course, seed) => {
                self.learn.open_course(course, seed);
                Tab::Learn
            }
            Opened::HandIns(files) => {
                let known = self.learn.own_lessons();
                self.grade(
                    move || hand_in::read_class(&files, None, known),
                    Some(Gradebook::USUAL_TIME),
                    Done::Nothing,
                );
                Tab::Learn
            }
            Opened::Experiment(experiment) => {
                experiment.imported().into_iter().for_each(|graph| self.announce(graph));
                self.experiments.open(experiment);
                Tab::Experiments
            }
        };
    }

    fn grade(
        &mut self,
        read: impl FnOnce() -> Result<Class, Reason> + Send + 'static,
        time: Option<Duration>,
        if_cancelled: Done,
    ) {
        self.tasks.with_progress(
            "Grading…",
            "Replaying the students' lessons",
            if_cancelled,
            async move |progress: &ExportProgress| {
                let class = read().map_err(|why| format!("Nothing was graded: {why}."))?;
                let book =
                    Gradebook::of(class, time, &|done, all| progress.report(done, all)).await;
                Ok(Done::Graded(book.into()))
            },
        );
    }

    fn announce(&mut self, imported: &ImportedGraph) {
        let name = excerpt(imported.file_name());
        let remark = imported.remark().unwrap_or_default();
        self.notices.inform(format!("{name}: {}. {remark}", imported.extent()));
    }

    /// Reports `done` once the change to `path` is stored. A browser confirms that only later.
    fn once_settled(&mut self, path: PathBuf, done: Done) {
        let settle = async move || Ok(output::flush(&path).await.map(|()| done)?);
        self.tasks.start(Some("Saving…"), settle);
    }

    fn reread_shelf(&mut self) {
        self.tournament.entries.set_shelf(self.autosaver.dirs().shelf.read());
    }

    fn store_player(&mut self, player: &NamedPlayer, edited: Option<&NamedPlayer>) {
        match (self.autosaver.dirs().shelf.store(player, edited), &mut self.dialog) {
            (Ok(path), dialog) => {
                if dialog.take().is_none() {
                    self.tournament.close_editor();
                }
                self.reread_shelf();
                self.tournament.entries.tick_file(&path);
                let name = excerpt(&player.name);
                self.once_settled(
                    path,
                    Done::Say(format!("“{name}” is on your shelf, in the Tournament tab.")),
                );
            }
            (Err(reason), Some(dialog)) => {
                dialog.error = Some(format!("It was not kept: {reason}."))
            }
            (Err(reason), None) => {
                self.notices.error(format!("The player was not saved: {reason}."))
            }
        }
    }

    fn reread_presets(&mut self) {
        self.own_presets = self.autosaver.dirs().presets();
    }

    fn resume(&mut self, slot: Slot) {
        let autosaves = self.autosaver.dirs().autosaves.clone();
        self.tasks.start(Some("Opening…"), async move || {
            let (archive, autosave) = autosaves.load(&slot)?;
            Ok(Done::Resume(Box::new(archive), autosave))
        });
    }

    /// Closes the dialog if `result` is a success, or else shows the error. Returns whether it is a
    /// success.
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
        self.notices.outdate(Topic::File);
        if !action.writes() {
            return self.tasks.start(Some("Opening…"), async move || action.read(&path));
        }
        if matches!(
            action,
            FileAction::Chart(_) | FileAction::Theory(..) | FileAction::Tournament(..)
        ) {
            self.chart_extension = action.extension_of(&path);
        }
        self.tasks.export(path, async move |path: &Path, progress: &ExportProgress| {
            action.carry_out(path, subject, &run, progress).await
        });
    }

    pub(super) fn finish_tasks(&mut self, ctx: &Context) {
        for outcome in self.tasks.finished() {
            match (outcome, &mut self.closing) {
                (Ok(Done::Nothing), _) => {}
                (Ok(Done::Say(text)), _) => self.notices.inform(text),
                (Ok(Done::Open(opened)), _) => self.open(ctx, *opened),
                (Ok(Done::Resume(archive, autosave)), _) => {
                    self.open(ctx, Opened::Run(archive, None));
                    let run = self.autosaver.note_resumed(autosave);
                    self.own.session.send(Command::Began(Beginning::Resumed(run)));
                }
                (Ok(Done::Import(preset)), _) => self.dialog = Some(Dialog::save_preset(*preset)),
                (Ok(Done::Graded(book)), _) => self.dialog = Some(Dialog::gradebook(book)),
                (Ok(Done::SavedRun(version, text)), _) => {
                    self.autosaver.note_saved_elsewhere(version);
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
                (Err(error), None) => self.notices.error_about(Topic::File, error),
            }
        }
        if !self.tasks.is_empty() {
            ctx.request_repaint_after(Duration::from_millis(100));
        }
    }
}
