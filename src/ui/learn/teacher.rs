//! A week's page for the teacher: a plan, and exercises whose answers come from their runs.

use egui::{CollapsingHeader, Context, Ui};

use super::{Navigation, page, text};
use crate::lesson::{Lesson, StepRuns};
use crate::ui::kit::widgets::{self, section};

pub(super) struct TeachersPage {
    page: Lesson,
    runs: StepRuns,
}

impl TeachersPage {
    pub(super) fn new(ctx: &Context, page: Lesson) -> Self {
        let ctx = ctx.clone();
        let steps = page.solved(None).unwrap_or_else(|_| page.steps.clone());
        Self { runs: StepRuns::new(&steps, move || ctx.request_repaint()), page }
    }

    pub(super) fn ui(&mut self, ui: &mut Ui) -> Option<Navigation> {
        let Self { page, runs } = self;
        runs.poll(page.steps.len());
        let mut navigation = ui.button("Back to the course").clicked().then_some(Navigation::Leave);
        ui.heading(&page.title);
        text::body(ui, &page.summary);
        section(ui, "Plan");
        page.plan.iter().for_each(|part| text::body(ui, &format!("• {part}")));
        section(ui, "Exercises");
        // An exercise can quote the runs before it, so each waits for those.
        for (index, step) in page.steps.iter().enumerate().take(runs.results.len()) {
            text::question(ui, &format!("{}. {}", index + 1, step.title));
            text::body(ui, &step.text.fill(&runs.results));
            CollapsingHeader::new(format!("Answer to exercise {}", index + 1)).show_unindented(
                ui,
                |ui| {
                    text::body(ui, &step.explanation.fill(&runs.results));
                    widgets::note(
                        ui,
                        page::announcement(
                            step,
                            (!step.restart).then(|| page.steps[index - 1].setup.settings()),
                        ),
                    );
                },
            );
        }
        match runs.failure() {
            Some(cause) => {
                widgets::error(ui, format!("The answers could not be worked out: {cause}"))
            }
            None if runs.results.len() < page.steps.len() => {
                _ = ui.weak("Working out the answers…")
            }
            None => {}
        }
        if !page.things_to_try.is_empty() {
            section(ui, "Further");
            page.things_to_try.iter().for_each(|idea| text::body(ui, &format!("• {idea}")));
        }
        ui.separator();
        if ui
            .button("Show the exercises' runs")
            .on_hover_text("Go through the exercises as a lesson")
            .clicked()
        {
            navigation = Some(Navigation::Other(Box::new(page.clone())));
        }
        navigation
    }
}
