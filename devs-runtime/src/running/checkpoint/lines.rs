//! The messages that are under way on delayed couplings.
//!
//! Each line is stored like an atomic model, before the components of its coupled model. Users keep
//! these files, so no field of `SavedParcel` may change.

use serde::{Deserialize, Serialize};

use super::error::Error;
use super::record::{Exact, Kind, SavedAtomic, SavedBag, SavedModel};
use super::restore::{Filling, INCONSISTENT, MessageReader, Restoring};
use super::save::{Gathering, MessageWriter, Saving};
use super::state;
use crate::__private::{Line, LineVisitor, Lines, VisitDelays};
use crate::kernel::routing::line::{Parcel, Stamp};
use crate::kernel::time::TimeKey;
use crate::{Cause, VisitPorts};

/// Those of one line are stored in the order of arrival.
#[derive(Serialize, Deserialize)]
struct SavedParcel {
    arrival: f64,
    sent: f64,
    turn: u64,
    sender: u32,
    target: u32,
    bags: Vec<SavedBag>,
}

fn kind() -> Kind {
    let (inputs, outputs, components, couplings) = Default::default();
    Kind { atomic: Some("delay".into()), inputs, outputs, components, couplings }
}

fn describe(cause: impl std::fmt::Display) -> Cause {
    format!("a message on a delayed coupling: {cause}").into()
}

impl<M: for<'m> Lines<Gathering<'m>>> VisitDelays<M> for Saving {
    fn visit_delays(pass: &mut Gathering<'_>, model: &M) {
        model.visit_lines(pass);
    }
}

impl<P: VisitPorts<MessageWriter>> LineVisitor<P> for Gathering<'_> {
    fn line(&mut self, coupling: usize, line: &Line<P>) {
        match write(line) {
            Ok(state) => {
                let (last_transition, deadline) = (Exact(0.0), Exact(line.next_time()));
                let atomic = SavedAtomic { phase: String::new(), last_transition, deadline, state };
                let (name, kind) = (format!("coupling {coupling}"), self.position(kind()));
                self.models.push(SavedModel { name, kind, atomic: Some(atomic) });
            }
            Err(cause) => {
                let error = Error::Unwritable { path: self.trail.path(), cause: describe(cause) };
                self.error.get_or_insert(error);
            }
        }
    }
}

fn write<P: VisitPorts<MessageWriter>>(line: &Line<P>) -> Result<String, Cause> {
    let saved = line.parcels().into_iter().map(|Parcel { stamp, target, ports }| {
        let (Stamp { turn, sender, .. }, bags) = (*stamp, MessageWriter::bags_of(ports)?);
        let (arrival, sent) = (stamp.arrival.time(), stamp.sent.time());
        Ok(SavedParcel { arrival, sent, turn, sender, target: *target, bags })
    });
    state::write::<Vec<SavedParcel>>(&saved.collect::<Result<Vec<_>, Cause>>()?)
}

impl<M: for<'m> Lines<Filling<'m>>> VisitDelays<M> for Restoring {
    fn visit_delays_mut(pass: &mut Filling<'_>, model: &mut M) {
        model.visit_lines_mut(pass);
    }
}

impl<P: Default + for<'c> VisitPorts<MessageReader<'c>>> LineVisitor<P> for Filling<'_> {
    fn line_mut(&mut self, _: usize, line: &mut Line<P>) {
        if self.error.is_none() {
            self.error = read(self, line).err();
        }
    }
}

fn read<P>(pass: &mut Filling<'_>, line: &mut Line<P>) -> Result<(), Error>
where
    P: Default + for<'c> VisitPorts<MessageReader<'c>>,
{
    let saved = pass.models.next().and_then(|it| it.atomic.as_ref()).ok_or(INCONSISTENT)?;
    let mut parcels = Vec::<SavedParcel>::new();
    state::read_into(&mut parcels, &saved.state).map_err(|_| INCONSISTENT)?;
    line.clear();
    for (serial, SavedParcel { arrival, sent, turn, sender, target, bags }) in (0..).zip(parcels) {
        if !(pass.saved.now.0..f64::INFINITY).contains(&arrival) {
            return Err(INCONSISTENT);
        }
        let mut ports = P::default();
        MessageReader::fill(&mut ports, &bags).map_err(|cause| Error::Unreadable {
            path: pass.trail.path(),
            cause: describe(cause),
        })?;
        let (arrival, sent) = (TimeKey::new(arrival), TimeKey::new(sent));
        line.push(Parcel { stamp: Stamp { arrival, sent, turn, sender, serial }, target, ports });
    }
    Ok(())
}
