//! The one axis that all charts over time share, with its cursor and its zoom.

use std::ops::Range;

use egui::{CursorIcon, Rangef, Rect, Response, Shape, Stroke, Ui, pos2};

use crate::chart::Span;
use crate::live::{Command, Snapshot};
use crate::text::grouped;
use crate::ui::explorer::Session;
use crate::ui::kit::widgets::{self, line_height};
use crate::ui::kit::{finger, theme};

/// The margins beside the axis, in line heights: for the ticks on the left, and for the current
/// values on the right.
const LEFT_LINES: f32 = 2.6;
pub(super) const RIGHT_LINES: f32 = 4.2;
const FEWEST_GENERATIONS: f64 = 10.0;
const SPANS: [Span; 5] =
    [Span::Whole, Span::Recent(10_000), Span::Recent(2000), Span::Recent(1000), Span::Recent(100)];

#[derive(Clone)]
pub(in crate::ui) struct TimeAxis {
    /// The left and right ends of the axis on screen.
    pub(in crate::ui) x: Rangef,
    pub(super) range: Range<u64>,
}

impl TimeAxis {
    /// An axis across the available width, for when no curve is drawn to take it from.
    pub(in crate::ui) fn across(ui: &Ui, snapshot: &Snapshot) -> Self {
        let room = ui.available_rect_before_wrap();
        let line = line_height(ui);
        let x = Rangef::new(room.left() + LEFT_LINES * line, room.right() - RIGHT_LINES * line);
        Self { x, range: snapshot.curves.range.clone() }
    }

    pub(in crate::ui) fn position(&self, generation: f64) -> f32 {
        let share =
            (generation - self.range.start as f64) / (self.range.end - self.range.start) as f64;
        self.x.min + self.x.span() * share as f32
    }

    fn time_at(&self, x: f32) -> f64 {
        let share = f64::from((x - self.x.min) / self.x.span().max(1.0));
        self.range.start as f64 + share * (self.range.end - self.range.start) as f64
    }

    /// The generation nearest to the screen position `x`, among those that have been played.
    pub(super) fn generation_at(&self, x: f32, snapshot: &Snapshot) -> u64 {
        (self.time_at(x).round() as u64)
            .clamp(self.range.start, self.range.end - 1)
            .min(snapshot.head)
    }

    /// Marks where parameters were changed or agents painted. The strip above the curves has the
    /// labels.
    pub(in crate::ui) fn changes(&self, ui: &Ui, snapshot: &Snapshot, frame: Rect) {
        let stroke = Stroke::new(1.0, ui.visuals().text_color().gamma_multiply(0.7));
        for mark in &snapshot.curves.marks {
            let x = self.position(mark.generation as f64);
            let ends = [pos2(x, frame.top()), pos2(x, frame.bottom())];
            ui.painter_at(frame).extend(Shape::dashed_line(&ends, stroke, 3.0, 3.0));
        }
    }

    /// Marks the generation on screen if the run is rewound, and the one under the pointer.
    pub(in crate::ui) fn cursors(
        &self,
        ui: &Ui,
        session: &Session,
        snapshot: &Snapshot,
        frame: Rect,
    ) {
        let now = snapshot.generation().number;
        let is_fresh = |hovered: &(u64, u64)| hovered.1 + 1 >= ui.ctx().cumulative_pass_nr();
        let hovered = session
            .hovered
            .filter(is_fresh)
            .map(|it| (it.0, Stroke::new(1.0, ui.visuals().weak_text_color())));
        let present =
            (now < snapshot.head).then(|| (now, Stroke::new(2.0, ui.visuals().text_color())));
        for (generation, stroke) in hovered.into_iter().chain(present) {
            ui.painter_at(frame).vline(self.position(generation as f64), frame.y_range(), stroke);
        }
    }

    /// Rewinds on a drag, and on a press if `presses_seek`; zooms and pans with the wheel. Returns
    /// the generation that the pointer rests on.
    pub(in crate::ui) fn handle_input(
        &self,
        ui: &Ui,
        session: &mut Session,
        snapshot: &Snapshot,
        response: &Response,
        presses_seek: bool,
    ) -> Option<u64> {
        if let Some(finger) = finger::dragged_sideways(response) {
            if ui.input(|input| input.pointer.delta().x != 0.0) {
                session.send(Command::Seek(self.generation_at(finger.x, snapshot)));
            }
            return None;
        }
        if let Some(pointer) =
            widgets::pressed_at(response).filter(|_| presses_seek || response.dragged())
        {
            let is_tapped = response.clicked() && !response.sense.senses_drag();
            if is_tapped
                || ui.input(|input| input.pointer.any_pressed() || input.pointer.delta().x != 0.0)
            {
                session.send(Command::Seek(self.generation_at(pointer.x, snapshot)));
            }
            return None;
        }
        let pointer = response.hover_pos()?;
        if presses_seek {
            response.clone().on_hover_cursor(CursorIcon::ResizeHorizontal);
        }
        self.follow_wheel(ui, session, snapshot, pointer.x);
        let generation = self.generation_at(pointer.x, snapshot);
        if session.hovered.is_none_or(|hovered| hovered.0 != generation) {
            // Charts that are drawn before this one get their cursor in the next frame.
            ui.ctx().request_repaint();
        }
        session.hovered = Some((generation, ui.ctx().cumulative_pass_nr()));
        Some(generation)
    }

