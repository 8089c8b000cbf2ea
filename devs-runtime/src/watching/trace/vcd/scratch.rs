use std::io;
use std::path::PathBuf;

use tempfile::SpooledTempFile;

/// Makes files that vanish when they are dropped, or when the process dies.
pub(super) struct Scratch {
    /// Preferred, since the system's temporary folder is often held in memory.
    folder: Option<PathBuf>,
}

impl Scratch {
    pub(super) fn near(folder: Option<PathBuf>) -> Self {
        Self { folder }
    }

    pub(super) fn file(&self) -> io::Result<SpooledTempFile> {
        // WebAssembly has no temporary folder, and panics if it is asked for one.
        if cfg!(target_family = "wasm") {
            return Ok(Self::memory());
        }
        let on_disk = |mut file: SpooledTempFile| file.roll().map(|()| file);
        let near = self.folder.as_ref().map(|folder| on_disk(SpooledTempFile::new_in(0, folder)));
        near.and_then(Result::ok).map_or_else(|| on_disk(SpooledTempFile::new(0)), Ok)
    }

    pub(super) fn memory() -> SpooledTempFile {
        SpooledTempFile::new(usize::MAX)
    }
}
