//! Gathers what every rank sees, and shows it to an observer on rank 0 in the usual order.

use std::cell::RefCell;
use std::fmt::{self, Debug};
use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::driver::AnyDriver;
use super::layout::{Address, Layout};
use super::link::Topic;
use super::{COORDINATOR, Distributable, Distributed};
use crate::kernel::step::Step;
use crate::observe::driver::Lens;
use crate::observe::facet::Watch;
use crate::observe::scene::Scene;
use crate::observe::sight::{Json, Written};
use crate::observe::{
    Interest, Message, Observable, Observer, Removal, Transition, TransitionKind,
};
use crate::{Cause, Error, Path, Simulation};

/// Stands for the observer of a [`Distributed`] simulation that has none.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Unobserved;

impl Observer for Unobserved {}

impl<'w, M: Distributable + Observable + 'w> Distributed<'w, M> {
    /// Shows rank 0's `observer` the events of all ranks, as a single process would.
    ///
    /// Every rank calls this, but the observers of the others see nothing. An `Option` is an
    /// observer too, so only rank 0 need open a file. Values and states arrive as their `{:?}` text.
    ///
    /// # Errors
    ///
    /// If the observer fails on the first states, or a rank has failed.
    pub fn observe<O: Observer>(self, observer: O) -> Result<Distributed<'w, M, O>, Error> {
        self.observe_through(observer, Watch)
    }

    /// As [`observe`](Self::observe), and lets a trace in
    /// [`Format::JsonValues`](crate::trace::Format::JsonValues) write what `Serialize` gives.
    ///
    /// # Errors
    ///
    /// As for `observe`.
    #[cfg(feature = "trace")]
    pub fn observe_serialized<O: Observer>(
        self,
        observer: O,
    ) -> Result<Distributed<'w, M, O>, Error>
    where
        M: crate::observe::Serializable,
    {
        self.observe_through(observer, crate::observe::Serialized)
    }

    fn observe_through<O: Observer>(
        self,
        observer: O,
        lens: impl Lens<M> + 'w,
    ) -> Result<Distributed<'w, M, O>, Error> {
        let Self { sim, link, layout, rank, .. } = self;
        let events = Events::default();
        let recorder =
            Recorder { layout: Rc::clone(&layout), rank: link.rank, events: Rc::clone(&events) };
        let Simulation { state: run, driver } = sim.observe_through(recorder, lens);
        let sim = Simulation { state: run, driver: AnyDriver(Box::new(driver)) };
        let mut observed = Distributed { sim, link, layout, rank, observer, events: Some(events) };
        observed.guarded(|this| this.show_events(Order::OneStep))?;
        Ok(observed)
    }
}

impl<M: Distributable, O: Observer> Distributed<'_, M, O> {
    /// This rank's observer.
    pub fn observer(&self) -> &O {
        &self.observer
    }

    /// Closes the observer at the present time, then does as [`finish`](Self::finish).
    ///
    /// It also serves after an error, and leaves a whole record of the steps before it.
    ///
    /// # Errors
    ///
    /// If the observer fails.
    pub fn close(mut self) -> Result<(M, O), Error> {
        let (path, time) = (Path::of_root::<M>(), self.now());
        let closed = self.observer.close(time);
        let parts = self.dismantle();
        closed.map(|()| parts).map_err(|cause| Error::Environment { path, time, cause })
    }

    pub(super) fn show_events(&mut self, order: Order) -> Result<(), Error> {
        let Some(events) = &self.events else { return Ok(()) };
        let all = self.link.gather(Topic::Events, &events.take()).map_err(|it| self.error(it))?;
        let mut events: Vec<Event> = all.into_iter().flatten().flatten().collect();
        match order {
            Order::OneStep => events.sort_by_key(Event::turn),
            Order::ByTime => events.sort_by(|a, b| a.time.total_cmp(&b.time)),
        }
        events
            .into_iter()
            .try_for_each(|event| event.show(&mut self.observer, &self.sim.state.step))
    }
}

/// How the events of the ranks are merged. Either way, those that tie keep their order.
#[derive(Clone, Copy)]
pub(super) enum Order {
    OneStep,
    ByTime,
}

pub(super) type Events = Rc<RefCell<Vec<Event>>>;

#[derive(Serialize, Deserialize)]
pub(super) struct Event {
    time: f64,
    path: String,
    /// `None` for the root itself.
    address: Option<Address>,
    detail: Detail,
}

#[derive(Serialize, Deserialize)]
enum Detail {
    Output(Port),
    Input(Port),
    Transition {
        #[serde(with = "Kind")]
        kind: TransitionKind,
        phase: String,
        deadline: f64,
        state: Value,
        scene: Scene,
    },
    Removal,
}

