//! The progress of long exports, each with a button to cancel it.

use egui::{Align2, Area, Context, Frame, Id, Order, vec2};

use crate::ui::kit::widgets;
use crate::workspace::BackgroundTasks;

pub(in crate::ui) fn show(ctx: &Context, tasks: &BackgroundTasks) {
    let exports = tasks.long_exports().filter_map(|it| Some((it, it.progress.share_done()?)));
    let exports: Vec<_> = exports.collect();
    if exports.is_empty() {
        return;
    }
    let area = Area::new(Id::unique("exports")).order(Order::Foreground);
    area.anchor(Align2::CENTER_TOP, vec2(0.0, 120.0)).show(ctx, |ui| {
        Frame::popup(ui.style()).inner_margin(10).show(ui, |ui| {
            for (export, share) in exports {
                let (name, tooltip) = match export.writes_file {
                    true => ("Cancel export", "Stop the export. No unfinished file is kept"),
                    false => ("Cancel", "Stop this work"),
                };
                if widgets::progress(ui, &export.doing, share, name)
                    .on_hover_text(tooltip)
                    .clicked()
                {
                    export.progress.cancel();
                }
            }
        });
    });
}
