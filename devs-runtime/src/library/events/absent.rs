//! `NA` and its kin are `None` only where the type inside the `Option` refuses them, since `NA` is
//! also a fine `String`. serde allows no look at that type, so a row is read again once it has refused.

use std::cell::RefCell;
use std::collections::BTreeSet;

use serde::de::{Deserializer, Visitor};

/// A word for a missing value, and a number that stands for its place in a row.
pub(super) type Gap = (usize, &'static str);

/// The gaps that a type has refused.
pub(super) struct Absent(RefCell<BTreeSet<Gap>>);

impl Absent {
    pub(super) fn new(refused: BTreeSet<Gap>) -> Self {
        Self(RefCell::new(refused))
    }

    pub(super) fn into_refused(self) -> BTreeSet<Gap> {
        self.0.into_inner()
    }

    /// Gives `visitor` what is `inside`, unless that is a `gap` that it has refused before.
    pub(super) fn option<'de, D: Deserializer<'de>, V: Visitor<'de>>(
        &self,
        gap: Option<Gap>,
        inside: D,
        visitor: V,
    ) -> Result<V::Value, D::Error> {
        if gap.is_some_and(|gap| self.0.borrow().contains(&gap)) {
            return visitor.visit_none();
        }
        visitor.visit_some(inside).inspect_err(|_| self.0.borrow_mut().extend(gap))
    }

    /// Calls `read` until it succeeds, or fails with nothing learnt.
    pub(super) fn retry<T, E>(&self, mut read: impl FnMut() -> Result<T, E>) -> Result<T, E> {
        loop {
            let known = self.0.borrow().len();
            match read() {
                Err(_) if self.0.borrow().len() > known => {}
                outcome => return outcome,
            }
        }
    }
}
