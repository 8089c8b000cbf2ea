use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Seek, Write};
use std::path::Path;

/// The changes so far, in a file that vanishes with it.
pub(super) struct Spool(BufWriter<File>);

pub(super) enum Entry<'a> {
    Time(f64),
    Change { id: usize, text: &'a str },
}

/// Stands in the place of a signal's id.
const TIME: u64 = u64::MAX;

impl Spool {
    /// Prefers `directory`, since the system's temporary one is often held in memory.
    pub(super) fn new(directory: Option<&Path>) -> io::Result<Self> {
        let beside =
            directory.map(|directory| tempfile::tempfile_in(Path::new(".").join(directory)));
        let file = beside.and_then(Result::ok).map_or_else(tempfile::tempfile, Ok)?;
        Ok(Self(BufWriter::new(file)))
    }

    pub(super) fn push_time(&mut self, time: f64) -> io::Result<()> {
        self.push_words(TIME, time.to_bits())
    }

    pub(super) fn push_change(&mut self, id: usize, text: &str) -> io::Result<()> {
        self.push_words(id as u64, text.len() as u64)?;
        self.0.write_all(text.as_bytes())
    }

    fn push_words(&mut self, first: u64, second: u64) -> io::Result<()> {
        self.0.write_all(&first.to_le_bytes())?;
        self.0.write_all(&second.to_le_bytes())
    }

    pub(super) fn replay(
        &mut self,
        mut each: impl FnMut(Entry<'_>) -> io::Result<()>,
    ) -> io::Result<()> {
        self.0.rewind()?;
        let mut reader = BufReader::new(self.0.get_ref());
        let mut bytes = Vec::new();
        while !reader.fill_buf()?.is_empty() {
            match (read_word(&mut reader)?, read_word(&mut reader)?) {
                (TIME, bits) => each(Entry::Time(f64::from_bits(bits)))?,
                (id, len) => {
                    bytes.resize(len as usize, 0);
                    io::Read::read_exact(&mut reader, &mut bytes)?;
                    let text = str::from_utf8(&bytes).map_err(io::Error::other)?;
                    each(Entry::Change { id: id as usize, text })?;
                }
            }
        }
        Ok(())
    }
}

fn read_word(reader: &mut impl BufRead) -> io::Result<u64> {
    let mut bytes = [0; 8];
    reader.read_exact(&mut bytes)?;
    Ok(u64::from_le_bytes(bytes))
}
