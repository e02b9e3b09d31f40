//! A sweep's folder: the experiment, a journal of finished runs for each shard, and the results.
//!
//! A journal is only ever appended to, one checksummed line a run. Whatever moment the program is
//! killed at, the whole lines are the finished runs, and a torn last line is done again.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File, TryLockError};
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::experiment::{self, Size};
use super::{FileError, atomic, figure, io_error, table};
use crate::model::rng::STREAM_VERSION;
use crate::sweep::{Experiment, RunResult, Shard};

const EXPERIMENT: &str = "experiment.ron";
const JOURNALS: &str = "shards";
const JOURNAL_FORMAT: u32 = 1;

/// The first line of a journal.
#[derive(PartialEq, Serialize, Deserialize)]
struct Heading {
    format: u32,
    stream: u32,
    experiment: String,
}

pub(crate) struct SweepFolder {
    path: PathBuf,
    pub(crate) experiment: Experiment,
}

/// What the journals hold.
pub(crate) struct Finished {
    pub(crate) results: BTreeMap<u64, RunResult>,
    /// The most shards that the sweep has been split into.
    shards: u64,
    /// Journals of some other experiment or version.
    foreign: Vec<Shard>,
}

impl SweepFolder {
    /// Takes a new folder, or one that already holds this experiment.
    pub(crate) fn claim(path: &Path, experiment: Experiment) -> Result<Self, FileError> {
        let folder = Self { path: path.to_owned(), experiment };
        let text = Self::experiment_file(path);
        let ron = experiment::to_ron(&folder.experiment);
        // What is written must be readable again, and text files have a size limit.
        super::Source::decode(&text.display().to_string(), ron.as_bytes())?;
        let has_results = ["runs.csv", "summary.csv"].iter().any(|name| path.join(name).exists());
        if text.exists() {
            if experiment::load(&text, Size::Quick)?.fingerprint()
                != folder.experiment.fingerprint()
            {
                return Err(FileError::new(
                    path,
                    format!(
                        "the folder holds a different experiment (see its {EXPERIMENT}); choose \
                         another folder"
                    ),
                ));
            }
        } else if has_results {
            return Err(FileError::new(
                path,
                format!("the folder has tables but no {EXPERIMENT}; choose another folder"),
            ));
        } else {
            fs::create_dir_all(path).map_err(io_error(path, "created"))?;
            atomic::write(&text, ron)?;
        }
        Ok(folder)
    }

    pub(crate) fn open(path: &Path) -> Result<Self, FileError> {
        let text = Self::experiment_file(path);
        if !text.exists() {
            return Err(FileError::new(
                path,
                format!("this is not a sweep folder: there is no {EXPERIMENT} in it"),
            ));
        }
        Ok(Self { path: path.to_owned(), experiment: experiment::load(&text, Size::Quick)? })
    }

    pub(super) fn experiment_file(folder: &Path) -> PathBuf {
        folder.join(EXPERIMENT)
    }

    fn heading(&self) -> Heading {
        let experiment = format!("{:016x}", self.experiment.fingerprint());
        Heading { format: JOURNAL_FORMAT, stream: STREAM_VERSION, experiment }
    }

    fn journal_path(&self, Shard { index, count }: Shard) -> PathBuf {
        self.path.join(JOURNALS).join(format!("{index}-of-{count}.log"))
    }

    pub(crate) fn finished(&self) -> Result<Finished, FileError> {
        let mut finished = Finished { results: BTreeMap::new(), shards: 1, foreign: Vec::new() };
        let folder = self.path.join(JOURNALS);
        if !folder.exists() {
            return Ok(finished);
        }
        for entry in fs::read_dir(&folder).map_err(io_error(&folder, "read"))? {
            let path = entry.map_err(io_error(&folder, "read"))?.path();
            let name = path.file_name().and_then(|name| name.to_str()?.strip_suffix(".log"));
            if let Some(Ok(shard)) = name.map(|name| Shard::parse(&name.replace("-of-", "/"))) {
                self.read_journal(&path, shard, &mut finished).map_err(io_error(&path, "read"))?;
            }
        }
        finished.foreign.sort_by_key(|shard| (shard.count, shard.index));
        Ok(finished)
    }

    fn read_journal(&self, path: &Path, shard: Shard, finished: &mut Finished) -> io::Result<()> {
        let mut is_ours = false;
        for line in BufReader::new(File::open(path)?).split(b'\n') {
            let line = line?;
            if is_ours {
                let result =
                    unseal::<RunResult>(&line).filter(|result| result.run < self.experiment.runs());
                finished.results.extend(result.map(|result| (result.run, result)));
            } else if let Some(heading) = unseal::<Heading>(&line) {
                if heading != self.heading() {
                    finished.foreign.push(shard);
                    return Ok(());
                }
                is_ours = true;
            }
        }
        finished.shards = finished.shards.max(shard.count);
        Ok(())
    }

    /// Opens the journal of `shard` for this process alone.
    pub(crate) fn journal(&self, shard: Shard) -> Result<Journal, FileError> {
        let path = self.journal_path(shard);
        let open = || -> io::Result<File> {
            fs::create_dir_all(self.path.join(JOURNALS))?;
            // A file of its own takes the lock, because on Windows a lock keeps readers out too.
            File::create(path.with_extension("lock"))
        };
        let lock = open().map_err(io_error(&path, "written"))?;
        // Where the file system has no locks, a doubled run is still counted once.
        if let Err(TryLockError::WouldBlock) = lock.try_lock() {
            return Err(FileError::new(
                &self.path,
                format!("another coopscope is already running shard {shard} here"),
            ));
        }
        self.finished()?.check_origin(&self.path)?;
        let file = resume(&path, &self.heading()).map_err(io_error(&path, "written"))?;
        Ok(Journal { path, file: Mutex::new(file), _lock: lock })
    }

