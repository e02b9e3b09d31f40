//! The middle of the window: the picture, with its tools and its key.

pub(super) mod brush;
pub(super) mod finder;
pub(super) mod inspector;
pub(super) mod legend;
pub(super) mod picture;

use egui::Ui;

use super::strategies::event_view;
use super::{Detail, Explorer};
use crate::analysis::Generation;
use crate::chart::NetworkLayout;
use crate::live::Snapshot;
use crate::timeline::PlayedEvent;
use crate::ui::action::Action;
use crate::ui::kit::widgets;

impl Explorer {
    pub(super) fn toolbar(&mut self, ui: &mut Ui, snapshot: &Snapshot) {
        let session = &mut self.session;
        ui.horizontal_wrapped(|ui| {
            legend::chooser(ui, session, snapshot, self.event_steps.is_some());
            Action::Paint.toggle(ui, self.brush.is_on, &mut session.asked);
            if snapshot.generation().as_heuristics().is_some() {
                Action::SlowMotion.toggle(ui, self.slow_motion.is_some(), &mut session.asked);
            } else if PlayedEvent::can_be_watched(snapshot.generation()) {
                event_view::switch(ui, session, self.event_steps.is_some());
            }
            let Generation { params, graph, .. } = &**snapshot.generation();
            if NetworkLayout::suits(params.network, graph) {
                Action::Grid.toggle(ui, session.as_grid, &mut session.asked);
            }
            if self.picture.is_zoomed() {
                Action::WholeWorld.button(ui, &mut session.asked);
            }
        });
    }

    /// Draws the picture as large as fits, with its legend beside or below it.
    pub(super) fn world(&mut self, ui: &mut Ui, snapshot: &Snapshot, height: f32) {
        let width = ui.available_width();
        let line = widgets::line_height(ui);
        // Only the paper's classes have names that need a whole column.
        let has_short_names =
            self.session.is_presented && snapshot.generation().with_genes().is_none();
        let legend_width = if has_short_names { 10.5 } else { legend::COLUMN_LINES } * line;
        let legend_height = legend::height(ui, width, snapshot.generation())
            .max(if self.slow_motion.is_some() { 6.0 * line } else { 0.0 });
        let sentence = if self.event_steps.is_some() { event_view::SENTENCE_LINES } else { 0.0 };
        let legend_height = legend_height + sentence * line;
        let beside = height.min(width - legend_width - line);
        let above = width.min(height - legend_height);
        if beside.max(above) < 0.5 * height.min(width) && !self.session.is_presented {
            // With no room for both, the picture matters more than its key.
            ui.vertical_centered(|ui| self.show_picture(ui, snapshot, height.min(width).max(60.0)));
        } else if beside > above {
            ui.horizontal_top(|ui| {
                ui.add_space((width - beside - legend_width - line) / 2.0);
                self.show_picture(ui, snapshot, beside);
                ui.add_space(line - ui.spacing().item_spacing.x);
                ui.vertical(|ui| {
                    ui.set_width(legend_width);
                    self.key(ui, snapshot);
                });
            });
        } else {
            ui.vertical_centered(|ui| self.show_picture(ui, snapshot, above.max(60.0)));
            self.key(ui, snapshot);
        }
    }

    fn show_picture(&mut self, ui: &mut Ui, snapshot: &Snapshot, size: f32) {
        let event = self.shown_event(snapshot);
        let (session, brush) = (&mut self.session, &mut self.brush);
        let shown =
            ui.scope(|ui| self.picture.ui(ui, session, brush, snapshot, event.as_deref(), size));
        if shown.inner && self.detail != Detail::Descent {
            self.detail = Detail::Agent;
        }
        self.show_fixation(ui, snapshot, shown.response.rect);
    }

    pub(super) fn legend(&mut self, ui: &mut Ui, snapshot: &Snapshot) {
        let shown = self.shown_generation(snapshot);
        legend::ui(ui, &mut self.session, snapshot, &shown);
    }

    fn key(&mut self, ui: &mut Ui, snapshot: &Snapshot) {
        match &mut self.slow_motion {
            Some(slow_motion) => {
                slow_motion.ui(ui, snapshot, self.session.shows_links(snapshot.generation()))
            }
            None => {
                let shown = self.shown_generation(snapshot);
                legend::ui(ui, &mut self.session, snapshot, &shown);
                match &self.event_steps {
                    Some(steps) => event_view::sentence(ui, steps, snapshot),
                    None => {
                        legend::caption(ui, &self.session, &shown, self.picture.is_laying_out())
                    }
                }
            }
        }
    }

    /// Ends the highlighting once its class or strategy is no longer in the legend.
    pub(super) fn check_highlight(&mut self, snapshot: &Snapshot) {
        let measures = snapshot.generation().measures();
        let earlier = self.picture.measures.replace(measures.clone());
        let is_same_world = earlier.is_none_or(|earlier| earlier.list == measures.list);
        let is_listed = |index: usize| measures.listed_shares().any(|it| it.0 == index);
        self.session.highlight.take_if(|&mut index| !is_same_world || !is_listed(index));
    }
}
