//! Where an observer puts a file that it writes in one go, at the end of a run.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::replace::{Draft, resolve};

pub(crate) enum Destination<W> {
    Writer(W),
    /// A regular file, which stays as it is until the new one is whole.
    File(PathBuf),
}

impl Destination<File> {
    /// Checks that `file` can be written. A pipe or a device has nothing to lose, and is opened.
    pub(crate) fn open(file: &Path) -> io::Result<Self> {
        if is_stream(file) {
            File::create(file).map(Self::Writer)
        } else {
            writable_place(file).map(Self::File)
        }
    }
}

impl<W: Write> Destination<W> {
    pub(crate) fn write(
        self,
        content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        let place = match self {
            Self::Writer(mut writer) => return content(&mut writer),
            Self::File(place) => place,
        };
        // To write in place is the last resort against losing the run: the folder may admit no new
        // file, or the file may be mounted into a container, where it cannot be renamed over.
        let mut draft = match Draft::of(&place) {
            Err(error) if is_barred(&error) => return content(&mut File::create(place)?),
            draft => draft?,
        };
        content(draft.file.as_file_mut())?;
        match draft.commit() {
            Err(error) if is_barred(&error) => {
                io::copy(&mut File::open(draft.file.path())?, &mut File::create(place)?).map(drop)
            }
            committed => committed,
        }
    }
}

fn is_barred(error: &io::Error) -> bool {
    use io::ErrorKind::{PermissionDenied, ReadOnlyFilesystem, ResourceBusy};
    matches!(error.kind(), PermissionDenied | ReadOnlyFilesystem | ResourceBusy)
}

fn is_stream(file: &Path) -> bool {
    fs::metadata(file).is_ok_and(|found| !found.is_file() && !found.is_dir())
}

/// Where `file` lies once links are followed, if it can be written. Nothing there is changed.
pub(crate) fn writable_place(file: &Path) -> io::Result<PathBuf> {
    if is_stream(file) {
        // The reader of a named pipe would take a trial opening for the whole file.
        return file.canonicalize().or_else(|_| std::path::absolute(file));
    }
    let place = resolve(file)?;
    match File::options().write(true).open(&place) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => drop(Draft::of(&place)?),
        opened => drop(opened?),
    }
    Ok(place)
}