    /// Writes the tables and figures, once every run is there.
    pub(crate) fn merge(&self, finished: Finished) -> Result<Vec<RunResult>, FileError> {
        let missing: Vec<u64> =
            (0..self.experiment.runs()).filter(|run| !finished.results.contains_key(run)).collect();
        let mut problems =
            Vec::from_iter(finished.check_origin(&self.path).err().map(|error| error.cause));
        if !missing.is_empty() {
            let count = finished.shards;
            let runs = self.experiment.runs();
            let indices: BTreeSet<u64> = missing.iter().map(|run| run % count).collect();
            let shards = names(indices.into_iter().map(|index| Shard { index, count }));
            problems.push(format!(
                "{} of {runs} runs are missing; run these shards again: {shards}",
                missing.len()
            ));
        }
        if !problems.is_empty() {
            return Err(FileError::new(&self.path, problems.join(". Also, ")));
        }
        let results: Vec<RunResult> = finished.results.into_values().collect();
        self.write_results(&results)?;
        Ok(results)
    }

    fn write_results(&self, results: &[RunResult]) -> Result<(), FileError> {
        let experiment = &self.experiment;
        // The name or the charts may have changed since the folder was claimed.
        atomic::write(&Self::experiment_file(&self.path), experiment::to_ron(experiment))?;
        atomic::write_with(&self.path.join("runs.csv"), |to| table::runs(experiment, results, to))?;
        atomic::write_with(&self.path.join("summary.csv"), |to| {
            table::summary(experiment, results, to)
        })?;
        for (name, figure) in experiment.figures(results) {
            for extension in ["svg", "png"] {
                figure::save(&figure, &self.path.join(format!("figure-{name}.{extension}")))?;
            }
        }
        Ok(())
    }

    /// Stores runs made in memory just as the command line would have, so that it can finish the rest.
    pub(crate) fn export(
        path: &Path,
        experiment: Experiment,
        results: &[RunResult],
    ) -> Result<(), FileError> {
        let folder = Self::claim(path, experiment)?;
        let journal = folder.journal(Shard::WHOLE)?;
        let mut all = folder.finished()?.results;
        for result in results {
            if all.insert(result.run, result.clone()).is_none() {
                journal.record(result)?;
            }
        }
        journal.close()?;
        folder.write_results(&all.into_values().collect::<Vec<_>>())
    }
}

impl Finished {
    fn check_origin(&self, folder: &Path) -> Result<(), FileError> {
        if self.foreign.is_empty() {
            return Ok(());
        }
        let shards = names(self.foreign.iter().copied());
        Err(FileError::new(
            folder,
            format!(
                "these shards do not match its experiment or this version: {shards}; move them \
                 out of `{JOURNALS}`"
            ),
        ))
    }
}

fn names(shards: impl ExactSizeIterator<Item = Shard>) -> String {
    const MOST: usize = 100;
    let more = shards.len().checked_sub(MOST + 1).map(|more| format!("and {} more", more + 1));
    shards.take(MOST).map(|shard| shard.to_string()).chain(more).collect::<Vec<_>>().join(", ")
}

/// Opens a journal for appending. Every start writes the heading, on a fresh line, which sets a
/// torn line apart from what follows.
fn resume(path: &Path, heading: &Heading) -> io::Result<File> {
    let mut file = File::options().read(true).append(true).create(true).open(path)?;
    let mut last = [b'\n'];
    if file.seek(SeekFrom::End(-1)).is_ok() {
        file.read_exact(&mut last)?;
    }
    let fresh_line = if last == [b'\n'] { "" } else { "\n" };
    file.write_all(format!("{fresh_line}{}", seal(heading)?).as_bytes())?;
    Ok(file)
}

pub(crate) struct Journal {
    path: PathBuf,
    file: Mutex<File>,
    _lock: File,
}

impl Journal {
    pub(crate) fn record(&self, result: &RunResult) -> Result<(), FileError> {
        self.with_file(|file| file.write_all(seal(result)?.as_bytes()))
    }

    pub(crate) fn close(self) -> Result<(), FileError> {
        self.with_file(|file| file.sync_all())
    }

    fn with_file(&self, act: impl FnOnce(&mut File) -> io::Result<()>) -> Result<(), FileError> {
        let mut file = self.file.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        act(&mut file).map_err(io_error(&self.path, "written"))
    }
}

fn seal(value: &impl Serialize) -> io::Result<String> {
    let json = serde_json::to_string(value)?;
    Ok(format!("{:08x} {json}\n", crc32fast::hash(json.as_bytes())))
}

fn unseal<T: DeserializeOwned>(line: &[u8]) -> Option<T> {
    let (checksum, json) = str::from_utf8(line).ok()?.trim_end().split_once(' ')?;
    let is_whole = u32::from_str_radix(checksum, 16) == Ok(crc32fast::hash(json.as_bytes()));
    serde_json::from_str(json).ok().filter(|_| is_whole)
}
