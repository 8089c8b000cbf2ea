//! The one place where a user's bytes become text.

#[cfg(feature = "description")]
pub(crate) mod exact;
#[cfg(feature = "events")]
pub(crate) mod stream;

use encoding_rs::Encoding;

/// The encoding that a byte-order mark announces, and the bytes after that mark.
fn split_mark(bytes: &[u8]) -> (Option<&'static Encoding>, &[u8]) {
    Encoding::for_bom(bytes).map_or((None, bytes), |(marked, len)| (Some(marked), &bytes[len..]))
}

/// The line of the byte at `offset`, counted from 1.
#[cfg(feature = "description")]
pub(crate) fn line_at(bytes: &[u8], offset: usize) -> usize {
    1 + bytes.iter().take(offset).filter(|&&byte| byte == b'\n').count()
}
