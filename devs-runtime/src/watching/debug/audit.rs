//! Follows each message of a step, to see whether anything takes it.

use std::collections::HashMap;

use super::line::brief;
use super::lost::{Loss, LostMessages};
use super::misses::{Miss, Misses};
use super::wiring::Wiring;
use crate::__private::unmatched::Missed;
use crate::Path;
use crate::observe::Message;
use crate::observe::observer::Receiver;
use crate::structure::Structure;

#[derive(Default)]
pub(super) struct Audit {
    pub(super) lost: LostMessages,
    wiring: Wiring,
    /// The messages of this step that need a coupling to go on.
    travelling: Vec<Travelling>,
    arrived: Vec<Arrivals>,
}

/// The input of an atomic model in this step. The model may be gone when the step is over.
struct Arrivals {
    path: Path,
    receiver: Receiver,
    messages: Vec<Seen>,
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
        match (message.receiver.filter(|_| message.is_atomic), self.arrived.last_mut()) {
            (None, _) => self.travelling.push(Travelling { path, is_output: false, seen }),
            (Some(_), Some(latest)) if latest.path == path => latest.messages.push(seen),
            (Some(receiver), _) => {
                self.arrived.push(Arrivals {
                    path,
                    receiver: receiver.clone(),
                    messages: vec![seen],
                });
            }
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

    /// Takes in the `misses` of this step's transitions.
    pub(super) fn follow_rules(&mut self, misses: &Misses, time: f64) {
        for arrivals in self.arrived.drain(..) {
            arrivals.list_unmatched(misses, time, &mut self.lost);
        }
    }
}

impl Arrivals {
    fn list_unmatched(&self, misses: &Misses, time: f64, lost: &mut LostMessages) {
        let Self { path, receiver, messages } = self;
        let misses = misses.range(receiver.addresses.clone()).flat_map(|(_, misses)| misses);
        let mut bags: HashMap<&str, Vec<&Seen>> = HashMap::new();
        if misses.clone().next().is_some() {
            messages.iter().for_each(|seen| bags.entry(&seen.port).or_default().push(seen));
        }
        for &Miss { phase, missed, .. } in misses.filter(|it| it.input_type == receiver.input_type)
        {
            let add = |seen: &Seen| {
                lost.add(time, path, &seen.port, &seen.value, Loss::Unmatched { phase })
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
                    messages.iter().filter(|seen| !ports.contains(&&*seen.port)).for_each(add);
                }
            }
        }
    }
}
