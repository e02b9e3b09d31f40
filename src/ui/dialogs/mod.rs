//! The modal dialogs.

mod file;
mod file_action;
mod presets;

use egui::{Context, Frame, Id, Modal, ScrollArea};

pub(super) use self::file::FileDialog;
pub(super) use self::file_action::FileAction;
use self::presets::{PresetList, SavePreset};
use super::app::App;
use crate::files::preset::Preset;

pub(super) enum Dialog {
    File(FileDialog),
    SavePreset(SavePreset),
    Presets(PresetList),
}

impl Dialog {
    pub(super) fn save_preset(preset: Preset) -> Self {
        Self::SavePreset(SavePreset::new(preset))
    }
}

impl App {
    pub(super) fn show_presets(&mut self) {
        self.own_presets = self.persistence.dirs.presets();
        self.dialog = Some(Dialog::Presets(PresetList::default()));
    }

    pub(super) fn show_dialog(&mut self, ctx: &Context) {
        let Some(mut dialog) = self.dialog.take() else { return };
        let room = ctx.content_rect().size();
        let frame = Frame::popup(&ctx.global_style()).inner_margin(16);
        let modal = Modal::new(Id::unique("dialog")).frame(frame).show(ctx, |ui| {
            ui.set_width((room.x - 70.0).clamp(100.0, 500.0));
            let height = (room.y - 70.0).max(60.0);
            ScrollArea::vertical().max_height(height).min_scrolled_height(height).show(ui, |ui| {
                match &mut dialog {
                    Dialog::File(dialog) => dialog.ui(ui, self),
                    Dialog::SavePreset(dialog) => dialog.ui(ui, self),
                    Dialog::Presets(dialog) => dialog.ui(ui, self),
                }
            });
        });
        // A dialog closes itself with `ui.close()`, and may have opened another.
        if !modal.should_close() && self.dialog.is_none() {
            self.dialog = Some(dialog);
        }
    }
}
