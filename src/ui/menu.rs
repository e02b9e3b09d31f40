//! The top of the window: menus, tabs, presets, and the banner of offers.

use egui::{Button, ComboBox, Frame, Panel, Ui};
use indicatif::HumanDuration;

use super::action::Action;
use super::app::{App, Tab};
use super::dialogs::FileAction;
use super::help::Page;
use super::theme::{is_cramped, strong};
use super::widgets;
use crate::chart::RunChart;
use crate::files::autosave::Autosave;
use crate::files::preset::Preset;
use crate::files::settings::Theme;
use crate::model::Named;
use crate::model::text::excerpt;
use crate::session::Opened;

impl App {
    pub(super) fn menu_bar(&mut self, ui: &mut Ui) {
        ui.add_space(3.0);
        ui.horizontal(|ui| {
            ui.scope(|ui| {
                ui.visuals_mut().widgets.inactive.weak_bg_fill = egui::Color32::TRANSPARENT;
                ui.spacing_mut().item_spacing.x = 0.0;
                ui.menu_button("File", |ui| scrolling(ui, |ui| self.file_menu(ui)));
                ui.menu_button("View", |ui| scrolling(ui, |ui| self.view_menu(ui)));
                ui.menu_button("Help", |ui| {
                    for &page in Page::ALL {
                        if ui.button(page.label()).clicked() {
                            self.help.open(page);
                        }
                    }
                });
            });
            ui.separator();
            for (tab, action) in [
                (Tab::Explore, Action::Explore),
                (Tab::Experiments, Action::Experiments),
                (Tab::Learn, Action::Learn),
            ] {
                action.on(
                    ui,
                    Button::selectable(self.tab == tab, strong(action.label())),
                    &mut self.asked,
                );
            }
            widgets::at_right(ui, |ui| {
                if self.tab == Tab::Explore && ui.available_width() > 90.0 {
                    self.preset_list(ui);
                }
                if let Some(label) = self.tasks.label() {
                    ui.weak(label);
                }
            });
        });
        ui.add_space(1.0);
    }

    fn file_menu(&mut self, ui: &mut Ui) {
        Action::Open.menu_entry(ui, &mut self.asked);
        ui.menu_button("Resume an earlier run", |ui| {
            let runs = self.persistence.earlier_runs();
            if runs.is_empty() {
                ui.weak("None has been autosaved yet");
            }
            for Autosave { path, description, age, .. } in runs {
                if ui
                    .add(
                        Button::new(format!("{} ago: {description}", HumanDuration(age)))
                            .wrap_mode(egui::TextWrapMode::Extend),
                    )
                    .clicked()
                {
                    self.open_path(path);
                }
            }
        });
        Action::SaveRun.menu_entry(ui, &mut self.asked);
        ui.separator();
        ui.menu_button("Load a preset", |ui| scrolling(ui, |ui| self.preset_entries(ui)));
        Action::SavePreset.menu_entry(ui, &mut self.asked);
        Action::Presets.menu_entry(ui, &mut self.asked);
        ui.separator();
        ui.menu_button("Export", |ui| {
            for action in [
                FileAction::History,
                FileAction::Population,
                FileAction::Lattice,
                FileAction::Animation,
                FileAction::Chart(RunChart::Cooperation),
            ] {
                if ui.button(format!("{}…", action.what())).clicked() {
                    self.ask_for_file(action);
                }
            }
        });
        Action::CopyCommand.menu_entry(ui, &mut self.asked);
        ui.separator();
        Action::Quit.menu_entry(ui, &mut self.asked);
    }

