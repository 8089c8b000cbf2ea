//! From bytes to a [`Value`], and from the way to a value back to its line.

use std::fmt;
use std::marker::PhantomData;
use std::path::Path;

use encoding_rs::Encoding;
use serde::de::{DeserializeSeed, Deserializer, Error, IgnoredAny, MapAccess, SeqAccess, Visitor};

use super::error::{DescriptionError, Key};
use super::value::Value;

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

fn line_at(bytes: &[u8], offset: usize) -> usize {
    1 + bytes.iter().take(offset).filter(|&&byte| byte == b'\n').count()
}

/// Reads UTF-8, or the UTF-16 that a byte-order mark announces. Any other encoding would be a guess.
pub(super) fn decode(bytes: &[u8]) -> Result<String, DescriptionError> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or((encoding_rs::UTF_8, 0));
    let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
    // UTF-16 without a mark passes for UTF-8 with many zeros.
    text.filter(|text| !text.contains('\0')).map(String::from).ok_or_else(|| {
        let (lossy, _) = encoding.decode_without_bom_handling(&bytes[mark..]);
        let line =
            lossy.find([char::REPLACEMENT_CHARACTER, '\0']).map(|at| line_at(lossy.as_bytes(), at));
        let message = format!("the file is not {} text; save it as UTF-8", encoding.name());
        DescriptionError::new(line, message)
    })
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
