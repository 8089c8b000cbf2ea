//! Format version 1. Users keep these files, so no field here may change or move.
//!
//! It speaks of the formalism alone. Schedules are rebuilt from the deadlines.

use std::fmt::Debug;
use std::str::FromStr;

use serde::de::{self, Unexpected};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct SavedRun {
    /// Covers all other fields.
    pub(super) checksum: String,
    /// Covers the kind of each model in turn.
    pub(super) fingerprint: String,
    pub(super) settings: SavedSettings,
    pub(super) now: Exact<f64>,
    pub(super) steps_at_this_instant: u64,
    pub(super) counts: SavedCounts,
    pub(super) injections: Vec<SavedInjection>,
    pub(super) kinds: Vec<Kind>,
    /// Each before its components. A flat list stays within any format's limit on nesting.
    pub(super) models: Vec<SavedModel>,
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct SavedSettings {
    pub(super) start_time: Exact<f64>,
    pub(super) resolution: Option<Exact<f64>>,
    pub(super) max_steps_per_instant: Exact<u64>,
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct SavedCounts {
    pub(super) steps: u64,
    pub(super) internal: u64,
    pub(super) external: u64,
    pub(super) confluent: u64,
    pub(super) messages: u64,
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct SavedInjection {
    pub(super) time: Exact<f64>,
    /// Only those with messages.
    pub(super) bags: Vec<SavedBag>,
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct SavedBag {
    pub(super) port: String,
    pub(super) messages: String,
}

/// The structure of one model, which many may share.
#[derive(Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(super) struct Kind {
    /// The name that an atomic model gives serde, if any; `None` for a coupled model.
    pub(super) atomic: Option<String>,
    pub(super) inputs: Vec<String>,
    pub(super) outputs: Vec<String>,
    pub(super) components: Vec<Field>,
    /// A digest of them; empty for an atomic model.
    pub(super) couplings: String,
}

#[derive(Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(super) struct Field {
    pub(super) name: String,
    /// 1 for a single component, and 0 for an absent one.
    pub(super) members: u64,
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct SavedModel {
    /// The last segment of its path, for people who read the file. The root has none.
    pub(super) name: String,
    /// A position in `kinds`.
    pub(super) kind: usize,
    pub(super) atomic: Option<SavedAtomic>,
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct SavedAtomic {
    pub(super) phase: String,
    pub(super) last_transition: Exact<f64>,
    pub(super) deadline: Exact<f64>,
    pub(super) state: String,
}

/// A number as text, since formats round floats, or lack infinity or the upper half of `u64`.
#[derive(Clone, Copy)]
pub(super) struct Exact<T>(pub(super) T);

impl<T: Debug> Serialize for Exact<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&format!("{:?}", self.0))
    }
}

impl<'de, T: FromStr> Deserialize<'de> for Exact<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        let refuse = |_| de::Error::invalid_value(Unexpected::Str(&text), &"a number as text");
        text.parse().map(Self).map_err(refuse)
    }
}