    fn view_menu(&mut self, ui: &mut Ui) {
        Action::Present.menu_entry(ui, &mut self.asked);
        Action::Duel.menu_entry(ui, &mut self.asked);
        let letters =
            Button::new(Action::Letters.label()).shortcut_text(Action::Letters.keys(ui.ctx()));
        Action::Letters.on(
            ui,
            letters.selected(self.persistence.settings.letters),
            &mut self.asked,
        );
        ui.separator();
        for action in [Action::ZoomIn, Action::ZoomOut, Action::WholeWorld] {
            action.menu_entry(ui, &mut self.asked);
        }
        ui.separator();
        ui.menu_button("Theme", |ui| {
            for &theme in Theme::ALL {
                if ui.radio(self.persistence.settings.theme == theme, theme.label()).clicked() {
                    self.persistence.set_theme(ui.ctx(), theme);
                }
            }
        });
        ui.menu_button("Size of everything", egui::gui_zoom::zoom_menu_buttons);
    }

    fn preset_list(&mut self, ui: &mut Ui) {
        let name = self
            .own
            .preset()
            .map_or_else(|| "Your own settings".to_owned(), |preset| excerpt(&preset.name));
        let list = ComboBox::from_id_salt("preset")
            .width(ui.available_width().min(200.0) - 8.0)
            .truncate()
            .selected_text(name);
        let list = list.show_ui(ui, |ui| self.preset_entries(ui)).response;
        if list
            .accessible_name("Preset")
            .on_hover_text("Restart with a ready-made setting")
            .clicked()
        {
            self.own_presets = self.persistence.dirs.presets();
        }
        if !is_cramped(ui) {
            ui.weak("Preset");
        }
    }

    fn preset_entries(&mut self, ui: &mut Ui) {
        let current = self.own.preset();
        let mut chosen = None;
        let mut entry = |ui: &mut Ui, preset: &Preset| {
            let mut response = ui.selectable_label(current == Some(preset), excerpt(&preset.name));
            if !preset.description.is_empty() {
                response = response.on_hover_text(&preset.description);
            }
            if response.clicked() {
                chosen = Some(preset.clone());
                ui.close();
            }
        };
        self.built_in_presets.iter().for_each(|preset| entry(ui, preset));
        if !self.own_presets.is_empty() {
            ui.separator();
        }
        self.own_presets
            .iter()
            .filter_map(|(_, preset)| preset.as_ref().ok())
            .for_each(|preset| entry(ui, preset));
        if self.own_presets.iter().any(|(_, preset)| preset.is_err())
            && ui.button("Some cannot be read…").clicked()
        {
            self.asked.push(Action::Presets);
        }
        if let Some(preset) = chosen {
            self.open(&ui.ctx().clone(), Opened::Preset(preset));
        }
    }

    /// Offers the last run, or else the first lesson, in a strip that covers nothing.
    pub(super) fn banner(&mut self, ui: &mut Ui) {
        self.persistence.settings.offer_lesson &= self.tab != Tab::Learn;
        let (text, accept) = match &self.to_resume {
            _ if self.tab != Tab::Explore => return,
            Some(autosave) => {
                (format!("Your last run was kept: {}.", autosave.description), "Resume it")
            }
            None if self.persistence.settings.offer_lesson => (
                "New here? A short lesson explains what you see.".to_owned(),
                "Start the first lesson",
            ),
            None => return,
        };
        let frame = Frame::new()
            .inner_margin(egui::Margin::symmetric(12, 5))
            .fill(ui.visuals().selection.bg_fill.lerp_to_gamma(ui.visuals().panel_fill, 0.6));
        let answers = |ui: &mut Ui| {
            ui.label(text);
            (widgets::primary(ui, accept).clicked(), ui.button("No thanks").clicked())
        };
        let (accepted, declined) = Panel::top("banner")
            .frame(frame)
            .show(ui, |ui| ui.horizontal_wrapped(answers).inner)
            .inner;
        if !accepted && !declined {
            return;
        }
        self.persistence.settings.offer_lesson = false;
        match self.to_resume.take() {
            _ if declined => {}
            Some(autosave) => self.open_path(autosave.path),
            None => self.open(&ui.ctx().clone(), Opened::Lesson(self.learn.first_lesson())),
        }
    }
}

/// Keeps a long menu within a short window.
fn scrolling(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    egui::ScrollArea::vertical()
        .max_height(ui.ctx().content_rect().height() - 60.0)
        .show(ui, contents);
}
