//! Tells an operand that is late from one that will never come.

use std::collections::BTreeSet;
use std::ops::Range;

use super::Operands;
use crate::kernel::run::want::{Feed, Outlook, Want};

#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Arrivals {
    first_at: Option<f64>,
    /// An operand that came twice at that instant.
    doubled: Option<usize>,
}

impl Arrivals {
    /// Notes that the operand `index` is about to be set.
    pub(crate) fn note<T>(&mut self, operands: &Operands<T>, index: usize, now: f64) {
        let is_first = *self.first_at.get_or_insert(now) == now;
        if operands.get(index).is_some() {
            self.doubled = is_first.then_some(index).or(self.doubled);
        }
    }
}

/// The operands that a link can bring, if its text spells them out. The function in a `map` cannot
/// be asked without a message to give it, and may give each message another number.
fn named_operands(feed: &Feed<'_>) -> Option<Range<usize>> {
    let text: String = feed.coupling.text.split_whitespace().collect();
    let (_, map) = text.strip_suffix(".input")?.split_once(".map(")?;
    let (before, call) = map.split_once("Operand::").filter(|_| !map.contains(".map("))?;
    let (parameters, path) = before.rsplit_once('|').unwrap_or(("", before));
    let is_path = |c: char| c.is_alphanumeric() || "_:".contains(c);
    let path = path.strip_prefix('{').unwrap_or(path);
    // Anything else in front of the call, or a second call, may choose among several numbers.
    if !path.chars().all(is_path)
        || !(path.is_empty() || path.ends_with("::"))
        || parameters.matches('|').count() > 1
        || call.contains("Operand")
    {
        return None;
    }
    let number = match call.strip_prefix("at::<") {
        Some(rest) => rest.split_once('>')?.0,
        None => call.strip_prefix("new(")?.split_once(',')?.0,
    };
    match number.strip_suffix(".sender()") {
        Some(name) => (parameters.rsplit_once(',')?.1 == name).then(|| feed.senders.clone()),
        None => number.parse().ok().map(|index: usize| index..index.saturating_add(1)),
    }
}

/// Why the couplings cannot bring all that is `missing`.
fn shortfall(feeds: &[Feed<'_>], missing: &[usize]) -> Option<String> {
    let named: Vec<_> = feeds.iter().map(named_operands).collect::<Option<_>>()?;
    let named: BTreeSet<_> = named.into_iter().flatten().collect();
    let index = missing.iter().find(|index| !named.is_empty() && !named.contains(index))?;
    Some(format!("no coupling names its operand {index}"))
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
        let mut cause = format!("it has sent nothing, since it lacks operand {first}{others}");
        if let Some(index) = arrivals.doubled {
            cause +=
                &format!("; operand {index} came twice at once, as when two couplings name it");
        }
        Some(Want {
            cause,
            outlook: Outlook::Open,
            is_suspect: arrivals.doubled.is_some(),
            proof: Some(Box::new(move |feeds| shortfall(feeds, &missing))),
        })
    }
}
