use std::collections::HashMap;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::digest::fingerprint;
use super::error::Error;
use super::outline::{Segment, Trail};
use super::record::{
    Exact, Kind, SavedAtomic, SavedBag, SavedCounts, SavedInjection, SavedModel, SavedRun,
    SavedSettings,
};
use super::shares::{Holdings, Seams, Share, Stretch};
use super::state;
use crate::__private::reflect::{Facet, Reflect, Visit};
use crate::kernel::model::atomic::Simulator;
use crate::kernel::parts::slot::Slot;
use crate::kernel::run::{Run, Status};
use crate::kernel::step::coordinator::{Coordinator, Coupled};
use crate::{Atomic, Bag, Cause, Counts, Path, Phase, PortVisitor, Settings, VisitPorts};

/// With nothing `held`, the share is the whole.
pub(super) fn save<M>(run: &Run<M>, held: Option<Holdings>) -> Result<Share, Error>
where
    M: Reflect<Saving, Input: VisitPorts<MessageWriter>>,
{
    run.ensure_not_halted()?;
    if !matches!(run.status, Status::BetweenSteps) {
        return Err(Error::OpenStep { time: run.step.now });
    }
    let (kinds, positions, models, seams) = Default::default();
    let mut pass =
        Gathering { trail: Trail::new::<M>(), kinds, positions, models, held, seams, error: None };
    M::enter(&mut pass, "", &run.root);
    let Gathering { kinds, models, seams, error, .. } = pass;
    error.map_or(Ok(()), Err)?;
    let injections = run.injections.iter().map(|(time, input)| {
        let bags = MessageWriter::bags_of(input).map_err(|cause| {
            let cause = format!("the injection at time {}: {cause}", time.time()).into();
            Error::Unwritable { path: Path::of_root::<M>(), cause }
        })?;
        Ok(SavedInjection { time: Exact(time.time()), bags })
    });
    // Spelt out, so that a new setting or count cannot be forgotten here.
    let Settings { start_time, resolution, max_steps_per_instant } = run.settings;
    let Counts { steps, internal, external, confluent, messages } = run.step.counts;
    let run = SavedRun {
        checksum: String::new(),
        fingerprint: fingerprint(&kinds, &models),
        settings: SavedSettings {
            start_time: Exact(start_time),
            resolution: resolution.map(Exact),
            max_steps_per_instant: Exact(max_steps_per_instant),
        },
        now: Exact(run.step.now),
        steps_at_this_instant: run.step.turn,
        counts: SavedCounts { steps, internal, external, confluent, messages },
        injections: injections.collect::<Result<_, Error>>()?,
        kinds,
        models,
    };
    Ok(Share { run, seams })
}

pub struct Saving;

impl Facet for Saving {
    type Pass<'m> = Gathering<'m>;
}

pub struct Gathering<'m> {
    pub(super) trail: Trail<'m>,
    kinds: Vec<Kind>,
    positions: HashMap<Kind, usize>,
    pub(super) models: Vec<SavedModel>,
    held: Option<Holdings>,
    pub(super) seams: Seams,
    pub(super) error: Option<Error>,
}

impl<'m> Gathering<'m> {
    /// What this process holds of the coupled model at hand, if that is shared with others.
    pub(super) fn held_here(&self) -> Option<&Holdings> {
        self.held.as_ref().filter(|_| self.trail.is_in_root())
    }

    /// Whether the walk goes on into `slot`.
    fn admits(&mut self, name: &str, slot: &impl Slot) -> bool {
        if let Some(held) = self.held_here() {
            let Some((component, members)) = held.of(name) else { return false };
            let (first_member, start) = (members.start, self.models.len());
            self.seams.stretches.push(Stretch { component, first_member, start });
        } else if self.error.is_none() && slot.members().len() < slot.total() {
            let path = self.trail.path_to(Segment { name, index: None });
            self.error = Some(Error::Distributed { path });
        }
        self.error.is_none() && !slot.members().is_empty()
    }

    pub(super) fn position(&mut self, kind: Kind) -> usize {
        *self.positions.entry(kind).or_insert_with_key(|kind| {
            self.kinds.push(kind.clone());
            self.kinds.len() - 1
        })
    }

    fn enter_each(&mut self, name: &'m str, slot: &'m impl Slot<Model: Reflect<Saving>>) {
        if !self.admits(name, slot) {
            return;
        }
        for (offset, member) in slot.members().iter().enumerate() {
            self.descend(Segment { name, index: slot.index_of(offset) }, &member.model);
            member.model.enter_parts(self);
            self.trail.segments.pop();
        }
    }

    // Out of line, to keep the frames of the recursion small.
    #[inline(never)]
    fn descend(&mut self, segment: Segment<'m>, model: &impl crate::Simulate) {
        let kind = self.position(Kind::coupled(model));
        self.models.push(SavedModel { name: segment.path().0, kind, atomic: None });
        self.trail.segments.push(segment);
    }
}

impl<M: Atomic + Serialize + DeserializeOwned> Visit<M, Simulator> for Saving {
    fn visit<'m, S: Slot<Model = M>>(pass: &mut Gathering<'m>, name: &'m str, slot: &'m S) {
        if !pass.admits(name, slot) {
            return;
        }
        let kind = pass.position(Kind::atomic::<M>(state::serde_name::<M>()));
        for (offset, member) in slot.members().iter().enumerate() {
            let segment = Segment { name, index: slot.index_of(offset) };
            let state = match state::write::<M>(&member.model) {
                Ok(state) => state,
                Err(cause) => {
                    let path = pass.trail.path_to(segment);
                    pass.error = Some(Error::Unwritable { path, cause });
                    return;
                }
            };
            let atomic = Some(SavedAtomic {
                phase: member.phase.name().into(),
                last_transition: Exact(member.last),
                deadline: Exact(member.deadline),
                state,
            });
            pass.models.push(SavedModel { name: segment.path().0, kind, atomic });
        }
    }
}

impl<M: Coupled> Visit<M, Coordinator> for Saving {
    fn visit<'m, S: Slot<Model = M>>(pass: &mut Gathering<'m>, name: &'m str, slot: &'m S)
    where
        M: Reflect<Self>,
    {
        pass.enter_each(name, slot);
    }
}

pub struct MessageWriter(Vec<Result<SavedBag, Cause>>);

impl MessageWriter {
    pub(super) fn bags_of(ports: &impl VisitPorts<Self>) -> Result<Vec<SavedBag>, Cause> {
        let mut writer = Self(Vec::new());
        ports.visit(&mut writer);
        writer.0.into_iter().collect()
    }
}

impl<T: Serialize + DeserializeOwned> PortVisitor<T> for MessageWriter {
    fn port(&mut self, name: &str, bag: &Bag<T>) {
        if !bag.is_empty() {
            let messages = state::write::<Vec<T>>(&**bag);
            self.0.push(messages.map(|messages| SavedBag { port: name.into(), messages }));
        }
    }
}
