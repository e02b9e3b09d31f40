//! Writing to whatever a path is. A plain file is replaced whole or not at all: a draft is written,
//! synced and renamed. Pipes, devices and open descriptors are written as they are.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Seek, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;
use tempfile::NamedTempFile;

use super::{FileError, io_error};

/// Starts the name of every temporary file. Only a killed program leaves one behind.
pub(super) const DRAFT_PREFIX: &str = ".coopscope-draft-";
/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// A path that has been found fit to write to. Finding out changes nothing.
pub(crate) struct Output {
    /// As the user wrote it.
    name: PathBuf,
    place: Place,
}

enum Place {
    Stdout,
    Stderr,
    /// A pipe, device or descriptor, and its handle once it has been opened.
    Stream(Option<File>),
    /// With all links followed.
    File(PathBuf),
}

impl Output {
    pub(crate) fn check(path: &Path) -> Result<Self, FileError> {
        let place = Place::of(path).map_err(io_error(path, "written"))?;
        Ok(Self { name: path.to_owned(), place })
    }

    /// The same for the value of a flag, where `-` is standard output.
    pub(crate) fn of_argument(path: &Path) -> Result<Self, FileError> {
        if path.as_os_str() == "-" {
            return Ok(Self { name: "standard output".into(), place: Place::Stdout });
        }
        Self::check(path)
    }

    pub(crate) fn name(&self) -> &Path {
        &self.name
    }

    pub(crate) fn is_stdout(&self) -> bool {
        matches!(self.place, Place::Stdout)
    }

    /// Whether writing this would destroy the file at `path`.
    pub(crate) fn replaces(&self, path: &Path) -> bool {
        matches!(&self.place, Place::File(own) if own == path || is_same_file(own, path))
    }

    /// Whether what is written to the two would be lost or mixed.
    pub(crate) fn clashes_with(&self, other: &Self) -> bool {
        match (&self.place, &other.place) {
            (Place::Stdout, Place::Stdout) | (Place::Stderr, Place::Stderr) => true,
            (_, Place::File(path)) => self.replaces(path),
            _ => false,
        }
    }

    /// Opens a pipe or device now, since only that shows whether it can be written. It stays open,
    /// because closing a pipe would end its reader.
    pub(crate) fn connect(&mut self) -> Result<(), FileError> {
        if let Place::Stream(handle @ None) = &mut self.place {
            let opened = File::options().append(true).open(&self.name);
            *handle = Some(opened.map_err(io_error(&self.name, "written"))?);
        }
        Ok(())
    }

    pub(crate) fn begin(mut self) -> Result<Draft, FileError> {
        self.connect()?;
        let sink = match self.place {
            Place::Stdout => Sink::Stream(Box::new(io::stdout())),
            Place::Stderr => Sink::Stream(Box::new(io::stderr())),
            Place::Stream(handle) => Sink::Stream(Box::new(handle.expect("it was just connected"))),
            Place::File(target) => {
                Sink::Draft(draft_for(&target).map_err(io_error(&self.name, "written"))?, target)
            }
        };
        Ok(Draft(BufWriter::new(sink)))
    }

    pub(crate) fn write_with(
        self,
        fill: impl FnOnce(&mut Draft) -> io::Result<()>,
    ) -> Result<(), FileError> {
        let name = self.name.clone();
        let mut draft = self.begin()?;
        fill(&mut draft).and_then(|()| draft.commit()).map_err(io_error(&name, "written"))
    }
}

impl Place {
    fn of(path: &Path) -> io::Result<Self> {
        let mut path = path.to_owned();
        for _ in 0..MOST_LINKS {
            path = with_true_folder(&path)?;
            match (descriptor(&path), fs::symlink_metadata(&path)) {
                (Some("1"), _) => return Ok(Self::Stdout),
                (Some("2"), _) => return Ok(Self::Stderr),
                (Some(_), found) => return found.map(|_| Self::Stream(None)),
                (None, Ok(link)) if link.is_symlink() => {
                    path = path.with_file_name(fs::read_link(&path)?);
                }
                (None, Ok(folder)) if folder.is_dir() => return Err(is_a_folder()),
                (None, Ok(other)) if !other.is_file() => return Ok(Self::Stream(None)),
                (None, Ok(file)) => return Self::of_existing(path, &file),
                (None, Err(error)) if error.kind() == ErrorKind::NotFound => {
                    return draft_for(&path).map(|_| Self::File(path));
                }
                (None, Err(error)) => return Err(error),
            }
        }
        Err(io::Error::other("it is a link that leads round in a circle"))
    }

    fn of_existing(path: PathBuf, file: &fs::Metadata) -> io::Result<Self> {
        // As in `--csv log >> log`, where a new file would cut the shell's own off.
        let handle = Handle::from_path(&path).ok();
        if handle.is_some() && handle == Handle::stdout().ok() {
            return Ok(Self::Stdout);
        }
        if handle.is_some() && handle == Handle::stderr().ok() {
            return Ok(Self::Stderr);
        }
        if file.permissions().readonly() {
            return Err(io::Error::new(ErrorKind::PermissionDenied, "it is read-only"));
        }
        File::options().write(true).open(&path)?;
        draft_for(&path).map(|_| Self::File(path))
    }
}

fn is_a_folder() -> io::Error {
    io::Error::new(ErrorKind::IsADirectory, "this names a folder, and a file is needed here")
}

/// Comparing files opens them, which a pipe must be spared.
fn is_same_file(a: &Path, b: &Path) -> bool {
    a.is_file() && b.is_file() && same_file::is_same_file(a, b).unwrap_or(false)
}

