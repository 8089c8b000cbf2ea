//! A component of any type.

use std::any::{Any, type_name};
use std::rc::Rc;

use super::bags::{self, AnyPorts, NetworkPorts};
use super::graph::Graph;
use super::port::{Port, Side};
use crate::kernel::model::Engine;
use crate::kernel::parts::component::Activity;
use crate::kernel::parts::single::single;
use crate::kernel::parts::slot::Slot;
use crate::kernel::step::{Outcome, Start, Step};
use crate::kernel::walk::inspect::AnySlot;
use crate::kernel::walk::reflect::Reflect;
use crate::observe::Observable;
use crate::observe::facet::Watch;
use crate::observe::pass::Pass;
use crate::{Simulate, Single};

/// What a network accepts as a component: a model that is [`Observable`], or any in an [`Opaque`].
///
/// A network forgets the types of its components, so it must learn how to show each one when it is
/// added. The model and its messages must be `'static`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be added to a network",
    note = "it must be a model, in which every atomic model and every message is `Debug`",
    note = "or add it as `Opaque(model)`, which needs no `Debug` and is left out of traces"
)]
pub trait IntoComponent {
    #[doc(hidden)]
    fn into_node(self) -> Box<dyn Node>;
}

/// A model that a network runs but observers do not see, so that it needs no `Debug`.
///
/// ```
/// use devs_runtime::network::{Network, Opaque};
/// use devs_runtime::prelude::*;
///
/// #[atomic]
/// struct Secret(u32);
/// impl Atomic for Secret {}
///
/// let mut network = Network::new();
/// network.add("secret", Opaque(Secret(7)))?;
/// assert_eq!(network.component::<Secret>("secret")?.0, 7);
/// # Ok::<(), devs_runtime::network::NetworkError>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Opaque<M>(pub M);

impl<M: Observable<Input: NetworkPorts, Output: NetworkPorts> + 'static> IntoComponent for M {
    fn into_node(self) -> Box<dyn Node> {
        Box::new(Typed {
            single: single(self),
            watch: Some(|pass, name, single| {
                <M as Reflect<Watch>>::enter_mut(&mut pass.reborrow(), name, single);
            }),
        })
    }
}

impl<M: Simulate<Input: NetworkPorts, Output: NetworkPorts> + 'static> IntoComponent for Opaque<M> {
    fn into_node(self) -> Box<dyn Node> {
        Box::new(Typed { single: single(self.0), watch: None })
    }
}

pub trait Node {
    /// The `Component<M>`.
    fn component(&self) -> &dyn Any;

    fn type_name(&self) -> &'static str;

    fn slot(&self) -> &dyn AnySlot;

    /// The inside of a component that is itself a network.
    fn graph(&self) -> Option<&Graph>;

    fn graph_mut(&mut self) -> Option<&mut Graph>;

    fn bags(&self, side: Side) -> &AnyPorts;

    fn input_mut(&mut self) -> &mut AnyPorts;

    /// Notes that it has input, and tells whether it was idle until now.
    fn address(&mut self) -> bool;

    fn deadline(&self) -> f64;

    fn set_deadline(&mut self, deadline: f64);

    fn start(&mut self, name: &str, step: &mut Step, start: Start) -> Outcome;

    fn collect(&mut self, name: &str, step: &mut Step) -> Outcome;

    fn transition(&mut self, name: &str, step: &mut Step) -> Outcome;

    fn exit(&mut self, step: &mut Step);

    fn revise(&mut self, step: &Step, news: &dyn Any);

    fn is_opaque(&self) -> bool;

    fn watch(&mut self, name: &str, pass: &mut Pass<'_>);
}

impl dyn Node {
    pub(super) fn port(&self, side: Side, name: &str) -> Option<Rc<Port>> {
        match self.graph() {
            Some(graph) => graph.boundary(side).get(name).cloned(),
            None => bags::find(self.bags(side), name),
        }
    }

    pub(super) fn ports(&self, side: Side) -> Vec<Rc<Port>> {
        match self.graph() {
            Some(graph) => graph.boundary(side).ports.clone(),
            None => bags::list(self.bags(side)),
        }
    }
}

type Show<M> = fn(&mut Pass<'_>, &str, &mut Single<M>);

struct Typed<M: Simulate> {
    single: Single<M>,
    /// `None` for an [`Opaque`] model.
    watch: Option<Show<M>>,
}

impl<M: Simulate<Input: NetworkPorts, Output: NetworkPorts> + 'static> Node for Typed<M> {
    fn component(&self) -> &dyn Any {
        &self.single.component
    }

    fn type_name(&self) -> &'static str {
        type_name::<M>()
    }

    fn slot(&self) -> &dyn AnySlot {
        &self.single
    }

    fn graph(&self) -> Option<&Graph> {
        M::Engine::interior(&self.single.component.model)?.downcast_ref()
    }

    fn graph_mut(&mut self) -> Option<&mut Graph> {
        M::Engine::interior_mut(&mut self.single.component.model)?.downcast_mut()
    }

    fn bags(&self, side: Side) -> &AnyPorts {
        match side {
            Side::Input => &self.single.component.input,
            Side::Output => &self.single.output,
        }
    }

    fn input_mut(&mut self) -> &mut AnyPorts {
        &mut self.single.component.input
    }

    fn address(&mut self) -> bool {
        let activity = &mut self.single.component.activity;
        let was_idle = *activity == Activity::IDLE;
        activity.note_input();
        was_idle
    }

    fn deadline(&self) -> f64 {
        self.single.component.deadline
    }

    fn set_deadline(&mut self, deadline: f64) {
        self.single.component.deadline = deadline;
    }

    fn start(&mut self, name: &str, step: &mut Step, start: Start) -> Outcome {
        Slot::start(&mut self.single, name, step, start)
    }

    fn collect(&mut self, name: &str, step: &mut Step) -> Outcome {
        Slot::collect(&mut self.single, name, step, None)
    }

    fn transition(&mut self, name: &str, step: &mut Step) -> Outcome {
        Slot::transition(&mut self.single, name, step)
    }

    fn exit(&mut self, step: &mut Step) {
        M::Engine::exit(&mut self.single.component, step);
    }

    fn revise(&mut self, step: &Step, news: &dyn Any) {
        Slot::revise(&mut self.single, step, news);
    }

    fn is_opaque(&self) -> bool {
        self.watch.is_none()
    }

    fn watch(&mut self, name: &str, pass: &mut Pass<'_>) {
        if let Some(watch) = self.watch {
            watch(pass, name, &mut self.single);
        }
    }
}
