//! The results of the window's experiments, as sweep folders called `FINGERPRINT name`.

use std::path::PathBuf;

use crate::files::sweeps::sweep_folder::SweepFolder;

use crate::platform::{SystemTime, disk};
use crate::sweep::{Experiment, Shard};
use crate::text::{counted, grouped, shortened};

const MOST: usize = 100;

#[derive(Clone)]
pub(crate) struct KeptExperiment {
    pub(crate) name: String,
    pub(crate) worked_on: SystemTime,
    folder: PathBuf,
    fingerprint: u64,
}

/// What tells a stored experiment from others of the same name.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Contents {
    /// As in "3 of 40 runs of 2,000 generations".
    pub(crate) extent: String,
    /// The values that vary, and the other settings that are not the default.
    pub(crate) settings: String,
    pub(crate) is_finished: bool,
}

impl KeptExperiment {
    pub(crate) fn file(&self) -> PathBuf {
        SweepFolder::experiment_file(&self.folder)
    }

    /// Whether some window or tab is playing its runs.
    pub(crate) fn is_running(&self) -> bool {
        SweepFolder::is_running(&self.folder)
    }

    /// Reads the folder, which takes a while if it has many runs. `None` if it cannot be read.
    pub(crate) fn contents(&self) -> Option<Contents> {
        let folder = SweepFolder::open(&self.folder).ok()?;
        let (experiment, done) =
            (&folder.experiment, folder.finished(Shard::WHOLE).ok()?.results.len() as u64);
        let (base, is_finished) = (&experiment.base, done == experiment.runs());
        let varied = experiment.variations.iter().map(|it| {
            let words: Vec<String> =
                it.values.iter().map(|value| base.words(it.key, value)).collect();
            let values = match &words[..] {
                [first, _, _, _, .., last] => {
                    format!("{first} to {last} in {} values", words.len())
                }
                few => few.join(", "),
            };
            format!("{} {values}", base.label_of(it.key))
        });
        let fixed = base
            .changes()
            .into_iter()
            .filter(|it| !experiment.varies(it.0))
            .map(|(key, text)| base.phrase(key, &text));
        let game = base.game.iter().map(|game| game.definition().name.clone());
        let graph = experiment.imported().map(|graph| graph.file_name().to_owned());
        let settings: Vec<String> = varied.chain(game).chain(graph).chain(fixed).collect();
        let part = if is_finished { String::new() } else { format!("{} of ", grouped(done)) };
        Some(Contents {
            extent: format!(
                "{part}{} of {}",
                counted(experiment.runs(), "run"),
                counted(experiment.generations, "generation")
            ),
            settings: shortened(&settings.join("; "), 200),
            is_finished,
        })
    }

    fn at(folder: PathBuf) -> Option<Self> {
        let (fingerprint, name) = folder.file_name()?.to_str()?.split_once(' ')?;
        Some(Self {
            name: name.to_owned(),
            worked_on: SweepFolder::last_recorded(&folder)?,
            fingerprint: u64::from_str_radix(fingerprint, 16).ok()?,
            folder,
        })
    }
}

#[derive(Clone, Debug)]
pub(crate) struct KeptExperiments(pub(in crate::files) PathBuf);

impl KeptExperiments {
    /// Lists the stored experiments, with the most recently run first.
    pub(crate) fn list(&self) -> Vec<KeptExperiment> {
        let entries = disk::entries(&self.0).into_iter().flatten();
        let mut all: Vec<_> = entries.filter_map(KeptExperiment::at).collect();
        all.sort_by_key(|kept| std::cmp::Reverse(kept.worked_on));
        all
    }

    /// The folder with the results of `experiment`, if it has been run.
    pub(crate) fn find(&self, experiment: &Experiment) -> Option<PathBuf> {
        let fingerprint = experiment.fingerprint();
        self.list().into_iter().find(|kept| kept.fingerprint == fingerprint).map(|kept| kept.folder)
    }

    /// Whether some window or tab is playing the runs of `experiment`.
    pub(crate) fn is_running(&self, experiment: &Experiment) -> bool {
        self.find(experiment).is_some_and(|folder| SweepFolder::is_running(&folder))
    }

    /// The folder with the results of `experiment`, or else the path for a new one. The oldest
    /// folders may be deleted to make room for a new one.
    pub(crate) fn folder_for(&self, experiment: &Experiment) -> PathBuf {
        self.find(experiment).unwrap_or_else(|| {
            self.list()
                .iter()
                .skip(MOST - 1)
                .for_each(|old| drop(disk::remove_folder(&old.folder)));
            self.0.join(folder_name(experiment))
        })
    }
}

fn folder_name(experiment: &Experiment) -> String {
    let varied =
        experiment.variations.iter().map(|variation| experiment.base.label_of(variation.key));
    let varied = varied.collect::<Vec<_>>().join(", ");
    let varied = if varied.is_empty() { varied } else { format!(" ({varied})") };
    let is_published =
        experiment.base.game.is_none() && experiment.clone().into_published() == *experiment;
    let words =
        format!("{}{}{varied}", experiment.name, if is_published { ", as published" } else { "" });
    let is_plain = |c: &char| c.is_alphanumeric() || " -,()".contains(*c);
    let name: String = words.chars().filter(is_plain).take(56).collect();
    // Windows drops a space at the end of a name, so an empty name would leave only one word.
    format!(
        "{:016x} {}",
        experiment.fingerprint(),
        if name.trim().is_empty() { "-" } else { name.trim() }
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sweep::Shard;

    #[test]
    fn any_name_is_found_again_and_only_the_oldest_makes_room() {
        let folder = tempfile::tempdir().unwrap();
        let kept = KeptExperiments(folder.path().join("kept"));
        let names = ["../up", "", "協力/ ", &"𠜎".repeat(300)];
        let experiment = |index: usize| Experiment {
            name: names[index % 4].to_owned(),
            generations: index as u64 + 1,
            ..Experiment::default()
        };
        for index in 0..=MOST {
            let path = kept.folder_for(&experiment(index));
            assert_eq!(path.parent().unwrap(), kept.0);
            SweepFolder::plan(&path, experiment(index)).unwrap().begin(Shard::WHOLE).unwrap();
            let journal = std::fs::File::options().write(true).open(path.join("shards/0-of-1.log"));
            let time = SystemTime::UNIX_EPOCH + std::time::Duration::from_secs(index as u64);
            journal.unwrap().set_modified(time).unwrap();
        }
        assert!((0..=MOST).all(|index| kept.find(&experiment(index)).is_some() == (index > 0)));
    }
}
