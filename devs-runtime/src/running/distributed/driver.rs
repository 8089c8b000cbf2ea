//! One rank's part in a step.
//!
//! In virtual time a step has two rounds of letters. First the ranks that are due send their
//! outputs. After the transitions all send their next times, and the root's deadline becomes the
//! least of them, so the ordinary loop of a simulation takes the same steps on every rank.

use std::cell::RefCell;
use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::blame::Stage;
use super::layout::Layout;
use super::link::{Link, SAME_CALLS, Topic};
use super::passes::{StandIns, Tidying};
use super::post::{Post, has_messages, stamp};
use super::{COORDINATOR, Coordination, Distributable, Fault};
use crate::kernel::model::ports;
use crate::kernel::step::coordinator::{Collecting, Coordinator, Coupled};
use crate::kernel::step::{Outcome, Step};
use crate::kernel::time::earlier;
use crate::{Counts, Driver, Simulate, Single};

pub(super) struct Rank<'w> {
    link: &'w Link,
    coordination: Coordination,
    post: Post,
    stand_ins: Vec<bool>,
    /// Of each rank, as of the latest step in virtual time.
    pub(super) next_times: Vec<f64>,
    /// What the other ranks have done, as of the same.
    pub(super) counts_elsewhere: Counts,
    pub(super) stage: Stage,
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

/// What a rank tells at the end of a step.
#[derive(Serialize, Deserialize)]
struct Report {
    now: f64,
    injected: usize,
    next_time: f64,
    internal: u64,
    external: u64,
    confluent: u64,
    messages: u64,
}

impl<'w> Rank<'w> {
    pub(super) fn new(
        link: &'w Link,
        root: &impl Coupled,
        layout: Rc<Layout>,
        coordination: Coordination,
    ) -> Self {
        Self {
            link,
            coordination,
            stand_ins: layout.parts.iter().map(|part| part.is_stand_in(link.rank)).collect(),
            post: Post::new(root, layout, link.rank, link.ranks),
            next_times: Vec::new(),
            counts_elsewhere: Counts::default(),
            stage: Stage::Outside,
            real_time: None,
        }
    }

    pub(super) fn stand_ins(&self) -> StandIns<'_> {
        StandIns(self.stand_ins.iter())
    }

    /// Tells the others when this rank is next due, and returns when any is.
    pub(super) fn next_time(
        &mut self,
        own: f64,
        step: &Step,
        injected: usize,
    ) -> Result<f64, Fault> {
        let Counts { internal, external, confluent, messages, .. } = step.counts;
        let (link, now) = (self.link, step.now);
        let report =
            Report { now, injected, next_time: own, internal, external, confluent, messages };
        let report = link.encode(&report)?;
        let letters = match self.coordination {
            Coordination::Peer => link.exchange(Topic::Times, |_| &report)?,
            Coordination::Standard => relay(link, Topic::Times, vec![report; link.ranks])?,
        };
        self.next_times.clear();
        self.counts_elsewhere = Counts::default();
        for (rank, letter) in letters.iter().enumerate() {
            let theirs: Report = link.decode(letter)?;
            if (theirs.now, theirs.injected) != (now, injected) {
                return Err(link.fail(format_args!(
                    "this rank took a step at {now} with {injected} injected messages, but rank \
                     {rank} took one at {} with {}; {SAME_CALLS}",
                    theirs.now, theirs.injected
                )));
            }
            self.next_times.push(theirs.next_time);
            if rank != link.rank {
                let Report { internal, external, confluent, messages, .. } = theirs;
                self.counts_elsewhere +=
                    Counts { steps: 0, internal, external, confluent, messages };
            }
        }
        Ok(self.next_times.iter().copied().fold(f64::INFINITY, earlier))
    }

    /// Sends this rank's outputs, and returns those of others that belong to this step.
    fn trade_outputs(&mut self, now: f64) -> Result<Vec<Vec<u8>>, Fault> {
        let (link, outgoing) = (self.link, &self.post.letters);
        if let Some(traffic) = &mut self.real_time {
            for peer in link.peers().filter(|&peer| has_messages(&outgoing[peer])) {
                link.send(peer, Topic::Outputs, &outgoing[peer])?;
                traffic.has_sent = true;
            }
            return Ok(traffic.arrival.take().into_iter().collect());
        }
        let is_due = |rank: &usize| self.next_times[*rank] <= now;
        let letters = match self.coordination {
            Coordination::Standard => relay(link, Topic::Outputs, outgoing.clone())?,
            Coordination::Peer => {
                if is_due(&link.rank) {
                    link.peers().try_for_each(|to| link.send(to, Topic::Outputs, &outgoing[to]))?;
                }
                let senders = link.peers().filter(is_due);
                senders.map(|from| link.receive(from, Topic::Outputs)).collect::<Result<_, _>>()?
            }
        };
        match letters.iter().map(|letter| stamp(letter)).find(|&time| time != now) {
            None => Ok(letters),
            Some(time) => Err(link.fail(format_args!(
                "this rank takes a step at {now}, but another takes one at {time}; {SAME_CALLS}"
            ))),
        }
    }

    fn tidy(&mut self, root: &mut impl Coupled) -> Outcome {
        let stand_ins = StandIns(self.stand_ins.iter());
        root.each(&mut Tidying { stand_ins, guests: self.post.guests.iter_mut() })
    }
}

