use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Deref;
use core::{fmt, slice};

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
#[expect(clippy::box_collection, reason = "most bags hold one message, and should be small")]
enum Storage<T> {
    Few(Option<T>),
    Many(Box<Vec<T>>),
}

/// Tells the compiler to lay out the code for the other case.
#[cold]
#[inline(always)]
pub(crate) fn seldom() {}

impl<T> Bag<T> {
    /// Adds a message.
    #[doc(alias("push", "add", "addValue", "addMessage"))]
    #[inline(always)]
    pub fn send(&mut self, message: T) {
        match &mut self.0 {
            // Given a plain `Some`, rustc may copy the whole of an `Option` that the message came
            // from, and LLVM then no longer knows that the bag holds a message.
            Storage::Few(place @ None) => *place = const { Some as fn(T) -> Option<T> }(message),
            _ => self.send_another(message),
        }
    }

    /// As `send`, but no call learns the address of the bag, which may be on a tray.
    #[inline(always)]
    pub(crate) fn send_aside(&mut self, message: T) {
        match &mut self.0 {
            Storage::Few(place @ None) => *place = const { Some as fn(T) -> Option<T> }(message),
            _ => self.aside(
                #[inline(always)]
                |bag| bag.send_another(message),
            ),
        }
    }

    /// Has `work` change the bag in another place, so that it can stay in registers.
    #[inline(always)]
    pub(crate) fn aside<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> R {
        seldom();
        let mut bag = core::mem::take(self);
        let result = work(&mut bag);
        core::mem::forget(core::mem::replace(self, bag));
        result
    }

    #[cold]
    #[inline(never)]
    fn send_another(&mut self, message: T) {
        self.many().push(message);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn send_all(&mut self, messages: &[T])
    where
        T: Clone,
    {
        match messages {
            [] => {}
            [message] => self.send(message.clone()),
            _ => self.send_several(messages),
        }
    }

    #[inline]
    fn send_several(&mut self, messages: &[T])
    where
        T: Clone,
    {
        self.many().extend_from_slice(messages);
    }

    /// The messages as a vector, to add several.
    #[inline]
    pub(crate) fn many(&mut self) -> &mut Vec<T> {
        if let Storage::Few(_) = self.0 {
            self.spill();
        }
        let Storage::Many(messages) = &mut self.0 else { unreachable!() };
        messages
    }

    #[cold]
    #[inline(never)]
    fn spill(&mut self) {
        self.0 = Storage::Many(Box::new(self.take_only().into_iter().collect()));
    }

    /// The message, if any, of a bag that has never held several. Otherwise, all its messages.
    #[inline(always)]
    pub(crate) fn few(&self) -> Result<Option<&T>, &[T]> {
        match &self.0 {
            Storage::Few(message) => Ok(message.as_ref()),
            Storage::Many(messages) => {
                seldom();
                Err(messages)
            }
        }
    }

    /// The message of a bag that holds one, and has never held several.
    #[inline(always)]
    pub(crate) fn lone(&self) -> Option<&T> {
        if let Storage::Few(Some(message)) = &self.0 { Some(message) } else { None }
    }

    /// Takes the message out of a bag that holds one.
    #[inline]
    pub(crate) fn take_only(&mut self) -> Option<T> {
        match &mut self.0 {
            Storage::Few(message) => message.take(),
            Storage::Many(messages) => messages.pop(),
        }
    }

    /// Gives every message away, in order.
    #[inline(always)]
    pub(crate) fn drain(&mut self, each: impl FnMut(T)) {
        match &mut self.0 {
            Storage::Few(message) => message.take().into_iter().for_each(each),
            Storage::Many(messages) => {
                seldom();
                messages.drain(..).for_each(each);
            }
        }
    }

    /// Empties the bag, and tells how many messages it held.
    #[inline(always)]
    pub(crate) fn clear(&mut self) -> usize {
        let len = self.len();
        match &mut self.0 {
            Storage::Few(message) => *message = None,
            Storage::Many(messages) => {
                seldom();
                messages.clear();
            }
        }
        len
    }
}

/// No type has this, so that the methods below only word an error, and hide none of a user's.
#[diagnostic::on_unimplemented(
    message = "a message is put in a bag with `send`",
    label = "write `send` here"
)]
pub trait WriteSendInstead {}

#[doc(hidden)]
impl<T> Bag<T>
where
    Self: WriteSendInstead,
{
    pub fn push(&mut self, _: T) {}

    pub fn add(&mut self, _: T) {}

    pub fn add_value(&mut self, _: T) {}

    pub fn add_message(&mut self, _: T) {}
}

impl<T> Default for Bag<T> {
    #[inline(always)]
    fn default() -> Self {
        Self(Storage::Few(None))
    }
}

impl<T> Deref for Bag<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        match &self.0 {
            Storage::Few(message) => message.as_slice(),
            Storage::Many(messages) => {
                seldom();
                messages
            }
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
