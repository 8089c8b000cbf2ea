//! `Debug` text that stays short, since a trace writes it at every transition.

use std::fmt;

const MOST_ITEMS: usize = 8;

/// Shows the first few items of a list.
pub(crate) struct Brief<'a, T>(pub(crate) &'a [T]);

impl<T: fmt::Debug> fmt::Debug for Brief<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut list = f.debug_list();
        list.entries(self.0.iter().take(MOST_ITEMS));
        if self.0.len() > MOST_ITEMS { list.finish_non_exhaustive() } else { list.finish() }
    }
}

/// Implements `Debug` over the listed fields, and so leaves out a model's bookkeeping.
macro_rules! shows {
    ($model:ident$(<$generic:ident: $bound:ident>)? { $($field:ident),+ }) => {
        impl$(<$generic: $bound + std::fmt::Debug>)? std::fmt::Debug for $model$(<$generic>)? {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.debug_struct(stringify!($model))$(.field(stringify!($field), &self.$field))+.finish()
            }
        }
    };
}

pub(crate) use shows;
