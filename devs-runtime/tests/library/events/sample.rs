use std::path::PathBuf;

use devs_runtime::events::{Error, EventFile};
use serde::de::DeserializeOwned;
use tempfile::TempDir;

/// A file that lasts as long as this value.
pub struct Sample {
    pub path: PathBuf,
    _folder: TempDir,
}

impl Sample {
    pub fn new(name: &str, content: impl AsRef<[u8]>) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join(name);
        std::fs::write(&path, content).unwrap();
        Self { path, _folder: folder }
    }

    pub fn file(&self) -> EventFile {
        EventFile::new(&self.path)
    }
}

pub fn read_file<T: DeserializeOwned>(file: &EventFile) -> Result<Vec<(f64, T)>, Error> {
    file.events()?.map(|event| event.map(|event| (event.time, event.value))).collect()
}

#[track_caller]
pub fn read<T: DeserializeOwned>(name: &str, content: impl AsRef<[u8]>) -> Vec<(f64, T)> {
    read_file(&Sample::new(name, content).file()).unwrap()
}

/// The error, as `line: reason`.
#[track_caller]
pub fn refusal<T: DeserializeOwned>(name: &str, content: impl AsRef<[u8]>) -> String {
    let sample = Sample::new(name, content);
    let error = read_file::<T>(&sample.file()).err().expect("the file is refused");
    assert_eq!(error.file(), sample.path);
    format!("{}: {}", error.line().unwrap_or(0), error.reason())
}
