//! The page of a lesson: its text, question, explanation and buttons.

use egui::{Frame, Key, TextStyle, Ui};

use super::player::{LessonPlayer, Phase};
use super::{Navigation, exercise, map, text};
use crate::files::documents::hand_in;
use crate::lesson::{Answer, Question, Step, StepResult, markup};
use crate::model::{Params, Settings};
use crate::text::counted;
use crate::ui::action::Action;
use crate::ui::action::has_extra_modifier;
use crate::ui::explorer::Explorer;
use crate::ui::kit::theme::strong;
use crate::ui::kit::widgets::{self, primary, section};
use crate::ui::message::Message;
use crate::workspace::FileAction;

const PREDICT_FIRST: &str = "Make your prediction first.";

impl LessonPlayer {
    /// Draws the page. `next` is the position in the course of the lesson that follows.
    pub(super) fn ui(
        &mut self,
        ui: &mut Ui,
        explorer: &mut Explorer,
        next: Option<usize>,
        typed_name: &mut Option<String>,
    ) -> Option<Navigation> {
        let page = self.progress.page;
        let position = if self.is_on_last_page() {
            "Done".to_owned()
        } else {
            format!("Step {} of {}", page + 1, self.lesson.steps.len())
        };
        let mut navigation = None;
        if self.is_presented {
            widgets::note(ui, format!("{} · {position}", self.lesson.title));
        } else {
            let leaves = widgets::row(ui, egui::RichText::new(position).weak(), |ui| {
                ui.button("Leave lesson")
                    .on_hover_text(
                        "Go back to the course, and to your own run. Your progress is kept",
                    )
                    .clicked()
            });
            widgets::note(ui, &self.lesson.title);
            if (page == 0 && !self.answer().is_done) || self.is_on_last_page() || self.shows_name {
                *typed_name = map::name(ui, &self.student);
            } else if !self.student.name.is_empty() {
                ui.horizontal_wrapped(|ui| {
                    ui.spacing_mut().interact_size.y = 0.0;
                    widgets::note(ui, format!("These are the answers of {}.", self.student.name));
                    self.shows_name =
                        ui.small_button("Not you?").on_hover_text("Type your own name").clicked();
                });
            }
            navigation = leaves.then_some(Navigation::Leave);
        }
        if let Some(cause) = self.runs.failure() {
            widgets::error(
                ui,
                format!(
                    "The lesson has stopped because of a fault in coopscope. Leave it and open it again; your answers are kept. The cause: {cause}"
                ),
            );
        }
        if let Some(cause) = self.runs.recovered_fault() {
            widgets::note(
                ui,
                format!(
                    "A background worker has stopped, and another has taken its place: {cause}"
                ),
            );
        }
        match self.phase {
            Phase::Loading => _ = ui.weak("Preparing the world of this step…"),
            Phase::Exploring => navigation = self.last_page(ui, explorer, next).or(navigation),
            Phase::Predicting | Phase::Running | Phase::Explaining => self.step_page(ui, explorer),
        }
        self.repeat_buttons(ui, explorer);
        if self.progress.page != page {
            let top = egui::pos2(ui.min_rect().left(), -1e4);
            ui.scroll_to_rect(
                egui::Rect::from_min_size(top, egui::Vec2::ZERO),
                Some(egui::Align::TOP),
            );
        }
        navigation
    }

