//! Follows each message of a step, to see whether anything takes it.

use std::collections::HashMap;

use super::line::brief;
use super::lost::{Loss, LostMessages};
use super::misses::{Miss, Misses};
use super::wiring::Wiring;
use crate::__private::unmatched::Missed;
use crate::Path;
use crate::observe::{Message, Transition};
use crate::structure::Structure;

#[derive(Default)]
pub(super) struct Audit {
    pub(super) lost: LostMessages,
    pub(super) misses: Misses,
    wiring: Wiring,
    /// The messages of this step that need a coupling to go on.
    travelling: Vec<Travelling>,
    /// The inputs of this step's atomic models.
    arrived: HashMap<Path, Vec<Seen>>,
}

struct Seen {
    port: String,
    value: String,
}

struct Travelling {
    path: Path,
    is_output: bool,
    seen: Seen,
}

impl Seen {
    fn of(message: &Message<'_>) -> Self {
        Self { port: message.port.into(), value: brief(message.value) }
    }
}

impl Audit {
    pub(super) fn output(&mut self, message: &Message<'_>) {
        let (path, seen) = (message.path.clone(), Seen::of(message));
        self.travelling.push(Travelling { path, is_output: true, seen });
    }

    pub(super) fn input(&mut self, message: &Message<'_>) {
        let (path, seen) = (message.path.clone(), Seen::of(message));
        if message.is_atomic {
            self.arrived.entry(path).or_default().push(seen);
        } else {
            self.travelling.push(Travelling { path, is_output: false, seen });
        }
    }

    pub(super) fn follow_couplings<'m>(&mut self, root: &dyn Fn() -> Structure<'m>, time: f64) {
        self.wiring.forget_networks();
        for Travelling { path, is_output, seen } in self.travelling.drain(..) {
            if !self.wiring.leads_on(root, path.as_str(), &seen.port, is_output) {
                let loss = if is_output { Loss::UncoupledOutput } else { Loss::UncoupledInput };
                self.lost.add(time, &path, &seen.port, &seen.value, loss);
            }
        }
    }

    pub(super) fn transition(&mut self, transition: &Transition<'_>) {
        let Transition { time, path, state, .. } = *transition;
        let Some(arrived) = self.arrived.remove(path) else { return };
        // The machine may be a field of a model that wraps it.
        let start = std::ptr::from_ref(state).addr();
        let misses = self.misses.range(start..start + size_of_val(state).max(1));
        let mut bags: HashMap<&str, Vec<&Seen>> = HashMap::new();
        if misses.clone().next().is_some() {
            arrived.iter().for_each(|seen| bags.entry(&seen.port).or_default().push(seen));
        }
        for &Miss { phase, missed } in misses.flat_map(|(_, misses)| misses) {
            let add = |seen: &Seen| {
                self.lost.add(time, path, &seen.port, &seen.value, Loss::Unmatched { phase });
            };
            match missed {
                Missed::Message { port, position } => {
                    bags.get(port)
                        .and_then(|bag| bag.get(position))
                        .copied()
                        .into_iter()
                        .for_each(add);
                }
                Missed::AllPortsBut(ports) => {
                    arrived.iter().filter(|seen| !ports.contains(&&*seen.port)).for_each(add);
                }
            }
        }
    }
}
