//! The time between asking to close and closing: the last saves, and what to do if one fails.

use std::time::{Duration, Instant};

use egui::{Context, Frame, Id, Modal};

use crate::ui::action::Action;
use crate::ui::kit::widgets;
use crate::ui::message::Message;

/// Most saves are over sooner, and need no dialog.
const UNNOTICED: Duration = Duration::from_millis(300);

pub(in crate::ui) struct Closing {
    since: Instant,
    /// What would be lost, and why.
    pub(in crate::ui) failures: Vec<String>,
    /// Those that trying again would not mend: saves and exports that the user had started.
    lasting: Vec<String>,
}

impl Closing {
    pub(in crate::ui) fn after(earlier: Option<Self>) -> Self {
        let lasting = earlier.map(|earlier| earlier.lasting).unwrap_or_default();
        Self { since: Instant::now(), failures: lasting.clone(), lasting }
    }

    pub(in crate::ui) fn fail_for_good(&mut self, failure: String) {
        self.lasting.push(failure.clone());
        self.fail(failure);
    }

    pub(in crate::ui) fn fail(&mut self, failure: String) {
        if !self.failures.contains(&failure) {
            self.failures.push(failure);
        }
    }

    pub(in crate::ui) fn show(&self, ctx: &Context, messages: &mut Vec<Message>) {
        if self.failures.is_empty() && self.since.elapsed() < UNNOTICED {
            return;
        }
        let frame = Frame::popup(&ctx.global_style()).inner_margin(16);
        let modal = Modal::new(Id::unique("closing")).frame(frame).show(ctx, |ui| {
            ui.set_width((ctx.content_rect().width() - 70.0).clamp(100.0, 500.0));
            ui.heading(if self.failures.is_empty() {
                "Saving…"
            } else {
                "Not everything is saved"
            });
            self.failures.iter().for_each(|failure| widgets::error(ui, failure));
            ui.horizontal_wrapped(|ui| {
                if !self.failures.is_empty() {
                    if widgets::primary(ui, "Save run elsewhere…").clicked() {
                        messages.extend([Message::StayOpen, Action::SaveRun.into()]);
                    }
                    if ui.button("Try again").clicked() {
                        messages.push(Message::TryClosingAgain);
                    }
                }
                if ui.button("Quit anyway").clicked() {
                    messages.push(Message::CloseAnyway);
                }
                if ui.button("Stay").clicked() {
                    ui.close();
                }
            });
        });
        if modal.should_close() {
            messages.push(Message::StayOpen);
        }
    }
}
