//! One rank's part in a step.
//!
//! In virtual time a step has two rounds of letters. First the ranks that are due send their
//! outputs to those that they are coupled to. After the transitions all meet, and the root's
//! deadline becomes the least of their next times, so the ordinary loop of a simulation takes the
//! same steps on every rank.

use std::cell::RefCell;
use std::rc::Rc;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::census::Census;
use super::failure::{Failure, Stage};
use super::layout::Layout;
use super::link::{Link, SAME_CALLS, Topic};
use super::meeting::{Occasion, Report};
use super::neighbours::Neighbourhood;
use super::passes::{StandIns, Tidying};
use super::post::{Post, has_messages, stamp};
use super::reduction::{Leg, legs};
use super::{Coordination, Distributable, Fault};
use crate::kernel::model::ports;
use crate::kernel::step::coordinator::{Collecting, Coordinator, Coupled};
use crate::kernel::step::{Outcome, Step};
use crate::{Component, Counts, Driver, Simulate, Single};

pub(super) struct Rank<'w> {
    pub(super) link: &'w Link,
    pub(super) legs: Vec<Leg>,
    pub(super) near: Neighbourhood,
    pub(super) post: Post,
    pub(super) layout: Rc<Layout>,
    stand_ins: Vec<bool>,
    /// The sum of the reports at the latest meeting.
    pub(super) all: Report,
    /// When this rank is next due, as of the same.
    pub(super) own_time: f64,
    /// What the other ranks have done, as of the same.
    pub(super) counts_elsewhere: Counts,
    pub(super) census: Census,
    /// Whether it has stopped within a window, since a model may wait for the end of the instant.
    pub(super) is_waiting: bool,
    /// With one, it only attends meetings, and no longer touches its model.
    pub(super) failure: Option<Failure>,
    /// `None` in virtual time.
    pub(super) real_time: Option<Traffic>,
}

/// The letters of a rank that follows the clock.
#[derive(Default)]
pub(super) struct Traffic {
    /// The one to unpack in the next step.
    pub(super) arrival: Option<Vec<u8>>,
    pub(super) has_sent: bool,
}

impl<'w> Rank<'w> {
    pub(super) fn new<M: Distributable>(
        link: &'w Link,
        root: &Component<M>,
        layout: Rc<Layout>,
        coordination: Coordination,
    ) -> Self {
        Self {
            link,
            legs: legs(coordination, link.rank, link.ranks),
            near: Neighbourhood::new(root, &layout, link.rank, coordination),
            stand_ins: layout.parts.iter().map(|part| part.is_stand_in(link.rank)).collect(),
            post: Post::new(&root.model, Rc::clone(&layout), link.rank, link.ranks),
            layout,
            all: Report::before_any(),
            own_time: f64::INFINITY,
            counts_elsewhere: Counts::default(),
            census: Census::default(),
            is_waiting: false,
            failure: None,
            real_time: None,
        }
    }

    pub(super) fn stand_ins(&self) -> StandIns<'_> {
        StandIns(self.stand_ins.iter())
    }

    /// As [`Link::reduce`], under the run's coordination.
    pub(super) fn reduce<T: Serialize + DeserializeOwned>(
        &self,
        topic: Topic,
        own: T,
        add: impl Fn(&mut T, T),
    ) -> Result<T, Fault> {
        self.link.reduce_by(&self.legs, topic, own, add)
    }

    /// Sends this rank's outputs, and returns those of others that belong to this step. That of a
    /// rank that has failed is empty.
    fn trade_outputs(&mut self, now: f64) -> Result<Vec<Vec<u8>>, Fault> {
        let (link, outgoing) = (self.link, &self.post.letters);
        if let Some(traffic) = &mut self.real_time {
            for peer in link.peers().filter(|&peer| has_messages(&outgoing[peer])) {
                link.send(peer, Topic::Outputs, &outgoing[peer])?;
                traffic.has_sent = true;
            }
            return Ok(traffic.arrival.take().into_iter().collect());
        }
        link.begin(Topic::Times);
        self.near.prompt.send(link, outgoing, &self.all.due)?;
        let letters = self.near.prompt.receive(link, outgoing, &self.all.due)?;
        match letters
            .iter()
            .filter(|it| !it.is_empty())
            .map(|it| stamp(it))
            .find(|&time| time != now)
        {
            None => Ok(letters),
            Some(time) => Err(link.fail(format_args!(
                "this rank takes a step at {now}, but another takes one at {time}; {SAME_CALLS}"
            ))),
        }
    }

    /// In real time, sends the delayed messages of a step at once.
    fn ship(&mut self) -> Result<(), Fault> {
        let (link, freight) = (self.link, &mut self.post.freight);
        for peer in link.peers().filter(|&peer| !freight.letters[peer].is_empty()) {
            link.send(peer, Topic::Parcels, &freight.letters[peer])?;
            self.real_time.get_or_insert_default().has_sent = true;
        }
        freight.clear();
        Ok(())
    }

    fn tidy(&mut self, root: &mut impl Coupled) -> Outcome {
        let stand_ins = StandIns(self.stand_ins.iter());
        root.each(&mut Tidying { stand_ins, guests: self.post.guests.iter_mut() })
    }
}

