//! An event source in a checkpoint: how far it has read, and a digest of what it read.

use serde::de::{self, DeserializeOwned};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::error::{Error, Fault};
use super::file::EventFile;
use super::source::{Cursor, EventSource};

/// Users keep checkpoints, so no field here may change.
#[derive(Clone, Copy, Serialize, Deserialize)]
struct Position {
    sent: u64,
    digest: u64,
}

impl Position {
    /// Reads the file from its start, which suits every encoding and lets the digest be checked.
    fn seek<T: DeserializeOwned>(self, file: &EventFile) -> Result<Box<Cursor<T>>, Error> {
        let mut cursor = Cursor::open(file)?;
        cursor.advance();
        while cursor.sent < self.sent && !cursor.has_ended() {
            cursor.advance();
        }
        if (cursor.sent, cursor.digest) != (self.sent, self.digest) {
            let reason = "the events that the saved run had read have changed since";
            return Err(cursor.error.unwrap_or_else(|| Fault::of_file(reason).in_file(&file.path)));
        }
        Ok(cursor)
    }
}

/// Writes the position in the file, and not its path.
impl<T> Serialize for EventSource<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let cursor = self.cursor.as_ref();
        cursor
            .map(|cursor| Position { sent: cursor.sent, digest: cursor.digest })
            .serialize(serializer)
    }
}

/// Reads only in place, since the source at hand supplies the file.
impl<'de, T: DeserializeOwned> Deserialize<'de> for EventSource<T> {
    fn deserialize<D: Deserializer<'de>>(_: D) -> Result<Self, D::Error> {
        Err(de::Error::custom("an `EventSource` is restored only as a component of a model"))
    }

    fn deserialize_in_place<D: Deserializer<'de>>(
        from: D,
        source: &mut Self,
    ) -> Result<(), D::Error> {
        let cursor = Option::<Position>::deserialize(from)?.map(|saved| saved.seek(&source.file));
        source.cursor = cursor.transpose().map_err(de::Error::custom)?;
        Ok(())
    }
}