    fn step_page(&mut self, ui: &mut Ui, explorer: &mut Explorer) {
        let (page, step) = (self.progress.page, self.step().clone());
        let (is_explained, is_asking) = (self.phase == Phase::Explaining, self.is_asking());
        ui.label(text::marked(ui, &step.title, TextStyle::Heading, true));
        // A projector has room for the text or for the explanation, and not for both.
        let must_choose = self.is_presented
            && is_explained
            && !is_asking
            && !step.explanation.fill(&self.runs.results).is_empty();
        let has_only_run = step.run == 0 && step.question.is_none() && step.exercise.is_none();
        let [shows_text, shows_explanation] =
            [true, false].map(|it| !must_choose || has_only_run || self.shows_text == it);
        if shows_text {
            self.statement(ui, &step, explorer);
        }
        ui.add_space(4.0);
        let answer = &mut self.progress.answers[page];
        match &step.exercise {
            Some(exercise) if is_asking => {
                let reply = exercise::ask(ui, exercise, &mut answer.typed, self.is_presented);
                answer.reply = reply.unwrap_or(answer.reply);
            }
            _ if is_explained && shows_explanation => {
                explanation(ui, &step, answer, &self.runs.results)
            }
            _ => {}
        }
        self.refusal.iter().for_each(|reason| widgets::warning(ui, format!("{reason}.")));
        if self.lacks_prediction && answer.choice.is_none() {
            widgets::warning(ui, PREDICT_FIRST);
        }
        let buttons = ui.horizontal_wrapped(|ui| {
            let goes_back = back_button(ui, page);
            if !is_asking {
                self.onward_button(ui, explorer);
            }
            if must_choose && !has_only_run {
                let label = if self.shows_text { "Explanation" } else { "Text" };
                Action::SwitchText.on(ui, egui::Button::new(label), &mut explorer.session.asked);
            }
            if goes_back {
                self.turn_to(page - 1, explorer);
            }
        });
        // This warning goes below the buttons, so that they do not move when it appears.
        let remark = ui.scope(|ui| self.changed_world(ui, explorer));
        if std::mem::take(&mut self.scroll_to_end) {
            ui.scroll_to_rect(buttons.response.rect.union(remark.response.rect), None);
        }
        // The explanation of an answer appears in the next frame.
        self.scroll_to_end |= is_asking && !self.is_asking() && self.progress.page == page;
    }

    /// Draws what the step says and asks before its run.
    fn statement(&mut self, ui: &mut Ui, step: &Step, explorer: &mut Explorer) {
        let page = self.progress.page;
        text::body(ui, &step.text.fill(&self.runs.results));
        let announcement = announcement(step, (page > 0).then(|| self.settings_before()));
        if !announcement.is_empty() && !self.is_presented {
            widgets::note(ui, announcement);
        }
        let is_open = self.phase == Phase::Predicting;
        if let Some(question) =
            step.question.as_ref().filter(|_| !(self.is_presented && self.is_asking()))
        {
            text::question(ui, &question.text);
            ui.add_enabled_ui(is_open, |ui| {
                choices(ui, question, &mut self.progress.answers[page].choice)
            });
        }
        if let Some(task) = step.task() {
            text::question(ui, &format!("Task: {}", task.text));
            ui.add_enabled_ui(is_open, |ui| explorer.step_controls(ui, &task.controls));
        }
    }

    fn onward_button(&mut self, ui: &mut Ui, explorer: &mut Explorer) {
        let session = &explorer.session;
        let is_short_of_goal = self.phase == Phase::Explaining
            && self.step().task().is_some_and(|it| !it.is_done(&self.runs.results));
        match self.phase {
            Phase::Predicting if self.step().task().is_some() => {
                let is_tried = primary(ui, "Try it")
                    .on_hover_text("Run the step with your settings (Space)")
                    .clicked();
                let show = ui
                    .button("Show a solution")
                    .on_hover_text("See one way to do it, and get no point for this task");
                // A presenter's remote control cannot change a setting, so it shows a solution instead.
                let is_unchanged = session.settings() == *self.step().setup.settings();
                let goes_on = is_pressed(ui, Key::PageDown);
                let is_shown = show.clicked() || (goes_on && self.is_presented && is_unchanged);
                if is_tried || is_shown || goes_on {
                    self.attempt(explorer, is_shown);
                }
            }
            Phase::Explaining if is_short_of_goal => {
                let is_repeated = onward(ui, "Try again");
                if ui.button("Skip").on_hover_text("Go on without this task").clicked() {
                    self.turn_to(self.progress.page + 1, explorer);
                } else if is_repeated {
                    self.repeat_step(explorer);
                }
            }
            Phase::Predicting => {
                let label = match self.step() {
                    step if step.until_fixation => "Run".to_owned(),
                    step if step.run > 0 => format!("Run {}", counted(step.run, "generation")),
                    _ => "Check".to_owned(),
                };
                // A presenter's remote cannot choose an answer, so Page Down works without one. But a
                // student who will hand in would lose a point.
                let may_skip = self.is_presented || self.student.name.is_empty();
                if ui.add_enabled_ui(self.is_ready_to_run(), |ui| onward(ui, &label)).inner
                    || (may_skip && is_pressed(ui, Key::PageDown))
                {
                    self.run(explorer);
                } else if is_pressed(ui, Key::PageDown) {
                    self.lacks_prediction = true;
                }
            }
            Phase::Running if !session.is_playing() && session.is_settled() => {
                if onward(ui, "Go on") {
                    self.go_on(explorer);
                }
            }
            Phase::Running => _ = ui.weak("Running…"),
            Phase::Explaining if onward(ui, "Next") => {
                self.turn_to(self.progress.page + 1, explorer)
            }
            Phase::Explaining | Phase::Loading | Phase::Exploring => {}
        }
    }

