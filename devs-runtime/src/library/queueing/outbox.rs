use std::fmt;
use std::ops::Deref;

use super::brief;
use crate::Bag;

/// What a model is about to send. Most often that is one job, which it holds in place.
#[derive(Clone)]
pub(super) struct Outbox<T>(Bag<T>);

impl<T> Outbox<T> {
    #[inline(always)]
    pub(super) fn lone(&self) -> Option<&T> {
        self.0.lone()
    }

    #[inline(always)]
    pub(super) fn push(&mut self, item: T) {
        self.0.send(item);
    }

    #[inline(always)]
    pub(super) fn clear(&mut self) {
        self.0.clear();
    }
}

impl<T> Default for Outbox<T> {
    fn default() -> Self {
        Self(Bag::default())
    }
}

impl<T> Deref for Outbox<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T: fmt::Debug> fmt::Debug for Outbox<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        brief::list(f, self.len(), self.iter())
    }
}

/// Stored as a list.
#[cfg(feature = "serde")]
const _: () = {
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    impl<T: Serialize> Serialize for Outbox<T> {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.collect_seq(self.iter())
        }
    }

    impl<'de, T: Deserialize<'de>> Deserialize<'de> for Outbox<T> {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            let mut outbox = Self::default();
            outbox.0.extend(Vec::deserialize(deserializer)?);
            Ok(outbox)
        }
    }
};
