//! One checkpoint from the shares that several processes hold of a model, and back.
//!
//! A process holds some members of the root's components, and of the messages on the root's delayed
//! couplings those that are for them.

use std::collections::HashMap;
use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::digest::fingerprint;
use super::envelope::Checkpoint;
use super::error::Error;
use super::lines::{self, NumberedParcel};
use super::record::{SavedModel, SavedRun};
use super::restore::INCONSISTENT;

/// For each component of the root in order, its name and the members that are here.
pub struct Holdings(pub(crate) Vec<(String, Range<usize>)>);

impl Holdings {
    /// The position of a component, and its members, if any is here.
    pub(super) fn of(&self, name: &str) -> Option<(usize, &Range<usize>)> {
        let position = self.0.iter().position(|(known, _)| known == name)?;
        Some((position, &self.0[position].1)).filter(|(_, members)| !members.is_empty())
    }
}

/// The members of one component that a process holds.
#[derive(Serialize, Deserialize)]
pub(super) struct Stretch {
    pub(super) component: usize,
    pub(super) first_member: usize,
    /// Where they begin among the share's models.
    pub(super) start: usize,
}

/// What tells the models of one share apart.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Seams {
    pub(super) stretches: Vec<Stretch>,
    /// For each of the root's lines, which come right after the root among the models.
    pub(super) lines: Vec<Vec<NumberedParcel>>,
}

#[derive(Serialize, Deserialize)]
pub struct Share {
    pub(super) run: SavedRun,
    pub(super) seams: Seams,
}

/// The first share gives the clock, the injections and the count of steps.
pub(crate) fn assemble(shares: Vec<Share>) -> Result<Checkpoint, Error> {
    let (mut whole, mut kinds, mut stretches) = (None::<Share>, Vec::new(), Vec::new());
    for Share { mut run, mut seams } in shares {
        run.models.iter_mut().for_each(|model| model.kind += kinds.len());
        kinds.append(&mut run.kinds);
        for Stretch { component, first_member, start } in seams.stretches.drain(..).rev() {
            stretches.push(((component, first_member), run.models.split_off(start)));
        }
        let Some(whole) = &mut whole else {
            whole = Some(Share { run, seams });
            continue;
        };
        let (sum, counts) = (&mut whole.run.counts, run.counts);
        sum.internal += counts.internal;
        sum.external += counts.external;
        sum.confluent += counts.confluent;
        sum.messages += counts.messages;
        whole.seams.lines.iter_mut().zip(seams.lines).for_each(|(all, own)| all.extend(own));
    }
    let Share { mut run, seams } = whole.ok_or(INCONSISTENT)?;
    for (model, parcels) in run.models[1..].iter_mut().zip(seams.lines) {
        model.atomic = Some(lines::unite(parcels).map_err(|_| INCONSISTENT)?);
    }
    stretches.sort_by_key(|&(place, _)| place);
    run.models.extend(stretches.into_iter().flat_map(|(_, models)| models));
    // Kinds are numbered as they first appear.
    let mut positions = HashMap::new();
    for model in &mut run.models {
        model.kind = *positions.entry(&kinds[model.kind]).or_insert_with_key(|&kind| {
            run.kinds.push(kind.clone());
            run.kinds.len() - 1
        });
    }
    run.fingerprint = fingerprint(&run.kinds, &run.models);
    Ok(Checkpoint::sealing(run))
}

/// The root, its lines, and the models within the members that are held.
pub(super) fn select<'s>(saved: &'s SavedRun, held: &Holdings) -> Option<Vec<&'s SavedModel>> {
    let components = |model: &SavedModel| saved.kinds.get(model.kind).map(|it| &it.components);
    let mut models = saved.models.iter().peekable();
    let mut selected = vec![models.next()?];
    selected.extend(std::iter::from_fn(|| models.next_if(|it| lines::is_line(it))));
    for field in components(selected[0])? {
        let members = held.of(&field.name).map_or(0..0, |(_, members)| members.clone());
        for index in 0..field.members {
            let mut pending = 1_u64;
            while let Some(model) = models.next_if(|it| pending > 0 || lines::is_line(it)) {
                if !lines::is_line(model) {
                    let inside = components(model)?.iter().map(|field| field.members);
                    pending = inside.fold(pending - 1, u64::saturating_add);
                }
                selected.extend(members.contains(&(index as usize)).then_some(model));
            }
            if pending > 0 {
                return None;
            }
        }
    }
    Some(selected)
}
