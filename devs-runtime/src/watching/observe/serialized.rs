//! The same walk for models that are also `Serialize`, which lets a trace hold their JSON.

use std::fmt::Debug;
use std::io;

use serde::Serialize;

use super::driver::Lens;
use super::facet::{DebugPorts, Readers, watch_atomic, watch_coupled, watch_members};
use super::pass::{Pass, Reader};
use super::sight::Json;
use super::{Observable, Observed, Observer};
use crate::__private::VisitDelays;
use crate::__private::reflect::{Facet, Reflect, Visit};
use crate::kernel::model::atomic::Simulator;
use crate::kernel::parts::slot::Slot;
use crate::kernel::step::coordinator::{Coordinator, Coupled};
use crate::{Atomic, Bag, Driver, Model, PortVisitor, Simulation, Single, VisitPorts};

/// An [`Observable`] model in which every atomic model and every message is also `Serialize`.
///
/// Use it as a bound in generic code. It is never implemented by hand.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be observed with JSON values",
    note = "every atomic model and every message in it needs `#[derive(Debug, Serialize)]`"
)]
pub trait Serializable: Observable + Reflect<Serialized> {}

impl<M: Observable + Reflect<Serialized>> Serializable for M {}

/// Marks a simulation that [`Simulation::observe_serialized`] has made.
#[derive(Debug)]
#[non_exhaustive]
pub struct Serialized;

impl Facet for Serialized {
    type Pass<'m> = Pass<'m>;
}

impl<M> VisitDelays<M> for Serialized {}

impl<M: Serializable> Lens<M> for Serialized {
    fn enter(&self, pass: &mut Pass<'_>, root: &mut Single<M>) {
        pass.memory.is_serialized = true;
        <M as Reflect<Self>>::enter_mut(&mut pass.reborrow(), "", root);
    }
}

impl<M: Serializable, D: Driver<M>> Simulation<M, D> {
    /// As [`observe`](Self::observe), and lets a trace in
    /// [`Format::JsonValues`](crate::trace::Format::JsonValues) write what `Serialize` gives.
    #[must_use]
    pub fn observe_serialized<O: Observer>(
        self,
        observer: O,
    ) -> Simulation<M, Observed<O, D, Serialized>> {
        self.observe_through(observer, Serialized)
    }
}

pub struct JsonReader<'p>(pub(crate) Reader<'p>);

impl<T: Debug + Serialize> PortVisitor<T> for JsonReader<'_> {
    fn port(&mut self, name: &str, bag: &Bag<T>) {
        for value in bag {
            (self.0.0)(name, value, Some(value));
        }
    }
}

pub trait JsonPorts: for<'p> VisitPorts<JsonReader<'p>> {}

impl<P: for<'p> VisitPorts<JsonReader<'p>>> JsonPorts for P {}

impl<T: Serialize> Json for T {
    fn to_json(&self) -> io::Result<String> {
        Ok(serde_json::to_string(self)?)
    }
}

fn readers<M: Model<Input: JsonPorts, Output: JsonPorts>>() -> Readers<M> {
    Readers {
        input: |_, ports, reader| ports.visit(&mut JsonReader(reader)),
        output: |_, ports, reader| ports.visit(&mut JsonReader(reader)),
    }
}

impl<M> Visit<M, Simulator> for Serialized
where
    M: Atomic<Input: JsonPorts + DebugPorts, Output: JsonPorts + DebugPorts> + Debug + Serialize,
{
    fn visit_mut<'m, S: Slot<Model = M>>(pass: &mut Pass<'m>, name: &'m str, slot: &'m mut S) {
        watch_members(pass, name, slot, &readers(), |pass, member| {
            watch_atomic(pass, member, Some(&member.model));
        });
    }
}

impl<M: Coupled<Input: JsonPorts, Output: JsonPorts>> Visit<M, Coordinator> for Serialized {
    fn visit_mut<'m, S: Slot<Model = M>>(pass: &mut Pass<'m>, name: &'m str, slot: &'m mut S)
    where
        M: Reflect<Self>,
    {
        watch_members(pass, name, slot, &readers(), watch_coupled::<M, Self>);
    }
}

/// One of the two walks, for code that is compiled for models of either kind.
#[cfg(feature = "cli")]
pub(crate) struct Chosen<M: Model>(Option<fn(&mut Pass<'_>, &mut Single<M>)>);

#[cfg(feature = "cli")]
impl<M: Model> Chosen<M> {
    pub(crate) const TEXT: Self = Self(None);

    pub(crate) fn serialized() -> Self
    where
        M: Serializable,
    {
        Self(Some(|pass, root| Serialized.enter(pass, root)))
    }

    pub(crate) fn is_serialized(&self) -> bool {
        self.0.is_some()
    }
}

#[cfg(feature = "cli")]
impl<M: Observable> Lens<M> for Chosen<M> {
    fn enter(&self, pass: &mut Pass<'_>, root: &mut Single<M>) {
        match self.0 {
            Some(enter) => enter(pass, root),
            None => super::facet::Watch.enter(pass, root),
        }
    }
}
