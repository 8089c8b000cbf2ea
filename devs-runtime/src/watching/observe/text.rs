//! Finds the numbers in `Debug` text, which is all that an observer may ask of a value.

use std::fmt::{self, Debug, Write};
use std::io;

/// The most fields that one value yields.
pub(crate) const FIELD_LIMIT: usize = 32;

/// Replaces `text` with that of `value`.
pub(crate) fn render(text: &mut String, value: &dyn Debug) -> io::Result<()> {
    text.clear();
    write!(text, "{value:?}").map_err(|fmt::Error| io::Error::other("a `Debug` impl failed"))
}

/// As [`render`], but it stops after [`START_LIMIT`] characters, so a large state costs no more than a
/// small one. The text is then closed, so that the fields before the cut can be found.
pub(crate) fn render_start(text: &mut String, value: &dyn Debug) -> io::Result<()> {
    text.clear();
    match write_start(text, format_args!("{value:?}"), START_LIMIT) {
        Ok(Extent::Whole) => {}
        Ok(Extent::Cut) => close(text),
        Err(fmt::Error) => return Err(io::Error::other("a `Debug` impl failed")),
    }
    Ok(())
}

const START_LIMIT: usize = 4096;

/// At most `limit` characters, and an ellipsis if there is more.
pub(crate) fn clipped(value: fmt::Arguments<'_>, limit: usize) -> String {
    let mut text = String::new();
    if write_start(&mut text, value, limit) != Ok(Extent::Whole) {
        text.push('…');
    }
    text
}

#[derive(PartialEq)]
enum Extent {
    Whole,
    Cut,
}

/// Appends at most `limit` characters. The rest is never rendered.
fn write_start(
    text: &mut String,
    value: fmt::Arguments<'_>,
    limit: usize,
) -> Result<Extent, fmt::Error> {
    let mut start = Start { text, room: limit, extent: Extent::Whole };
    match start.write_fmt(value) {
        Err(error) if start.extent == Extent::Whole => Err(error),
        _ => Ok(start.extent),
    }
}

struct Start<'a> {
    text: &'a mut String,
    room: usize,
    extent: Extent,
}

impl Write for Start<'_> {
    fn write_str(&mut self, piece: &str) -> fmt::Result {
        let cut = if piece.len() > self.room { piece.char_indices().nth(self.room) } else { None };
        let kept = cut.map_or(piece, |(end, _)| &piece[..end]);
        self.text.push_str(kept);
        self.room -= kept.chars().count();
        if cut.is_some() {
            self.extent = Extent::Cut;
            return Err(fmt::Error);
        }
        Ok(())
    }
}

/// The ellipsis keeps a number that was cut from being read as another.
fn close(text: &mut String) {
    let is_tuple = text.trim_start_matches(is_in_name).starts_with('(');
    text.push_str(if is_tuple { "…)" } else { "… }" });
}

/// A value whose text is a number or a bool.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Scalar {
    Bool(bool),
    Integer(i128),
    Real(f64),
}

impl Scalar {
    pub(crate) fn to_f64(self) -> f64 {
        match self {
            Self::Bool(value) => u8::from(value).into(),
            Self::Integer(value) => value as f64,
            Self::Real(value) => value,
        }
    }

    pub(crate) fn parse(text: &str) -> Option<Self> {
        // Rust also reads `Infinity` and `Nan`, which here could only be variants of an enum.
        let digits = text.strip_prefix('-').unwrap_or(text);
        if digits.starts_with(|c: char| c.is_ascii_digit()) || matches!(digits, "inf" | "NaN") {
            text.parse().map(Self::Integer).ok().or_else(|| text.parse().map(Self::Real).ok())
        } else {
            text.parse().map(Self::Bool).ok()
        }
    }
}

/// Calls `each` with the name and text of the scalars in a derived `Debug` text.
///
/// `Job { size: Some(Kg(2.5)), at: (1, 2) }` has `size`, `at.0` and `at.1`: a wrapper of one value
/// adds nothing to a name, so a bare scalar has an empty one. Lists, maps and sets are passed over.
pub(crate) fn each_field(text: &str, each: &mut dyn FnMut(&str, &str, Scalar)) {
    Scan { name: String::new(), room: FIELD_LIMIT, each }.value(text, 0);
}

struct Scan<'a> {
    name: String,
    room: usize,
    each: &'a mut dyn FnMut(&str, &str, Scalar),
}

