//! Writes that happen whole or not at all: to a temporary file, then sync, then rename.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::{FileError, io_error};

/// Starts the name of every temporary file. Only a killed program leaves one behind.
pub(super) const DRAFT_PREFIX: &str = ".coopscope-draft-";

/// A file being written. Dropping it leaves its target as it was.
pub(crate) struct Draft {
    writer: BufWriter<File>,
    /// `None` for a pipe or device, which cannot be replaced and is written directly.
    temporary: Option<TempPath>,
    target: PathBuf,
}

impl Draft {
    pub(crate) fn create(path: &Path) -> Result<Self, FileError> {
        Self::open(path).map_err(io_error(path, "written"))
    }

    fn open(path: &Path) -> io::Result<Self> {
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            let writer = BufWriter::new(File::options().append(true).open(path)?);
            return Ok(Self { writer, temporary: None, target: path.to_owned() });
        }
        if existing.as_ref().is_some_and(|existing| existing.permissions().readonly()) {
            return Err(io::Error::new(ErrorKind::PermissionDenied, "it is read-only"));
        }
        // Through a link, replace the file and keep the link.
        let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let folder = target.parent().filter(|folder| folder.is_dir());
        let folder = folder
            .ok_or_else(|| io::Error::new(ErrorKind::NotFound, "its folder does not exist"))?;
        // Unlike tempfile's own, this file gets the user's usual permissions.
        let draft = tempfile::Builder::new()
            .prefix(DRAFT_PREFIX)
            .make_in(folder, |path| File::create_new(path))?;
        let (file, temporary) = draft.into_parts();
        if let Some(existing) = existing {
            file.set_permissions(existing.permissions())?;
        }
        Ok(Self { writer: BufWriter::new(file), temporary: Some(temporary), target })
    }

    pub(crate) fn commit(mut self) -> io::Result<()> {
        self.writer.flush()?;
        let Some(temporary) = self.temporary else { return Ok(()) };
        self.writer.get_ref().sync_all()?;
        drop(self.writer);
        temporary.persist(&self.target).map_err(|failure| failure.error)
    }
}

impl Write for Draft {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

pub(crate) fn write_with(
    path: &Path,
    fill: impl FnOnce(&mut Draft) -> io::Result<()>,
) -> Result<(), FileError> {
    let mut draft = Draft::create(path)?;
    fill(&mut draft).and_then(|()| draft.commit()).map_err(io_error(path, "written"))
}

pub(crate) fn write(path: &Path, bytes: impl AsRef<[u8]>) -> Result<(), FileError> {
    write_with(path, |draft| draft.write_all(bytes.as_ref()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_leaves_the_earlier_file_whole_and_no_litter() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("café run.txt");
        write(&path, "earlier").unwrap();
        let error = write_with(&path, |draft| {
            draft.write_all(&[0; 100_000])?;
            Err(ErrorKind::StorageFull.into())
        });
        assert!(error.unwrap_err().to_string().contains("café run.txt: cannot be written"));
        assert_eq!(fs::read_to_string(&path).unwrap(), "earlier");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
        assert!(write(&path.join("x"), "").unwrap_err().cause.contains("folder does not exist"));
    }
}
