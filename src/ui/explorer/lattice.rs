//! The picture of all agents, and what the pointer and the keys do on it.

mod cells;
mod view;

use egui::{
    Color32, CursorIcon, EventFilter, Key, PointerButton, Response, Sense, Stroke, StrokeKind, Ui,
    Vec2,
};

use self::cells::Cells;
use self::view::{Grid, View};
use super::{Brush, Session};
use crate::analysis::Generation;
use crate::lesson::Target;
use crate::live::Snapshot;
use crate::model::Network;
use crate::model::text::{percent, signed};
use crate::ui::kit::theme::{self, strong};
use crate::ui::kit::widgets;

#[derive(Default)]
pub(super) struct Lattice {
    view: View,
    cells: Cells,
}

impl Lattice {
    pub(super) fn zoom_by(&mut self, factor: f32) {
        self.view.zoom_by(factor, Vec2::splat(0.5));
    }

    pub(super) fn show_all(&mut self) {
        self.view = View::default();
    }

    pub(super) fn is_zoomed(&self) -> bool {
        self.view.is_zoomed()
    }

    /// Returns whether an agent was picked to be looked at.
    pub(super) fn ui(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        brush: &mut Brush,
        snapshot: &Snapshot,
        size: f32,
    ) -> bool {
        let generation = snapshot.generation();
        let side = usize::from(snapshot.generation().params.side);
        // Small cells look uneven unless they are whole pixels wide.
        let pixels = (size * ui.pixels_per_point() / side as f32).floor();
        let size = if (4.0..14.0).contains(&pixels) {
            pixels * side as f32 / ui.pixels_per_point()
        } else {
            size
        };
        let (rect, response) =
            widgets::canvas(ui, Vec2::splat(size), Sense::click_and_drag(), "Lattice of agents");
        self.navigate(ui, &response, brush.is_on);
        let grid = self.view.grid(rect, side);
        self.cells.paint(ui, &grid, session, snapshot);
        session.mark(ui, Target::Lattice, rect);

        let under =
            |position: Option<egui::Pos2>| position.and_then(|position| grid.agent_at(position));
        let hovered = under(response.hover_pos());
        let before = session.focus.agent;
        if response.has_focus() {
            self.follow_keys(ui, &response, session, brush, side);
        }
        if brush.is_on {
            let is_down = response.is_pointer_button_down_on()
                && ui.input(|input| input.pointer.primary_down());
            let is_click = response.clicked_by(PointerButton::Primary) && !response.has_focus();
            brush.follow(
                session,
                under(response.interact_pointer_pos()).filter(|_| is_down || is_click),
                side,
            );
        } else if response.clicked() {
            session.focus.agent = under(response.interact_pointer_pos()).or(before);
        }

        if let Some(agent) = session.focus.agent.filter(|&agent| agent < side * side) {
            outline(ui, &grid, agent, 2.5);
            neighbours(ui, &grid, generation, agent);
        }
        match hovered {
            Some(agent) if brush.is_on => {
                let radius = (f32::from(brush.radius) + 0.5) * grid.cell_size();
                contrasting(1.5, |stroke| {
                    _ = ui.painter_at(rect).circle_stroke(grid.cell(agent).center(), radius, stroke)
                });
                response.clone().on_hover_cursor(CursorIcon::Crosshair);
            }
            Some(agent) if !response.dragged() => {
                outline(ui, &grid, agent, 1.5);
                neighbours(ui, &grid, generation, agent);
                response.clone().on_hover_ui_at_pointer(|ui| tooltip(ui, generation, agent));
            }
            _ => {}
        }
        !brush.is_on && (response.clicked() || session.focus.agent != before)
    }

