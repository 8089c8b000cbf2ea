//! The one place where bytes become lines of text.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Chain, Cursor, Read};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::{DecodeReaderBytes, DecodeReaderBytesBuilder};

use super::error::Fault;
use super::file::EventFile;

/// The most bytes in a line of an event file, or in a CSV row that spans lines: one mebibyte.
pub const LINE_LIMIT: usize = 1 << 20;

const ASK_FOR_ENCODING: &str = "save the file as UTF-8, or set its encoding";

/// The first bytes, which were read to find the encoding, and the rest of the file.
type Bytes = Chain<Cursor<Vec<u8>>, File>;

pub(super) struct Line {
    pub(super) number: u64,
    pub(super) text: String,
}

#[derive(Clone, Copy)]
enum Charset {
    /// Nothing but ASCII so far.
    Undecided,
    Utf8,
    /// Taken for want of a better answer, from this line on.
    Windows1252 {
        since: u64,
    },
    /// The bytes arrive as UTF-8, with a replacement character for each fault.
    Converted(&'static Encoding),
}

pub(super) struct Lines {
    reader: BufReader<DecodeReaderBytes<Bytes, Vec<u8>>>,
    charset: Charset,
    number: u64,
    after_return: bool,
}

impl Lines {
    pub(super) fn open(file: &EventFile) -> Result<Self, Fault> {
        let named = file.encoding.as_deref().map(|name| {
            Encoding::for_label_no_replacement(name.as_bytes())
                .ok_or_else(|| Fault::of_file(format!("no encoding is called {name:?}")))
        });
        let named = named.transpose()?;
        let mut bytes = File::open(&file.path).map_err(Fault::of_file)?;
        let mut head = Vec::new();
        (&mut bytes).take(4).read_to_end(&mut head).map_err(Fault::of_file)?;
        let unmarked = match head[..] {
            [1..=255, 0, 1..=255, 0] => Some(UTF_16LE),
            [0, 1..=255, 0, 1..=255] => Some(UTF_16BE),
            _ => None,
        };
        let marked = Encoding::for_bom(&head);
        head.drain(..marked.map_or(0, |(_, len)| len));
        let encoding = marked.map(|(encoding, _)| encoding).or(named).or(unmarked);
        let converted = encoding.filter(|&encoding| encoding != UTF_8);
        let reader = DecodeReaderBytesBuilder::new()
            .encoding(converted)
            .bom_sniffing(false)
            .build(Cursor::new(head).chain(bytes));
        let plain = if encoding.is_some() { Charset::Utf8 } else { Charset::Undecided };
        let charset = converted.map_or(plain, Charset::Converted);
        Ok(Self { reader: BufReader::new(reader), charset, number: 0, after_return: false })
    }

    pub(super) fn next(&mut self) -> Result<Option<Line>, Fault> {
        let number = self.number + 1;
        let bytes = self.next_bytes().map_err(|error| Fault::at(number, error))?;
        let Some(bytes) = bytes else { return Ok(None) };
        self.number = number;
        let text = self.decode(bytes).map_err(|reason| Fault::at(number, reason))?;
        Ok(Some(Line { number, text }))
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

    fn decode(&mut self, bytes: Vec<u8>) -> Result<String, String> {
        if bytes.contains(&0) {
            return Err(
                "a NUL character: this is a binary file, or UTF-32; save it as UTF-8 text".into()
            );
        }
        match (String::from_utf8(bytes), self.charset) {
            (Ok(text), _) if text.is_ascii() => Ok(text),
            (Ok(text), Charset::Undecided | Charset::Utf8) => {
                self.charset = Charset::Utf8;
                Ok(text)
            }
            (Ok(text), Charset::Converted(_)) if !text.contains(char::REPLACEMENT_CHARACTER) => {
                Ok(text)
            }
            (_, Charset::Converted(encoding)) => Err(format!("invalid {}", encoding.name())),
            (Ok(_), Charset::Windows1252 { since }) => {
                Err(format!("this line is UTF-8, but line {since} is not; {ASK_FOR_ENCODING}"))
            }
            (Err(_), Charset::Utf8) => Err(format!("invalid UTF-8; {ASK_FOR_ENCODING}")),
            (Err(error), Charset::Undecided) => {
                self.charset = Charset::Windows1252 { since: self.number };
                western(error.as_bytes())
            }
            (Err(error), Charset::Windows1252 { .. }) => western(error.as_bytes()),
        }
    }
}

fn western(bytes: &[u8]) -> Result<String, String> {
    let text = WINDOWS_1252.decode_without_bom_handling(bytes).0;
    // Western words have an accent here and there. Other scripts leave ASCII for whole words.
    let other_script = bytes.split(u8::is_ascii).any(|run| run.len() >= 4);
    if other_script || text.contains(|c: char| c.is_control() && !c.is_ascii()) {
        return Err(format!("this is neither UTF-8 nor Windows-1252; {ASK_FOR_ENCODING}"));
    }
    Ok(text.into_owned())
}
