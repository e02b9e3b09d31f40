//! What is painted with, and the strokes that the pointer makes.

use egui::{Slider, Ui};

use super::Session;
use crate::live::{Command, Snapshot};
use crate::model::text::real;
use crate::model::{Genome, Named, Strategy};
use crate::timeline::Stroke;
use crate::ui::action::Action;
use crate::ui::kit::widgets::{self, explained_row, section};

pub(super) struct Brush {
    pub(super) is_on: bool,
    /// A named strategy's, an agent's, or set by hand.
    genome: Genome,
    pub(super) radius: u16,
    /// Where the stroke that is being made has got to.
    last: Option<usize>,
}

impl Default for Brush {
    fn default() -> Self {
        Self { is_on: false, genome: Strategy::AlwaysDefect.genome(), radius: 2, last: None }
    }
}

impl Brush {
    pub(super) fn dip(&mut self, genome: Genome) {
        self.genome = genome;
        self.is_on = true;
    }

    pub(super) fn dab(&self, session: &mut Session, centres: Vec<u32>, continues: bool) {
        session.send(Command::Paint(Stroke {
            continues,
            genome: self.genome,
            radius: self.radius,
            centres,
        }));
    }

    /// Paints up to the agent that the pointer is pressed on, with no gap however fast it moved.
    pub(super) fn follow(&mut self, session: &mut Session, pressed: Option<usize>, side: usize) {
        let last = std::mem::replace(&mut self.last, pressed).filter(|&last| last < side * side);
        let Some(to) = pressed.filter(|&to| Some(to) != last) else { return };
        let [from, to] = [last.unwrap_or(to), to]
            .map(|agent| egui::vec2((agent % side) as f32, (agent / side) as f32));
        let dabs = ((to - from).abs().max_elem() / f32::from(self.radius / 2).max(1.0))
            .ceil()
            .max(1.0) as u32;
        let centre = |dab: u32| {
            let place = (from + (to - from) * dab as f32 / dabs as f32).round();
            place.y as u32 * side as u32 + place.x as u32
        };
        self.dab(session, (1..=dabs).map(centre).collect(), last.is_some());
    }

    pub(super) fn ui(&mut self, ui: &mut Ui, session: &mut Session, snapshot: &Snapshot) {
        let params = &snapshot.generation().params;
        widgets::note(
            ui,
            "Drag over the lattice to replace agents, running or paused. To paint with an agent, \
             switch Paint off, click it and copy it.",
        );
        let named = Strategy::ALL.iter().find(|strategy| strategy.genome() == self.genome);
        ui.horizontal_wrapped(|ui| {
            for strategy in Strategy::ALL {
                if ui
                    .add(egui::Button::new(strategy.label()).selected(named == Some(strategy)))
                    .clicked()
                {
                    self.genome = strategy.genome();
                }
            }
        });
        let caveat = match named {
            Some(strategy) => strategy.caveat(params),
            None => self.genome.shortfall("This brush", params.chromosome()),
        };
        if let Some(caveat) = caveat {
            widgets::warning(ui, caveat);
        }
        let largest = (params.side / 4).clamp(1, Stroke::MAX_RADIUS);
        self.radius = self.radius.min(largest);
        ui.label(format!("Width in cells: {}", 2 * self.radius + 1));
        widgets::slider(
            ui,
            "Brush width",
            ui.available_width(),
            Slider::new(&mut self.radius, 0..=largest),
        );
        ui.add_enabled_ui(snapshot.can_undo, |ui| {
            Action::UndoStroke.button(ui, &mut session.asked)
        });

        section(ui, "Genes to paint");
        let slider_width = ui.available_width() - 100.0;
        for gene in params.chromosome().genes() {
            let value = &mut self.genome[gene];
            let name = format!("Brush {}", gene.label());
            let typed = explained_row(ui, gene.symbol(), &gene.label(), |ui| {
                let typed =
                    widgets::value_box(ui, &format!("{name} value"), &value.to_string(), 56.0);
                widgets::slider(
                    ui,
                    &name,
                    slider_width,
                    Slider::new(value, i8::MIN..=i8::MAX).trailing_fill(false),
                );
                typed
            });
            match typed.map(|typed| real(&typed, &(-128.0..=127.0))) {
                Some(Ok(number)) if number.fract() == 0.0 => *value = number as i8,
                Some(Ok(number)) => {
                    session.error =
                        Some(format!("{}: {number} is not a whole number.", gene.label()))
                }
                Some(Err(reason)) => session.error = Some(format!("{}: {reason}.", gene.label())),
                None => {}
            }
        }
    }
}
