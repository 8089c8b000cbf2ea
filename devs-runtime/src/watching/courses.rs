//! Keeps a moving quantity on its course through input that its model ignores.
//!
//! To the kernel such input is a transition like any other, after which the model shows the same
//! numbers again. To remember where they began would cost every run, so whoever watches does it.

use std::collections::BTreeMap;
use std::iter::zip;

use crate::files::by_path::remove_within;
use crate::kernel::model::quantities::{Guest, Quantities, Quantity};

/// By path, the models that have a moving quantity.
#[derive(Clone, Debug, Default)]
pub(crate) struct Courses(BTreeMap<String, Course>);

#[derive(Clone, Debug, Default)]
struct Course {
    /// `None` if the next transition is known to start every quantity afresh.
    stance: Option<Stance>,
    quantities: Vec<Quantity>,
    guests: Courses,
}

/// What ignored input leaves as it was.
#[derive(Clone, Debug, PartialEq)]
struct Stance {
    phase: String,
    deadline: f64,
    text: String,
    /// The bits of the quantities that do not move, of which some may be NaN.
    levels: Vec<u64>,
}

/// An atomic model just after a transition.
#[derive(Clone, Copy)]
pub(crate) struct Moment<'a> {
    pub(crate) path: &'a str,
    pub(crate) phase: &'a str,
    pub(crate) deadline: f64,
    /// Makes the text of its state, where that is to be had.
    pub(crate) text: &'a dyn Fn() -> String,
}

impl Courses {
    /// The quantities of a model and of its guests. To ask twice gives the same.
    pub(crate) fn follow(&mut self, moment: Moment<'_>, shown: Quantities) -> Vec<Quantity> {
        let Moment { path, phase, deadline, text } = moment;
        let Quantities { since, mut list, guests, .. } = shown;
        let (mut before, mut course) = (self.0.remove(path).unwrap_or_default(), Course::default());
        let sets_out = |quantity: &Quantity| match &quantity.pieces[..] {
            [piece] => piece.from == since && piece.terms.len() > 1,
            _ => false,
        };
        // A deadline that lies ahead and has not moved shows that the model has not fired.
        if since < deadline && list.iter().any(sets_out) {
            let levels = list.iter().filter(|it| !sets_out(it)).map(|it| it.at(since).to_bits());
            let (phase, text, levels) = (phase.into(), text(), levels.collect());
            course.stance = Some(Stance { phase, deadline, text, levels });
            if course.stance == before.stance {
                for (new, old) in zip(&mut list, before.quantities) {
                    if sets_out(new) && is_repeated(new, &old) {
                        *new = old;
                    }
                }
            }
            course.quantities.clone_from(&list);
        }
        for guest in guests {
            course.guests.0.extend(before.guests.0.remove_entry(&guest.path));
            let prefix =
                if guest.path.is_empty() { String::new() } else { format!("{}.", guest.path) };
            let quantities = course.guests.follow_guest(guest).into_iter();
            list.extend(
                quantities.map(|it| Quantity { name: format!("{prefix}{}", it.name), ..it }),
            );
        }
        if course.stance.is_some() || !course.guests.0.is_empty() {
            self.0.insert(path.into(), course);
        }
        list
    }

    /// As [`follow`](Self::follow), for a model whose type is not known to be `Debug`.
    pub(crate) fn follow_guest(&mut self, guest: Guest) -> Vec<Quantity> {
        let Guest { path, phase, deadline, shown, .. } = guest;
        self.follow(Moment { path: &path, phase, deadline, text: &String::new }, shown)
    }

    /// Starts the quantities of the model at `path` afresh, if it `acts` in its coming transition.
    #[cfg(feature = "observe")]
    #[inline]
    pub(crate) fn restart_if(&mut self, path: &str, acts: impl FnOnce() -> bool) {
        if let Some(course) = self.0.get_mut(path).filter(|_| acts()) {
            course.stance = None;
        }
    }

    /// Forgets the model at `path`, and all inside it.
    #[cfg_attr(not(any(feature = "network", feature = "python")), expect(dead_code))]
    pub(crate) fn remove(&mut self, path: &str) {
        remove_within(&mut self.0, path);
    }
}

fn is_repeated(new: &Quantity, old: &Quantity) -> bool {
    new.name == old.name
        && matches!((&new.pieces[..], &old.pieces[..]), ([new], [old]) if new.terms == old.terms)
}