    fn changed_world(&mut self, ui: &mut Ui, explorer: &mut Explorer) {
        match self.phase {
            _ if !self.is_world_changed => return,
            Phase::Predicting if self.step().task().is_some() => {}
            Phase::Predicting => widgets::warning(
                ui,
                "The world is no longer as this step set it up. It will be put back before the \
                 step goes on.",
            ),
            Phase::Explaining => widgets::warning(
                ui,
                "The text is about the end of this step's run, which is not what the world shows \
                 now. The next step does not depend on what you do here.",
            ),
            Phase::Loading | Phase::Running | Phase::Exploring => return,
        }
        let button = ui.button("Put the world back");
        if button.on_hover_text("Show the world that this page is about").clicked() {
            self.put_world_back(explorer);
        }
    }

    fn repeat_buttons(&mut self, ui: &mut Ui, explorer: &mut Explorer) {
        if self.is_presented || (self.progress.page == 0 && self.phase != Phase::Explaining) {
            return;
        }
        ui.separator();
        ui.horizontal_wrapped(|ui| {
            let mut button = |label: &str, tooltip: &str| {
                ui.button(egui::RichText::new(label).small()).on_hover_text(tooltip).clicked()
            };
            if self.phase == Phase::Explaining
                && button(
                    "Do this step again",
                    "Go back to the start of this step, to predict and run it again",
                )
            {
                self.repeat_step(explorer);
            }
            let is_homework = !self.student.name.is_empty()
                || self.progress.answers.iter().any(|it| !it.typed.is_empty());
            if self.is_asked_to_restart {
                let clears = button(
                    "Clear all my answers",
                    "Clear your answers in this lesson, and go to the first step",
                );
                self.is_asked_to_restart = !(button("Keep them", "Stay at this step") || clears);
                if clears {
                    self.restart_lesson(explorer);
                }
            } else if button("Restart the lesson", "Clear your answers, and go to the first step") {
                self.is_asked_to_restart = is_homework;
                if !is_homework {
                    self.restart_lesson(explorer);
                }
            }
        });
    }

    fn hand_in(&self, ui: &mut Ui, explorer: &mut Explorer) {
        section(ui, "Homework");
        let work = self.work().filter(|it| !it.student.is_empty());
        let button = ui.add_enabled(work.is_some(), egui::Button::new("Hand in…"));
        if let Some(work) = work.filter(|_| {
            button.on_hover_text("Save your answers in a small file, for your teacher").clicked()
        }) {
            let name = format!("{} {}", work.student, self.lesson.title);
            let action = FileAction::HandIn(name, hand_in::to_ron(&self.lesson, &work));
            explorer.session.messages.push(Message::AskForFile(action));
        }
        widgets::note(
            ui,
            match &*self.student.name {
                "" => "To hand in your answers, type your name at the top.".to_owned(),
                name => format!(
                    "The file will hold the answers of {name}. Nothing is sent: give the file to your teacher."
                ),
            },
        );
    }

    fn last_page(
        &mut self,
        ui: &mut Ui,
        explorer: &mut Explorer,
        next: Option<usize>,
    ) -> Option<Navigation> {
        ui.heading("Things to try");
        ui.label("You can now change this world freely. The Controls tab has every setting.");
        for idea in &self.lesson.things_to_try {
            text::body(ui, &format!("• {idea}"));
        }
        if !self.is_presented && self.lesson.plan.is_empty() {
            self.hand_in(ui, explorer);
        }
        ui.add_space(4.0);
        let buttons = |ui: &mut Ui| {
            if back_button(ui, self.progress.page) {
                self.turn_to(self.progress.page - 1, explorer);
            }
            match next {
                Some(next) => onward(ui, "Next lesson").then_some(Navigation::To(next)),
                None => primary(ui, "Finish").clicked().then_some(Navigation::Leave),
            }
        };
        ui.horizontal_wrapped(buttons).inner
    }
}

