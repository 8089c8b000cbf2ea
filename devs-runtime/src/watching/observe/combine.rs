//! Observers made of other observers.

use std::iter;

use super::{Interest, Message, Observer, Removal, Transition};
use crate::{Cause, Path};

/// Implements [`Observer`] for a type by way of an iterator over the observers that it holds.
macro_rules! observer_of_many {
    (impl[$($generics:tt)*] $type:ty, |$this:ident| $members:expr) => {
        impl<$($generics)*> Observer for $type {
            fn interest(&mut self, path: &Path) -> Interest {
                let $this = self;
                $members.map(|member| member.interest(path)).max().unwrap_or(Interest::Skip)
            }

            fn output(&mut self, message: &Message<'_>) -> Result<(), Cause> {
                let $this = self;
                tell($members, message.path, Interest::Watch, |member| member.output(message))
            }

            fn input(&mut self, message: &Message<'_>) -> Result<(), Cause> {
                let $this = self;
                tell($members, message.path, Interest::Watch, |member| member.input(message))
            }

            fn transition(&mut self, event: &Transition<'_>) -> Result<(), Cause> {
                let $this = self;
                tell($members, event.path, Interest::Watch, |member| member.transition(event))
            }

            fn removal(&mut self, removal: &Removal<'_>) -> Result<(), Cause> {
                let $this = self;
                tell($members, removal.path, Interest::Inside, |member| member.removal(removal))
            }

            /// Closes each one, even if an earlier one fails.
            fn close(&mut self, time: f64) -> Result<(), Cause> {
                let $this = self;
                let mut outcome = Ok(());
                for member in $members {
                    outcome = outcome.and(member.close(time));
                }
                outcome
            }

            #[cfg(feature = "report")]
            fn __wiring(&mut self, path: &str, network: &crate::structure::Structure<'_>) {
                let $this = self;
                $members.for_each(|member| member.__wiring(path, network));
            }
        }
    };
}

fn tell<'a, O: Observer + ?Sized + 'a>(
    members: impl Iterator<Item = &'a mut O>,
    path: &Path,
    least: Interest,
    mut call: impl FnMut(&mut O) -> Result<(), Cause>,
) -> Result<(), Cause> {
    for member in members {
        if member.interest(path) >= least {
            call(member)?;
        }
    }
    Ok(())
}

observer_of_many!(impl[O: Observer + ?Sized] &mut O, |this| iter::once(&mut **this));
observer_of_many!(impl[O: Observer + ?Sized] Box<O>, |this| iter::once(&mut **this));
observer_of_many!(impl[O: Observer] Option<O>, |this| this.iter_mut());
observer_of_many!(impl[O: Observer] Vec<O>, |this| this.iter_mut());
observer_of_many!(impl[A: Observer, B: Observer] (A, B), |this| {
    [&mut this.0 as &mut dyn Observer, &mut this.1].into_iter()
});
