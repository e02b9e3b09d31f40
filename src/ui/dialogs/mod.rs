//! The modal dialogs. A dialog sends a message, and the app then closes it or gives it an error to
//! show.

mod figure_style;
mod file;
mod gradebook;
mod keep;
mod paste;
mod presets;
mod table;

use std::path::Path;
use std::sync::Arc;

use egui::{Context, Frame, Id, Modal, ScrollArea};

use self::file::FileDialog;
use self::keep::KeepDialog;
use self::paste::PasteDialog;
use self::presets::{PresetList, SavePreset};
use self::table::TableDialog;
use super::kit::widgets;
use super::message::Message;
use super::shell::menu::OwnPresets;
use crate::files::documents::preset::Preset;
use crate::files::export::picture::Look;
use crate::files::networks::table_file::TableFile;
use crate::files::user_data::user_dirs::UserDirs;
use crate::lesson::Gradebook;
use crate::live::{Findings, Snapshot};
use crate::model::KeptAgent;
use crate::theory::Approximation;
use crate::workspace::FileAction;

enum Body {
    File(Box<FileDialog>),
    SavePreset(SavePreset),
    Presets(PresetList),
    Table(TableDialog),
    Paste(PasteDialog),
    Keep(KeepDialog),
    Gradebook(Arc<Gradebook>),
}

pub(super) struct Dialog {
    body: Body,
    pub(super) error: Option<String>,
}

impl Dialog {
    pub(super) fn file(
        action: FileAction,
        extension: Option<&'static str>,
        shown: Option<Arc<Snapshot>>,
        look: Look,
        approximation: Option<Approximation>,
        found: Findings,
    ) -> Self {
        Self {
            body: Body::File(Box::new(FileDialog::new(
                action,
                extension,
                shown,
                look,
                approximation,
                found,
            ))),
            error: None,
        }
    }

    pub(super) fn save_preset(preset: Preset) -> Self {
        Self { body: Body::SavePreset(SavePreset::new(preset)), error: None }
    }

    pub(super) fn table(file: Arc<TableFile>, preset: Option<Preset>) -> Self {
        Self { body: Body::Table(TableDialog::new(file, preset)), error: None }
    }

    pub(super) fn keep(agent: KeptAgent) -> Self {
        Self { body: Body::Keep(KeepDialog::new(agent)), error: None }
    }

    pub(super) fn gradebook(book: Arc<Gradebook>) -> Self {
        Self { body: Body::Gradebook(book), error: None }
    }

    pub(super) fn is_gradebook(&self) -> bool {
        matches!(self.body, Body::Gradebook(_))
    }

    pub(super) fn paste() -> Self {
        Self { body: Body::Paste(PasteDialog::default()), error: None }
    }

    pub(super) fn presets() -> Self {
        Self { body: Body::Presets(PresetList::default()), error: None }
    }

    /// Takes the answer of the system's file dialog.
    pub(super) fn picked(&mut self, path: Option<&Path>) {
        if let Body::File(dialog) = &mut self.body {
            dialog.picked(path);
        }
    }

    /// Draws the dialog, and returns whether the user has closed it.
    pub(super) fn show(
        &mut self,
        ctx: &Context,
        dirs: &UserDirs,
        presets: &OwnPresets,
        messages: &mut Vec<Message>,
    ) -> bool {
        let room = ctx.content_rect().size();
        let frame = Frame::popup(&ctx.global_style()).inner_margin(16);
        let modal = Modal::new(Id::unique("dialog")).frame(frame).show(ctx, |ui| {
            ui.set_width((room.x - 70.0).clamp(100.0, 500.0));
            let height = (room.y - 70.0).max(60.0);
            ScrollArea::vertical().max_height(height).min_scrolled_height(height).show(ui, |ui| {
                let asked = match &mut self.body {
                    Body::File(dialog) => dialog.ui(ui),
                    Body::SavePreset(dialog) => dialog.ui(ui, dirs, presets),
                    Body::Presets(dialog) => dialog.ui(ui, dirs, presets).map(Ok),
                    Body::Gradebook(book) => gradebook::ui(ui, book).map(Ok),
                    Body::Keep(dialog) => dialog.ui(ui).map(Ok),
                    Body::Paste(dialog) => dialog.ui(ui).map(Ok),
                    Body::Table(dialog) => dialog.ui(ui).map(Ok),
                };
                if let Some(asked) = asked {
                    self.error = asked.map(|message| messages.push(message)).err();
                }
                if let Some(error) = &self.error {
                    widgets::error(ui, error);
                }
            });
        });
        // A gradebook took a while to make, so a stray click must not close it.
        modal.should_close() && !(self.is_gradebook() && modal.backdrop_response.clicked())
    }
}
