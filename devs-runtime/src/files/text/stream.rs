//! A file of any length, in whatever encoding a logger or a spreadsheet saved it.

use std::io::{self, BufReader, Chain, Cursor, Read};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::{DecodeReaderBytes, DecodeReaderBytesBuilder};

use super::split_mark;

const ASK_FOR_ENCODING: &str = "save the file as UTF-8, or set its encoding";

/// Bytes in which ASCII stands for itself, so that they can be cut into lines for a [`Decoder`].
pub(crate) type Bytes<R> = BufReader<DecodeReaderBytes<Chain<Cursor<Vec<u8>>, R>, Vec<u8>>>;

/// What is known of a file's encoding so far.
#[derive(Clone, Copy)]
pub(crate) enum Decoder {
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

/// A byte-order mark overrules the `name` of an encoding.
pub(crate) fn open<R: Read>(mut file: R, name: Option<&str>) -> io::Result<(Bytes<R>, Decoder)> {
    let named = name.map(|name| {
        Encoding::for_label_no_replacement(name.as_bytes())
            .ok_or_else(|| io::Error::other(format!("no encoding is called {name:?}")))
    });
    let named = named.transpose()?;
    let mut head = Vec::new();
    (&mut file).take(4).read_to_end(&mut head)?;
    let unmarked = match head[..] {
        [1..=255, 0, 1..=255, 0] => Some(UTF_16LE),
        [0, 1..=255, 0, 1..=255] => Some(UTF_16BE),
        _ => None,
    };
    let (marked, head) = split_mark(&head);
    let encoding = marked.or(named).or(unmarked);
    let converted = encoding.filter(|&encoding| encoding != UTF_8);
    let bytes = DecodeReaderBytesBuilder::new()
        .encoding(converted)
        .bom_sniffing(false)
        .build(Cursor::new(head.to_vec()).chain(file));
    let plain = if encoding.is_some() { Decoder::Utf8 } else { Decoder::Undecided };
    Ok((BufReader::new(bytes), converted.map_or(plain, Decoder::Converted)))
}

impl Decoder {
    /// The text of a piece of the file that starts on `line`, or why it has none.
    pub(crate) fn decode(&mut self, bytes: Vec<u8>, line: u64) -> Result<String, String> {
        if bytes.contains(&0) {
            return Err(
                "a NUL character: this is a binary file, or UTF-32; save it as UTF-8 text".into()
            );
        }
        match (String::from_utf8(bytes), *self) {
            (Ok(text), _) if text.is_ascii() => Ok(text),
            (Ok(text), Self::Undecided | Self::Utf8) => {
                *self = Self::Utf8;
                Ok(text)
            }
            (Ok(text), Self::Converted(_)) if !text.contains(char::REPLACEMENT_CHARACTER) => {
                Ok(text)
            }
            (_, Self::Converted(encoding)) => Err(format!("invalid {}", encoding.name())),
            (Ok(_), Self::Windows1252 { since }) => {
                Err(format!("this line is UTF-8, but line {since} is not; {ASK_FOR_ENCODING}"))
            }
            (Err(_), Self::Utf8) => Err(format!("invalid UTF-8; {ASK_FOR_ENCODING}")),
            (Err(error), Self::Undecided) => {
                *self = Self::Windows1252 { since: line };
                western(error.as_bytes())
            }
            (Err(error), Self::Windows1252 { .. }) => western(error.as_bytes()),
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
    if bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).any(betrays_utf8) {
        return Err(format!("this line mixes UTF-8 with another encoding; {ASK_FOR_ENCODING}"));
    }
    Ok(text.into_owned())
}

/// Whether `c` is too common in UTF-8 to be chance. By chance, the ends of `„Gruß“` and `« café »`
/// in Windows-1252 are valid UTF-8 too.
fn betrays_utf8(c: char) -> bool {
    const AFTER_A_WORD: &[u8] = b"\x85\x92\x93\x94\x96\x97\x99\xa0\xab\xae\xbb";
    match c {
        // Latin letters, combining accents, Greek, Cyrillic, punctuation and symbols.
        '\u{80}'..='\u{17f}' | '\u{300}'..='\u{47f}' | '\u{2000}'..='\u{2fff}' => true,
        ..='\u{7ff}' => false,
        _ => !c.encode_utf8(&mut [0; 4]).bytes().skip(1).all(|byte| AFTER_A_WORD.contains(&byte)),
    }
}