impl Scan<'_> {
    const DEPTH_LIMIT: usize = 8;

    fn value(&mut self, text: &str, depth: usize) {
        let text = text.trim();
        if self.room == 0 || depth > Self::DEPTH_LIMIT {
            return;
        }
        if let Some(scalar) = Scalar::parse(text) {
            self.room -= 1;
            return (self.each)(&self.name, text, scalar);
        }
        let body = text.trim_start_matches(is_in_name);
        if let Some(inner) = body.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')) {
            if items(inner).nth(1).is_none() {
                return self.value(inner.trim_end_matches(','), depth + 1);
            }
            for (position, item) in items(inner).enumerate() {
                self.field(position, item, depth);
            }
        } else if let Some(inner) = body.strip_prefix(" {").and_then(|rest| rest.strip_suffix('}'))
        {
            for (name, item) in items(inner).filter_map(|item| item.split_once(':')) {
                if name.trim().chars().all(is_in_name) {
                    self.field(name.trim(), item, depth);
                }
            }
        }
    }

    fn field(&mut self, name: impl fmt::Display, text: &str, depth: usize) {
        let outer_len = self.name.len();
        let dot = if outer_len == 0 { "" } else { "." };
        write!(self.name, "{dot}{name}").expect("a string takes any text");
        self.value(text, depth + 1);
        self.name.truncate(outer_len);
    }
}

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// Splits at the commas that lie outside all brackets and quotes.
fn items(text: &str) -> impl Iterator<Item = &str> {
    let (mut depth, mut quote, mut is_escaped) = (0_usize, None, false);
    let is_separator = move |c| {
        match (quote, c) {
            _ if is_escaped => is_escaped = false,
            (Some(_), '\\') => is_escaped = true,
            (Some(opening), _) if c == opening => quote = None,
            (Some(_), _) => {}
            (None, '"' | '\'') => quote = Some(c),
            (None, '(' | '[' | '{') => depth += 1,
            (None, ')' | ']' | '}') => depth = depth.saturating_sub(1),
            (None, _) => return c == ',' && depth == 0,
        }
        false
    };
    text.split(is_separator).filter(|item| !item.trim().is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fields(text: &str) -> Vec<String> {
        let mut found = Vec::new();
        each_field(text, &mut |name, text, _| found.push(format!("{name}={text}")));
        found
    }

    #[test]
    fn only_numbers_and_bools_are_scalars() {
        assert_eq!(Scalar::parse("-3"), Some(Scalar::Integer(-3)));
        assert_eq!(Scalar::parse("1e-7"), Some(Scalar::Real(1e-7)));
        assert_eq!(Scalar::parse("-inf"), Some(Scalar::Real(f64::NEG_INFINITY)));
        assert_eq!(Scalar::parse("true"), Some(Scalar::Bool(true)));
        for text in ["", "-", "\"1\"", "Infinity", "Nan", "1.5s", "1..2", "+1", "True"] {
            assert_eq!(Scalar::parse(text), None, "{text}");
        }
    }

    #[test]
    fn fields_are_named_through_structs_and_tuples() {
        assert_eq!(fields("7"), ["=7"]);
        assert_eq!(fields("Some((Kg(2.5),))"), ["=2.5"]);
        let job = "Job { size: Some(2), at: (1, -2), next: Job { late: true, .. }, none: None }";
        assert_eq!(fields(job), ["size=2", "at.0=1", "at.1=-2", "next.late=true"]);
    }

    #[test]
    fn text_and_collections_hold_no_fields() {
        let text = r#"S { a: "x\", b: 1, (", c: ',', d: [1, 2], e: {1: 2}, f: '\'', g: 3 }"#;
        assert_eq!(fields(text), ["g=3"]);
    }

    #[test]
    fn huge_values_are_cut_short() {
        assert_eq!(fields(&format!("({})", "1, ".repeat(100))).len(), FIELD_LIMIT);
        assert!(fields(&format!("{}1{}", "(".repeat(50_000), ")".repeat(50_000))).is_empty());
    }

    #[test]
    fn rendering_stops_early_and_keeps_the_fields_before_the_cut() {
        struct Endless;

        impl Debug for Endless {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                loop {
                    f.write_str("1é")?;
                }
            }
        }

        let mut text = String::new();
        render_start(&mut text, &(7, Some(Endless), 8)).unwrap();
        assert_eq!(text.chars().count(), START_LIMIT + "…)".chars().count());
        assert_eq!(
            [clipped(format_args!("{Endless:?}"), 3), clipped(format_args!("1é1"), 3)],
            ["1é1…", "1é1"]
        );
        assert_eq!(fields(&text), ["0=7"]);
    }

    proptest::proptest! {
        #[test]
        fn a_string_never_hides_or_forges_a_field(text in r#"[a1é,:(){}\[\]"'\\ ]*"#) {
            assert_eq!(fields(&format!("S {{ a: {text:?}, b: 1 }}")), ["b=1"]);
            assert!(fields(&text).len() <= FIELD_LIMIT);
        }
    }
}
