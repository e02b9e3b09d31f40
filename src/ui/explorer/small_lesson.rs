//! A lesson on a phone or an upright tablet. Its page and the view that the step is about share the
//! screen, and each scrolls by itself. The page is at the top, where no keyboard covers it.

use std::sync::Arc;

use egui::{Button, CentralPanel, Margin, Panel, Ui};

use super::charts::curves;
use super::charts::time_axis::TimeAxis;
use super::layout::{padded, scrolled};
use super::{Detail, Explorer, transport};
use crate::chart::Colouring;
use crate::lesson::{Step, Target};
use crate::live::Snapshot;
use crate::model::Field;
use crate::ui::kit::widgets::line_height;

/// With this width, in line heights, the world stays beside the other views.
const LINES_FOR_TWO_VIEWS: f32 = 36.0;
/// The least height of the world or the curves, in line heights.
const LEAST_LINES: f32 = 10.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum View {
    World,
    Curves,
    Payoffs,
    /// The tab that the explorer has chosen.
    Detail,
}

impl View {
    /// Where the result of a step's run is best seen: in the world or in the curves.
    pub(super) fn of_result(step: &Step) -> Self {
        let is_about_places = !step.paint.is_empty()
            || step.inspect.is_some()
            || step.point_at == Some(Target::Control(Field::Network))
            || step.colour_by != Colouring::default();
        let has_no_places = step.setup.params().is_crowd(step.setup.kind());
        let compares = step.run > 0 && step.point_at.is_some();
        if !is_about_places && (has_no_places || compares) { Self::Curves } else { Self::World }
    }

    pub(super) fn of(step: &Step) -> Self {
        match step.point_at {
            _ if step.duel.is_some() => Self::Detail,
            Some(Target::Lattice | Target::Legend) => Self::World,
            None | Some(Target::Control(_) | Target::Knob(_)) => Self::of_result(step),
            Some(Target::Cooperation | Target::Classes) => Self::Curves,
            Some(Target::Game) => Self::Payoffs,
            Some(
                Target::Genes
                | Target::Strategies
                | Target::Descent
                | Target::Theory(_)
                | Target::RestPoints
                | Target::Fixation,
            ) => Self::Detail,
        }
    }
}

/// Whether the page and a view fit at once. If not, they form one column.
pub(super) fn has_room(ui: &Ui) -> bool {
    let size = ui.ctx().content_rect().size();
    if size.x > size.y { size.x >= 660.0 } else { size.x >= 350.0 }
}

impl Explorer {
    pub(super) fn small_lesson(
        &mut self,
        ui: &mut Ui,
        snapshot: &Arc<Snapshot>,
        page: &mut dyn FnMut(&mut Ui, &mut Self),
    ) {
        let (room, frame) =
            (ui.available_size(), padded(ui).inner_margin(Margin::symmetric(10, 4)));
        let panel = match room.x > room.y {
            true => Panel::right("views beside the page").exact_size((0.54 * room.x).round()),
            false => Panel::bottom("views below the page").exact_size((0.53 * room.y).round()),
        };
        panel.resizable(false).frame(egui::Frame::NONE).show(ui, |ui| self.views(ui, snapshot));
        CentralPanel::default().frame(frame).show(ui, |ui| {
            scrolled(ui, "small page", |ui| page(ui, self));
        });
    }

    fn views(&mut self, ui: &mut Ui, snapshot: &Arc<Snapshot>) {
        let has_two = ui.available_width() > LINES_FOR_TWO_VIEWS * line_height(ui);
        let frame =
            padded(ui).inner_margin(Margin::symmetric(10, 2)).fill(ui.visuals().window_fill);
        let bare = |panel: Panel| panel.resizable(false).frame(frame).show_separator_line(false);
        bare(Panel::bottom("small transport"))
            .show(ui, |ui| transport::brief(ui, &mut self.session, snapshot));
        if has_two {
            let width = (0.45 * ui.available_width()).round();
            bare(Panel::left("small world")).exact_size(width).show(ui, |ui| {
                if self.is_lesson_over {
                    self.toolbar(ui, snapshot);
                }
                self.world(ui, snapshot, ui.available_height())
            });
            self.view = if self.view == View::World { View::Curves } else { self.view };
        }
        CentralPanel::default().frame(frame).show(ui, |ui| {
            ui.horizontal(|ui| self.view_chooser(ui, snapshot, has_two));
            self.chosen_view(ui, snapshot, has_two);
        });
    }

    fn view_chooser(&mut self, ui: &mut Ui, snapshot: &Snapshot, shows_world: bool) {
        ui.spacing_mut().item_spacing.x = 1.0;
        ui.spacing_mut().button_padding.x = 5.0;
        let tabs = self.offered_tabs(snapshot, true);
        let chosen = tabs.iter().find(|tab| tab.0 == self.detail).map(|tab| (View::Detail, tab.1));
        let views = [(View::World, "World"), (View::Curves, "Curves"), (View::Payoffs, "Payoffs")];
        for (view, label) in views.into_iter().skip(usize::from(shows_world)).chain(chosen) {
            ui.selectable_value(&mut self.view, view, label);
        }
        ui.menu_button("More…", |ui| {
            for (tab, label) in tabs {
                if ui
                    .add(Button::selectable(self.view == View::Detail && self.detail == tab, label))
                    .clicked()
                {
                    (self.view, self.detail) = (View::Detail, tab);
                }
            }
        });
        self.session.focus.strategy_map =
            self.view == View::Detail && self.detail == Detail::Strategies;
    }

    fn chosen_view(&mut self, ui: &mut Ui, snapshot: &Arc<Snapshot>, shows_world: bool) {
        let (axis, height) = (TimeAxis::across(ui, snapshot), ui.available_height() - 9.0);
        self.session.replay_state.shows_genes = false;
        self.session.replay_state.shows_descent = false;
        // A step about a picture of theory leaves all the room to it.
        self.theory.is_brief = matches!(self.session.target(), Some(Target::Theory(_)));
        scrolled(ui, &format!("small {:?} {:?}", self.view, self.detail), |ui| {
            let (line, bottom) = (line_height(ui), ui.cursor().top() + height);
            match self.view {
                View::Detail => return self.detail(ui, snapshot, &axis, height),
                View::Payoffs => self.payoffs(ui, height / line),
                View::World | View::Curves => {
                    // The setting that a step points at comes first among its keys.
                    let is_pointed_at =
                        matches!(self.session.target(), Some(Target::Control(_) | Target::Knob(_)));
                    let pointed = self.step_keys.first().copied().filter(|_| is_pointed_at);
                    self.step_controls(ui, pointed.as_slice());
                }
            }
            let below = if self.view == View::Payoffs { self.view_of_result } else { self.view };
            match below {
                // The world beside this view has the toolbar and the legend.
                _ if shows_world => {}
                View::World if self.is_lesson_over => self.toolbar(ui, snapshot),
                // It names the colours of the curves.
                View::Curves if snapshot.generation().strategies().is_some() => {
                    self.legend(ui, snapshot)
                }
                _ => {}
            }
            let left = (bottom - ui.cursor().top()).max(LEAST_LINES * line);
            match below == View::Curves || shows_world {
                true => _ = curves::both(ui, &mut self.session, snapshot, left),
                false => self.world(ui, snapshot, left),
            }
        });
        self.theory.is_brief = false;
    }
}
