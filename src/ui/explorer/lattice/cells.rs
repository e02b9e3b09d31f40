//! Colours the cells. They are the texels of one texture, so no seams show at any scale.

use std::sync::Arc;

use egui::{
    Align2, Color32, ColorImage, FontId, Mesh, Rect, Stroke, TextureHandle, TextureOptions, Ui,
    pos2,
};

use super::view::Grid;
use crate::analysis::Generation;
use crate::chart::{Colouring, palette};
use crate::live::Snapshot;
use crate::model::Class;
use crate::timeline::RoundReplay;
use crate::ui::explorer::{Session, legend};
use crate::ui::kit::theme::{self, rgb};

/// In points. Smaller cells have no room for a letter or for four moves.
const DETAILED_FROM: f32 = 8.0;

/// Steps from helping no neighbour to helping all.
const MOVE_SHADES: u8 = 24;

/// What a texture shows, to tell when it is out of date.
#[derive(PartialEq)]
struct Subject {
    generation: *const Generation,
    round: Option<u16>,
    colouring: Colouring,
    highlight: Option<Class>,
    background: Color32,
}

#[derive(Default)]
pub(super) struct Cells {
    /// Holding the generation keeps its address from being used again.
    shown: Option<(Subject, Arc<Generation>)>,
    texture: Option<TextureHandle>,
    shades: Vec<u8>,
}

impl Cells {
    pub(super) fn paint(&mut self, ui: &Ui, grid: &Grid, session: &Session, snapshot: &Snapshot) {
        let generation = snapshot.generation();
        let replay = snapshot.replay().filter(|_| session.focus.round.is_some());
        let subject = Subject {
            generation: Arc::as_ptr(generation),
            round: replay.map(|replay| replay.round),
            colouring: session.colouring,
            highlight: session.highlight,
            background: ui.visuals().panel_fill,
        };
        if self.shown.as_ref().is_none_or(|shown| shown.0 != subject) {
            self.recolour(ui, &subject, generation, replay);
            self.shown = Some((subject, generation.clone()));
        }
        let painter = ui.painter_at(grid.frame);
        if let Some(texture) = &self.texture {
            painter.image(
                texture.id(),
                grid.world,
                Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0)),
                Color32::WHITE,
            );
        }
        match replay {
            _ if grid.cell_size() < DETAILED_FROM => {}
            Some(replay) => moves(ui, grid, replay),
            None if session.letters => {
                let font = FontId::proportional((0.72 * grid.cell_size()).round().min(48.0));
                let colours = session.colouring.palette();
                for agent in grid.visible() {
                    let letter = legend::letter(generation.classes[agent]);
                    let ink = theme::ink_on(colours[usize::from(self.shades[agent])]);
                    painter.text(
                        grid.cell(agent).center(),
                        Align2::CENTER_CENTER,
                        letter,
                        font.clone(),
                        ink,
                    );
                }
            }
            None => {}
        }
    }

    fn recolour(
        &mut self,
        ui: &Ui,
        subject: &Subject,
        generation: &Generation,
        replay: Option<&RoundReplay>,
    ) {
        let colours: Vec<Color32>;
        (colours, self.shades) = match replay {
            Some(replay) => {
                let colour = |shade: u8| {
                    theme::move_colour(false).lerp_to_gamma(
                        rgb(palette::COOPERATE),
                        f32::from(shade) / f32::from(MOVE_SHADES),
                    )
                };
                let shade = |agent: usize| {
                    let moves = replay.moves_of(agent);
                    let helped = moves.iter().filter(|&&cooperated| cooperated).count();
                    (helped * usize::from(MOVE_SHADES) / moves.len()) as u8
                };
                (
                    (0..=MOVE_SHADES).map(colour).collect(),
                    (0..generation.population.len()).map(shade).collect(),
                )
            }
            None => (
                subject.colouring.palette().into_iter().map(rgb).collect(),
                subject.colouring.shades(generation),
            ),
        };
        let faded: Vec<Color32> = colours.iter().map(|&colour| theme::faded(ui, colour)).collect();
        let pixel = |(&shade, &class): (&u8, &Class)| {
            let colours = if subject.highlight.is_none_or(|picked| picked == class) {
                &colours
            } else {
                &faded
            };
            colours[usize::from(shade)]
        };
        let image = ColorImage::new(
            [generation.params.side.into(); 2],
            self.shades.iter().zip(&generation.classes).map(pixel).collect(),
        );
        match &mut self.texture {
            Some(texture) => texture.set(image, TextureOptions::NEAREST),
            None => {
                self.texture =
                    Some(ui.ctx().load_texture("lattice", image, TextureOptions::NEAREST))
            }
        }
    }
}

/// Each cell as four triangles, one for its move in each direction.
fn moves(ui: &Ui, grid: &Grid, replay: &RoundReplay) {
    let painter = ui.painter_at(grid.frame);
    let mut mesh = Mesh::default();
    painter.rect(
        grid.frame,
        0.0,
        ui.visuals().extreme_bg_color,
        Stroke::NONE,
        egui::StrokeKind::Inside,
    );
    for agent in grid.visible() {
        let cell = grid.cell(agent).shrink(0.04 * grid.cell_size() + 0.2);
        let corners = [cell.left_top(), cell.right_top(), cell.right_bottom(), cell.left_bottom()];
        for (direction, &cooperates) in (0..corners.len()).zip(replay.moves_of(agent)) {
            let first = mesh.vertices.len() as u32;
            for corner in
                [cell.center(), corners[direction], corners[(direction + 1) % corners.len()]]
            {
                mesh.colored_vertex(corner, theme::move_colour(cooperates));
            }
            mesh.add_triangle(first, first + 1, first + 2);
        }
    }
    painter.add(mesh);
}
