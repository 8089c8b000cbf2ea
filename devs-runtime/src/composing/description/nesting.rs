//! How deep a description may nest.
//!
//! The TOML parser limits dotted keys and brackets each, but not the two together, and its tree is
//! built and dropped by recursion. So the depth is measured before there is a tree.

use toml_parser::decoder::Encoding;
use toml_parser::parser::{EventReceiver, parse_document};
use toml_parser::{ErrorSink, Source, Span};

use super::error::DescriptionError;
use crate::files::text::line_at;

/// The limit of serde_json on lists and tables.
const JSON_LEVELS: usize = 127;
/// The limit of the TOML parser on the parts of one key, and on brackets.
const TOML_EACH: usize = 80;
/// Keys and lists on the way to one value. No nest of networks within the other limits has more.
const TOML_IN_ALL: usize = 256;

pub(super) fn too_deep_for_json(line: usize) -> DescriptionError {
    too_deep(line, JSON_LEVELS, "lists and tables, one inside the other")
}

fn too_deep(line: usize, limit: usize, what: &str) -> DescriptionError {
    let message = format!("nested too deeply: past the recursion limit of {limit} {what}");
    DescriptionError::new(Some(line), message)
}

pub(super) fn check_toml(text: &str) -> Result<(), DescriptionError> {
    let mut gauge = Gauge { text, header: 0, brackets: Vec::new(), key: 0, verdict: Ok(()) };
    // Faults of syntax are left to the real parse.
    parse_document(&Source::new(text).lex().into_vec(), &mut gauge, &mut ());
    gauge.verdict
}

struct Gauge<'t> {
    text: &'t str,
    /// The parts of the latest `[table]` header.
    header: usize,
    /// The depth inside each open bracket.
    brackets: Vec<usize>,
    /// The parts of the key at hand.
    key: usize,
    verdict: Result<(), DescriptionError>,
}

impl Gauge<'_> {
    fn depth(&self) -> usize {
        self.brackets.last().unwrap_or(&self.header) + self.key
    }

    fn check(&mut self, span: Span) -> bool {
        let limits = [
            (self.key, TOML_EACH, "parts in a dotted key"),
            (self.brackets.len(), TOML_EACH, "brackets, one inside the other"),
            (self.depth(), TOML_IN_ALL, "keys and lists on the way to a value"),
        ];
        for (found, limit, what) in limits {
            if found > limit && self.verdict.is_ok() {
                let line = line_at(self.text.as_bytes(), span.start());
                self.verdict = Err(too_deep(line, limit, what));
            }
        }
        self.verdict.is_ok()
    }

    fn open(&mut self, span: Span, levels: usize) -> bool {
        self.brackets.push(self.depth() + levels);
        self.key = 0;
        self.check(span)
    }

    fn close(&mut self) {
        self.brackets.pop();
        self.key = 0;
    }
}

impl EventReceiver for Gauge<'_> {
    fn std_table_open(&mut self, _: Span, _: &mut dyn ErrorSink) {
        (self.header, self.key) = (0, 0);
    }

    fn std_table_close(&mut self, _: Span, _: &mut dyn ErrorSink) {
        self.header = std::mem::take(&mut self.key);
    }

    fn array_table_open(&mut self, span: Span, errors: &mut dyn ErrorSink) {
        self.std_table_open(span, errors);
    }

    fn array_table_close(&mut self, span: Span, errors: &mut dyn ErrorSink) {
        self.std_table_close(span, errors);
    }

    fn inline_table_open(&mut self, span: Span, _: &mut dyn ErrorSink) -> bool {
        self.open(span, 0)
    }

    fn inline_table_close(&mut self, _: Span, _: &mut dyn ErrorSink) {
        self.close();
    }

    fn array_open(&mut self, span: Span, _: &mut dyn ErrorSink) -> bool {
        self.open(span, 1)
    }

    fn array_close(&mut self, _: Span, _: &mut dyn ErrorSink) {
        self.close();
    }

    fn simple_key(&mut self, span: Span, _: Option<Encoding>, _: &mut dyn ErrorSink) {
        self.key += 1;
        self.check(span);
    }

    fn scalar(&mut self, _: Span, _: Option<Encoding>, _: &mut dyn ErrorSink) {
        self.key = 0;
    }

    fn newline(&mut self, _: Span, _: &mut dyn ErrorSink) {
        // A line with a fault may have a key and no value.
        if self.brackets.is_empty() {
            self.key = 0;
        }
    }
}
