//! Users' code as text, for messages and diagrams.

use proc_macro2::TokenStream;

use crate::tokens::source_text;

/// The text of a whole machine.
///
/// Tokens that were taken apart print as `* n` or `f64 :: MAX`. Only the untouched whole remembers
/// its spacing, so a part is looked up there.
#[derive(Default)]
pub struct Source {
    text: String,
    /// `text` without its spaces.
    dense: String,
    /// Where each byte of `dense` is in `text`.
    offsets: Vec<usize>,
}

impl Source {
    pub fn new(whole: &TokenStream) -> Self {
        let text = source_text(whole);
        let offsets = (0..text.len()).filter(|&at| text.as_bytes()[at] != b' ').collect();
        Self { dense: text.replace(' ', ""), text, offsets }
    }

    /// `part` on one line, spaced as it was written.
    pub fn of(&self, part: &TokenStream) -> String {
        let printed = source_text(part);
        let dense = printed.replace(' ', "");
        let found = self.dense.find(&dense).and_then(|start| {
            let offsets = &self.offsets[start..start + dense.len()];
            self.text.get(*offsets.first()?..=*offsets.last()?)
        });
        found.map_or(printed, str::to_owned)
    }
}
