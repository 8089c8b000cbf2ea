#[cfg(feature = "mpi")]
use crate::distributed::construction::Follower;
use crate::kernel::model::Model;
use crate::kernel::parts::array::{Array, array};

/// Follows the constructor of a coupled model from component to component, so that a distributed
/// run can leave out the members that other processes hold.
#[non_exhaustive]
pub struct Site {
    /// `None` unless a distributed model is being built on this thread.
    #[cfg(feature = "mpi")]
    follower: Option<Follower>,
}

impl Site {
    #[inline]
    pub fn enter<M>() -> Self {
        Self {
            #[cfg(feature = "mpi")]
            follower: Follower::enter(core::any::type_name::<M>()),
        }
    }

    /// Comes before the expression that builds the component `name`.
    #[inline]
    pub fn begin(&mut self, _name: &'static str) {
        #[cfg(feature = "mpi")]
        if let Some(follower) = &mut self.follower {
            follower.begin(_name);
        }
    }

    /// As [`begin`](Self::begin), for an array.
    #[inline]
    pub fn begin_array(&mut self, _name: &'static str) {
        #[cfg(feature = "mpi")]
        if let Some(follower) = &mut self.follower {
            follower.begin_array(_name);
        }
    }

    #[inline]
    pub fn array<M: Model>(&mut self, models: impl IntoIterator<Item = M>) -> Array<M> {
        #[cfg(feature = "mpi")]
        if let Some(follower) = &self.follower {
            return follower.array(&mut models.into_iter());
        }
        array(models)
    }
}
