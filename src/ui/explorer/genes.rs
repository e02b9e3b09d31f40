//! A histogram for each gene, all on one axis.

use egui::{Align2, Mesh, Rect, Sense, Stroke, Ui, pos2, vec2};

use super::Session;
use crate::analysis::Histogram;
use crate::chart::palette;
use crate::lesson::Target;
use crate::live::Snapshot;
use crate::model::text::signed;
use crate::model::{Gene, Named};
use crate::ui::kit::theme::{self, rgb};
use crate::ui::kit::widgets::{self, line_height};

pub(super) fn ui(ui: &mut Ui, session: &mut Session, snapshot: &Snapshot, height: f32) {
    let genes = &snapshot.distributions.genes;
    let line = line_height(ui);
    let is_grid = snapshot.generation().params.memory > 1;
    // With a longer memory each lag is one row, and each cue one column.
    let same_row = |a: &(Gene, Histogram), b: &(Gene, Histogram)| match (a.0, b.0) {
        (Gene::Memory { lag: one, .. }, Gene::Memory { lag: other, .. }) => is_grid && one == other,
        _ => false,
    };
    let rows: Vec<_> = genes.chunk_by(same_row).collect();
    let headings = if rows.iter().any(|row| row.len() > 1) { 2.0 * line } else { 0.0 };
    let gap = ui.spacing().item_spacing;
    let row_height = ((height - 1.6 * line - headings) / rows.len() as f32 - gap.y)
        .clamp(2.3 * line, 7.0 * line);
    let drawn = ui.scope(|ui| {
        for row in rows {
            let width = (ui.available_width() - gap.x * (row.len() - 1) as f32) / row.len() as f32;
            if row.len() > 1 && matches!(row[0].0, Gene::Memory { lag: 1, .. }) {
                cue_headings(ui, row, width);
            }
            ui.horizontal(|ui| {
                row.iter().for_each(|(gene, counts)| {
                    histogram(ui, *gene, counts, snapshot, vec2(width, row_height), row.len() == 1)
                })
            });
        }
        let (axis, _) = widgets::canvas(
            ui,
            vec2(ui.available_width(), line),
            Sense::hover(),
            "Each gene runs from −128 to 127",
        );
        let words = [
            (Align2::LEFT_TOP, "−128: defect"),
            (Align2::CENTER_TOP, if headings > 0.0 { "" } else { "0" }),
            (Align2::RIGHT_TOP, "cooperate: 127"),
        ];
        for (side, text) in words {
            ui.painter().text(
                side.pos_in_rect(&axis),
                side,
                text,
                theme::small_font(ui),
                ui.visuals().weak_text_color(),
            );
        }
    });
    session.mark(ui, Target::Genes, drawn.response.rect);
}

fn cue_headings(ui: &mut Ui, row: &[(Gene, Histogram)], width: f32) {
    let (rect, _) =
        ui.allocate_exact_size(vec2(ui.available_width(), 1.7 * line_height(ui)), Sense::hover());
    for (column, (gene, _)) in row.iter().enumerate() {
        let Gene::Memory { cue, .. } = gene else { continue };
        let foot = pos2(
            rect.left() + column as f32 * (width + ui.spacing().item_spacing.x),
            rect.bottom() + 4.0,
        );
        ui.painter().text(
            foot,
            Align2::LEFT_BOTTOM,
            cue.label().replace(' ', "\n"),
            theme::small_font(ui),
            ui.visuals().text_color(),
        );
    }
}

fn histogram(
    ui: &mut Ui,
    gene: Gene,
    counts: &Histogram,
    snapshot: &Snapshot,
    size: egui::Vec2,
    is_wide: bool,
) {
    let mean = snapshot.generation().stats.gene_mean(gene).unwrap_or_default();
    let (rect, response) = widgets::canvas(
        ui,
        size,
        Sense::hover(),
        &format!("{}, mean {}", gene.label(), signed(mean)),
    );
    response.on_hover_text(format!(
        "{}. {}. The triangle marks the mean.",
        gene.label(),
        gene.meaning()
    ));
    let painter = ui.painter();
    let visuals = ui.visuals();
    let small = theme::small_font(ui);
    let (name, font, value) = match is_wide {
        true => (
            gene.label(),
            egui::TextStyle::Body.resolve(ui.style()),
            format!("mean {}", signed(mean)),
        ),
        false => (gene.symbol(), small.clone(), signed(mean)),
    };
    let title = painter.text(rect.left_top(), Align2::LEFT_TOP, name, font, visuals.text_color());
    painter.text(
        pos2(rect.right(), title.bottom()),
        Align2::RIGHT_BOTTOM,
        value,
        small,
        visuals.weak_text_color(),
    );

    let frame = rect.with_min_y(title.bottom() + 1.0);
    painter.rect_filled(frame, 3.0, visuals.extreme_bg_color);
    // A narrow histogram has half as many bars.
    let merged = |counts: &Histogram| {
        Histogram(
            counts.0.chunks(if is_wide { 1 } else { 2 }).map(|pair| pair.iter().sum()).collect(),
        )
    };
    let picked = snapshot.distributions.picked(gene).map(merged);
    let counts = &merged(counts);
    let picked = picked.as_ref();
    let tallest = counts.0.iter().copied().max().unwrap_or(1).max(1);
    let bins = counts.0.len();
    let mut bars = Mesh::default();
    for (layer, is_faded) in [(Some(counts), picked.is_some()), (picked, false)] {
        for (bin, &count) in
            layer.iter().flat_map(|layer| layer.0.iter().enumerate()).filter(|bin| *bin.1 > 0)
        {
            let x = |bin: usize| frame.left() + frame.width() * bin as f32 / bins as f32;
            let top =
                frame.bottom() - ((frame.height() - 3.0) * count as f32 / tallest as f32).max(1.0);
            let colour = rgb(if bin < bins / 2 { palette::DEFECT } else { palette::COOPERATE });
            let bar = Rect::from_x_y_ranges(
                x(bin)..=x(bin + 1) - if is_wide { 1.0 } else { 0.0 },
                top..=frame.bottom(),
            );
            bars.add_colored_rect(
                bar,
                if is_faded { colour.lerp_to_gamma(visuals.extreme_bg_color, 0.7) } else { colour },
            );
        }
    }
    painter.add(bars);
    painter.vline(frame.center().x, frame.y_range(), Stroke::new(1.0, visuals.weak_text_color()));
    let tip = pos2(frame.left() + frame.width() * (mean as f32 + 128.0) / 256.0, frame.top() + 6.0);
    painter.add(egui::Shape::convex_polygon(
        vec![tip, tip + vec2(-4.0, -6.0), tip + vec2(4.0, -6.0)],
        visuals.text_color(),
        Stroke::NONE,
    ));
}
