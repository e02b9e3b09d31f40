//! The latest runs, kept without being asked. A file's name says what is in it.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use super::output::DRAFT_PREFIX;
use super::user_dirs::{UserDirs, files_in};
use super::{FileError, io_error, run_file};
use crate::model::text::grouped;
use crate::timeline::Archive;

const KEPT: usize = 8;
/// No save takes this long, so an older draft was left by a killed program.
const ABANDONED_AFTER: Duration = Duration::from_secs(600);

/// Successive saves of one run replace each other.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Slot(String);

impl Slot {
    pub(crate) fn fresh() -> Self {
        let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_micros();
        Self(format!("{now}-{}", std::process::id()))
    }

    /// Shared by runs that were only watched, so that they do not push real work out.
    pub(crate) fn untouched() -> Self {
        Self("untouched".to_owned())
    }
}

#[derive(Debug)]
pub(crate) struct Autosave {
    pub(crate) path: PathBuf,
    pub(crate) slot: Slot,
    pub(crate) description: String,
    pub(crate) age: Duration,
}

impl UserDirs {
    /// Newest first.
    pub(crate) fn autosaves(&self) -> Vec<Autosave> {
        let read = |path: PathBuf| {
            let (slot, description) = path.file_stem()?.to_str()?.split_once(' ')?;
            let slot = Slot(slot.to_owned());
            let description = description.to_owned();
            Some(Autosave { age: age(&path), path, slot, description })
        };
        let files = files_in(&self.autosaves, run_file::EXTENSION);
        let mut autosaves: Vec<Autosave> = files.into_iter().filter_map(read).collect();
        autosaves.sort_by_key(|autosave| autosave.age);
        autosaves
    }

    pub(crate) fn autosave(&self, archive: &Archive, slot: &Slot) -> Result<(), FileError> {
        fs::create_dir_all(&self.autosaves).map_err(io_error(&self.autosaves, "created"))?;
        let settings: String = archive.timeline.description().chars().take(80).collect();
        let name = format!("{} {settings}, generation {}", slot.0, grouped(archive.cursor));
        let path = self.autosaves.join(format!("{name}.{}", run_file::EXTENSION));
        run_file::save(archive, &path)?;

        let others = self.autosaves().into_iter().filter(|autosave| autosave.path != path);
        let (replaced, others): (Vec<_>, Vec<_>) = others.partition(|it| it.slot == *slot);
        let old = replaced.into_iter().chain(others.into_iter().skip(KEPT - 1)).map(|it| it.path);
        let entries = fs::read_dir(&self.autosaves).into_iter().flatten().flatten();
        let drafts =
            entries.filter(|it| it.file_name().to_string_lossy().starts_with(DRAFT_PREFIX));
        let abandoned = drafts.map(|it| it.path()).filter(|draft| age(draft) > ABANDONED_AFTER);
        // Another window may have tidied up first.
        old.chain(abandoned).for_each(|path| drop(fs::remove_file(path)));
        Ok(())
    }
}

fn age(path: &Path) -> Duration {
    let modified = fs::metadata(path).and_then(|file| file.modified()).ok();
    modified.and_then(|time| time.elapsed().ok()).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::Hardware;
    use crate::testing::tiny;
    use crate::timeline::{NEVER, Run};

    #[test]
    fn runs_that_were_only_watched_take_one_place() {
        let folder = tempfile::tempdir().unwrap();
        let dirs = UserDirs::within(folder.path());
        let mut run = Run::new(tiny(), Hardware::default());
        dirs.autosave(&run.archive(), &Slot::fresh()).unwrap();
        for _ in 0..2 * KEPT {
            run.step(NEVER);
            dirs.autosave(&run.archive(), &Slot::untouched()).unwrap();
        }
        let mut kept: Vec<_> = dirs.autosaves().into_iter().map(|it| it.description).collect();
        kept.sort();
        assert_eq!(kept, [0, 16].map(|g| format!("Seed 1, Rounds 5, Side 6, generation {g}")));
    }
}
