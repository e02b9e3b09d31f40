//! A class's marks, and how it answered each question.

use std::sync::Arc;

use egui::{CollapsingHeader, ProgressBar, Ui};

use crate::lesson::Gradebook;
use crate::text::shortened;
use crate::ui::kit::theme::strong;
use crate::ui::kit::widgets::{self, line_height, primary};
use crate::ui::message::Message;
use crate::workspace::FileAction;

pub(super) fn ui(ui: &mut Ui, book: &Arc<Gradebook>) -> Option<Message> {
    ui.heading("Gradebook");
    ui.label(book.heading());
    let buttons = ui.horizontal_wrapped(|ui| {
        let marks = primary(ui, "Save the gradebook…")
            .on_hover_text("A CSV table with a row for each student, and all their answers");
        let answers =
            ui.button("Save the class's answers…").on_hover_text("A CSV table of the counts below");
        if ui.button("Close").clicked() {
            ui.close();
        }
        let marks = marks.clicked().then(|| FileAction::Gradebook(book.clone()));
        marks.or(answers.clicked().then(|| FileAction::ClassAnswers(book.clone())))
    });
    let mut message = buttons.inner.map(Message::AskForFile);
    if let Some(note) = book.note_on_time() {
        ui.label(note);
        if ui.button("Replay every step").on_hover_text("This can take several minutes").clicked() {
            message = Some(Message::GradeEveryStep(book.clone()));
        }
    }
    book.problems()
        .iter()
        .for_each(|problem| widgets::warning(ui, format!("{}.", shortened(problem, 400))));
    CollapsingHeader::new(strong("Students")).default_open(book.rows.len() <= 10).show_unindented(
        ui,
        |ui| {
            for row in &book.rows {
                let points = row
                    .points()
                    .map_or("not graded".to_owned(), |it| format!("{it} of {}", book.items.len()));
                ui.label(format!("{}: {points}. {}", row.work.student, row.remarks.join(" ")));
            }
        },
    );
    for (index, item) in book.items.iter().enumerate() {
        widgets::section(ui, &format!("Step {}: {}", item.step + 1, item.question));
        let tally = book.tally(index);
        let all = tally.iter().map(|it| it.1).sum::<usize>().max(1);
        for (answer, students) in tally {
            ui.horizontal(|ui| {
                let bar = ProgressBar::new(students as f32 / all as f32).corner_radius(2);
                let bar = if students == 0 { bar.fill(egui::Color32::TRANSPARENT) } else { bar };
                ui.add(
                    bar.desired_width(4.0 * line_height(ui)).desired_height(0.6 * line_height(ui)),
                )
                .accessible_name(&answer);
                ui.add(egui::Label::new(format!("{students}: {answer}")).wrap());
            });
        }
    }
    ui.separator();
    widgets::note(ui, Gradebook::NO_DEFENCE);
    message
}
