//! What a path is asked for, and the work that follows.

use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::sync::Arc;

use super::Dialog;
use crate::chart::RunChart;
use crate::engine::Hardware;
use crate::files::output::{self, Output};
use crate::files::preset::Preset;
use crate::files::sweep_folder::SweepFolder;
use crate::files::{figure, picture, provenance, run_file, table};
use crate::model::Named;
use crate::session::Done;
use crate::sweep::{Experiment, Findings};
use crate::timeline::Run;
use crate::ui::app::App;

#[derive(Clone)]
pub(in crate::ui) enum FileAction {
    Open,
    ImportPreset,
    ExportPreset(Preset),
    SaveRun,
    History,
    Population,
    Lattice,
    Animation,
    Chart(RunChart),
    Sweep(Arc<Experiment>, Arc<Findings>),
}

impl FileAction {
    pub(in crate::ui) fn what(&self) -> &'static str {
        self.words().0
    }

    /// The first is added to a name that has none.
    pub(super) fn extensions(&self) -> &'static [&'static str] {
        self.words().2
    }

    /// Title, the start of the file's name, and extensions.
    fn words(&self) -> (&'static str, &'static str, &'static [&'static str]) {
        match self {
            Self::Open => ("Open a run, preset, lesson or experiment", "", &[]),
            Self::ImportPreset => ("Import a preset", "", &[]),
            Self::ExportPreset(_) => ("Export the preset", "preset", &["ron"]),
            Self::SaveRun => ("Save the run", "run", &[run_file::EXTENSION]),
            Self::History => ("History as CSV", "history", &["csv"]),
            Self::Population => ("Population as CSV", "population", &["csv"]),
            Self::Lattice => ("Lattice as PNG", "lattice", &["png"]),
            Self::Animation => ("Animation as GIF", "animation", &["gif"]),
            Self::Chart(chart) => ("Chart as SVG or PNG", chart.key(), &["svg", "png"]),
            Self::Sweep(..) => ("Export tables and figures", "experiment", &[]),
        }
    }

    pub(super) fn writes(&self) -> bool {
        !matches!(self, Self::Open | Self::ImportPreset)
    }

    pub(super) fn verb(&self) -> &'static str {
        if self.writes() { "Save" } else { "Open" }
    }

    pub(super) fn file_name(&self, seed: u64, generation: u64) -> Option<String> {
        let (_, stem, extensions) = self.words();
        let slug = |name: &str| {
            name.chars()
                .take(60)
                .map(|c| if c.is_alphanumeric() { c } else { '-' })
                .collect::<String>()
                .to_lowercase()
        };
        match self {
            Self::ExportPreset(preset) => Some(format!("{}.ron", slug(&preset.name))),
            Self::Sweep(experiment, _) => Some(format!("{stem}-{}", slug(&experiment.name))),
            _ => Some(format!("{stem}-seed{seed}-generation{generation}.{}", extensions.first()?)),
        }
    }

    /// Refuses at once what it can, while the dialog is still open. The rest is a background task.
    pub(super) fn start(
        self,
        app: &mut App,
        path: PathBuf,
        stretch: RangeInclusive<u64>,
    ) -> Result<(), String> {
        let saved = Done::Say(format!("Saved {}", path.display()));
        match self {
            Self::Open => {
                std::fs::metadata(&path)
                    .map_err(|error| crate::files::io_error(&path, "read")(error).to_string())?;
                app.open_path(path);
            }
            Self::ImportPreset => {
                app.dialog = Some(Dialog::save_preset(
                    Preset::load(&path).map_err(|error| error.to_string())?,
                ))
            }
            Self::Sweep(experiment, findings) => app.tasks.start(Some("Saving…"), move || {
                let is_whole = findings.results.len() as u64 == experiment.runs();
                SweepFolder::plan(&path, Arc::unwrap_or_clone(experiment))?
                    .export(&findings.results)?;
                let advice = "Saved the runs so far. In that folder, `coopscope sweep \
                    experiment.ron --out .` does the rest.";
                Ok(if is_whole { saved } else { Done::Say(advice.to_owned()) })
            }),
            _ => {
                Output::check(&path).map_err(|error| error.to_string())?;
                let session = &mut app.explorer().session;
                let snapshot =
                    session.snapshot().cloned().ok_or("There is nothing to save yet.")?;
                let colouring = session.colouring;
                let archive = session.archive();
                app.tasks.start(Some("Saving…"), move || {
                    let archive = archive.wait()?;
                    let shown = snapshot.generation();
                    let origin = provenance::of_run(&archive.timeline, shown.number);
                    match self {
                        Self::ExportPreset(preset) => output::write(&path, preset.to_ron()),
                        Self::History => {
                            output::write_with(&path, |to| table::history(&archive.timeline, to))
                        }
                        Self::Population => {
                            output::write_with(&path, |to| table::population(shown, to))
                        }
                        Self::Lattice => output::write_with(&path, |to| {
                            picture::png(shown, colouring, origin, to)
                        }),
                        Self::Animation => output::write_with(&path, |to| {
                            picture::gif(
                                &mut Run::open(archive, Hardware::default()),
                                stretch,
                                colouring,
                                to,
                            )
                        }),
                        Self::Chart(chart) => figure::save(
                            &chart.figure(&snapshot.curves, &snapshot.distributions, origin),
                            &path,
                        ),
                        _ => run_file::save(&archive, &path),
                    }?;
                    Ok(saved)
                });
            }
        }
        Ok(())
    }
}