/// As [`Link::exchange`], but by way of the coordinator.
fn relay(link: &Link, topic: Topic, letters: Vec<Vec<u8>>) -> Result<Vec<Vec<u8>>, Fault> {
    if !link.is_coordinator() {
        link.send(COORDINATOR, topic, &link.encode(&letters)?)?;
        return link.decode(&link.receive(COORDINATOR, topic)?);
    }
    let mut by_sender = vec![letters];
    for peer in link.peers() {
        by_sender.push(link.decode(&link.receive(peer, topic)?)?);
    }
    let mut letters_to = |rank: usize| -> Vec<Vec<u8>> {
        by_sender.iter_mut().map(|letters| std::mem::take(&mut letters[rank])).collect()
    };
    link.peers().try_for_each(|peer| link.send(peer, topic, &link.encode(&letters_to(peer))?))?;
    Ok(letters_to(COORDINATOR))
}

/// Shared, since the simulation must still reach it once an observer's driver is around it.
pub(super) struct RankDriver<'w>(pub(super) Rc<RefCell<Rank<'w>>>);

impl<M: Distributable> Driver<M> for RankDriver<'_> {
    fn collect(&mut self, root: &mut Single<M>, step: &mut Step) -> Outcome {
        let (rank, now) = (&mut *self.0.borrow_mut(), step.now);
        if root.component.deadline > now {
            return Ok(());
        }
        root.component.activity.note_fired();
        let model = &mut root.component.model;
        rank.stage = Stage::Outputs;
        model.each(&mut Collecting { step })?;
        rank.stage = Stage::Outside;
        rank.post.pack(model, now)?;
        let letters = rank.trade_outputs(now).map_err(|fault| fault.into_error::<M>(now))?;
        if letters.iter().any(|letter| has_messages(letter)) {
            rank.post.unpack(model, &letters, now)?;
        }
        model.route_outputs(&mut root.output, step)?;
        if !rank.link.is_coordinator() {
            ports::clear(&mut root.output);
        }
        rank.tidy(model)
    }

    fn transition(&mut self, root: &mut Single<M>, step: &mut Step) -> Outcome {
        let (rank, root) = (&mut *self.0.borrow_mut(), &mut root.component);
        let injected = ports::count(&root.input);
        if injected > 0 {
            Coordinator::deliver_early(root, step)?;
            rank.tidy(&mut root.model)?;
        }
        rank.stage = Stage::Transitions;
        root.transition(step)?;
        rank.stage = Stage::Outside;
        if rank.real_time.is_none() {
            let next_time = rank.next_time(root.deadline, step, injected);
            root.deadline = next_time.map_err(|fault| fault.into_error::<M>(step.now))?;
        }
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
