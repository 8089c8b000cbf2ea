use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use super::envelope::Checkpoint;
use super::error::Error;
use crate::Cause;

impl Checkpoint {
    /// Writes the checkpoint to `file`, in the format of `encode`: `serde_json::to_vec` or
    /// `postcard::to_stdvec`, for example.
    ///
    /// The file is replaced atomically: after an error or a crash it holds the whole of the old
    /// checkpoint or of the new. It keeps its permissions, and a symbolic link to it stays a link.
    ///
    /// # Errors
    ///
    /// If `encode` fails, or the file or its folder cannot be written.
    pub fn save<B: AsRef<[u8]>, E: Into<Cause>>(
        &self,
        file: impl AsRef<Path>,
        encode: impl FnOnce(&Self) -> Result<B, E>,
    ) -> Result<(), Error> {
        let file = file.as_ref();
        let bytes = encode(self)
            .map_err(|cause| Error::Encode { file: file.into(), cause: cause.into() })?;
        replace(file, bytes.as_ref()).map_err(io_error(file))
    }

    /// Reads `file` in the format of `decode`, such as `|bytes| serde_json::from_slice(bytes)`.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, is damaged, or has a later format version.
    pub fn load<E: Into<Cause>>(
        file: impl AsRef<Path>,
        decode: impl FnOnce(&[u8]) -> Result<Self, E>,
    ) -> Result<Self, Error> {
        let file = file.as_ref();
        let bytes = fs::read(file).map_err(io_error(file))?;
        // Editors on Windows add a byte-order mark, which few parsers take.
        let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&bytes);
        let checkpoint = decode(bytes)
            .map_err(|cause| Error::Decode { file: file.into(), cause: cause.into() })?;
        checkpoint.open()?;
        Ok(checkpoint)
    }
}

fn io_error(file: &Path) -> impl FnOnce(io::Error) -> Error {
    |cause| Error::Io { file: file.into(), cause }
}

fn replace(file: &Path, bytes: &[u8]) -> io::Result<()> {
    let file = fs::canonicalize(file).or_else(|_| std::path::absolute(file))?;
    let old = fs::metadata(&file).ok();
    let folder = file.parent().filter(|_| old.as_ref().is_none_or(fs::Metadata::is_file));
    let folder = folder.ok_or_else(|| io::Error::other("not a regular file"))?;
    // In the same folder, since a rename is atomic only within one file system. Opened here, so
    // that it gets the permissions of any new file and not the private ones of a temporary.
    let mut new = tempfile::Builder::new()
        .prefix(".checkpoint")
        .make_in(folder, |path| File::create_new(path))?;
    if let Some(old) = old {
        new.as_file().set_permissions(old.permissions())?;
    }
    new.as_file_mut().write_all(bytes)?;
    new.as_file().sync_all()?;
    new.persist(&file)?;
    // This makes the rename outlast a power cut. Not every system can sync a folder.
    drop(File::open(folder).and_then(|folder| folder.sync_all()));
    Ok(())
}
