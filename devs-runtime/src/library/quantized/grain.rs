//! How far an `f64` signal may waver because it is made of staircases.
//!
//! Each block notes when its inputs last changed, and by how much that moved its output. So the
//! size of a quantum is known behind any formula or `map`, and the couplings tell which changes
//! were quanta.

use std::collections::BTreeMap;

use super::sources::address;
use super::staircase::Staircase;
use super::upstream::{ANY_PORT, Cone, Node, Role};
use crate::kernel::run::calm::{Level, Peer};
use crate::kernel::time::TimeKey;

/// The latest change of a value.
#[derive(Clone, Copy, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
struct Change {
    value: Option<f64>,
    /// Zero if there has been none.
    size: f64,
    time: f64,
}

impl Change {
    fn note(&mut self, value: f64, now: f64) -> bool {
        let old = self.value.replace(value).filter(|&old| old != value);
        old.map(|old| (self.size, self.time) = ((value - old).abs(), now)).is_some()
    }
}

#[derive(Clone, Copy, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
struct Input {
    change: Change,
    is_unanswered: bool,
    /// The output's change for each unit of this one's, the last two times that it was measured.
    gains: [Option<f64>; 2],
    largest_effect: f64,
}

impl Input {
    /// The lesser gain counts, since a formula may have jumped once.
    fn effect(&self) -> f64 {
        self.change.size * self.gains.into_iter().flatten().reduce(f64::min).unwrap_or(0.0)
    }
}

/// The latest changes at the ports of a block.
#[derive(Clone, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Grain {
    inputs: Vec<Input>,
    output: Change,
}

impl std::fmt::Debug for Grain {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Grain").finish_non_exhaustive()
    }
}

impl Peer for Grain {}

impl Grain {
    /// Notes a finite `output`, and the `inputs` that gave it.
    pub(super) fn note(&mut self, inputs: impl Iterator<Item = f64>, output: f64, now: f64) {
        let mut changed = 0;
        for (index, value) in inputs.enumerate() {
            if index == self.inputs.len() {
                self.inputs.push(Input::default());
            }
            let input = &mut self.inputs[index];
            input.is_unanswered = input.change.note(value, now);
            changed += usize::from(input.is_unanswered);
        }
        let moved = if self.output.note(output, now) { self.output.size } else { 0.0 };
        for input in self.inputs.iter_mut().filter(|input| input.is_unanswered) {
            // Changes that come together may add up or cancel, so they give only a guess.
            let (gain, [latest, guess]) = (moved / input.change.size, input.gains);
            if changed == 1 {
                input.gains = [Some(gain), latest];
            } else if latest.is_none() {
                input.gains = [None, Some(guess.map_or(gain, |guess| guess.min(gain)))];
            }
            input.largest_effect = input.largest_effect.max(input.effect());
        }
    }

    /// Whether several inputs have changed `since` a time.
    fn has_met(&self, since: f64) -> bool {
        self.inputs.iter().filter(|it| it.change.size > 0.0 && it.change.time >= since).count() > 1
    }

    /// How far the output may be off, given what is known of the models that feed the block.
    fn slack(&self, feeds: &[Known], is_fed_late: bool) -> f64 {
        let mut reaches = BTreeMap::<_, Vec<f64>>::new();
        for (time, reach) in feeds.iter().filter_map(|feed| feed.step) {
            reaches.entry(TimeKey::new(time)).or_default().push(reach);
        }
        reaches.values_mut().for_each(|reaches| reaches.sort_by(f64::total_cmp));
        // A step that was made in another process, or a delay ago, is out of sight. But where there
        // is nothing else, every change is one.
        let is_blind = is_fed_late || feeds.iter().any(|feed| feed.step.is_none());
        let stairs = feeds.iter().try_fold(0.0, |most, feed| Some(feed.stairs?.max(most)));
        let unseen = stairs.filter(|_| is_blind).unwrap_or(0.0);
        // Of the changes at one time, the quanta are the smallest.
        let mut inputs: Vec<_> = self.inputs.iter().filter(|it| it.change.size > 0.0).collect();
        inputs.sort_by(|a, b| a.change.size.total_cmp(&b.change.size));
        let slack = |input: &Input| {
            let reach = reaches.get_mut(&TimeKey::new(input.change.time)).and_then(Vec::pop);
            reach.map_or(unseen * input.largest_effect, |reach| reach * input.effect())
        };
        inputs.into_iter().map(slack).sum()
    }
}

