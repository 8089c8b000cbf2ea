use crate::kernel::array::{Array, array};
use crate::kernel::model::Model;

/// Follows the constructor of a coupled model from component to component, so that a distributed
/// run can leave out the members that other processes hold.
pub struct Site(());

impl Site {
    #[inline]
    pub fn enter<M>() -> Self {
        Self(())
    }

    /// Comes before the expression that builds the component `name`.
    #[inline]
    pub fn begin(&mut self, _name: &'static str) {}

    /// As [`begin`](Self::begin), for an array.
    #[inline]
    pub fn begin_array(&mut self, _name: &'static str) {}

    #[inline]
    pub fn array<M: Model>(&mut self, models: impl IntoIterator<Item = M>) -> Array<M> {
        array(models)
    }
}
