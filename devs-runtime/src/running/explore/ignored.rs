use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::AddAssign;

use super::readings;

/// A field that is left out when states are compared, such as a count for statistics.
///
/// In a simulation it holds its value as usual. In a search, updates are skipped. A model or a
/// property that reads it might act on it, so the search then stops, undecided.
///
/// ```
/// use devs_runtime::explore::Ignored;
///
/// #[derive(Clone, Default, PartialEq, Eq, Hash)]
/// struct Till {
///     is_open: bool,
///     sales: Ignored<u64>,
/// }
///
/// let mut till = Till::default();
/// till.sales += 2;
/// assert_eq!(*till.sales.get(), 2);
/// assert!(till == Till::default());
/// ```
#[derive(Clone, Copy, Default)]
#[cfg_attr(feature = "serde", derive(serde::Deserialize), serde(transparent))]
pub struct Ignored<T>(T);

impl<T> Ignored<T> {
    /// Wraps `value`.
    pub const fn new(value: T) -> Self {
        Self(value)
    }

    /// Reads the value.
    pub fn get(&self) -> &T {
        readings::note_ignored::<T>();
        &self.0
    }

    /// Changes the value, except in a search. So `change` must do nothing else, and no verdict
    /// covers a panic in it. It may read the clock, and the model can still be proved.
    pub fn update(&mut self, change: impl Fn(&mut T)) {
        if !readings::skips_update() {
            change(&mut self.0);
        }
    }
}

impl<T: AddAssign<A>, A> AddAssign<A> for Ignored<T> {
    fn add_assign(&mut self, amount: A) {
        if !readings::skips_update() {
            self.0 += amount;
        }
    }
}

/// All are equal.
impl<T> PartialEq for Ignored<T> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl<T> Eq for Ignored<T> {}

impl<T> Hash for Ignored<T> {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

/// This reads the value.
impl<T: fmt::Debug> fmt::Debug for Ignored<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.get().fmt(f)
    }
}

/// This reads the value.
#[cfg(feature = "serde")]
impl<T: serde::Serialize> serde::Serialize for Ignored<T> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.get().serialize(serializer)
    }
}
