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

/// With the last part of its stamp, which a file tells by the order.
#[derive(Serialize, Deserialize)]
pub(super) struct NumberedParcel {
    parcel: SavedParcel,
    serial: u32,
}

/// No component has a space in its name.
const NAME: &str = "coupling ";

pub(super) fn is_line(model: &SavedModel) -> bool {
    model.name.starts_with(NAME)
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
        let atomic = parcels(line).and_then(|parcels| match self.held_here() {
            None => unite(parcels).map(Some),
            Some(_) => {
                self.seams.lines.push(parcels);
                Ok(None)
            }
        });
        match atomic {
            Ok(atomic) => {
                let (name, kind) = (format!("{NAME}{coupling}"), self.position(kind()));
                self.models.push(SavedModel { name, kind, atomic });
            }
            Err(cause) => {
                let error = Error::Unwritable { path: self.trail.path(), cause: describe(cause) };
                self.error.get_or_insert(error);
            }
        }
    }
}

fn parcels<P: VisitPorts<MessageWriter>>(line: &Line<P>) -> Result<Vec<NumberedParcel>, Cause> {
    let saved = line.parcels().into_iter().map(|Parcel { stamp, target, ports }| {
        let (Stamp { turn, sender, serial, .. }, bags) = (*stamp, MessageWriter::bags_of(ports)?);
        let (arrival, sent) = (stamp.arrival.time(), stamp.sent.time());
        let parcel = SavedParcel { arrival, sent, turn, sender, target: *target, bags };
        Ok(NumberedParcel { parcel, serial })
    });
    saved.collect()
}

/// The line that holds `parcels`, which may come from several processes.
pub(super) fn unite(mut parcels: Vec<NumberedParcel>) -> Result<SavedAtomic, Cause> {
    parcels.sort_by_key(|NumberedParcel { parcel, serial }| {
        (
            TimeKey::new(parcel.arrival),
            TimeKey::new(parcel.sent),
            parcel.turn,
            parcel.sender,
            *serial,
        )
    });
    let parcels: Vec<_> = parcels.into_iter().map(|numbered| numbered.parcel).collect();
    let deadline = Exact(parcels.first().map_or(f64::INFINITY, |first| first.arrival));
    let state = state::write::<Vec<SavedParcel>>(&parcels)?;
    Ok(SavedAtomic { phase: String::new(), last_transition: Exact(0.0), deadline, state })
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
