//! The actions that ask the user for a path, and the reading or writing that follows.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crossbeam_channel::Receiver;

use super::tasks::Outcome;
use super::{Done, ExportProgress, Findings, Opened, run_figure};
use crate::chart::TournamentPicture;
use crate::chart::theory::TheoryPicture;
use crate::chart::{Figure, Past, RunChart};
use crate::engine::Hardware;
use crate::files::documents::player::{self, HandedIn};
use crate::files::documents::preset::Preset;
use crate::files::documents::{game, hand_in};
use crate::files::export::figure::FigureStyle;
use crate::files::export::picture::{self, Look};
use crate::files::export::{figure, provenance, table};
use crate::files::io::output::{self, Output};
use crate::files::networks::graph_file;
use crate::files::sweeps::sweep_folder::SweepFolder;
use crate::files::user_data::user_dirs::is_device_name;
use crate::files::{FileError, io_error, run_file};
use crate::lesson::Gradebook;
use crate::live::{self, Snapshot};
use crate::model::{GameSettings, Named};
use crate::model::{NamedPlayer, Standings};
use crate::platform::{self, Kind, Pick, disk, receive};
use crate::sweep::Experiment;
use crate::theory::Approximation;
use crate::timeline::{Archive, Run};

/// What was on screen when the path was asked for. A picture shows this, even if the run plays on.
#[derive(Clone)]
pub(crate) struct Subject {
    pub(crate) snapshot: Option<Arc<Snapshot>>,
    pub(crate) look: Look,
    /// What the dashed prediction of a game assumes. `None` if it is hidden.
    pub(crate) approximation: Option<Approximation>,
    /// The replay results so far, so that an export need not replay what is on screen.
    pub(crate) found: live::Findings,
    /// The generations of an animation.
    pub(crate) stretch: RangeInclusive<u64>,
    pub(crate) style: FigureStyle,
}

#[derive(Clone)]
pub(crate) enum FileAction {
    Open,
    ImportPreset,
    ImportNetwork,
    /// Opens a game file or a table of payoffs, which [`Self::Open`] would take for a network.
    OpenGame,
    SaveGame(GameSettings),
    /// Opens a folder of players, or files of players.
    OpenPlayers,
    SavePlayer(NamedPlayer),
    /// Saves a student's answers. The first is a name for the file, and the second its text.
    HandIn(String, String),
    /// Opens a folder of students' answers.
    Grade,
    Gradebook(Arc<Gradebook>),
    ClassAnswers(Arc<Gradebook>),
    /// Saves the results of a tournament, whose knobs had these names and values.
    Standings(Arc<Standings>, Vec<(String, f64)>),
    Tournament(TournamentPicture, Arc<Figure>),
    /// Exports the preset with this name and this file.
    ExportPreset(String, PathBuf),
    SaveRun,
    History,
    Population,
    Network,
    Picture,
    Animation,
    Chart(RunChart),
    /// Saves this picture of theory, as it was on screen.
    Theory(TheoryPicture, Arc<Figure>),
    Sweep(Arc<Experiment>, Arc<Findings>),
}

