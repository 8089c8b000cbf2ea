use std::vec;

use serde::de::DeserializeOwned;

use super::error::Error;
use super::outline::{Segment, Trail};
use super::record::{Kind, SavedAtomic, SavedBag, SavedCounts, SavedModel, SavedRun};
use super::shares::{self, Holdings};
use super::state;
use crate::__private::reflect::{Facet, Reflect, Visit};
use crate::kernel::model::atomic::Simulator;
use crate::kernel::parts::slot::Slot;
use crate::kernel::step::coordinator::{Coordinator, Coupled};
use crate::kernel::time::TimeKey;
use crate::{
    Atomic, Bag, Component, Counts, Path, Phase, PortVisitor, Settings, Simulate, Simulation,
    VisitPorts,
};

/// The checksum rules this out, short of a file that was made by other means.
pub(super) const INCONSISTENT: Error = Error::Damaged { reason: "it contradicts itself" };

/// Fills in all of `model`, or what is `held` of it. The schedules must then be rebuilt.
pub(super) fn restore<M>(
    model: M,
    saved: &SavedRun,
    held: Option<Holdings>,
) -> Result<Simulation<M>, Error>
where
    M: Reflect<Restoring, Input: for<'c> VisitPorts<MessageReader<'c>>>,
{
    let settings = Settings {
        start_time: saved.settings.start_time.0,
        resolution: saved.settings.resolution.map(|resolution| resolution.0),
        max_steps_per_instant: saved.settings.max_steps_per_instant.0,
    };
    let now = saved.now.0;
    if !now.is_finite() {
        return Err(INCONSISTENT);
    }
    let mut sim = Simulation::unstarted(model, settings)?;
    let run = &mut sim.state;
    let SavedCounts { steps, internal, external, confluent, messages } = saved.counts;
    run.step.counts = Counts { steps, internal, external, confluent, messages };
    run.step.now = now;
    run.step.turn = saved.steps_at_this_instant;

    let models = match &held {
        None => saved.models.iter().collect(),
        Some(held) => shares::select(saved, held).ok_or(INCONSISTENT)?,
    };
    let (trail, models) = (Trail::new::<M>(), models.into_iter());
    let mut pass = Filling { trail, saved, models, held, error: None };
    M::enter_mut(&mut pass, "", &mut run.root);
    pass.error.map_or(Ok(()), Err)?;

    for injection in &saved.injections {
        let time = injection.time.0;
        if !(now..f64::INFINITY).contains(&time) {
            return Err(INCONSISTENT);
        }
        // Not through `inject`, which would snap the time to the resolution a second time.
        run.next_injection = run.next_injection.min(time);
        let input = run.injections.entry(TimeKey::new(time)).or_default();
        if let Err(cause) = MessageReader::fill(input, &injection.bags) {
            let cause = format!("the injection at time {time}: {cause}").into();
            return Err(Error::Unreadable { path: Path::of_root::<M>(), cause });
        }
    }
    Ok(sim)
}

pub struct Restoring;

impl Facet for Restoring {
    type Pass<'m> = Filling<'m>;
}

pub struct Filling<'m> {
    pub(super) trail: Trail<'m>,
    pub(super) saved: &'m SavedRun,
    /// Those that the walk has yet to reach.
    pub(super) models: vec::IntoIter<&'m SavedModel>,
    held: Option<Holdings>,
    pub(super) error: Option<Error>,
}

impl<'m> Filling<'m> {
    /// Whether this process holds nothing of the component `name`.
    fn lacks(&self, name: &str) -> bool {
        self.trail.is_in_root() && self.held.as_ref().is_some_and(|held| held.of(name).is_none())
    }

