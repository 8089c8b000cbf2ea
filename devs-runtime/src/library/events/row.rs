//! The cells of one event as a serde value: one of them, a sequence, or the fields of a struct.

use serde::de::value::{Error, MapDeserializer, SeqDeserializer};
use serde::de::{Deserializer, Error as _, Visitor};

use super::cell::Cell;
use super::error::excerpt;
use super::names::respelt;

pub(super) struct Row<'r> {
    pub(super) time: Cell<'r>,
    /// The day, if it has a column of its own and the time is that of a clock.
    pub(super) date: Option<Cell<'r>>,
    /// All but those.
    pub(super) cells: Vec<Cell<'r>>,
    pub(super) naming: Naming<'r>,
}

#[derive(Clone, Copy)]
pub(super) enum Naming<'r> {
    /// The cells have columns, and this one is `value`.
    Columns { value: Option<usize> },
    /// The cells are the words of `rest`, which is the line after its time.
    Words { rest: Cell<'r> },
}

impl<'r> Row<'r> {
    /// The cell for a type that takes only one.
    fn single(&self) -> Result<Cell<'r>, Error> {
        match (&self.naming, &self.cells[..]) {
            (Naming::Columns { value: Some(value) }, cells) => Ok(cells[*value]),
            (_, [only]) => Ok(*only),
            (Naming::Columns { .. }, _) => Err(Error::custom("the header has no column `value`")),
            (Naming::Words { rest }, cells) => Err(Error::custom(format!(
                "expected one value after the time, but found {}",
                if cells.is_empty() { "nothing".into() } else { excerpt(rest.text) }
            ))),
        }
    }

    fn sequence<'de, V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        SeqDeserializer::new(self.cells.into_iter()).deserialize_any(visitor)
    }
}

macro_rules! forward {
    ($($method:ident($($argument:ident: $type:ty),*))* => $target:ident) => {$(
        fn $method<V: Visitor<'de>>(
            self,
            $($argument: $type,)*
            visitor: V,
        ) -> Result<V::Value, Error> {
            self.$target()?.$method($($argument,)* visitor)
        }
    )*};
}

impl<'de> Deserializer<'de> for Row<'_> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match (self.single(), &self.naming) {
            (Ok(cell), _) => cell.deserialize_any(visitor),
            (Err(_), _) if self.cells.is_empty() => visitor.visit_unit(),
            (Err(_), Naming::Columns { .. }) => self.deserialize_map(visitor),
            (Err(_), Naming::Words { .. }) => self.sequence(visitor),
        }
    }

    forward! {
        deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i64() deserialize_i128()
        deserialize_u8() deserialize_u16() deserialize_u32() deserialize_u64() deserialize_u128()
        deserialize_f32() deserialize_f64() deserialize_bool() deserialize_char()
        deserialize_bytes() deserialize_byte_buf() deserialize_identifier()
        deserialize_enum(name: &'static str, variants: &'static [&'static str])
        => single
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.naming {
            Naming::Words { rest } if !rest.text.is_empty() => rest.deserialize_str(visitor),
            _ => self.single()?.deserialize_str(visitor),
        }
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        self.deserialize_str(visitor)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let single = self.single().map(|cell| [cell]);
        let cells = single.as_ref().map_or(&self.cells[..], |single| single);
        let mut gaps = cells.iter().filter(|cell| !cell.text.is_empty()).map(|cell| cell.gap());
        let Some(first) = gaps.next() else { return visitor.visit_none() };
        // A place of its own, since a field that is `None` does not make the whole value so.
        let gap = first.filter(|_| gaps.all(|gap| gap.is_some())).map(|(at, word)| (!at, word));
        self.time.absent.option(gap, self, visitor)
    }

    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_unit()
    }

    fn deserialize_unit_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, Error> {
        visitor.visit_unit()
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_unit()
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, Error> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        self.sequence(visitor)
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value, Error> {
        self.sequence(visitor)
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: usize,
        visitor: V,
    ) -> Result<V::Value, Error> {
        self.sequence(visitor)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        self.deserialize_struct("", &[], visitor)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        if matches!(self.naming, Naming::Words { .. }) {
            return self.sequence(visitor);
        }
        let is_field = |cell: &Cell<'_>| fields.contains(&respelt(cell.column, fields));
        let time = self.date.into_iter().chain([self.time]).filter(is_field);
        let cells = self.cells.into_iter().chain(time);
        MapDeserializer::new(cells.map(|cell| (respelt(cell.column, fields), cell)))
            .deserialize_any(visitor)
    }
}
