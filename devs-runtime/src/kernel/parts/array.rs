use alloc::boxed::Box;
use core::ops::Index;
use core::{fmt, slice};

use crate::kernel::model::Model;
use crate::kernel::parts::agenda::Agenda;
use crate::kernel::parts::component::Component;

/// The field for an array of components in a coupled model.
///
/// It keeps its own schedule, so a step costs what is active in it, whatever its length.
pub struct Array<M: Model> {
    pub(crate) members: Box<[Component<M>]>,
    pub(super) next_time: f64,
    /// The index of `members[0]`. Not zero only in a [share](Self::share).
    pub(crate) first: u32,
    pub(super) len: u32,
    /// Boxed to keep coupled models, and so the stack frames that build them, small.
    pub(crate) agenda: Box<Agenda<M::Output>>,
}

#[inline]
pub fn array<M: Model>(models: impl IntoIterator<Item = M>) -> Array<M> {
    let members: Box<[_]> = models.into_iter().map(Component::new).collect();
    let len = members.len();
    Array::share(members, 0, len, None)
}

impl<M: Model> Array<M> {
    /// An array of `len` members, of which only those from index `first` on are held here.
    /// Messages to the others are dropped. Whoever splits an array must carry those, and learns by
    /// `on_reading` when a user looks at members as if all were there.
    pub(crate) fn share(
        members: Box<[Component<M>]>,
        first: usize,
        len: usize,
        on_reading: Option<fn()>,
    ) -> Self {
        let len = u32::try_from(len).expect("an array holds at most 4,294,967,295 components");
        let mut agenda = Box::<Agenda<_>>::default();
        agenda.on_reading = on_reading;
        Self { members, next_time: f64::INFINITY, first: first as u32, len, agenda }
    }

    /// The number of members.
    #[must_use]
    pub fn len(&self) -> usize {
        self.len as usize
    }

    /// Whether there are no members.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The member at `index`, if there is one in this process.
    #[must_use]
    pub fn get(&self, index: usize) -> Option<&Component<M>> {
        self.note_reading();
        self.members.get(index.checked_sub(self.first as usize)?)
    }

    /// The members in this process, in order.
    pub fn iter(&self) -> slice::Iter<'_, Component<M>> {
        self.note_reading();
        self.members.iter()
    }

    #[inline]
    fn note_reading(&self) {
        if self.members.len() < self.len()
            && let Some(on_reading) = self.agenda.on_reading
        {
            on_reading();
        }
    }
}

impl<M: Model> Index<usize> for Array<M> {
    type Output = Component<M>;

    #[track_caller]
    fn index(&self, index: usize) -> &Component<M> {
        match self.get(index) {
            Some(member) => member,
            None if index < self.len() => panic!("member {index} is held by another process"),
            None => panic!("the index is {index}, but the array's length is {}", self.len),
        }
    }
}

impl<'a, M: Model> IntoIterator for &'a Array<M> {
    type Item = &'a Component<M>;
    type IntoIter = slice::Iter<'a, Component<M>>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

/// Copies the models alone. Their phases and deadlines belong to a run.
impl<M: Model + Clone> Clone for Array<M> {
    fn clone(&self) -> Self {
        let members = self.members.iter().map(|member| Component::new(member.model.clone()));
        Self::share(members.collect(), self.first as usize, self.len(), self.agenda.on_reading)
    }
}

impl<M: Model + fmt::Debug> fmt::Debug for Array<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self).finish()
    }
}

impl<M: Model + PartialEq> PartialEq for Array<M> {
    fn eq(&self, other: &Self) -> bool {
        self.members == other.members
    }
}
