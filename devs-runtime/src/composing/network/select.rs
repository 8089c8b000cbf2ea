//! Classic DEVS in a network.

use std::collections::HashMap;
use std::mem;

use super::graph::Members;
use crate::Error;
use crate::kernel::parts::schedule::{Place, Schedule};
use crate::kernel::step::select::choose;

type Choose = dyn Fn(&[&str]) -> usize;

pub(super) enum Select {
    /// The rank of each name that has one. The others follow, in the order of their making.
    Order(HashMap<Box<str>, u64>),
    /// `names` is empty between steps, and kept for its capacity.
    Function { select: Box<Choose>, names: Vec<&'static str> },
}

impl Select {
    /// Moves one due member from `schedule` into the empty list `fired`.
    pub(super) fn take_one(
        &mut self,
        members: &mut Members,
        schedule: &mut Schedule,
        fired: &mut Vec<u32>,
        now: f64,
    ) -> Result<(), Box<Error>> {
        match self {
            Self::Order(ranks) => fired.extend(schedule.take_first(now, |slot| {
                let member = members.get_mut(slot).filter(|member| member.scheduled == now)?;
                member.place = Place::Later;
                let unranked = ranks.len() as u64 + member.serial;
                Some(ranks.get(&*member.name).copied().unwrap_or(unranked))
            })),
            Self::Function { select, names: spare } => {
                schedule.each_due(now, |slot| fired.push(slot));
                members.sort(fired);
                let mut names: Vec<&str> = mem::take(spare);
                names.extend(fired.iter().map(|&slot| &*members[slot].name));
                let chosen = choose(&names, select, now);
                // Collecting in place hands the memory on to a list of another lifetime.
                *spare = names.into_iter().take(0).map(|_| "").collect();
                fired.drain(..chosen?);
                fired.truncate(1);
                fired.iter().for_each(|&slot| schedule.take(slot, members[slot].place));
            }
        }
        Ok(())
    }
}