    fn navigate(&mut self, ui: &Ui, response: &Response, is_painting: bool) {
        if let Some(pointer) = response.hover_pos() {
            // Where the whole page scrolls, only pinching and Ctrl with the wheel zoom.
            let wheel = if theme::is_cramped(ui) {
                0.0
            } else {
                ui.input(|input| input.smooth_scroll_delta().y)
            };
            let factor = ui.input(|input| input.zoom_delta()) * (wheel / 200.0).exp();
            self.view.zoom_by(factor, (pointer - response.rect.min) / response.rect.size());
        }
        if response.dragged() && !(is_painting && response.dragged_by(PointerButton::Primary)) {
            self.view.pan_by(-response.drag_delta() / response.rect.size());
        }
    }

    fn follow_keys(
        &mut self,
        ui: &Ui,
        response: &Response,
        session: &mut Session,
        brush: &Brush,
        side: usize,
    ) {
        let arrows = EventFilter {
            horizontal_arrows: true,
            vertical_arrows: true,
            ..EventFilter::default()
        };
        ui.memory_mut(|memory| memory.set_focus_lock_filter(response.id, arrows));
        ui.painter().rect_stroke(
            response.rect,
            0.0,
            ui.visuals().selection.stroke,
            StrokeKind::Outside,
        );
        let presses = |key: Key| ui.input(|input| input.num_presses(key)) as isize;
        let down = presses(Key::ArrowDown) - presses(Key::ArrowUp);
        let right = presses(Key::ArrowRight) - presses(Key::ArrowLeft);
        if (down, right) == (0, 0) && !response.clicked() {
            return;
        }
        let from = session.focus.agent.unwrap_or(side / 2 * side + side / 2);
        let moved =
            |place: usize, by: isize| (place as isize + by).rem_euclid(side as isize) as usize;
        let row = moved(from / side, down);
        let column = moved(from % side, right);
        session.focus.agent = Some(row * side + column);
        self.view.centre_on(egui::vec2(column as f32 + 0.5, row as f32 + 0.5) / side as f32);
        if brush.is_on && response.clicked() {
            brush.dab(session, vec![(row * side + column) as u32], false);
        }
    }
}

/// Draws twice, white on black, to show on any colour.
fn contrasting(width: f32, mut draw: impl FnMut(Stroke)) {
    draw(Stroke::new(width + 2.0, Color32::BLACK));
    draw(Stroke::new(width, Color32::WHITE));
}

fn outline(ui: &Ui, grid: &Grid, agent: usize, width: f32) {
    let cell = grid.cell(agent);
    let cell = cell.expand((3.0 - cell.width() / 2.0).max(0.0));
    contrasting(width, |stroke| {
        _ = ui.painter_at(grid.frame).rect_stroke(cell, 1.0, stroke, StrokeKind::Middle)
    });
}

fn neighbours(ui: &Ui, grid: &Grid, generation: &Generation, agent: usize) {
    if generation.params.network == Network::Lattice {
        return;
    }
    for neighbour in generation.graph.neighbours(agent) {
        let ends = [agent, neighbour].map(|agent| grid.cell(agent).center());
        contrasting(1.5, |stroke| _ = ui.painter_at(grid.frame).line_segment(ends, stroke));
        outline(ui, grid, neighbour, 1.5);
    }
}

/// "row 3, column 17"
pub(super) fn place(generation: &Generation, agent: usize) -> String {
    let side = usize::from(generation.params.side);
    format!("row {}, column {}", agent / side, agent % side)
}

fn tooltip(ui: &mut Ui, generation: &Generation, agent: usize) {
    let genome = &generation.population[agent];
    ui.set_width(250.0 * widgets::line_height(ui) / 16.0);
    ui.label(strong(generation.classes[agent].label()));
    ui.label(format!(
        "Cooperated in {} of its moves, and earned {:.1}.",
        percent(generation.cooperation_of(agent)),
        generation.outcome.fitness[agent]
    ));
    let genes = generation
        .params
        .chromosome()
        .genes()
        .map(|gene| format!("{}\u{a0}{}", gene.symbol(), signed(genome[gene].into())));
    widgets::note(
        ui,
        format!(
            "Genes: {}\nAt {}. Click to look inside.",
            genes.collect::<Vec<_>>().join(", "),
            place(generation, agent)
        ),
    );
}
