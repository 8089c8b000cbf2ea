//! The typed half of a walk: which members of a field take part, and what they show.

use std::fmt::Debug;

use super::TransitionKind;
use super::observer::Receiver;
use super::pass::{Pass, Reader, Stage, State};
use super::sight::{Json, Live};
use crate::__private::VisitDelays;
use crate::__private::reflect::{Facet, Reflect, Visit};
use crate::kernel::model::Engine;
use crate::kernel::model::atomic::Simulator;
use crate::kernel::parts::slot::Slot;
use crate::kernel::step::coordinator::{Coordinator, Coupled};
use crate::{Atomic, Component, Model, Phase, Simulate, VisitPorts};

/// A model that can be observed: every atomic model and every message in it is `Debug`.
///
/// Use it as a bound in generic code. It is never implemented by hand.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be observed",
    note = "every atomic model and every message in it needs `#[derive(Debug)]`"
)]
pub trait Observable: Reflect<Watch> {}

impl<M: Reflect<Watch>> Observable for M {}

/// The facet of observers.
#[derive(Debug)]
pub struct Watch;

impl Facet for Watch {
    type Pass<'m> = Pass<'m>;
}

/// A delayed message is seen when it is sent and when it arrives.
impl<M> VisitDelays<M> for Watch {}

/// Ports whose messages are all `Debug`.
pub trait DebugPorts: for<'p> VisitPorts<Reader<'p>> {}

impl<P: for<'p> VisitPorts<Reader<'p>>> DebugPorts for P {}

/// How a walk reads the ports of an `M`.
pub(crate) struct Readers<M: Model> {
    pub(crate) input: fn(&M, &M::Input, Reader<'_>),
    pub(crate) output: fn(&M, &M::Output, Reader<'_>),
}

impl<M: Atomic<Input: DebugPorts, Output: DebugPorts> + Debug> Visit<M, Simulator> for Watch {
    fn visit_mut<'m, S: Slot<Model = M>>(pass: &mut Pass<'m>, name: &'m str, slot: &'m mut S) {
        watch_slot(pass, name, slot, |pass, member| watch_atomic(pass, member, None));
    }
}

impl<M: Coupled<Input: DebugPorts, Output: DebugPorts>> Visit<M, Coordinator> for Watch {
    fn visit_mut<'m, S: Slot<Model = M>>(pass: &mut Pass<'m>, name: &'m str, slot: &'m mut S)
    where
        M: Reflect<Self>,
    {
        watch_slot(pass, name, slot, watch_coupled::<M, Self>);
    }
}

pub(super) fn watch_atomic<M>(pass: &mut Pass<'_>, member: &Component<M>, json: Option<&dyn Json>)
where
    M: Atomic<Output: DebugPorts> + Debug,
{
    match pass.stage {
        Stage::Outputs => {}
        Stage::Inputs => match (member.activity.has_fired(), member.activity.has_input()) {
            (true, true) => pass.record_kind(TransitionKind::Confluent),
            (true, false) => pass.record_kind(TransitionKind::Internal),
            (false, true) => pass.record_kind(TransitionKind::External),
            (false, false) => {}
        },
        Stage::Initial | Stage::Transitions => {
            let (phase, shown) = (member.phase.name(), &Live { member, step: pass.step });
            pass.report_state(State {
                phase,
                deadline: member.deadline,
                model: &member.model,
                shown,
                json,
            });
        }
    }
}

pub(super) fn watch_coupled<M, F>(pass: &mut Pass<'_>, member: &mut Component<M>)
where
    M: Coupled + Reflect<F>,
    F: for<'m> Facet<Pass<'m> = Pass<'m>>,
{
    if pass.stage == Stage::Inputs {
        pass.check(Coordinator::deliver_early(member, pass.step));
    }
    Reflect::<F>::enter_parts_mut(&mut member.model, &mut pass.reborrow());
}

fn watch_slot<M, S>(
    pass: &mut Pass<'_>,
    name: &str,
    slot: &mut S,
    inside: impl FnMut(&mut Pass<'_>, &mut Component<M>),
) where
    M: Simulate<Input: DebugPorts, Output: DebugPorts>,
    S: Slot<Model = M>,
{
    let readers = Readers::<M> {
        input: |_, ports, mut reader| ports.visit(&mut reader),
        output: |_, ports, mut reader| ports.visit(&mut reader),
    };
    watch_members(pass, name, slot, &readers, inside);
}

/// Visits the members of `slot` that the stage concerns, and reports their ports. `inside` does
/// the rest for each: the state of an atomic model, or the components of any other.
pub(crate) fn watch_members<M: Simulate, S: Slot<Model = M>>(
    pass: &mut Pass<'_>,
    name: &str,
    slot: &mut S,
    readers: &Readers<M>,
    mut inside: impl FnMut(&mut Pass<'_>, &mut Component<M>),
) {
    let is_atomic = M::Engine::IS_ATOMIC;
    let first = slot.index_of(0);
    let index = |offset: usize| first.map(|first| first + offset);
    match pass.stage {
        Stage::Initial => {
            for (offset, member) in slot.members_mut().iter_mut().enumerate() {
                pass.descend(name, index(offset), &mut |pass| inside(pass, member));
            }
        }
        Stage::Outputs => {
            let active = slot.active();
            for (&offset, output) in active.fired.iter().zip(active.outputs) {
                pass.descend(name, index(offset as usize), &mut |pass| {
                    let member = &mut active.members[offset as usize];
                    inside(pass, member);
                    pass.report_ports(is_atomic, None, |reader| {
                        (readers.output)(&member.model, output, reader)
                    });
                });
            }
        }
        Stage::Inputs => {
            let active = slot.active();
            let offsets = &mut pass.memory.offsets;
            let start = offsets.len();
            offsets.extend(active.fired.iter().chain(active.touched));
            offsets[start..].sort_unstable();
            for position in start..offsets.len() {
                let offset = pass.memory.offsets[position];
                let member = &mut active.members[offset as usize];
                pass.record(offset.into(), |pass| {
                    pass.descend(name, index(offset as usize), &mut |pass| {
                        pass.report_ports(
                            is_atomic,
                            Some(&Receiver::of(&member.model)),
                            |reader| (readers.input)(&member.model, &member.input, reader),
                        );
                        inside(pass, member);
                    });
                });
            }
            pass.memory.offsets.truncate(start);
            pass.end_list();
        }
        Stage::Transitions => pass.replay(|pass, offset| {
            let member = &mut slot.members_mut()[offset as usize];
            pass.descend(name, index(offset as usize), &mut |pass| inside(pass, member));
        }),
    }
}
