//! Tells an operand that is late from one that will never come.

use std::collections::BTreeSet;

use super::Operands;
use crate::kernel::routing::coupling::Members;
use crate::kernel::run::want::{Feed, Want};

#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Arrivals {
    first_at: Option<f64>,
    /// An operand that came twice at that instant.
    doubled: Option<usize>,
    #[cfg_attr(feature = "serde", serde(default))]
    has_repeats: bool,
}

impl Arrivals {
    /// Notes that the operand `index` is about to be set.
    pub(crate) fn note<T>(&mut self, operands: &Operands<T>, index: usize, now: f64) {
        let is_first = *self.first_at.get_or_insert(now) == now;
        if operands.get(index).is_some() {
            self.has_repeats = true;
            self.doubled = is_first.then_some(index).or(self.doubled);
        }
    }
}

/// The one operand that a coupling can bring, if its text spells out the number. The function in a
/// `map` cannot be asked without a message to give it.
fn named_operand(coupling: &str) -> Option<usize> {
    let text: String = coupling.split_whitespace().collect();
    let (_, map) = text.strip_suffix(".input")?.split_once(".map(")?;
    let number = match map.strip_prefix("Operand::at::<") {
        Some(rest) => rest.split_once(">)")?.0,
        None => {
            let (_, body) = map.strip_prefix('|')?.split_once('|')?;
            body.strip_prefix("Operand::new(")?.split_once(',')?.0
        }
    };
    number.parse().ok().filter(|_| !map.contains(".map("))
}

/// How many operands a coupling can bring, if it numbers a bare signal: one for each sender, since
/// such a message says nothing about which operand it is.
fn signals(feed: &Feed<'_>) -> Option<usize> {
    let (source, sender) = (feed.coupling.source, feed.sender.filter(|_| feed.coupling.mapped)?);
    let message = sender.kind().outputs.iter().find(|port| port.name == source.port)?.message_type;
    let is_signal = message == "f64" || message.starts_with("[f64;") || is_segment(message);
    is_signal.then(|| if source.members == Members::All { sender.len() } else { 1 })
}

fn is_segment(message: &str) -> bool {
    message.starts_with("devs_runtime::") && message.ends_with("::Segment")
}

fn is_at_rest(feed: &Feed<'_>) -> bool {
    let mut members =
        feed.sender.iter().flat_map(|slot| slot.held().filter_map(|at| slot.member(at)));
    members.all(|member| member.next_time() == f64::INFINITY)
}

/// Why the couplings cannot bring all of `count` operands, of which these are `missing`.
fn shortfall(
    feeds: &[Feed<'_>],
    count: usize,
    missing: &[usize],
    has_repeats: bool,
) -> Option<String> {
    let (mut named, mut unnamed) = (BTreeSet::new(), 0);
    for feed in feeds {
        match named_operand(feed.coupling.text) {
            Some(index) => _ = named.insert(index),
            // Until a number has come again, the next message may yet have another.
            None if has_repeats || is_at_rest(feed) => unnamed += signals(feed)?,
            None => return None,
        }
    }
    let (index, most) = (missing.iter().find(|it| !named.contains(it))?, named.len() + unnamed);
    match unnamed {
        0 if most > 0 => Some(format!("no coupling names its operand {index}")),
        _ if most == 0 || most >= count => None,
        _ => Some(format!(
            "it lacks operand {index}; its couplings bring only {most} of the {count}"
        )),
    }
}

impl<T> Operands<T> {
    /// What keeps the block silent, if anything. One that has had no input at all is merely idle.
    pub(crate) fn want(&self, arrivals: &Arrivals) -> Option<Want> {
        let missing: Vec<_> = (0..self.len()).filter(|&index| self.get(index).is_none()).collect();
        let (first, others) = (*missing.first()?, missing.len() - 1);
        if others + 1 == self.len() {
            return None;
        }
        let others = if others == 0 { String::new() } else { format!(" and {others} more") };
        let lack = format!("it has sent nothing, since it lacks operand {first}{others}");
        if let Some(index) = arrivals.doubled {
            let cause = format!(
                "{lack}; operand {index} came twice at once, as when two couplings name it"
            );
            return Some(Want { cause, is_miswired: true, proof: None });
        }
        let (count, has_repeats) = (self.len(), arrivals.has_repeats);
        let proof = move |feeds: &[Feed<'_>]| {
            let reason = shortfall(feeds, count, &missing, has_repeats)?;
            Some(format!("it has sent nothing, since {reason}"))
        };
        Some(Want { cause: lack, is_miswired: false, proof: Some(Box::new(proof)) })
    }
}
