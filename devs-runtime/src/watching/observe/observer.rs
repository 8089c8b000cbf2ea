use std::any::type_name;
use std::fmt::{self, Debug};
use std::ops::Range;

use super::sight::{Detail, Json, Look};
use crate::kernel::step::Step;
use crate::{Cause, Model, Path, Quantity};

/// Sees what happens in a run. Every method has a default, and an error from one halts the run.
///
/// A step is told as all of its outputs, then all inputs, then all transitions. Within each, models
/// come in the order of declaration and of index. A coupled model's outputs follow those of its
/// components, and its inputs precede theirs.
///
/// `&mut O`, `Box<O>`, `Option<O>`, `Vec<O>` and pairs of observers are observers too. See the
/// [module](super) for an example.
#[expect(unused_variables, reason = "the names are for the reader of the docs")]
pub trait Observer {
    /// How much of the model at `path` to report. By default, all of it.
    ///
    /// It is asked often, and must give the same answer throughout a step. The root is always
    /// looked into.
    fn interest(&mut self, path: &Path) -> Interest {
        Interest::Watch
    }

    /// A message has left a port of an atomic or a coupled model.
    fn output(&mut self, message: &Message<'_>) -> Result<(), Cause> {
        Ok(())
    }

    /// A message has reached a port of an atomic or a coupled model.
    fn input(&mut self, message: &Message<'_>) -> Result<(), Cause> {
        Ok(())
    }

    /// An atomic model has made a transition, or is seen for the first time.
    fn transition(&mut self, transition: &Transition<'_>) -> Result<(), Cause> {
        Ok(())
    }

    /// A model has left a network whose structure changes, along with all that was inside it.
    fn removal(&mut self, removal: &Removal<'_>) -> Result<(), Cause> {
        Ok(())
    }

    /// The observation ends at `time`, which may lie past the last event.
    fn close(&mut self, time: f64) -> Result<(), Cause> {
        Ok(())
    }

    /// A network is seen for the first time, or has changed. The `path` of the root is empty.
    #[cfg(feature = "report")]
    #[doc(hidden)]
    fn __wiring(&mut self, path: &str, network: &crate::structure::Structure<'_>) {}
}

/// An [`Observer`]'s answer about one model, from least to most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Interest {
    /// Nothing of the model, or of what is inside it.
    Skip,
    /// Nothing of the model itself, but ask about its components.
    Inside,
    /// Report the model, and ask about its components.
    Watch,
}

/// One message on one port.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Message<'a> {
    /// The simulation time.
    pub time: f64,
    /// The model that owns the port.
    pub path: &'a Path,
    /// Whether that model is atomic. A coupled one only passes messages on.
    pub is_atomic: bool,
    /// The name of the port.
    pub port: &'a str,
    /// The message. No text is made unless the observer formats it.
    pub value: &'a dyn Debug,
    #[allow(dead_code, reason = "it is for traces")]
    pub(crate) json: Option<&'a dyn Json>,
    /// For an input, if the model is in this process.
    #[cfg_attr(not(feature = "debug"), expect(dead_code, reason = "only audits read it"))]
    pub(crate) receiver: Option<&'a Receiver>,
}

/// What a machine, which knows no path, can be recognised by.
#[derive(Clone, Debug)]
#[cfg_attr(not(feature = "debug"), expect(dead_code, reason = "only audits read it"))]
pub(crate) struct Receiver {
    /// The machine may be a field of a model that wraps it.
    pub(crate) addresses: Range<usize>,
    /// A wrapper has the ports of what it wraps, and a host not those of the models deep inside it.
    pub(crate) input_type: &'static str,
}

impl Receiver {
    pub(super) fn of<M: Model>(model: &M) -> Self {
        let start = std::ptr::from_ref(model).addr();
        Self {
            addresses: start..start + size_of::<M>().max(1),
            input_type: type_name::<M::Input>(),
        }
    }
}

impl Debug for Message<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Message")
            .field("time", &self.time)
            .field("path", &self.path)
            .field("is_atomic", &self.is_atomic)
            .field("port", &self.port)
            .field("value", &self.value)
            .finish()
    }
}

/// An atomic model just after a transition.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Transition<'a> {
    /// The simulation time.
    pub time: f64,
    /// The model.
    pub path: &'a Path,
    /// Which function brought it here.
    pub kind: TransitionKind,
    /// The name of its new phase.
    pub phase: &'a str,
    /// The absolute time of its next internal event, infinite if there is none.
    pub deadline: f64,
    /// The model's own struct. No text is made unless the observer formats it.
    pub state: &'a dyn Debug,
    pub(crate) shown: &'a dyn Look,
    #[cfg_attr(not(feature = "report"), expect(dead_code, reason = "only reports read it"))]
    pub(crate) step: &'a Step,
    #[allow(dead_code, reason = "it is for traces")]
    pub(crate) json: Option<&'a dyn Json>,
}

impl Transition<'_> {
    /// The numbers that the model [names](crate::Atomic::show_quantities). Each call asks it anew.
    #[must_use]
    pub fn quantities(&self) -> Vec<Quantity> {
        self.shown.look(Detail::Quantities).shown.into_list()
    }
}

impl Debug for Transition<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Transition")
            .field("time", &self.time)
            .field("path", &self.path)
            .field("kind", &self.kind)
            .field("phase", &self.phase)
            .field("deadline", &self.deadline)
            .field("state", &self.state)
            .finish()
    }
}

/// Why a [`Transition`] is reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TransitionKind {
    /// The state in which the observer finds the model: on attaching, or when the model is added.
    Initial,
    /// δint: the deadline came, with no input.
    Internal,
    /// δext: input came before the deadline.
    External,
    /// δcon: input came at the deadline.
    Confluent,
}

impl TransitionKind {
    /// The name in lower case, as traces give it.
    #[must_use]
    pub fn name(self) -> &'static str {
        match self {
            Self::Initial => "initial",
            Self::Internal => "internal",
            Self::External => "external",
            Self::Confluent => "confluent",
        }
    }
}

impl fmt::Display for TransitionKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A model that has left the run.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Removal<'a> {
    /// The simulation time.
    pub time: f64,
    /// Where the model was.
    pub path: &'a Path,
}
