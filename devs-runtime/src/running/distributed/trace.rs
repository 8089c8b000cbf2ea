//! Gathers what every rank sees, and shows it to an observer on rank 0 in the usual order.

use std::cell::RefCell;
use std::fmt::{self, Debug};
use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::driver::AnyDriver;
use super::layout::{Address, Layout};
use super::link::Topic;
use super::{COORDINATOR, Distributable, Distributed};
use crate::observe::sight::{self, Sight};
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
        let Self { sim, link, layout, rank, .. } = self;
        let events = Events::default();
        let recorder =
            Recorder { layout: Rc::clone(&layout), rank: link.rank, events: Rc::clone(&events) };
        let Simulation { state: run, driver } = sim.observe(recorder);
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
        events.into_iter().try_for_each(|event| event.show(&mut self.observer))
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
        state: Text,
        shown: Sight,
    },
    Removal,
}

#[derive(Serialize, Deserialize)]
struct Port {
    is_atomic: bool,
    name: String,
    value: Text,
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
struct Text(String);

impl Debug for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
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

    fn show(self, observer: &mut impl Observer) -> Result<(), Error> {
        let (time, path) = (self.time, Path(self.path));
        let mut outer = path.0.match_indices('.').map(|(dot, _)| Path(path.0[..dot].into()));
        let needed =
            if let Detail::Removal = self.detail { Interest::Inside } else { Interest::Watch };
        if outer.any(|it| observer.interest(&it) == Interest::Skip)
            || observer.interest(&path) < needed
        {
            return Ok(());
        }
        let shown = match &self.detail {
            Detail::Output(port) => observer.output(&port.message(time, &path)),
            Detail::Input(port) => observer.input(&port.message(time, &path)),
            &Detail::Transition { kind, ref phase, deadline, ref state, ref shown } => observer
                .transition(&Transition {
                    time,
                    path: &path,
                    kind,
                    phase,
                    deadline,
                    state,
                    shown,
                    json: None,
                }),
            Detail::Removal => observer.removal(&Removal { time, path: &path }),
        };
        shown.map_err(|cause| Error::Environment { path, time, cause })
    }
}

impl Port {
    fn of(message: &Message<'_>) -> Self {
        let value = Text(format!("{:?}", message.value));
        Self { is_atomic: message.is_atomic, name: message.port.into(), value }
    }

    fn message<'a>(&'a self, time: f64, path: &'a Path) -> Message<'a> {
        Message {
            time,
            path,
            is_atomic: self.is_atomic,
            port: &self.name,
            value: &self.value,
            json: None,
        }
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
        let Transition { time, path, kind, phase, deadline, state, shown, .. } = *transition;
        let shown = shown.look(sight::Detail::for_a_picture(kind));
        let state = Text(format!("{state:?}"));
        self.record(
            time,
            path,
            Detail::Transition { kind, phase: phase.into(), deadline, state, shown },
        );
        Ok(())
    }

    fn removal(&mut self, removal: &Removal<'_>) -> Result<(), Cause> {
        self.record(removal.time, removal.path, Detail::Removal);
        Ok(())
    }
}
