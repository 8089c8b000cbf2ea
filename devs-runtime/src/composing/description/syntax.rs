//! From bytes to a [`Value`], and from the way to a value back to its line.

use std::fmt;
use std::marker::PhantomData;
use std::path::Path;

use serde::de::{DeserializeSeed, Deserializer, Error, IgnoredAny, MapAccess, SeqAccess, Visitor};

use super::error::{DescriptionError, Key};
use super::nesting;
use super::value::Value;
use crate::files::text::line_at;

#[derive(Clone, Copy)]
pub(super) enum Syntax {
    Json,
    Toml,
}

impl Syntax {
    pub(super) fn of_file(path: &Path) -> Result<Self, DescriptionError> {
        match path.extension().unwrap_or_default() {
            ending if ending.eq_ignore_ascii_case("json") => Ok(Self::Json),
            ending if ending.eq_ignore_ascii_case("toml") => Ok(Self::Toml),
            _ => Err(DescriptionError::new(None, "the file's name must end in `.json` or `.toml`")),
        }
    }

    pub(super) fn parse(self, text: &str) -> Result<Value, DescriptionError> {
        if matches!(self, Self::Toml) {
            nesting::check_toml(text)?;
        }
        self.read(text, PhantomData)
    }

    /// The parsers give a line only with an error, so this reads the text again and fails there.
    pub(super) fn line_of(self, text: &str, keys: &[Key]) -> Option<usize> {
        if keys.is_empty() {
            return None;
        }
        self.read(text, Search(keys)).err()?.line()
    }

    fn read<'de, S: DeserializeSeed<'de>>(
        self,
        text: &'de str,
        seed: S,
    ) -> Result<S::Value, DescriptionError> {
        match self {
            Self::Json => {
                let mut parser = serde_json::Deserializer::from_str(text);
                let value =
                    seed.deserialize(&mut parser).and_then(|value| parser.end().map(|()| value));
                value.map_err(|error| {
                    let message = error.to_string();
                    let place = format!(" at line {} column {}", error.line(), error.column());
                    let cause = message.strip_suffix(&place).unwrap_or(&message);
                    if cause == "recursion limit exceeded" {
                        return nesting::too_deep_for_json(error.line());
                    }
                    DescriptionError::new(
                        Some(error.line()),
                        format_args!("{cause}, in column {}", error.column()),
                    )
                })
            }
            Self::Toml => {
                let value =
                    toml::Deserializer::parse(text).and_then(|parser| seed.deserialize(parser));
                value.map_err(|error| {
                    let line = error.span().map(|span| line_at(text.as_bytes(), span.start));
                    DescriptionError::new(line, error.message())
                })
            }
        }
    }
}

/// Follows the keys, and fails where they end.
struct Search<'k>(&'k [Key]);

impl<'de> DeserializeSeed<'de> for Search<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

/// A plain value is refused by the default methods, which is the failure that is wanted.
impl<'de> Visitor<'de> for Search<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list or a table")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        if let [Key::Index(index), rest @ ..] = self.0 {
            for _ in 0..*index {
                items.next_element::<IgnoredAny>()?;
            }
            items.next_element_seed(Search(rest))?;
        }
        Err(Error::custom("found"))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<(), A::Error> {
        if let [Key::Name(name), rest @ ..] = self.0 {
            while let Some(key) = entries.next_key::<String>()? {
                if key == *name {
                    return entries.next_value_seed(Search(rest));
                }
                entries.next_value::<IgnoredAny>()?;
            }
        }
        Err(Error::custom("found"))
    }
}