/// Shared, since the simulation must still reach it once an observer's driver is around it.
pub(super) struct RankDriver<'w>(pub(super) Rc<RefCell<Rank<'w>>>);

impl<M: Distributable> Driver<M> for RankDriver<'_> {
    /// Ranks trade even in a step for an injection alone. Otherwise one that had been given other
    /// injections would leave its neighbours waiting.
    fn collect(&mut self, root: &mut Single<M>, step: &mut Step) -> Outcome {
        let (rank, now) = (&mut *self.0.borrow_mut(), step.now);
        let Single { component: root, output } = root;
        let is_due = root.deadline <= now;
        let is_whole = rank.attempt(root, now, Stage::Outputs, |rank, root| {
            if is_due {
                root.activity.note_fired();
                root.model.each(&mut Collecting { step })?;
            }
            rank.post.pack(&mut root.model, now)
        })?;
        if !is_whole {
            rank.post.letters.iter_mut().for_each(Vec::clear);
        }
        let letters = rank.trade_outputs(now).map_err(|fault| fault.into_error::<M>(now))?;
        // No transition may run on part of its input.
        if !is_whole || letters.iter().any(Vec::is_empty) {
            return rank.break_off(root, step);
        }
        if !is_due {
            return Ok(());
        }
        let is_routed = rank.attempt(root, now, Stage::Outputs, |rank, root| {
            let has_guests = letters.iter().any(|letter| has_messages(letter));
            if has_guests {
                rank.post.unpack(&mut root.model, &letters, now)?;
            }
            root.model.route_outputs(output, step)?;
            if has_guests {
                rank.post.load(&mut root.model, now)?;
            }
            if !rank.link.is_coordinator() {
                ports::clear(output);
            }
            rank.tidy(&mut root.model)
        })?;
        if is_routed { Ok(()) } else { rank.break_off(root, step) }
    }

    fn transition(&mut self, root: &mut Single<M>, step: &mut Step) -> Outcome {
        let (rank, root, now) = (&mut *self.0.borrow_mut(), &mut root.component, step.now);
        let injected = ports::count(&root.input);
        let is_done = rank.attempt(root, now, Stage::Transitions, |rank, root| {
            if injected > 0 {
                Coordinator::deliver_early(root, step)?;
                rank.tidy(&mut root.model)?;
            }
            root.transition(step)
        })?;
        if !is_done {
            return rank.break_off(root, step);
        }
        if rank.real_time.is_some() {
            rank.post.load(&mut root.model, now)?;
            return Ok(rank.ship().map_err(|fault| fault.into_error::<M>(now))?);
        }
        let (occasion, senders) = (Occasion::Step { now, injected }, rank.all.due.clone());
        rank.meet(root, step, occasion, &senders)?;
        rank.tell_failure::<M>(step)?;
        // The step has taken any injection for now, so nothing else can be left of the instant.
        rank.end_instant(root, step, occasion, now)?;
        rank.fall_in(root);
        Ok(())
    }
}

/// Keeps the drivers out of the public type of a distributed simulation.
pub(super) struct AnyDriver<'w, M>(pub(super) Box<dyn Driver<M> + 'w>);

impl<M: Simulate> Driver<M> for AnyDriver<'_, M> {
    fn collect(&mut self, root: &mut Single<M>, step: &mut Step) -> Outcome {
        self.0.collect(root, step)
    }

    fn transition(&mut self, root: &mut Single<M>, step: &mut Step) -> Outcome {
        self.0.transition(root, step)
    }
}
