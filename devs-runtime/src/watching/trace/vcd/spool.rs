use std::io::{self, BufRead, BufReader, BufWriter, Seek, Write};

use tempfile::SpooledTempFile;

/// The changes so far, in a file that vanishes with it.
pub(super) struct Spool(BufWriter<SpooledTempFile>);

pub(super) enum Entry<'a> {
    Time(f64),
    Change {
        id: u64,
        text: &'a str,
    },
    /// The signal's model has left.
    End {
        id: u64,
    },
}

/// These stand in the place of a signal's id.
const TIME: u64 = u64::MAX;
const END: u64 = u64::MAX - 1;

impl Spool {
    pub(super) fn new(file: SpooledTempFile) -> Self {
        Self(BufWriter::new(file))
    }

    pub(super) fn push_end(&mut self, id: u64) -> io::Result<()> {
        self.push_words(END, id)
    }

    pub(super) fn push_time(&mut self, time: f64) -> io::Result<()> {
        self.push_words(TIME, time.to_bits())
    }

    pub(super) fn push_change(&mut self, id: u64, text: &str) -> io::Result<()> {
        self.push_words(id, text.len() as u64)?;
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
        let mut reader = BufReader::new(self.0.get_mut());
        let mut bytes = Vec::new();
        while !reader.fill_buf()?.is_empty() {
            match (read_word(&mut reader)?, read_word(&mut reader)?) {
                (TIME, bits) => each(Entry::Time(f64::from_bits(bits)))?,
                (END, id) => each(Entry::End { id })?,
                (id, len) => {
                    bytes.resize(len as usize, 0);
                    io::Read::read_exact(&mut reader, &mut bytes)?;
                    let text = str::from_utf8(&bytes).map_err(io::Error::other)?;
                    each(Entry::Change { id, text })?;
                }
            }
        }
        Ok(())
    }
}

pub(super) fn read_word(reader: &mut impl io::Read) -> io::Result<u64> {
    let mut bytes = [0; 8];
    reader.read_exact(&mut bytes)?;
    Ok(u64::from_le_bytes(bytes))
}
