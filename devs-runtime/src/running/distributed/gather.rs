//! Results from the ranks that hold them.

use std::ptr;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::link::Topic;
use super::{Distributable, Distributed};
use crate::kernel::parts::slot::Slot;
use crate::{Array, Component, Error, Model, Path};

impl<M: Distributable, O> Distributed<'_, M, O> {
    /// The rank that owns the component of the root in which `path` starts, as in `frame` or
    /// `workers[3].queue`. It is `None` if there is no such component.
    #[must_use]
    pub fn owner(&self, path: &str) -> Option<usize> {
        self.layout.owner(self.layout.address(path)?)
    }

    /// Calls `value` on the [owner](Self::owner) of `path`, and gives every rank the result.
    ///
    /// # Errors
    ///
    /// If `path` has no owner, the value cannot be sent, or another rank has failed.
    pub fn read<T>(&mut self, path: &str, value: impl FnOnce(&M) -> T) -> Result<T, Error>
    where
        T: Serialize + DeserializeOwned,
    {
        let refuse = || self.refuse(format!("`{path}` is no component or member of the root"));
        let owner = self.owner(path).ok_or_else(refuse)?;
        let own = (owner == self.link.rank).then(|| value(self.model()));
        let mut all = self.link.share(Topic::Results, &own).map_err(|fault| self.error(fault))?;
        all.swap_remove(owner).ok_or_else(|| self.refuse(format!("only some ranks read `{path}`")))
    }

    /// Gives rank 0 the `value` of every member of one of the root's arrays, by index. The other
    /// ranks get `None`.
    ///
    /// # Errors
    ///
    /// If the array lies deeper, the values cannot be sent, or another rank has failed.
    pub fn gather<C: Model, T>(
        &mut self,
        array: impl FnOnce(&M) -> &Array<C>,
        value: impl FnMut(&Component<C>) -> T,
    ) -> Result<Option<Vec<T>>, Error>
    where
        T: Serialize + DeserializeOwned,
    {
        let array = array(self.model());
        let mut is_the_roots = false;
        self.model().inspect(&mut |_, slot| is_the_roots |= ptr::addr_eq(slot, array));
        if !is_the_roots {
            return Err(
                self.refuse("`gather` takes an array of the root; use `read` below it".into())
            );
        }
        let own: (usize, Vec<T>) = (array.first_index(), array.iter().map(value).collect());
        let slices = self.link.gather(Topic::Results, &own).map_err(|fault| self.error(fault))?;
        Ok(slices.map(|mut slices| {
            slices.sort_by_key(|&(first, _)| first);
            slices.into_iter().flat_map(|(_, values)| values).collect()
        }))
    }

    fn refuse(&self, cause: String) -> Error {
        Error::Environment { path: Path::of_root::<M>(), time: self.now(), cause: cause.into() }
    }
}
