//! Asks for a path. It can always be typed, because not every system has a file dialog.

use std::path::{Path, PathBuf};

use egui::{Key, TextEdit, Ui};

use super::FileAction;
use crate::analysis::Generation;
use crate::chart::RunChart;
use crate::files::picture::MOST_FRAMES;
use crate::model::Named;
use crate::model::text::whole;
use crate::session::Done;
use crate::ui::app::App;
use crate::ui::widgets::{self, primary};

pub(in crate::ui) struct FileDialog {
    action: FileAction,
    path: String,
    /// The first and last generation of an animation, as typed.
    stretch: [String; 2],
    is_new: bool,
    /// The existing file that the user has been asked about.
    to_replace: Option<PathBuf>,
    error: Option<String>,
    remark: Option<&'static str>,
}

impl FileDialog {
    pub(in crate::ui) fn new(action: FileAction, shown: Option<&Generation>) -> Self {
        let (seed, generation) = shown.map_or((0, 0), |shown| (shown.params.seed, shown.number));
        let path = action.file_name(seed, generation).unwrap_or_default();
        let stretch =
            [generation.saturating_sub(100), generation].map(|generation| generation.to_string());
        Self { action, path, stretch, is_new: true, to_replace: None, error: None, remark: None }
    }

    pub(in crate::ui) fn picked(&mut self, path: Option<PathBuf>) {
        self.remark = path.is_none().then_some(
            "Nothing was chosen. If no file dialog appeared, \
            this system has none: type the path instead.",
        );
        self.path = path.map_or(self.path.clone(), |path| path.display().to_string());
    }

    /// The typed path, as a shell would read it, with the extension added if it has none.
    fn target(&self) -> PathBuf {
        let typed = Path::new(self.path.trim().trim_matches('"'));
        let in_home = typed
            .strip_prefix("~")
            .ok()
            .zip(std::env::home_dir())
            .map(|(rest, home)| home.join(rest));
        let mut path = in_home.unwrap_or_else(|| typed.to_owned());
        if let (None, Some(extension)) = (path.extension(), self.action.extensions().first()) {
            path.set_extension(extension);
        }
        std::path::absolute(&path).unwrap_or(path)
    }

    pub(super) fn ui(&mut self, ui: &mut Ui, app: &mut App) {
        ui.heading(self.action.what());
        self.options(ui);
        let name = if matches!(self.action, FileAction::Sweep(..)) { "Folder" } else { "File" };
        let entered = widgets::row(ui, name, |ui| {
            if ui.button("Browse…").on_hover_text("Choose with the system's file dialog").clicked()
            {
                self.browse(app);
            }
            let field = ui
                .add(TextEdit::singleline(&mut self.path).desired_width(ui.available_width()))
                .accessible_name(format!("{name} path"));
            if std::mem::take(&mut self.is_new) {
                field.request_focus();
                widgets::select_all(&field);
            }
            field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter))
        });
        let target = self.target();
        let is_blank = self.path.trim().is_empty();
        widgets::note(
            ui,
            if is_blank {
                "Type a path, browse, or drop a file on the window.".to_owned()
            } else {
                target.display().to_string()
            },
        );
        if let Some(remark) = self.remark {
            widgets::warning(ui, remark);
        }
        if let Some(reason) = &self.error {
            widgets::error(ui, reason);
        }
        let is_replacing = self.to_replace.as_ref() == Some(&target);
        if is_replacing {
            widgets::warning(ui, "This file exists already. Replace it?");
        }
        ui.horizontal(|ui| {
            let verb = if is_replacing { "Replace" } else { self.action.verb() };
            let is_confirmed = ui.add_enabled_ui(!is_blank, |ui| primary(ui, verb)).inner.clicked();
            if is_confirmed || (entered && !is_blank && !is_replacing) {
                if self.action.writes() && target.is_file() && !is_replacing {
                    self.to_replace = Some(target);
                } else {
                    self.error = self.start(app, target).err();
                    if self.error.is_none() {
                        ui.close();
                    }
                }
            }
            if ui.button("Cancel").clicked() {
                ui.close();
            }
        });
    }

    fn options(&mut self, ui: &mut Ui) {
        match &mut self.action {
            FileAction::Chart(chart) => {
                let before = *chart;
                ui.horizontal_wrapped(|ui| {
                    for &choice in RunChart::ALL {
                        ui.radio_value(chart, choice, choice.label());
                    }
                });
                self.path = self.path.replacen(
                    &format!("{}-seed", before.key()),
                    &format!("{}-seed", chart.key()),
                    1,
                );
                ui.horizontal(|ui| {
                    for extension in ["svg", "png"] {
                        let path = Path::new(&self.path);
                        if ui
                            .radio(
                                path.extension()
                                    .is_some_and(|it| it.eq_ignore_ascii_case(extension)),
                                extension.to_uppercase(),
                            )
                            .clicked()
                        {
                            self.path = path.with_extension(extension).display().to_string();
                        }
                    }
                });
            }
            FileAction::Animation => {
                ui.horizontal_wrapped(|ui| {
                    for (text, name) in
                        self.stretch.iter_mut().zip(["From generation", "to generation"])
                    {
                        let label = ui.label(name);
                        ui.add(TextEdit::singleline(text).desired_width(80.0))
                            .labelled_by(label.id);
                    }
                });
                widgets::note(
                    ui,
                    format!(
                        "Coloured as chosen under Colour by, in at most {MOST_FRAMES} evenly spaced frames."
                    ),
                );
            }
            _ => {}
        }
    }

    fn browse(&self, app: &mut App) {
        let target = self.target();
        let action = self.action.clone();
        app.tasks.start(None, move || {
            let dialog = rfd::FileDialog::new()
                .set_title(action.what())
                .set_directory(target.parent().unwrap_or(Path::new(".")));
            Ok(Done::Picked(match action {
                FileAction::Sweep(..) => dialog.pick_folder(),
                _ if action.writes() => dialog
                    .set_file_name(target.file_name().unwrap_or_default().to_string_lossy())
                    .save_file(),
                _ => dialog.pick_file(),
            }))
        });
    }

    fn start(&self, app: &mut App, path: PathBuf) -> Result<(), String> {
        let known = self.action.extensions();
        let fits = |extension: &std::ffi::OsStr| {
            known.iter().any(|known| extension.eq_ignore_ascii_case(known))
        };
        if matches!(self.action, FileAction::Chart(_)) && !path.extension().is_some_and(fits) {
            return Err(format!("The name must end in .{}.", known.join(" or .")));
        }
        let mut stretch = 0..=0;
        if matches!(self.action, FileAction::Animation) {
            let head = app.explorer().session.snapshot().map_or(0, |snapshot| snapshot.head);
            let from = whole(&self.stretch[0], &(0..=head))
                .map_err(|why| format!("From generation: {why}."))?;
            stretch = from..=whole(&self.stretch[1], &(from..=head))
                .map_err(|why| format!("To generation: {why}."))?;
        }
        self.action.clone().start(app, path, stretch)
    }
}
