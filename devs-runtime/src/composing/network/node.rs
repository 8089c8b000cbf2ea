//! A component of any type.

use std::any::{Any, type_name};
use std::rc::Rc;

use super::bags::{self, AnyPorts, NetworkPorts};
use super::graph::Graph;
use super::model::Network;
use super::port::{Port, Side};
use super::walks::{IntoComponent, Walks};
use crate::kernel::inspect::AnySlot;
use crate::kernel::model::Engine;
use crate::kernel::parts::component::Activity;
use crate::kernel::parts::single::single;
use crate::kernel::parts::slot::{Slot, Turn};
use crate::kernel::run::calm::Round;
use crate::kernel::step::{Outcome, Start, Step};
use crate::{Simulate, Single};

pub(crate) fn node<C: IntoComponent>(component: C) -> Box<dyn Node> {
    Box::new(Typed { single: single(component.__into_model()), walks: C::__WALKS })
}

pub trait Node {
    /// The `Component<M>`.
    fn component(&self) -> &dyn Any;

    /// The `Single<M>`.
    fn single(&self) -> &dyn Any;

    fn single_mut(&mut self) -> &mut dyn Any;

    fn walks(&self) -> Walks;

    fn type_name(&self) -> &'static str;

    fn slot(&self) -> &dyn AnySlot;

    /// The inside of a component that is itself a network.
    fn graph(&self) -> Option<&Graph>;

    fn graph_mut(&mut self) -> Option<&mut Graph>;

    fn bags(&self, side: Side) -> &AnyPorts;

    fn input_mut(&mut self) -> &mut AnyPorts;

    /// Notes that it has input, and tells whether it was idle until now.
    fn address(&mut self) -> bool;

    /// Whether it has input that it has not yet handed on to the models inside it.
    fn holds_input(&self) -> bool;

    fn deadline(&self) -> f64;

    fn set_deadline(&mut self, deadline: f64);

    fn start(&mut self, name: &str, step: &mut Step, start: Start) -> Outcome;

    fn collect(&mut self, name: &str, step: &mut Step) -> Outcome;

    fn transition(&mut self, name: &str, step: &mut Step) -> Outcome;

    #[cfg(feature = "parallel")]
    fn reschedule(&mut self, now: f64);

    fn recall(&mut self, now: f64, round: Round);

    fn exit(&mut self, step: &mut Step);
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
            Some(graph) => graph.boundary(side).ports(),
            None => bags::list(self.bags(side)),
        }
    }
}

struct Typed<M: Simulate> {
    single: Single<M>,
    walks: Walks,
}

impl<M: Simulate<Input: NetworkPorts, Output: NetworkPorts> + 'static> Node for Typed<M> {
    fn component(&self) -> &dyn Any {
        &self.single.component
    }

    fn single(&self) -> &dyn Any {
        &self.single
    }

    fn single_mut(&mut self) -> &mut dyn Any {
        &mut self.single
    }

    fn walks(&self) -> Walks {
        self.walks
    }

    fn type_name(&self) -> &'static str {
        type_name::<M>()
    }

    fn slot(&self) -> &dyn AnySlot {
        &self.single
    }

    fn graph(&self) -> Option<&Graph> {
        let model: &dyn Any = &self.single.component.model;
        Some(&model.downcast_ref::<Network<M::Input, M::Output>>()?.graph)
    }

    fn graph_mut(&mut self) -> Option<&mut Graph> {
        let model: &mut dyn Any = &mut self.single.component.model;
        Some(&mut model.downcast_mut::<Network<M::Input, M::Output>>()?.graph)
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

    fn holds_input(&self) -> bool {
        let activity = self.single.component.activity;
        activity.has_input() && !activity.is_delivered()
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
        Slot::collect(&mut self.single, name, step, Turn::All)
    }

    fn transition(&mut self, name: &str, step: &mut Step) -> Outcome {
        Slot::transition(&mut self.single, name, step)
    }

    #[cfg(feature = "parallel")]
    fn reschedule(&mut self, now: f64) {
        self.single.reschedule(now);
    }

    fn recall(&mut self, now: f64, round: Round) {
        M::Engine::recall(&mut self.single.component, now, round);
    }

    fn exit(&mut self, step: &mut Step) {
        M::Engine::exit(&mut self.single.component, step);
    }
}