#[derive(Clone, Copy, Default)]
struct Known {
    /// When its output last changed, and how far that may be off in units of the change.
    step: Option<(f64, f64)>,
    /// How many staircases it adds up, if it is nothing else and none of them can be reset.
    stairs: Option<f64>,
}

/// A staircase that hunts about an equilibrium swings by up to two steps. Its quantum counts this
/// much, so that twice the sum is well between two steps and three.
const HUNTING: f64 = 1.25;

/// Whether the staircase `node` may have turned `since` some time although the true solution has
/// not, or `None` if it never does. That takes a derivative that is itself quantized. The turns that
/// the threshold `block` brings about are real.
fn hunts(node: &Node<'_>, block: &[Level<'_>], since: f64) -> Option<bool> {
    let followed = |role: Role| (!role.integrates() && role != Role::Threshold).then_some(ANY_PORT);
    let cone = Cone::through(&node.place, |port| port == "derivative", true, followed);
    cone.origins().find(|it| it.role.integrates())?;
    let is_steered = cone.origins().any(|it| address(&it.place) == address(block));
    Some(node.peer::<Staircase>().map_or(!is_steered, |stairs| {
        stairs.climbed_at.is_some_and(|time| time >= since) && (stairs.has_turned() || !is_steered)
    }))
}

/// The sum of the quanta by which the input of `block` may have wavered `since` some time, or `None`
/// if it never does. A staircase wavers where it meets another signal that moves, or where it
/// [`hunts`]. `grain` is the block's own.
pub(super) fn quanta(block: &[Level<'_>], grain: &Grain, since: f64) -> Option<f64> {
    let cone = Cone::behind(block, |port| port == "input", true);
    let mut stairs = cone.origins().filter(|node| node.role == Role::Staircase);
    let (first, is_only_origin) = (stairs.next()?, cone.origins().count() == 1);
    let has_met = || cone.0[1..].iter().filter_map(Node::peer::<Grain>).any(|it| it.has_met(since));
    let is_alone = is_only_origin || (stairs.next().is_none() && !has_met());
    if is_alone {
        match hunts(first, block, since) {
            Some(true) => {}
            None if is_only_origin => return None,
            _ => return Some(0.0),
        }
    }
    let weight = if is_alone { HUNTING } else { 1.0 };
    let mut known = vec![Known::default(); cone.0.len()];
    for at in cone.downstream() {
        let node = &cone.0[at];
        let feeds: Vec<_> = node.feeds.iter().map(|&feed| known[feed]).collect();
        known[at] = match node.role {
            _ if at == 0 => return Some(weight * grain.slack(&feeds, node.is_fed_late)),
            Role::Staircase => Known {
                step: node.peer::<Staircase>().and_then(|it| it.climbed_at).map(|time| (time, 1.0)),
                stairs: (!node.is_fed_on(&|port| port == "reset")).then_some(1.0),
            },
            Role::Linear | Role::Formula => Known {
                step: node.peer::<Grain>().filter(|it| it.output.size > 0.0).map(|it| {
                    (it.output.time, it.slack(&feeds, node.is_fed_late) / it.output.size)
                }),
                stairs: feeds
                    .iter()
                    .map(|it| it.stairs.filter(|_| node.role == Role::Linear))
                    .sum(),
            },
            _ => Known::default(),
        };
    }
    None
}