/// `path` with the links among its folders followed.
fn with_true_folder(path: &Path) -> io::Result<PathBuf> {
    // `file_name` overlooks a closing `/` or `/.`, which make it a folder.
    let is_at_end = |name: &&std::ffi::OsStr| {
        path.as_os_str().as_encoded_bytes().ends_with(name.as_encoded_bytes())
    };
    let name = path.file_name().filter(is_at_end).ok_or_else(is_a_folder)?;
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    let missing = || io::Error::new(ErrorKind::NotFound, "its folder does not exist");
    match fs::canonicalize(folder.unwrap_or(Path::new("."))) {
        Ok(folder) if folder.is_dir() => Ok(folder.join(name)),
        Err(error) if error.kind() == ErrorKind::PermissionDenied => Err(error),
        _ => Err(missing()),
    }
}

/// The number of this program's open descriptor that `path` stands for, as `/dev/stdout` does.
fn descriptor(path: &Path) -> Option<&str> {
    let folder = path.parent()?;
    let own = PathBuf::from(format!("/proc/{}/fd", std::process::id()));
    path.file_name()?.to_str().filter(|_| folder == own || folder == Path::new("/dev/fd"))
}

fn draft_for(target: &Path) -> io::Result<NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(DRAFT_PREFIX);
    // Unlike tempfile's own, this file gets the user's usual permissions.
    let create = |path: &Path| File::options().read(true).write(true).create_new(true).open(path);
    match (builder.make_in(target.parent().unwrap_or(target), create), fs::metadata(target)) {
        (Ok(draft), Ok(earlier)) => {
            // Not every file system has permissions or owners, and few users may give files away.
            drop(draft.as_file().set_permissions(earlier.permissions()));
            #[cfg(unix)]
            {
                use std::os::unix::fs::{MetadataExt, fchown};
                drop(fchown(draft.as_file(), Some(earlier.uid()), Some(earlier.gid())));
            }
            Ok(draft)
        }
        // A file may be writable in a folder that is not.
        (Err(_), Ok(_)) => builder.tempfile(),
        (draft, Err(_)) => draft,
    }
}

enum Sink {
    Stream(Box<dyn Write + Send>),
    /// And the file that it is to replace.
    Draft(NamedTempFile, PathBuf),
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::Stream(stream) => stream.write(bytes),
            Self::Draft(draft, _) => draft.as_file_mut().write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match self {
            Self::Stream(stream) => stream.flush(),
            Self::Draft(..) => Ok(()),
        }
    }
}

/// An output being written. Dropping it leaves a plain file as it was.
pub(crate) struct Draft(BufWriter<Sink>);

impl Draft {
    pub(crate) fn commit(mut self) -> io::Result<()> {
        self.0.flush()?;
        let Sink::Draft(mut draft, target) = self.0.into_parts().0 else { return Ok(()) };
        draft.as_file().sync_all()?;
        if draft.path().parent() == target.parent() {
            match draft.persist(&target) {
                Ok(_) => return Ok(()),
                Err(failure) if !cannot_be_replaced(&failure.error) => return Err(failure.error),
                Err(failure) => draft = failure.file,
            }
        }
        let mut file = File::options().write(true).open(&target)?;
        let copied = draft
            .rewind()
            .and_then(|()| file.set_len(0))
            .and_then(|()| io::copy(&mut draft, &mut file));
        copied.and_then(|_| file.sync_all()).map_err(|error| match draft.keep() {
            Ok((_, path)) => {
                io::Error::other(format!("{error}; it is whole in {}", path.display()))
            }
            Err(_) => error,
        })
    }
}

/// A file that is mounted by itself, or is someone else's in a shared folder, can only be written.
fn cannot_be_replaced(error: &io::Error) -> bool {
    use ErrorKind::{CrossesDevices, PermissionDenied, ResourceBusy};
    matches!(error.kind(), CrossesDevices | PermissionDenied | ResourceBusy)
}

impl Write for Draft {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

pub(crate) fn write_with(
    path: &Path,
    fill: impl FnOnce(&mut Draft) -> io::Result<()>,
) -> Result<(), FileError> {
    Output::check(path)?.write_with(fill)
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
            assert_eq!(fs::read_to_string(&path).unwrap(), "earlier", "nor would a kill now");
            Err(ErrorKind::StorageFull.into())
        });
        assert!(error.unwrap_err().to_string().contains("café run.txt: cannot be written"));
        assert_eq!(fs::read_to_string(&path).unwrap(), "earlier");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
        assert!(write(&path.join("x"), "").unwrap_err().cause.contains("folder does not exist"));
    }

    #[cfg(unix)]
    #[test]
    fn a_link_is_written_through_and_permissions_stay() {
        use std::os::unix::fs::{PermissionsExt, symlink};
        let folder = tempfile::tempdir().unwrap();
        let path = |name: &str| folder.path().join(name);
        symlink("not yet there", path("soft")).unwrap();
        write(&path("soft"), "first").unwrap();
        fs::set_permissions(path("soft"), fs::Permissions::from_mode(0o640)).unwrap();
        write(&path("soft"), "second").unwrap();
        assert!(path("soft").is_symlink());
        assert_eq!(fs::read_to_string(path("not yet there")).unwrap(), "second");
        assert_eq!(fs::metadata(path("soft")).unwrap().permissions().mode() & 0o777, 0o640);

        fs::hard_link(path("not yet there"), path("hard")).unwrap();
        write(&path("hard"), "third").unwrap();
        assert_eq!(fs::read_to_string(path("soft")).unwrap(), "second", "it may be a backup");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 3);
    }
}