#[derive(Serialize, Deserialize)]
struct Port {
    is_atomic: bool,
    name: String,
    value: Value,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "TransitionKind")]
enum Kind {
    Initial,
    Internal,
    External,
    Confluent,
}

/// Prints as the value that it was made from.
#[derive(Serialize, Deserialize)]
struct Value {
    text: String,
    json: Option<Result<String, String>>,
}

impl Value {
    fn of(value: &dyn Debug, json: Option<&dyn Json>) -> Self {
        Self { text: format!("{value:?}"), json: json.map(|json| Written::of(json).0) }
    }
}

impl Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// The order within a step.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Turn {
    Output(Address),
    RootOutput,
    Input(Option<Address>),
    Change(Option<Address>),
}

impl Event {
    fn turn(&self) -> Turn {
        match self.detail {
            Detail::Output(_) => self.address.map_or(Turn::RootOutput, Turn::Output),
            Detail::Input(_) => Turn::Input(self.address),
            Detail::Transition { .. } | Detail::Removal => Turn::Change(self.address),
        }
    }

    fn show(self, observer: &mut impl Observer, step: &Step) -> Result<(), Error> {
        let (time, path) = (self.time, Path(self.path));
        let mut outer = path.0.match_indices('.').map(|(dot, _)| Path(path.0[..dot].into()));
        let needed =
            if let Detail::Removal = self.detail { Interest::Inside } else { Interest::Watch };
        if outer.any(|it| observer.interest(&it) == Interest::Skip)
            || observer.interest(&path) < needed
        {
            return Ok(());
        }
        let shown = match self.detail {
            Detail::Output(port) => port.show(time, &path, |message| observer.output(message)),
            Detail::Input(port) => port.show(time, &path, |message| observer.input(message)),
            Detail::Transition { kind, phase, deadline, mut state, scene } => {
                let json = state.json.take().map(Written);
                observer.transition(&Transition {
                    time,
                    path: &path,
                    kind,
                    phase: &phase,
                    deadline,
                    state: &state,
                    shown: &scene.into_sight(time),
                    step,
                    json: json.as_ref().map(|json| json as &dyn Json),
                })
            }
            Detail::Removal => observer.removal(&Removal { time, path: &path }),
        };
        shown.map_err(|cause| Error::Environment { path, time, cause })
    }
}

impl Port {
    fn of(message: &Message<'_>) -> Self {
        let value = Value::of(message.value, message.json);
        Self { is_atomic: message.is_atomic, name: message.port.into(), value }
    }

    fn show<T>(mut self, time: f64, path: &Path, tell: impl FnOnce(&Message<'_>) -> T) -> T {
        let json = self.value.json.take().map(Written);
        tell(&Message {
            time,
            path,
            is_atomic: self.is_atomic,
            port: &self.name,
            value: &self.value,
            json: json.as_ref().map(|json| json as &dyn Json),
            receiver: None,
        })
    }
}

/// Watches the models that this rank owns. Rank 0 owns the root's ports.
struct Recorder {
    layout: Rc<Layout>,
    rank: usize,
    events: Events,
}

impl Recorder {
    fn record(&self, time: f64, path: &Path, detail: Detail) {
        let address = self.layout.address(path.as_str());
        self.events.borrow_mut().push(Event { time, path: path.to_string(), address, detail });
    }
}

impl Observer for Recorder {
    fn interest(&mut self, path: &Path) -> Interest {
        let address = self.layout.address(path.as_str());
        let owner = address.map_or(Some(COORDINATOR), |address| self.layout.owner(address));
        if owner == Some(self.rank) { Interest::Watch } else { Interest::Skip }
    }

    fn output(&mut self, message: &Message<'_>) -> Result<(), Cause> {
        self.record(message.time, message.path, Detail::Output(Port::of(message)));
        Ok(())
    }

    fn input(&mut self, message: &Message<'_>) -> Result<(), Cause> {
        self.record(message.time, message.path, Detail::Input(Port::of(message)));
        Ok(())
    }

    fn transition(&mut self, transition: &Transition<'_>) -> Result<(), Cause> {
        let Transition { time, path, kind, phase, deadline, state, json, .. } = *transition;
        let (state, scene) = (Value::of(state, json), Scene::of(transition));
        self.record(
            time,
            path,
            Detail::Transition { kind, phase: phase.into(), deadline, state, scene },
        );
        Ok(())
    }

    fn removal(&mut self, removal: &Removal<'_>) -> Result<(), Cause> {
        self.record(removal.time, removal.path, Detail::Removal);
        Ok(())
    }
}