    /// The next saved model, which must be of this kind. Comparing kind by kind tests what the
    /// fingerprint covers, and can tell where a model differs.
    fn next(&mut self, segment: Segment<'_>, kind: &Kind) -> Result<&'m SavedModel, Error> {
        let model = self.models.next().ok_or(INCONSISTENT)?;
        match kind.difference(self.saved.kinds.get(model.kind).ok_or(INCONSISTENT)?) {
            None => Ok(model),
            Some(difference) => {
                Err(Error::WrongModel { path: self.trail.path_to(segment), difference })
            }
        }
    }

    fn fill<M: Atomic + DeserializeOwned>(
        &mut self,
        segment: Segment<'_>,
        kind: &Kind,
        member: &mut Component<M>,
    ) -> Result<(), Error> {
        let saved = self.next(segment, kind)?.atomic.as_ref().ok_or(INCONSISTENT)?;
        let SavedAtomic { phase, last_transition, deadline, state } = saved;
        if !(last_transition.0..=deadline.0).contains(&self.saved.now.0) {
            return Err(INCONSISTENT);
        }
        let path = || self.trail.path_to(segment);
        let known = M::Phase::ALL.iter().find(|known| known.name() == phase);
        member.phase = *known.ok_or_else(|| Error::WrongModel {
            path: path(),
            difference: format!("has no phase `{phase}`, which it was in"),
        })?;
        (member.last, member.deadline) = (last_transition.0, deadline.0);
        state::read_into(&mut member.model, state)
            .map_err(|cause| Error::Unreadable { path: path(), cause: cause.into() })
    }

    fn enter_each(&mut self, name: &'m str, slot: &'m mut impl Slot<Model: Reflect<Restoring>>) {
        let first = slot.index_of(0);
        for (offset, member) in slot.members_mut().iter_mut().enumerate() {
            let segment = Segment { name, index: first.map(|first| first + offset) };
            if !self.descend(segment, &member.model) {
                return;
            }
            member.model.enter_parts_mut(self);
            self.trail.segments.pop();
        }
    }

    /// Tells whether the walk goes on. Out of line, to keep the frames of the recursion small.
    #[inline(never)]
    fn descend(&mut self, segment: Segment<'m>, model: &impl Simulate) -> bool {
        if self.error.is_none() {
            self.error = self.next(segment, &Kind::coupled(model)).err();
            self.trail.segments.push(segment);
        }
        self.error.is_none()
    }
}

impl<M: Atomic + DeserializeOwned> Visit<M, Simulator> for Restoring {
    fn visit_mut<'m, S: Slot<Model = M>>(pass: &mut Filling<'m>, name: &'m str, slot: &'m mut S) {
        if pass.lacks(name) {
            return;
        }
        let kind = Kind::atomic::<M>(state::serde_name::<M>());
        let first = slot.index_of(0);
        for (offset, member) in slot.members_mut().iter_mut().enumerate() {
            if pass.error.is_some() {
                return;
            }
            let segment = Segment { name, index: first.map(|first| first + offset) };
            pass.error = pass.fill(segment, &kind, member).err();
        }
    }
}

impl<M: Coupled> Visit<M, Coordinator> for Restoring {
    fn visit_mut<'m, S: Slot<Model = M>>(pass: &mut Filling<'m>, name: &'m str, slot: &'m mut S)
    where
        M: Reflect<Self>,
    {
        if !pass.lacks(name) {
            pass.enter_each(name, slot);
        }
    }
}

pub struct MessageReader<'c> {
    bags: &'c [SavedBag],
    error: Option<String>,
}

impl<'c> MessageReader<'c> {
    pub(super) fn fill(
        ports: &mut impl VisitPorts<Self>,
        bags: &'c [SavedBag],
    ) -> Result<(), String> {
        let mut reader = Self { bags, error: None };
        ports.visit_mut(&mut reader);
        reader.error.map_or(Ok(()), Err)
    }
}

impl<T: DeserializeOwned> PortVisitor<T> for MessageReader<'_> {
    fn port_mut(&mut self, name: &str, bag: &mut Bag<T>) {
        let Some(saved) = self.bags.iter().find(|saved| saved.port == name) else { return };
        let mut messages = Vec::<T>::new();
        match state::read_into(&mut messages, &saved.messages) {
            Ok(()) => bag.extend(messages),
            Err(cause) => self.error = Some(format!("port `{name}`: {cause}")),
        }
    }
}
