//! The outermost layer, which every format version shares.

use std::fmt;

use serde::de::{self, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde::ser::{self, SerializeStruct};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::digest::checksum;
use super::error::Error;
use super::record::SavedRun;

const FORMAT: &str = "devs checkpoint";
pub(super) const VERSION: u32 = 1;
/// In the order of the alphabet too, so that the version comes first where keys get sorted.
const FIELDS: &[&str] = &["format", "format_version", "run"];

/// A simulation at rest, as data for any serde format.
///
/// [`Simulation::checkpoint`](crate::Simulation::checkpoint) makes one, and
/// [`Simulation::restore`](crate::Simulation::restore) continues it, as often as you like.
///
/// ```
/// use devs_runtime::checkpoint::Checkpoint;
/// use devs_runtime::prelude::*;
/// # #[atomic]
/// # #[derive(serde::Serialize, serde::Deserialize)]
/// # struct Plant;
/// # impl Atomic for Plant {}
/// # let folder = tempfile::tempdir()?;
/// # let file = folder.path().join("plant.json");
///
/// let mut sim = Simulation::new(Plant)?;
/// sim.run_until(8.0)?;
/// sim.checkpoint()?.save(&file, serde_json::to_vec)?;
///
/// let checkpoint = Checkpoint::load(&file, |bytes| serde_json::from_slice(bytes))?;
/// assert_eq!(Simulation::restore(Plant, &checkpoint)?.now(), 8.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Checkpoint(Content);

/// A refusal waits here for `open`, since positional formats drop the text of serde's errors.
#[derive(Clone)]
enum Content {
    Run(Box<SavedRun>),
    OtherVersion(u32),
    Foreign,
}

impl Content {
    fn refusal(format: Option<&str>, version: Option<u32>) -> Option<Self> {
        if format.is_some_and(|format| format != FORMAT) {
            return Some(Self::Foreign);
        }
        version.filter(|&version| version != VERSION).map(Self::OtherVersion)
    }
}

impl Checkpoint {
    pub(super) fn sealing(mut run: SavedRun) -> Self {
        run.checksum = checksum(&run);
        Self(Content::Run(Box::new(run)))
    }

    /// The run, if it is as it was saved.
    pub(super) fn open(&self) -> Result<&SavedRun, Error> {
        let run = self.run()?;
        if run.checksum != checksum(run) {
            return Err(Error::Damaged { reason: "its content does not match its checksum" });
        }
        Ok(run)
    }

    #[cfg(feature = "mpi")]
    pub(crate) fn checksum(&self) -> Result<&str, Error> {
        Ok(&self.run()?.checksum)
    }

    fn run(&self) -> Result<&SavedRun, Error> {
        match self.0 {
            Content::Run(ref run) => Ok(run),
            Content::OtherVersion(version) => Err(Error::Version { version }),
            Content::Foreign => Err(Error::Damaged { reason: "it lacks a checkpoint's heading" }),
        }
    }
}

impl Serialize for Checkpoint {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let run = self.run().map_err(ser::Error::custom)?;
        let mut fields = serializer.serialize_struct("Checkpoint", FIELDS.len())?;
        fields.serialize_field("format", FORMAT)?;
        fields.serialize_field("format_version", &VERSION)?;
        fields.serialize_field("run", run)?;
        fields.end()
    }
}

impl<'de> Deserialize<'de> for Checkpoint {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_struct("Checkpoint", FIELDS, Opener).map(Self)
    }
}

#[derive(Deserialize)]
#[serde(field_identifier, rename_all = "snake_case")]
enum Key {
    Format,
    FormatVersion,
    Run,
    #[serde(other)]
    Other,
}

/// Reads the run only if nothing before it speaks against that.
struct Opener;

impl<'de> Visitor<'de> for Opener {
    type Value = Content;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a checkpoint")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut fields: A) -> Result<Content, A::Error> {
        let missing = |position| de::Error::invalid_length(position, &self);
        let format: String = fields.next_element()?.ok_or_else(|| missing(0))?;
        let version = fields.next_element()?.ok_or_else(|| missing(1))?;
        match Content::refusal(Some(&format), Some(version)) {
            Some(refusal) => Ok(refusal),
            None => fields.next_element()?.map(Content::Run).ok_or_else(|| missing(2)),
        }
    }

    fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> Result<Content, A::Error> {
        let (mut format, mut version, mut run) = (None::<String>, None, None);
        while let Some(key) = fields.next_key()? {
            match key {
                Key::Format => format = Some(fields.next_value()?),
                Key::FormatVersion => version = Some(fields.next_value()?),
                Key::Run if Content::refusal(format.as_deref(), version).is_none() => {
                    run = Some(fields.next_value()?);
                }
                Key::Run | Key::Other => fields.next_value().map(|IgnoredAny| ())?,
            }
        }
        if format.is_none() || version.is_none() {
            return Ok(Content::Foreign);
        }
        let content = Content::refusal(format.as_deref(), version).or(run.map(Content::Run));
        content.ok_or_else(|| de::Error::missing_field("run"))
    }
}

impl fmt::Debug for Checkpoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Checkpoint");
        match self.run() {
            Ok(run) => fields.field("now", &run.now.0).field("fingerprint", &run.fingerprint),
            Err(error) => fields.field("error", &error),
        };
        fields.finish_non_exhaustive()
    }
}
