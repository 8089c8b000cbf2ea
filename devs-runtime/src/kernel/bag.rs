use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Deref;
use core::{fmt, mem, slice};

/// The messages on one port at one instant. It reads as a slice.
///
/// ```
/// use devs_runtime::Bag;
///
/// let mut bag = Bag::default();
/// bag.send(7);
/// bag.send(7);
/// assert_eq!(bag.iter().sum::<i32>(), 14);
/// ```
#[derive(Clone)]
pub struct Bag<T>(Storage<T>);

/// Once `Many`, always `Many`: the capacity stays, so a steady run allocates nothing.
#[derive(Clone)]
// A plain tag is quicker to test than one hidden in the message.
#[repr(u8)]
#[expect(clippy::box_collection, reason = "most bags hold one message, and should be small")]
enum Storage<T> {
    Empty,
    One(T),
    Many(Box<Vec<T>>),
}

impl<T> Bag<T> {
    /// Adds a message.
    #[inline(always)]
    pub fn send(&mut self, message: T) {
        if let Storage::Empty = self.0 {
            // Forgetting an `Empty` spares the drop code of the other variants.
            mem::forget(mem::replace(&mut self.0, Storage::One(message)));
        } else {
            self.send_another(message);
        }
    }

    #[inline(never)]
    fn send_another(&mut self, message: T) {
        match &mut self.0 {
            Storage::Many(messages) => messages.push(message),
            Storage::Empty | Storage::One(_) => self.spill(message),
        }
    }

    #[cold]
    fn spill(&mut self, message: T) {
        if let Storage::One(first) = mem::replace(&mut self.0, Storage::Empty) {
            self.0 = Storage::Many(Box::new(alloc::vec![first, message]));
        }
    }

    #[inline(always)]
    pub(crate) fn send_all(&mut self, messages: &[T])
    where
        T: Clone,
    {
        match (&mut self.0, messages) {
            (Storage::Many(held), [_, _, ..]) => held.extend_from_slice(messages),
            _ => self.extend(messages.iter().cloned()),
        }
    }

    /// Like a `for` loop, but with no loop for the usual bag of one.
    #[inline(always)]
    pub(crate) fn each(&self, mut each: impl FnMut(&T)) {
        match &self.0 {
            Storage::One(message) => each(message),
            Storage::Empty => {}
            Storage::Many(messages) => messages.iter().for_each(each),
        }
    }

    /// Empties the bag, and tells how many messages it held.
    #[inline(always)]
    pub(crate) fn clear(&mut self) -> usize {
        if let Storage::One(_) = self.0 {
            self.0 = Storage::Empty;
            return 1;
        }
        let Storage::Many(messages) = &mut self.0 else { return 0 };
        let len = messages.len();
        messages.clear();
        len
    }
}

impl<T> Default for Bag<T> {
    #[inline(always)]
    fn default() -> Self {
        Self(Storage::Empty)
    }
}

impl<T> Deref for Bag<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        match &self.0 {
            Storage::Empty => &[],
            Storage::One(message) => slice::from_ref(message),
            Storage::Many(messages) => messages,
        }
    }
}

impl<T> Extend<T> for Bag<T> {
    #[inline(always)]
    fn extend<I: IntoIterator<Item = T>>(&mut self, messages: I) {
        for message in messages {
            self.send(message);
        }
    }
}

impl<'a, T> IntoIterator for &'a Bag<T> {
    type Item = &'a T;
    type IntoIter = slice::Iter<'a, T>;

    #[inline(always)]
    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<T: fmt::Debug> fmt::Debug for Bag<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self).finish()
    }
}

impl<T: PartialEq> PartialEq for Bag<T> {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl<T: PartialEq, const N: usize> PartialEq<[T; N]> for Bag<T> {
    fn eq(&self, other: &[T; N]) -> bool {
        **self == *other
    }
}
