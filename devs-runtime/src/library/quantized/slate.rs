use std::sync::{Mutex, PoisonError};

/// Where a block writes what it sees when it looks around, while the whole model is only lent.
#[derive(Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub(super) struct Slate<T>(Mutex<T>);

impl<T: Copy> Slate<T> {
    pub(super) fn get(&self) -> T {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn set(&self, value: T) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = value;
    }
}

impl<T: Copy> Clone for Slate<T> {
    fn clone(&self) -> Self {
        Self(Mutex::new(self.get()))
    }
}
