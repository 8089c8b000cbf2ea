//! The models that have left a run. The header needs them in order, and there may be more than fit
//! in memory, so this is a merge sort in temporary files.

use std::collections::BTreeMap;
use std::io::{self, BufReader, BufWriter, Seek};
use std::{iter, mem};

use serde::{Deserialize, Serialize};
use tempfile::SpooledTempFile;

use super::header::Member;
use super::scratch::Scratch;
use super::{Signal, Source};

/// How many models are sorted in memory at a time.
const BATCH: usize = 256;

/// One stay of a model in the run.
#[derive(Serialize, Deserialize)]
pub(super) struct Model {
    pub(super) path: Vec<Member>,
    pub(super) signals: Vec<(Source, Signal)>,
}

/// Models in the order of their paths.
pub(super) type Sorted = Box<dyn Iterator<Item = io::Result<Model>>>;

pub(super) struct Roster {
    pub(super) scratch: Scratch,
    batch: Vec<Model>,
    /// Sorted files. The one at index `n` holds two to the `n` batches, so there are few.
    files: Vec<Option<SpooledTempFile>>,
}

impl Model {
    pub(super) fn new(path: &str, signals: BTreeMap<Source, Signal>) -> Self {
        Self { path: path.split('.').map(Member::new).collect(), signals: Vec::from_iter(signals) }
    }
}

impl Roster {
    pub(super) fn new(scratch: Scratch) -> Self {
        Self { scratch, batch: Vec::new(), files: Vec::new() }
    }

    pub(super) fn push(&mut self, model: Model) -> io::Result<()> {
        self.batch.push(model);
        if self.batch.len() < BATCH {
            return Ok(());
        }
        let free = self.files.iter().position(Option::is_none).unwrap_or(self.files.len());
        self.files.resize_with(self.files.len().max(free + 1), || None);
        let mut writer = BufWriter::new(self.scratch.file()?);
        for model in self.take(free) {
            serde_json::to_writer(&mut writer, &model?)?;
        }
        let mut file = writer.into_inner().map_err(io::IntoInnerError::into_error)?;
        file.rewind()?;
        self.files[free] = Some(file);
        Ok(())
    }

    /// Takes all models out, together with those that are still `present`.
    pub(super) fn sorted_with(&mut self, present: impl Iterator<Item = Model>) -> Sorted {
        self.batch.extend(present);
        self.take(self.files.len())
    }

    /// Takes out the batch, and the smallest `files`.
    fn take(&mut self, files: usize) -> Sorted {
        let mut batch = mem::take(&mut self.batch);
        batch.sort_by(|a, b| a.path.cmp(&b.path));
        let files = self.files[..files].iter_mut().filter_map(Option::take);
        files.map(read).fold(Box::new(batch.into_iter().map(Ok)), merge)
    }
}

fn read(file: SpooledTempFile) -> Sorted {
    let models = serde_json::Deserializer::from_reader(BufReader::new(file)).into_iter();
    Box::new(models.map(|model| Ok(model?)))
}

fn merge(a: Sorted, b: Sorted) -> Sorted {
    let (mut a, mut b) = (a.peekable(), b.peekable());
    Box::new(iter::from_fn(move || match (a.peek(), b.peek()) {
        (Some(Ok(first)), Some(Ok(second))) if second.path < first.path => b.next(),
        (None, _) | (_, Some(Err(_))) => b.next(),
        _ => a.next(),
    }))
}
