//! Cuts a file into lines, or into the pieces that a caller picks.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, BufRead, Chain, Cursor, Read};

use super::error::Fault;
use super::file::EventFile;
use crate::files::text::stream::{self, Bytes, Decoder};

/// The most bytes in a line of an event file, in a CSV row that spans lines, or in one record of a
/// JSON array: one mebibyte.
pub const LINE_LIMIT: usize = 1 << 20;

pub(super) struct Line {
    pub(super) number: u64,
    pub(super) text: String,
}

pub(super) struct Lines {
    /// The bytes that were read to look for an array, and the rest of the file.
    reader: Chain<Cursor<Vec<u8>>, Bytes<File>>,
    decoder: Decoder,
    holds_array: bool,
    /// What was read too early, and comes first.
    returned: VecDeque<Result<Line, Fault>>,
    /// How many lines have ended.
    number: u64,
    after_return: bool,
}

impl Lines {
    pub(super) fn open(file: &EventFile) -> Result<Self, Fault> {
        let (mut bytes, decoder) = File::open(&file.path)
            .and_then(|bytes| stream::open(bytes, file.encoding.as_deref()))
            .map_err(Fault::of_file)?;
        let (mut head, mut marks) = (Vec::new(), Vec::new());
        for byte in (&mut bytes).take(LINE_LIMIT as u64).bytes() {
            let byte = byte.map_err(|error| Fault::at(1, error))?;
            head.push(byte);
            marks.extend(Some(byte).filter(|byte| !byte.is_ascii_whitespace()));
            if !matches!(marks[..], [] | [b'[']) {
                break;
            }
        }
        Ok(Self {
            reader: Cursor::new(head).chain(bytes),
            decoder,
            holds_array: matches!(marks[..], [b'[', b'{' | b']']),
            returned: VecDeque::new(),
            number: 0,
            after_return: false,
        })
    }

    /// Whether the file starts as a JSON array of objects, which may be one endless line.
    pub(super) fn holds_array(&self) -> bool {
        self.holds_array
    }

    pub(super) fn put_back(&mut self, lines: impl Iterator<Item = Result<Line, Fault>>) {
        self.returned.extend(lines);
    }

    pub(super) fn next(&mut self) -> Result<Option<Line>, Fault> {
        if let Some(line) = self.returned.pop_front() {
            return line.map(Some);
        }
        let number = self.current();
        let bytes = self.next_bytes().map_err(|error| Fault::at(number, error))?;
        let Some(bytes) = bytes else { return Ok(None) };
        self.number = number;
        self.decode(bytes, number).map(Some)
    }

    /// The next line that is not blank.
    pub(super) fn next_filled(&mut self) -> Result<Option<Line>, Fault> {
        loop {
            match self.next()? {
                Some(line) if line.text.trim().is_empty() => {}
                line => return Ok(line),
            }
        }
    }

    /// The line that the next byte is on.
    pub(super) fn current(&self) -> u64 {
        self.number + 1
    }

    /// For a reader that does not go by lines. It passes the bytes to [`decode`](Self::decode).
    pub(super) fn next_byte(&mut self) -> Result<Option<u8>, Fault> {
        let line = self.current();
        let buffer = self.reader.fill_buf().map_err(|error| Fault::at(line, error))?;
        let Some(&byte) = buffer.first() else { return Ok(None) };
        self.reader.consume(1);
        self.number += u64::from(byte == b'\r' || byte == b'\n' && !self.after_return);
        self.after_return = byte == b'\r';
        Ok(Some(byte))
    }

    pub(super) fn decode(&mut self, bytes: Vec<u8>, number: u64) -> Result<Line, Fault> {
        let text =
            self.decoder.decode(bytes, number).map_err(|reason| Fault::at(number, reason))?;
        Ok(Line { number, text })
    }

    /// Ends at LF, CRLF or CR.
    fn next_bytes(&mut self) -> io::Result<Option<Vec<u8>>> {
        let mut line = Vec::new();
        loop {
            let buffer = self.reader.fill_buf()?;
            let Some(&first) = buffer.first() else {
                return Ok((!line.is_empty()).then_some(line));
            };
            if std::mem::take(&mut self.after_return) && first == b'\n' {
                self.reader.consume(1);
                continue;
            }
            let end = buffer.iter().position(|byte| matches!(byte, b'\n' | b'\r'));
            let len = end.unwrap_or(buffer.len());
            if line.len() + len > LINE_LIMIT {
                let reason = format!("the line is longer than the limit of {LINE_LIMIT} bytes");
                return Err(io::Error::other(reason));
            }
            line.extend_from_slice(&buffer[..len]);
            self.after_return = buffer.get(len) == Some(&b'\r');
            self.reader.consume(len + usize::from(end.is_some()));
            if end.is_some() {
                return Ok(Some(line));
            }
        }
    }
}
