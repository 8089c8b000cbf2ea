//! A whole file in a format that prescribes Unicode, so that nothing is guessed.

use encoding_rs::UTF_8;

use super::{line_at, split_mark};

/// Where a file stops being text, and what to do about it.
pub(crate) struct NotText {
    pub(crate) line: Option<usize>,
    pub(crate) reason: String,
}

/// Reads UTF-8, or the UTF-16 that a byte-order mark announces.
pub(crate) fn decode(bytes: &[u8]) -> Result<String, NotText> {
    let (marked, bytes) = split_mark(bytes);
    let encoding = marked.unwrap_or(UTF_8);
    let (text, is_faulty) = encoding.decode_without_bom_handling(bytes);
    // UTF-16 without a mark passes for UTF-8 with many zeros.
    if !is_faulty && !text.contains('\0') {
        return Ok(text.into_owned());
    }
    let fault = text.find([char::REPLACEMENT_CHARACTER, '\0']);
    Err(NotText {
        line: fault.map(|at| line_at(text.as_bytes(), at)),
        reason: format!("the file is not {} text; save it as UTF-8", encoding.name()),
    })
}
