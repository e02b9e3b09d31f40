//! Saving a preset by name, and the list of the user's own.

use std::path::PathBuf;

use egui::{Key, TextEdit, Ui};

use super::FileAction;
use crate::files::preset::Preset;
use crate::model::text::excerpt;
use crate::session::Opened;
use crate::ui::app::App;
use crate::ui::theme::strong;
use crate::ui::widgets::{self, primary};

pub(in crate::ui) struct SavePreset {
    preset: Preset,
    is_new: bool,
    /// The existing file that the user has been asked about.
    to_replace: Option<PathBuf>,
    error: Option<String>,
}

impl SavePreset {
    pub(super) fn new(preset: Preset) -> Self {
        Self { preset, is_new: true, to_replace: None, error: None }
    }

    pub(super) fn ui(&mut self, ui: &mut Ui, app: &mut App) {
        ui.heading("Save as preset");
        let mut entered = false;
        for (text, name, limit) in [
            (&mut self.preset.name, "Name", 100),
            (&mut self.preset.description, "What to watch for", 2000),
        ] {
            let label = ui.label(name);
            let field = ui
                .add(TextEdit::singleline(text).char_limit(limit).desired_width(f32::INFINITY))
                .labelled_by(label.id);
            if std::mem::take(&mut self.is_new) {
                field.request_focus();
            }
            entered |= field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        }
        widgets::note(ui, crate::files::provenance::command(&self.preset.params));
        // A file that was copied into the folder may be named unlike its preset.
        let namesake = app.own_presets.iter().find(|(_, other)| {
            other.as_ref().is_ok_and(|other| other.name == self.preset.name.trim())
        });
        let path = namesake.map_or_else(
            || app.persistence.dirs.preset_path(&self.preset.name),
            |(path, _)| Ok(path.clone()),
        );
        let is_replacing =
            self.to_replace.is_some() && self.to_replace.as_ref() == path.as_ref().ok();
        if is_replacing {
            widgets::warning(ui, "You have a preset of this name already. Replace it?");
        }
        if let Some(reason) = &self.error {
            widgets::error(ui, reason);
        }
        ui.horizontal(|ui| {
            if primary(ui, if is_replacing { "Replace" } else { "Save" }).clicked()
                || (entered && !is_replacing)
            {
                self.error = match path {
                    Ok(path) if path.exists() && !is_replacing => {
                        self.to_replace = Some(path);
                        None
                    }
                    Ok(path) => self.save(ui, app, &path).err(),
                    Err(reason) => Some(reason),
                };
            }
            if ui.button("Cancel").clicked() {
                ui.close();
            }
        });
    }

    fn save(&self, ui: &Ui, app: &mut App, path: &std::path::Path) -> Result<(), String> {
        let preset = Preset { name: self.preset.name.trim().to_owned(), ..self.preset.clone() };
        app.persistence.dirs.save_preset(&preset, path).map_err(|error| error.to_string())?;
        app.own_presets = app.persistence.dirs.presets();
        app.notices.inform(format!("Saved the preset “{}”", excerpt(&preset.name)));
        app.own.adopt(preset);
        ui.close();
        Ok(())
    }
}

#[derive(Default)]
pub(in crate::ui) struct PresetList {
    to_delete: Option<PathBuf>,
    error: Option<String>,
}

impl PresetList {
    pub(super) fn ui(&mut self, ui: &mut Ui, app: &mut App) {
        ui.heading("Your presets");
        if app.own_presets.is_empty() {
            ui.weak("You have none yet. Save the present settings, or import a file.");
        }
        for (path, preset) in app.own_presets.clone() {
            ui.push_id(&path, |ui| self.entry(ui, app, path.clone(), preset));
            ui.separator();
        }
        if let Some(reason) = &self.error {
            widgets::error(ui, reason);
        }
        widgets::note(
            ui,
            format!("They are kept in {}", app.persistence.dirs.presets_folder().display()),
        );
        ui.horizontal_wrapped(|ui| {
            crate::ui::action::Action::SavePreset.button(ui, &mut app.asked);
            if ui.button("Import…").on_hover_text("Add a preset file to this list").clicked() {
                app.ask_for_file(FileAction::ImportPreset);
            }
            if ui.button("Close").clicked() {
                ui.close();
            }
        });
    }

    fn entry(
        &mut self,
        ui: &mut Ui,
        app: &mut App,
        path: PathBuf,
        preset: Result<Preset, crate::files::FileError>,
    ) {
        let name = excerpt(&preset.as_ref().map_or_else(
            |_| path.file_name().unwrap_or_default().to_string_lossy().into_owned(),
            |preset| preset.name.clone(),
        ));
        ui.horizontal(|ui| {
            widgets::at_right(ui, |ui| {
                if self.to_delete.as_ref() == Some(&path) {
                    if ui.button("Keep").clicked() {
                        self.to_delete = None;
                    }
                    if ui.button("Delete for good").clicked() {
                        self.error = app
                            .persistence
                            .dirs
                            .delete_preset(&path)
                            .err()
                            .map(|error| error.to_string());
                        app.own_presets = app.persistence.dirs.presets();
                    }
                } else {
                    if ui.button("Delete").clicked() {
                        self.to_delete = Some(path);
                    }
                    if let Ok(preset) = &preset {
                        if ui.button("Export…").clicked() {
                            app.ask_for_file(FileAction::ExportPreset(preset.clone()));
                        }
                        if ui.button("Load").clicked() {
                            app.open(&ui.ctx().clone(), Opened::Preset(preset.clone()));
                            ui.close();
                        }
                    }
                }
                ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
                    ui.add(egui::Label::new(strong(name)).truncate())
                });
            });
        });
        match preset {
            Ok(preset) if preset.description.is_empty() => {}
            Ok(preset) => drop(widgets::note(ui, preset.description)),
            Err(error) => widgets::error(ui, error.to_string()),
        }
    }
}
