//! Which variable of the dump shows each signal. Models that had one path in turn share theirs.

use std::io::{self, Seek, SeekFrom, Write};

use tempfile::SpooledTempFile;

use super::Kind;
use super::scratch::Scratch;
use super::spool::read_word;

const KINDS: [Kind; 4] = [Kind::Bit, Kind::Integer, Kind::Real, Kind::Text];
const KIND_COUNT: u64 = KINDS.len() as u64;

#[derive(Clone, Copy)]
pub(super) struct Variable {
    /// That of one of its signals.
    pub(super) id: u64,
    pub(super) kind: Kind,
}

/// A word for each signal: an index into `KINDS`, or past those, the id of its variable.
pub(super) struct Variables(SpooledTempFile);

impl Variables {
    /// A table for so many `signals`. It goes to disk if it outweighs those that were `in_memory`.
    pub(super) fn new(scratch: &Scratch, signals: u64, in_memory: usize) -> io::Result<Self> {
        let is_small = signals <= 8 * in_memory as u64;
        Ok(Self(if is_small { Scratch::memory() } else { scratch.file()? }))
    }

    pub(super) fn define(&mut self, variable: Variable) -> io::Result<()> {
        self.put(variable.id, variable.kind as u64)
    }

    pub(super) fn share(&mut self, signal: u64, variable: u64) -> io::Result<()> {
        self.put(signal, KIND_COUNT + variable)
    }

    pub(super) fn of(&mut self, signal: u64) -> io::Result<Variable> {
        self.0.seek(SeekFrom::Start(8 * signal))?;
        match read_word(&mut self.0)? {
            kind @ ..KIND_COUNT => Ok(Variable { id: signal, kind: KINDS[kind as usize] }),
            shared => self.of(shared - KIND_COUNT),
        }
    }

    fn put(&mut self, signal: u64, word: u64) -> io::Result<()> {
        self.0.seek(SeekFrom::Start(8 * signal))?;
        self.0.write_all(&word.to_le_bytes())
    }
}
