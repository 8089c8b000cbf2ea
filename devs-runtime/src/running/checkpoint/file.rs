use std::fs;
use std::io::{self, Write};
use std::path::Path;

use super::envelope::Checkpoint;
use super::error::Error;
use crate::Cause;
use crate::files::replace::Draft;

impl Checkpoint {
    /// Writes the checkpoint to `file`, in the format of `encode`: `serde_json::to_vec` or
    /// `postcard::to_stdvec`, for example.
    ///
    /// The file is replaced atomically: after an error or a crash it holds the whole of the old
    /// checkpoint or of the new. It keeps its permissions, and a symbolic link stays a link, even
    /// if its target is new.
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
    let mut draft = Draft::of(file)?;
    draft.file.as_file_mut().write_all(bytes)?;
    draft.commit()
}
