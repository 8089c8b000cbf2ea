//! Takes the records out of a JSON array one by one, so that the file may have any length.

use crate::library::events::error::Fault;
use crate::library::events::lines::{LINE_LIMIT, Line, Lines};

/// What has been read of the array.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Array {
    Nothing,
    Record,
}

impl Array {
    /// The text of the next record, which may span lines. serde_json judges what is inside it.
    pub(super) fn next(&mut self, lines: &mut Lines) -> Result<Option<Line>, Fault> {
        // This is the opening bracket, or what follows a record.
        let first = match (*self, mark(lines)?) {
            (Self::Nothing, _) => mark(lines)?,
            (Self::Record, Some(b',')) => match mark(lines)? {
                Some(b']') => return Err(expected("an object after the comma", lines)),
                first => first,
            },
            (Self::Record, end @ (Some(b']') | None)) => end,
            (Self::Record, Some(_)) => return Err(expected("`,` or `]` after a record", lines)),
        };
        *self = Self::Record;
        match first {
            Some(b'{') => record(lines).map(Some),
            Some(b']') if mark(lines)?.is_none() => Ok(None),
            Some(b']') => Err(expected("nothing after the array", lines)),
            Some(_) => Err(expected("an object for each event", lines)),
            None => Err(Fault::of_file("the array is never closed; the file may be cut short")),
        }
    }
}

fn expected(what: &str, lines: &Lines) -> Fault {
    Fault::at(lines.current(), format!("invalid JSON: expected {what}"))
}

/// The next byte that is not white space.
fn mark(lines: &mut Lines) -> Result<Option<u8>, Fault> {
    loop {
        match lines.next_byte()? {
            Some(byte) if byte.is_ascii_whitespace() => {}
            mark => return Ok(mark),
        }
    }
}

/// An object whose opening brace has been read.
fn record(lines: &mut Lines) -> Result<Line, Fault> {
    let start = lines.current();
    let (mut bytes, mut depth) = (vec![b'{'], 1_usize);
    let (mut in_string, mut is_escaped) = (false, false);
    while depth > 0
        && let Some(byte) = lines.next_byte()?
    {
        if bytes.len() == LINE_LIMIT {
            let reason = format!("the record is not closed within {LINE_LIMIT} bytes");
            return Err(Fault::at(start, reason));
        }
        bytes.push(byte);
        match byte {
            _ if is_escaped => is_escaped = false,
            b'\\' => is_escaped = in_string,
            b'"' => in_string = !in_string,
            b'{' if !in_string => depth += 1,
            b'}' if !in_string => depth -= 1,
            _ => {}
        }
    }
    lines.decode(bytes, start)
}