fn choices(ui: &mut Ui, question: &Question, chosen: &mut Option<usize>) {
    for (index, choice) in question.choices.iter().enumerate() {
        let number = (index + 1).to_string();
        ui.radio_value(
            chosen,
            Some(index),
            text::marked(ui, &format!("{number}. {choice}"), TextStyle::Button, false),
        );
        if Key::from_name(&number).is_some_and(|key| is_pressed(ui, key)) {
            *chosen = Some(index);
        }
    }
}

fn back_button(ui: &mut Ui, page: usize) -> bool {
    const TOOLTIP: &str = "Go back to the previous step and its world (Page Up)";
    page > 0
        && (ui.button("Previous").on_hover_text(TOOLTIP).clicked() || is_pressed(ui, Key::PageUp))
}

pub(super) fn is_pressed(ui: &Ui, key: Key) -> bool {
    ui.is_enabled()
        && !ui.ctx().text_edit_focused()
        && ui.input(|input| {
            input.key_pressed(key)
                && !input.modifiers.command
                && !has_extra_modifier(key, input.modifiers)
        })
}

/// Draws the button that continues the lesson. Returns whether it or Page Down was pressed.
fn onward(ui: &mut Ui, label: &str) -> bool {
    let button = primary(ui, label)
        .on_hover_text("You can also press Page Down")
        .on_disabled_hover_text(PREDICT_FIRST);
    button.clicked() || is_pressed(ui, Key::PageDown)
}

/// Says which parameters a step changes, so that the student knows of every change. `before` has the
/// settings of the step before, if the student knows them.
pub(super) fn announcement(step: &Step, before: Option<&Settings>) -> String {
    let settings = step.setup.settings();
    let has_same_game = |before: &&Settings| match (&before.game, &settings.game) {
        (Some(one), Some(other)) => one.has_definition_of(other),
        (one, other) => one.is_none() && other.is_none(),
    };
    // The seed is the student's own, and is news only if it changes.
    let all = settings.with_seed(Params::default().seed).summary();
    let changes = before
        .filter(has_same_game)
        .map(|it| settings.phrases_from(it))
        .filter(|it| !step.restart || it.len() <= all.len());
    match changes.map(|it| it.join(", ")) {
        Some(changes) if !step.restart && changes.is_empty() => String::new(),
        Some(changes) if !step.restart => format!("This step sets: {changes}."),
        Some(changes) if changes.is_empty() => {
            "A new run starts, with the same settings.".to_owned()
        }
        Some(changes) => format!("A new run starts, with the same settings except: {changes}."),
        None if all.is_empty() => "A new run starts, with the default settings.".to_owned(),
        None if settings.game.is_some() || settings.params.is_pure() => {
            format!("A new run starts with: {}.", all.join(", "))
        }
        None => format!("A new run starts, with the default settings except: {}.", all.join(", ")),
    }
}

fn explanation(ui: &mut Ui, step: &Step, reply: &Answer, results: &[StepResult]) {
    let went_as_usual = step.expect.iter().all(|expectation| expectation.holds(results));
    let verdict =
        step.question.as_ref().map(|Question { choices, answer, .. }| match reply.choice {
            _ if !went_as_usual => {
                format!("The usual answer: {}", markup::plain(&choices[*answer]))
            }
            Some(prediction) if prediction == *answer => "You were right.".to_owned(),
            _ => format!("The answer: {}", markup::plain(&choices[*answer])),
        });
    // The explanation of a task would give its solution away.
    let is_withheld =
        step.task().is_some_and(|task| !task.is_done(results) && !reply.changes.is_empty());
    let went_as_usual = went_as_usual || is_withheld;
    let text = if is_withheld { String::new() } else { step.explanation.fill(results) };
    if verdict.is_none() && step.exercise.is_none() && went_as_usual && text.is_empty() {
        return;
    }
    let fill = ui.visuals().selection.bg_fill.lerp_to_gamma(ui.visuals().panel_fill, 0.6);
    Frame::new().inner_margin(8).corner_radius(6).fill(fill).show(ui, |ui| {
        ui.set_width(ui.available_width());
        if let Some(verdict) = verdict {
            ui.label(strong(verdict));
        }
        step.exercise.iter().for_each(|it| exercise::verdict(ui, it, reply, results));
        if !went_as_usual {
            widgets::warning(
                ui,
                "This run went differently from what the lesson expects. The numbers come from \
                 this run, so the explanation may not match them.",
            );
        }
        if !text.is_empty() {
            text::body(ui, &text);
        }
    });
}
