//! Replaces a file only when the new one is whole.

use std::fs::{self, File};
use std::io;
use std::path::{self, Path, PathBuf};

use tempfile::NamedTempFile;

/// The absolute path at which `file` lies, or will lie, once all links are followed.
pub(crate) fn resolve(file: &Path) -> io::Result<PathBuf> {
    if file.to_string_lossy().ends_with(path::is_separator) {
        return Err(io::ErrorKind::IsADirectory.into());
    }
    let file = path::absolute(file)?;
    match file.canonicalize() {
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            let (folder, name) = file.parent().zip(file.file_name()).ok_or(error)?;
            let folder = folder.canonicalize()?;
            // This ends, since a loop of links gives another error than `NotFound`.
            fs::read_link(&file).map_or(Ok(folder.join(name)), |to| resolve(&folder.join(to)))
        }
        found => found,
    }
}

/// The next version of a file, which vanishes unless it is committed.
pub(crate) struct Draft {
    pub(crate) file: NamedTempFile,
    place: PathBuf,
}

impl Draft {
    /// An empty one, with the permissions of the old `file`.
    pub(crate) fn of(file: &Path) -> io::Result<Self> {
        let place = resolve(file)?;
        let old = fs::metadata(&place).ok();
        let folder = place.parent().filter(|_| old.as_ref().is_none_or(fs::Metadata::is_file));
        let folder = folder.ok_or_else(|| io::Error::other("not a regular file"))?;
        // In the same folder, since a rename is atomic only within one file system. Opened here, so
        // that it gets the permissions of any new file and not the private ones of a temporary.
        let file = tempfile::Builder::new()
            .prefix(".draft")
            .make_in(folder, |path| File::create_new(path))?;
        if let Some(old) = old {
            file.as_file().set_permissions(old.permissions())?;
        }
        Ok(Self { file, place })
    }

    /// Takes the old file's place in one step. After an error, the draft is as it was.
    pub(crate) fn commit(&mut self) -> io::Result<()> {
        self.file.as_file().sync_all()?;
        fs::rename(self.file.path(), &self.place)?;
        self.file.disable_cleanup(true);
        // This makes the rename outlast a power cut. Not every system can sync a folder.
        drop(self.place.parent().map(|folder| File::open(folder)?.sync_all()));
        Ok(())
    }
}