impl FileAction {
    pub(crate) fn what(&self) -> &'static str {
        self.words().0
    }

    /// The allowed file extensions. The first is added to a name that has none of them.
    pub(crate) fn extensions(&self) -> &'static [&'static str] {
        self.words().2
    }

    /// The dialog's title, the start of the file's name, and the extensions.
    fn words(&self) -> (&'static str, &'static str, &'static [&'static str]) {
        match self {
            Self::Open => {
                ("Open a run, preset, game, player, network, lesson, course or experiment", "", &[])
            }
            Self::ImportPreset => ("Import a preset", "", &[]),
            Self::ImportNetwork => ("Import a network", "", &[]),
            Self::OpenGame => ("Open a game", "", &[]),
            Self::SaveGame(_) => ("Save the game", "game", &["ron"]),
            Self::ExportPreset(..) => ("Export the preset", "preset", &["ron"]),
            Self::OpenPlayers => ("Open players", "", &[]),
            Self::SavePlayer(_) => ("Save the player", "player", &["ron"]),
            Self::HandIn(..) => ("Hand in your answers", "answers", &["ron"]),
            Self::Grade => ("Grade a folder of answers", "", &[]),
            Self::Gradebook(_) => ("Gradebook as CSV", "gradebook", &["csv"]),
            Self::ClassAnswers(_) => ("The class's answers as CSV", "class", &["csv"]),
            Self::Standings(..) => ("Results as CSV", "tournament", &["csv"]),
            Self::Tournament(..) => {
                ("Picture of the tournament as SVG, PNG or PDF", "tournament", &figure::EXTENSIONS)
            }
            Self::SaveRun => ("Save the run", "run", &[run_file::EXTENSION]),
            Self::History => ("History as CSV", "history", &["csv"]),
            Self::Population => ("Population as CSV", "population", &["csv"]),
            Self::Network => ("Network as GraphML", "network", &[graph_file::EXTENSION]),
            Self::Picture => ("World as PNG", "world", &["png"]),
            Self::Animation => ("Animation as GIF", "animation", &["gif"]),
            Self::Chart(chart) => ("Chart as SVG, PNG or PDF", chart.key(), &figure::EXTENSIONS),
            Self::Theory(..) => {
                ("Picture of the theory as SVG, PNG or PDF", "theory", &figure::EXTENSIONS)
            }
            Self::Sweep(..) => ("Export tables and figures", "experiment", &[]),
        }
    }

    pub(crate) fn writes(&self) -> bool {
        !matches!(
            self,
            Self::Open
                | Self::ImportPreset
                | Self::ImportNetwork
                | Self::OpenGame
                | Self::Grade
                | Self::OpenPlayers
        )
    }

    pub(crate) fn verb(&self) -> &'static str {
        match (self.writes(), platform::ABILITIES.has_paths) {
            (true, true) => "Save",
            (true, false) => "Download",
            (false, _) => "Open",
        }
    }

    pub(crate) fn file_name(&self, subject: &Subject, extension: &str) -> Option<String> {
        let (_, stem, _) = self.words();
        let slug = |name: &str| {
            name.chars()
                .take(60)
                .map(|c| if c.is_alphanumeric() { c } else { '-' })
                .collect::<String>()
                .to_lowercase()
        };
        let titled = |name: &str| {
            let name = slug(name);
            let words: Vec<&str> = name.split('-').filter(|word| !word.is_empty()).collect();
            Some(format!("{stem}-{}.{extension}", words.join("-")))
        };
        match self {
            Self::ExportPreset(name, _) if is_device_name(name) => {
                Some(format!("{stem}-{}.ron", slug(name)))
            }
            Self::ExportPreset(name, _) => Some(format!("{}.ron", slug(name))),
            Self::SaveGame(game) => titled(&game.definition().name),
            Self::HandIn(name, _) => titled(name),
            Self::Gradebook(book) | Self::ClassAnswers(book) => titled(&book.class.lesson.title),
            Self::SavePlayer(player) => titled(&player.name),
            Self::Standings(..) => Some(format!("{stem}.{extension}")),
            Self::Tournament(picture, _) => titled(picture.key()),
            Self::Theory(picture, _) => Some(format!("{stem}-{}.{extension}", picture.key())),
            Self::Sweep(experiment, _) => Some(format!("{stem}-{}", slug(&experiment.name))),
            _ => {
                let snapshot = subject.snapshot.as_ref()?;
                let shown = snapshot.generation();
                // A run that plays on will be at a later generation when it is saved.
                let is_fixed = !(self.needs_run() && snapshot.playing);
                let generation =
                    if is_fixed { format!("-generation{}", shown.number) } else { String::new() };
                let seed = shown.params.seed;
                self.writes().then(|| format!("{stem}-seed{seed}{generation}.{extension}"))
            }
        }
    }

    /// The one of [`Self::extensions`] that `path` ends in.
    pub(crate) fn extension_of(&self, path: &Path) -> Option<&'static str> {
        let own = path.extension()?;
        self.extensions().iter().copied().find(|known| own.eq_ignore_ascii_case(known))
    }

    /// `path` with `extension` added, unless it has an allowed extension or does not name a regular
    /// file.
    pub(crate) fn completed(&self, mut path: PathBuf, extension: &str) -> PathBuf {
        let fits = self.extension_of(&path).is_some();
        let is_other = path.to_string_lossy().ends_with(std::path::is_separator)
            || disk::metadata(&path).is_ok_and(|it| it.kind != Kind::File);
        if !fits && !is_other {
            path.add_extension(extension);
        }
        path
    }

    pub(crate) fn needs_run(&self) -> bool {
        matches!(self, Self::SaveRun | Self::History | Self::Animation)
    }

    /// Checks `path` at once, so that the user can still change it if it is refused.
    pub(crate) fn check(&self, path: &Path) -> Result<(), FileError> {
        match self {
            Self::Open
            | Self::ImportPreset
            | Self::ImportNetwork
            | Self::OpenGame
            | Self::Grade
            | Self::OpenPlayers => disk::metadata(path).map(drop).map_err(io_error(path, "read")),
            Self::Sweep(experiment, _) => {
                SweepFolder::plan(path, Experiment::clone(experiment))?.check_outputs()
            }
            _ => Output::check(path).map(drop),
        }
    }

    /// Asks the system's file dialog.
    pub(crate) async fn pick(&self, near: &Path) -> std::io::Result<Option<PathBuf>> {
        let what = match self {
            Self::Sweep(..) | Self::OpenPlayers | Self::Grade => Pick::Folder,
            _ if self.writes() => Pick::ToWrite,
            _ => Pick::ToRead,
        };
        platform::pick(what, self.what(), near).await
    }

    /// Carries out an action that only reads.
    pub(crate) fn read(&self, path: &Path) -> Outcome {
        Ok(match self {
            Self::ImportPreset => Done::Import(Box::new(Preset::load_on(path, None)?)),
            Self::ImportNetwork => Done::Open(Box::new(Opened::network(path, None)?)),
            Self::Grade => Done::Open(Box::new(Opened::HandIns(hand_in::files_at(
                &platform::chosen_with(path),
            )?))),
            Self::OpenGame => Done::Open(Box::new(Opened::Game(game::load(path)?))),
            Self::OpenPlayers => {
                Done::Open(Box::new(Opened::Players(HandedIn::read(&platform::chosen_with(path))?)))
            }
            _ => Done::Open(Box::new(Opened::read_together(&platform::chosen_with(path))?)),
        })
    }

    /// Carries out the action. If it [`Self::needs_run`], `run` delivers a copy of the whole run.
    pub(crate) async fn carry_out(
        self,
        path: &Path,
        subject: Subject,
        run: &Receiver<Archive>,
        progress: &ExportProgress,
    ) -> Outcome {
        let Subject { snapshot, look, approximation, found, stretch, style } = subject;
        let snapshot = snapshot.ok_or("There is nothing to save yet.");
        let deliver = || platform::deliver(path).map_err(io_error(path, "written"));
        let archive = async || {
            receive(run, None)
                .await
                .map_err(|_| "The simulation has stopped. Resume its run first.")
        };
        match self {
            Self::Open
            | Self::ImportPreset
            | Self::ImportNetwork
            | Self::OpenGame
            | Self::Grade
            | Self::OpenPlayers => {
                return self.read(path);
            }
            Self::ExportPreset(_, file) => Preset::load_on(&file, None)?.save(path),
            Self::HandIn(_, text) => output::write(path, text),
            Self::Gradebook(book) => output::write_with(path, |to| table::gradebook(&book, to)),
            Self::ClassAnswers(book) => {
                output::write_with(path, |to| table::class_answers(&book, to))
            }
            Self::SaveGame(game) => game::save(&game, path),
            Self::SavePlayer(named) => player::save(&named, path),
            Self::Standings(standings, knobs) => {
                output::write_with(path, |to| table::standings(&standings, &knobs, to))
            }
            Self::SaveRun => {
                let version = snapshot?.version;
                run_file::save(&archive().await?, path)?;
                return Ok(Done::SavedRun(version, deliver()?));
            }
            Self::History => {
                let timeline = archive().await?.timeline;
                output::write_with(path, |to| table::history(&timeline, to))
            }
            Self::Animation => {
                let mut run = Run::open(archive().await?, Hardware::default());
                let mut draft = Output::check(path)?.begin()?;
                let report = |done: u64, all: u64| progress.report(done, all);
                let drawn = picture::gif(&mut run, stretch, look, report, &mut draft).await;
                drawn.and_then(|()| draft.commit()).map_err(io_error(path, "written"))
            }
            Self::Population => {
                let snapshot = snapshot?;
                output::write_with(path, |to| {
                    table::population(snapshot.generation(), &snapshot.recipe.origin, None, to)
                })
            }
            Self::Network => {
                let snapshot = snapshot?;
                let origin = provenance::of_run(&snapshot.recipe, snapshot.generation().number);
                output::write_with(path, |to| {
                    graph_file::export(snapshot.generation(), &origin, to)
                })
            }
            Self::Picture => {
                let snapshot = snapshot?;
                progress.report(0, 1);
                let origin = provenance::of_run(&snapshot.recipe, snapshot.generation().number);
                let ancestors = run_figure::ancestors(look, &snapshot, &found, progress).await;
                let past = Past {
                    parents: snapshot.parents().map(|it| &**it),
                    ancestors: ancestors.as_deref(),
                };
                let mut draft = Output::check(path)?.begin()?;
                let drawn =
                    picture::png(snapshot.generation(), past, look, origin, &mut draft).await;
                drawn.and_then(|()| draft.commit()).map_err(io_error(path, "written"))
            }
            Self::Chart(chart) => {
                let snapshot = snapshot?;
                let drawn = run_figure::of(chart, &snapshot, approximation, &found, progress).await;
                figure::save_styled(&drawn.ok_or("This world has no such chart.")?, &style, path)
            }
            Self::Theory(_, drawn) | Self::Tournament(_, drawn) => {
                figure::save_styled(&drawn, &style, path)
            }
            Self::Sweep(experiment, findings) => {
                SweepFolder::plan(path, Experiment::clone(&experiment))?.export(
                    &findings.results,
                    &|| progress.is_cancelled(),
                    |done: u64, all: u64| progress.report(done, all),
                )?;
                let mut told = deliver()?;
                if (findings.results.len() as u64) < experiment.runs() {
                    told += ", with the runs so far. In that folder, `coopscope sweep \
                        experiment.ron --out .` plays the remaining runs.";
                }
                return Ok(Done::Exported(findings, told));
            }
        }?;
        Ok(Done::Say(deliver()?))
    }
}
