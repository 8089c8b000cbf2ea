//! Tells which model panicked.
//!
//! Each call of users' code stands under a guard that marks its component if the call unwinds. A
//! call that returns forgets the guard, and so runs no code for it.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use crate::kernel::inspect::AnyComponent;
use crate::kernel::model::{Model, Simulate};
use crate::kernel::parts::component::{Activity, Component};
use crate::kernel::parts::slot::Shape;
use crate::kernel::path::Path;
use crate::kernel::run::{Run, Status};

/// Threads may see many models panic in one step.
const MOST_CULPRITS: usize = 8;

/// Which part of a model was running.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Call {
    Init,
    Lambda,
    Transition,
    Exit,
    /// What a coupled model runs of its own.
    Closure,
}

impl Call {
    /// In the order of declaration.
    pub(crate) const ALL: [Self; 5] =
        [Self::Init, Self::Lambda, Self::Transition, Self::Exit, Self::Closure];

    pub(crate) fn name(self, activity: Activity) -> &'static str {
        match self {
            Self::Init => "`init`",
            Self::Lambda => "`lambda`",
            Self::Transition if !activity.has_input() => "`delta_int`",
            Self::Transition if !activity.has_fired() => "`delta_ext`",
            Self::Transition => "`delta_con`",
            Self::Exit => "`exit`",
            Self::Closure => "a closure of this coupled model",
        }
    }
}

pub(crate) struct Suspect<'c, M: Model> {
    pub(crate) component: &'c mut Component<M>,
    pub(crate) call: Call,
    /// What has happened to the component, if it does not know that itself.
    pub(crate) activity: Option<Activity>,
}

impl<M: Model> Drop for Suspect<'_, M> {
    #[inline(always)]
    fn drop(&mut self) {
        self.component.activity = self.activity.unwrap_or(self.component.activity);
        self.component.activity.note_panic(self.call);
    }
}

/// Evaluates `$work`, which must not return early, and marks `$component` if it panics.
// A closure in its place might not be inlined.
macro_rules! blamed {
    ($component:ident, $call:ident $(($activity:ident))?, $work:expr) => {{
        use $crate::kernel::run::blame::{Call, Suspect};
        let activity = None$(.or(Some($activity)))?;
        let suspect = Suspect { component: &mut *$component, call: Call::$call, activity };
        let $component = &mut *suspect.component;
        let result = $work;
        core::mem::forget(suspect);
        result
    }};
}
pub(crate) use blamed;

/// As `blamed`, but no guard in an optimised build, where even an idle one around outputs and
/// couplings spoils the code of a step. `last_to_fire` then finds the place.
macro_rules! blamed_if_free {
    ($component:ident, $call:ident, $work:expr) => {{
        #[cfg(debug_assertions)]
        let result = $crate::kernel::run::blame::blamed!($component, $call, $work);
        #[cfg(not(debug_assertions))]
        let result = $work;
        result
    }};
}
pub(crate) use blamed_if_free;

/// A model that panicked. It displays as what the model was doing.
#[derive(Debug)]
pub(crate) struct Culprit {
    /// Empty for the root.
    pub(crate) path: Path,
    /// `None` if no guard saw the panic.
    call: Option<&'static str>,
    /// The one before the call.
    phase: &'static str,
}

impl fmt::Display for Culprit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let unseen = "`lambda`, or in a coupling or an observer after it";
        write!(f, "in {}", self.call.unwrap_or(unseen))?;
        if self.phase.is_empty() { Ok(()) } else { write!(f, ", in the phase `{}`", self.phase) }
    }
}

pub(crate) fn culprits(root: &dyn AnyComponent) -> Vec<Culprit> {
    let found = marked(root);
    if found.is_empty() { last_to_fire(root).into_iter().collect() } else { found }
}

/// Models fire one by one, in the order of declaration.
fn last_to_fire(component: &dyn AnyComponent) -> Option<Culprit> {
    let mut last = (component.is_atomic() && component.has_fired()).then(|| Culprit {
        path: Path::default(),
        call: None,
        phase: component.phase_name(),
    });
    component.parts(&mut |name, slot| {
        let fired = |index| Some((index, last_to_fire(slot.member(index)?)?));
        if let Some((index, culprit)) = slot.held().rev().find_map(fired) {
            let member = Path::of_member(name, (slot.shape() == Shape::Array).then_some(index));
            last = Some(Culprit { path: member.join(&culprit.path), ..culprit });
        }
    });
    last
}

/// The innermost models that a guard has marked, in the order of declaration.
fn marked(component: &dyn AnyComponent) -> Vec<Culprit> {
    let mut found = Vec::new();
    component.parts(&mut |name, slot| {
        for index in slot.held() {
            let inner = slot.member(index).filter(|_| found.len() < MOST_CULPRITS).map(marked);
            for culprit in inner.into_iter().flatten() {
                let member = Path::of_member(name, (slot.shape() == Shape::Array).then_some(index));
                found.push(Culprit { path: member.join(&culprit.path), ..culprit });
            }
        }
    });
    if let Some(call) = component.panicked_in().filter(|_| found.is_empty()) {
        found.push(Culprit {
            path: Path::default(),
            call: Some(call),
            phase: component.phase_name(),
        });
    }
    found
}

impl<M: Simulate> Run<M> {
    /// Halts the run for a panic, and says who panicked. The panic itself goes on as it is.
    #[cold]
    pub(crate) fn halt_for_panic(&mut self, culprits: &[Culprit]) {
        let (root, time) = (Path::of_root::<M>(), self.step.now);
        let path = |culprit: &Culprit| match culprit.path.as_str() {
            "" => root.clone(),
            _ => culprit.path.clone(),
        };
        let told = |it| format!("`{}` at time {time}: a panic {it}", path(it));
        let mut lines: Vec<String> = culprits.iter().map(told).collect();
        if lines.is_empty() {
            lines.push(format!("`{root}` at time {time}: a panic within a step"));
        }
        #[cfg(feature = "std")]
        note::leave(&lines);
        let path = culprits.first().map_or(root.clone(), path);
        self.status = Status::Halted { path, earlier: lines.swap_remove(0) };
    }
}

/// Stands around calls into the model of a run, and is forgotten if they return.
pub(crate) struct Inquest<'r, M: Simulate>(pub(crate) &'r mut Run<M>);

impl<M: Simulate> Drop for Inquest<'_, M> {
    #[cold]
    fn drop(&mut self) {
        let culprits = culprits(&self.0.root.component);
        // An inner inquest may know more. But `exit` also runs after a halt.
        if !matches!(self.0.status, Status::Halted { .. }) || self.0.has_exited {
            self.0.halt_for_panic(&culprits);
        }
    }
}

#[cfg(feature = "std")]
pub(crate) mod note {
    use std::cell::Cell;

    thread_local! {
        /// The latest note on this thread, for whoever catches the panic after the run is gone.
        pub(crate) static LATEST: Cell<Option<String>> = const { Cell::new(None) };
    }

    pub(super) fn leave(lines: &[String]) {
        lines.iter().for_each(|line| crate::kernel::run::tell(&format!("note: {line}")));
        let _ = LATEST.try_with(|latest| latest.set(lines.first().cloned()));
    }
}