    fn follow_wheel(&self, ui: &Ui, session: &mut Session, snapshot: &Snapshot, x: f32) {
        // Where the whole page scrolls, only pinching and Ctrl with the wheel zoom.
        let wheel = if theme::is_cramped(ui) {
            egui::Vec2::ZERO
        } else {
            ui.input_mut(|input| std::mem::take(&mut input.smooth_scroll_delta))
        };
        let factor = f64::from(ui.input(|input| input.zoom_delta()) * (wheel.y / 200.0).exp());
        if factor != 1.0 || wheel.x != 0.0 {
            let span = self.x.span().max(1.0);
            let shown = match session.focus.span {
                // The snapshot may not have caught up with the wheel.
                Span::Between(start, end) => start..end,
                Span::Recent(length) => {
                    self.range.end.saturating_sub(length)..self.range.end.max(length)
                }
                Span::Whole => self.range.clone(),
            };
            let pan = f64::from(-wheel.x / span);
            session.focus.span =
                zoomed(shown, factor, f64::from((x - self.x.min) / span), pan, snapshot.head + 1);
        }
    }
}

/// The span after zooming `shown` by `factor` around `pivot`, and moving it by `pan`. Both `pivot`
/// and `pan` are shares of its length. A span that reaches the run's `end` keeps following the run.
fn zoomed(shown: Range<u64>, factor: f64, pivot: f64, pan: f64, end: u64) -> Span {
    // Round away from 0, so that the slightest turn of the wheel has an effect.
    let whole = |change: f64| change.abs().ceil().copysign(change);
    let length = (shown.end - shown.start) as f64;
    let new_length = (length + whole(length / factor - length)).max(FEWEST_GENERATIONS);
    let start =
        (shown.start as f64 + (pivot * (length - new_length)).round() + whole(pan * length))
            .max(0.0);
    if new_length >= end as f64 && factor <= 1.0 {
        Span::Whole
    } else if start + new_length >= end as f64 {
        Span::Recent(new_length as u64)
    } else {
        Span::Between(start as u64, (start + new_length) as u64)
    }
}

pub(super) fn chooser(ui: &mut Ui, session: &mut Session) {
    let label = |span: Span| match span {
        Span::Whole => "Whole run".to_owned(),
        Span::Recent(length) => format!("Last {}", grouped(length)),
        Span::Between(start, end) => format!("{} to {}", grouped(start), grouped(end)),
    };
    widgets::choose(ui, "Generations shown", &mut session.focus.span, SPANS, label)
        .1
        .on_hover_text(
            "Choose which generations the charts show. Over a chart, turn the mouse wheel to \
             zoom, or hold Shift and turn it to move sideways",
        );
}

/// How many generations a replay is normally behind. While a run plays, it never quite catches up.
pub(in crate::ui) fn usual_lag(snapshot: &Snapshot) -> u64 {
    if snapshot.playing { (snapshot.generations_per_second / 4.0) as u64 + 4 } else { 0 }
}

/// Says what is still being worked out by replay, with a button to stop it or to go on.
pub(in crate::ui) fn replay_status(ui: &mut Ui, session: &mut Session, doing: &str) {
    if session.replay_state.has_failed() {
        return widgets::warning(
            ui,
            "The replay has stopped because of a fault in coopscope. The run is not affected.",
        );
    }
    let is_stopped = &mut session.replay_state.is_stopped;
    ui.horizontal(|ui| {
        ui.spacing_mut().interact_size.y = 0.0;
        if ui.small_button(if *is_stopped { "Go on replaying" } else { "Stop replaying" }).clicked()
        {
            *is_stopped ^= true;
        }
        ui.add(egui::Label::new(egui::RichText::new(doing).small().weak()).truncate());
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn zoom_keeps_its_pivot_is_bounded_and_ends_in_the_whole_run() {
        assert_eq!(zoomed(0..1000, 2.0, 0.2, 0.0, 1000), Span::Between(100, 600));
        assert_eq!(zoomed(0..1000, 2.0, 1.0, 0.0, 1000), Span::Recent(500));
        assert_eq!(zoomed(100..600, 1.0, 0.5, -0.5, 1000), Span::Between(0, 500));
        assert_eq!(zoomed(100..112, 1e9, 0.0, 0.0, 1000), Span::Between(100, 110));
        assert_eq!(zoomed(100..110, 0.999, 0.0, 0.0, 1000), Span::Between(100, 111));
        assert_eq!(zoomed(100..600, 0.4, 0.5, 0.0, 1000), Span::Whole);
    }
}
