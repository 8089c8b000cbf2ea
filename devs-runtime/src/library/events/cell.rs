//! One cell as a serde value. The type that asks decides whether it is a number.

use std::cell::RefCell;
use std::str::FromStr;

use serde::de::value::Error;
use serde::de::{Deserializer, Error as _, IntoDeserializer, Visitor};

use super::absent::{Absent, Gap};
use super::error::excerpt;
use super::names::missing_word;
use super::number::{Notation, Purpose};

#[derive(Clone, Copy)]
pub(super) struct Cell<'r> {
    /// Empty in a file with no header.
    pub(super) column: &'r str,
    pub(super) text: &'r str,
    pub(super) role: Role,
    pub(super) notation: &'r RefCell<Notation>,
    pub(super) absent: &'r Absent,
}

#[derive(Clone, Copy)]
pub(super) enum Role {
    Time,
    /// A clock time or a date, which is this time to a field that wants a number.
    Stamp(f64),
    /// With its place in the row, where the time counts too.
    Value(usize),
}

impl Cell<'_> {
    pub(super) fn time(self) -> Result<f64, Error> {
        let time = self.number(false)?.and_then(|time| time.parse::<f64>().ok());
        let time = time.filter(|time| time.is_finite());
        time.ok_or_else(|| {
            Error::custom(format!("the time {} is no finite number", excerpt(self.text)))
        })
    }

    pub(super) fn gap(self) -> Option<Gap> {
        let Role::Value(place) = self.role else { return None };
        missing_word(self.text).map(|word| (place, word))
    }

    fn number(self, wants_whole: bool) -> Result<Option<String>, Error> {
        let purpose = match self.role {
            Role::Time => None,
            Role::Stamp(time) => return Ok(Some(time.to_string())),
            Role::Value(column) => Some(Purpose { column, wants_whole }),
        };
        self.notation.borrow_mut().read(self.text, purpose).map_err(|reason| self.blame(reason))
    }

    fn blame(self, reason: impl std::fmt::Display) -> Error {
        match self.column {
            "" => Error::custom(reason),
            column => Error::custom(format!("column {}: {reason}", excerpt(column))),
        }
    }

    fn expected(self, what: &str) -> Error {
        match self.text {
            "" => self.blame(format!("expected {what}, but found nothing")),
            text => self.blame(format!("expected {what}, but found {}", excerpt(text))),
        }
    }

    fn integer<T: FromStr>(self, name: &str) -> Result<T, Error> {
        let number = self.number(true)?.ok_or_else(|| self.expected("a whole number"))?;
        whole(&number).ok_or_else(|| self.expected(&format!("a whole number that fits `{name}`")))
    }

    fn float<T: FromStr + Into<f64> + Copy>(self, name: &str) -> Result<T, Error> {
        let Some(number) = self.number(false)? else {
            // That leaves `inf` and `NaN`.
            return self.text.trim().parse().map_err(|_| self.expected("a number"));
        };
        let float = number.parse().ok().filter(|&float: &T| float.into().is_finite());
        float.ok_or_else(|| self.expected(&format!("a number that fits `{name}`")))
    }

    fn boolean(self) -> Option<bool> {
        match self.text.to_ascii_lowercase().as_str() {
            "true" | "yes" | "1" => Some(true),
            "false" | "no" | "0" => Some(false),
            _ => None,
        }
    }
}

/// Takes `3.0` and `3e2` too, as spreadsheets write whole numbers.
fn whole<T: FromStr>(number: &str) -> Option<T> {
    let (mantissa, exponent) = number.split_once(['e', 'E']).unwrap_or((number, "0"));
    let (units, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    // No integer type has more digits.
    let shift = exponent.parse::<usize>().ok().filter(|&shift| shift < 40)?;
    let fraction = fraction.trim_end_matches('0');
    (fraction.len() <= shift).then(|| format!("{units}{fraction:0<shift$}").parse().ok())?
}

macro_rules! numbers {
    ($read:ident: $($method:ident $visit:ident $type:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
            let number = self.$read::<$type>(stringify!($type))?;
            visitor.$visit(number).map_err(|error: Error| self.blame(error))
        }
    )*};
}

impl<'de> Deserializer<'de> for Cell<'_> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.number(false)? {
            Some(number) if number.parse::<u64>().is_ok() => self.deserialize_u64(visitor),
            Some(number) if number.parse::<i64>().is_ok() => self.deserialize_i64(visitor),
            Some(_) => self.deserialize_f64(visitor),
            None if matches!(&*self.text.to_ascii_lowercase(), "true" | "false") => {
                self.deserialize_bool(visitor)
            }
            None => self.deserialize_str(visitor),
        }
    }

    numbers! { integer:
        deserialize_i8 visit_i8 i8
        deserialize_i16 visit_i16 i16
        deserialize_i32 visit_i32 i32
        deserialize_i64 visit_i64 i64
        deserialize_i128 visit_i128 i128
        deserialize_u8 visit_u8 u8
        deserialize_u16 visit_u16 u16
        deserialize_u32 visit_u32 u32
        deserialize_u64 visit_u64 u64
        deserialize_u128 visit_u128 u128
    }

    numbers! { float:
        deserialize_f32 visit_f32 f32
        deserialize_f64 visit_f64 f64
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_bool(self.boolean().ok_or_else(|| self.expected("true or false"))?)
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_str(self.text).map_err(|error: Error| self.blame(error))
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        self.deserialize_str(visitor)
    }

    fn deserialize_char<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        self.deserialize_str(visitor)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if self.text.is_empty() {
            visitor.visit_none()
        } else {
            self.absent.option(self.gap(), self, visitor)
        }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, Error> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        // Case alone may differ, since `A+` and `A-` are not spellings of `A`.
        let mut alike = variants.iter().filter(|variant| variant.eq_ignore_ascii_case(self.text));
        let variant = alike.next().filter(|_| alike.next().is_none()).map_or(self.text, |v| v);
        visitor.visit_enum(variant.into_deserializer()).map_err(|error: Error| self.blame(error))
    }

    /// What stands in a column that nobody reads can be no error, and no sign of a decimal mark.
    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_unit()
    }

    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_unit()
    }

    serde::forward_to_deserialize_any! {
        bytes byte_buf unit_struct seq tuple tuple_struct map struct identifier
    }
}

impl IntoDeserializer<'_> for Cell<'_> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}
