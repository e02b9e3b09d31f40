//! A world inside another page: its picture, one chart, and the sliders that the link has chosen.

use egui::{CentralPanel, Panel, Ui};

use super::layout::{padded, scrolled};
use super::{Explorer, transport};
use crate::chart::RunChart;
use crate::files::documents::embedding::{EmbeddedChart, Embedding};
use crate::ui::kit::widgets::{self, line_height};

/// The smallest width of a control, in line heights.
const NARROWEST_CONTROL: f32 = 13.0;

impl Explorer {
    pub(in crate::ui) fn embedded(&mut self, ui: &mut Ui, embedding: &Embedding) {
        let Some(snapshot) = &self.begin(ui) else { return };
        Panel::bottom("embedded controls").resizable(false).frame(padded(ui)).show(ui, |ui| {
            let fitting = (ui.available_width() / (NARROWEST_CONTROL * line_height(ui))) as usize;
            let columns = fitting.min(embedding.sliders.len()).max(1);
            for row in embedding.sliders.chunks(columns) {
                ui.columns(columns, |cells| {
                    for (ui, &key) in cells.iter_mut().zip(row) {
                        ui.push_id(key.rank(), |ui| self.step_controls(ui, &[key]));
                    }
                });
            }
            transport::embedded(ui, &mut self.session, snapshot);
        });
        let room = ui.available_size();
        let panel = match room.x > 1.3 * room.y {
            true => Panel::right("embedded chart at the right").exact_size((0.5 * room.x).round()),
            false => Panel::bottom("embedded chart below").exact_size((0.42 * room.y).round()),
        };
        let now = snapshot.generation();
        let chart = match embedding.chart {
            Some(EmbeddedChart::Theory) => None,
            Some(EmbeddedChart::OfRun(chart)) if RunChart::choices(now).any(|it| it == chart) => {
                Some(chart)
            }
            _ => Some(RunChart::main(now)),
        };
        self.session.focus.strategy_map = chart == Some(RunChart::StrategyMap);
        panel.resizable(false).frame(padded(ui)).show(ui, |ui| match chart {
            Some(chart) => {
                widgets::note(ui, chart.title(&snapshot.curves.measures));
                self.chart(ui, snapshot, chart);
            }
            None => {
                let height = ui.available_height() - 10.0;
                self.theory.is_brief = true;
                scrolled(ui, "embedded theory", |ui| {
                    self.theory.ui(ui, &mut self.session, snapshot, height)
                });
                self.theory.is_brief = false;
            }
        });
        CentralPanel::default()
            .frame(padded(ui))
            .show(ui, |ui| self.world(ui, snapshot, ui.available_height()));
    }
}
