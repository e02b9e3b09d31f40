//! The part of a lesson's page that asks for a number or for sentences, or that sets a task.

use egui::{Key, TextEdit, Ui};

use super::text;
use crate::lesson::{Answer, Exercise, NumberQuestion, Reply, StepResult};
use crate::ui::kit::theme::strong;
use crate::ui::kit::widgets::{self, primary};

const LONGEST_ANSWER: usize = 2000;

/// Draws a question that is still open. Returns the student's reply, once they give one.
pub(super) fn ask(
    ui: &mut Ui,
    exercise: &Exercise,
    typed: &mut String,
    is_presented: bool,
) -> Option<Reply> {
    text::question(ui, exercise.text());
    let typed_before = typed.len();
    let (refusal, is_entered) = match exercise {
        Exercise::Number(question) => {
            let field = ui.horizontal(|ui| {
                let width = 6.0 * widgets::line_height(ui);
                let field = ui.add(TextEdit::singleline(typed).char_limit(40).desired_width(width));
                if question.answer.is_share() && !typed.contains(['%', '/']) {
                    ui.label("%");
                }
                field.accessible_name("Your number")
            });
            (
                question.read(typed).err(),
                field.inner.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter)),
            )
        }
        Exercise::Sentences(_) | Exercise::Task(_) => {
            let field = TextEdit::multiline(typed)
                .char_limit(LONGEST_ANSWER)
                .desired_rows(4)
                .desired_width(f32::INFINITY);
            ui.add(field.hint_text("Write your answer here.")).accessible_name("Your sentences");
            (typed.trim().is_empty().then(|| "Write your answer first".to_owned()), false)
        }
    };
    let buttons = ui.horizontal_wrapped(|ui| {
        let give = ui.add_enabled_ui(refusal.is_none(), |ui| primary(ui, "Give this answer")).inner;
        let give = give.on_hover_text(
            "Record your answer, and see the explanation. You cannot change it afterwards",
        );
        let skip = ui
            .button("Skip")
            .on_hover_text("See the explanation, and get no point for this question");
        // Skipping costs a student a point for good, so only a presenter can do it with a key.
        let goes_on = super::page::is_pressed(ui, Key::PageDown);
        match give.clicked() || ((is_entered || goes_on) && refusal.is_none()) {
            true => Some(Reply::Given),
            false => (skip.clicked() || (goes_on && is_presented)).then_some(Reply::Shown),
        }
    });
    // On a phone the buttons may be out of sight, and a swipe on the field would only select its text.
    if typed.len() > typed_before {
        ui.scroll_to_rect(buttons.response.rect, None);
    }
    if let Some(refusal) = refusal.filter(|_| !typed.trim().is_empty()) {
        widgets::note(ui, format!("{refusal}."));
    }
    buttons.inner
}

/// Draws what has become of an exercise, at the top of the explanation.
pub(super) fn verdict(ui: &mut Ui, exercise: &Exercise, answer: &Answer, results: &[StepResult]) {
    let is_given = answer.reply == Reply::Given;
    match exercise {
        Exercise::Number(question) => {
            text::body(ui, &question.text);
            ui.label(strong(on_number(question, is_given.then_some(&answer.typed), results)));
        }
        Exercise::Sentences(question) => {
            text::question(ui, question);
            if is_given {
                ui.label(format!("You wrote: {}", answer.typed.trim()));
            }
        }
        Exercise::Task(_) if answer.changes.is_empty() => {
            _ = ui.label(strong("This is one solution."))
        }
        Exercise::Task(task) if task.is_done(results) => _ = ui.label(strong("The task is done.")),
        Exercise::Task(_) => _ = ui.label(strong("That does not reach the goal yet.")),
    }
}

fn on_number(question: &NumberQuestion, typed: Option<&String>, results: &[StepResult]) -> String {
    let right = question.answer_in_words(results);
    match typed.map(|it| (it.trim(), question.is_right(it, results))) {
        Some((typed, true)) if question.read(typed) == question.read(&right) => {
            format!("Your answer, {right}, is right.")
        }
        Some((typed, true)) => {
            format!("Your answer, {typed}, is right. The exact value is {right}.")
        }
        Some((typed, false)) => format!("You answered {typed}, but it is {right}."),
        None => format!("The answer is {right}."),
    }
    .replace(" %", "\u{a0}%")
}
