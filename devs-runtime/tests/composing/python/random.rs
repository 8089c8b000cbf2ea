//! The Rust half of scripts/networks.py. A `Mixer` folds all that it sees into its hash, so one
//! wrong time, message or kind of transition anywhere changes the result.

use devs_runtime::Cause;
use devs_runtime::federation::Federate;
use devs_runtime::network::Network;
use devs_runtime::prelude::*;
use devs_runtime::python::PythonAdapter;
use pyo3::prelude::*;
use serde::{Deserialize, Serialize};

use crate::models::run_unittest;

const DELAYS: [f64; 8] = [0.0, 0.0, 0.25, 0.5, 1.0, 1.0, 2.0, f64::INFINITY];

fn mix(hash: u64, value: u64) -> u64 {
    let product = (hash ^ value).wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    product ^ (product >> 29)
}

/// Ignores the order of the bag, as Parallel DEVS does.
fn digest(bag: &[u64]) -> u64 {
    bag.iter().fold(0, |sum, &value| sum.wrapping_add(mix(7, value)))
}

#[atomic(inputs(a: u64, b: u64), outputs(x: u64, y: u64))]
#[derive(Debug)]
struct Mixer {
    path: String,
    hash: u64,
    firings_left: u32,
    input_first: bool,
}

impl Mixer {
    fn new(path: String, seed: u64) -> Self {
        Self { path, hash: mix(0, seed), firings_left: 25, input_first: seed.is_multiple_of(3) }
    }

    fn schedule(&self, cx: &mut Context<Self>) {
        match self.firings_left {
            0 => cx.passivate(),
            _ => cx.hold_in(MixerPhase::Active, DELAYS[(self.hash % 8) as usize]),
        }
    }
}

impl Atomic for Mixer {
    fn init(&mut self, cx: &mut Context<Self>) {
        self.schedule(cx);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        for _ in 0..(self.hash >> 8) % 3 {
            output.x.send(self.hash);
        }
        if (self.hash >> 16).is_multiple_of(2) {
            output.y.send(mix(self.hash, 5));
        }
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.hash = mix(self.hash, (cx.now() * 4.0) as u64);
        self.firings_left -= 1;
        self.schedule(cx);
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        for value in [(cx.elapsed() * 4.0) as u64, digest(&input.a), digest(&input.b)] {
            self.hash = mix(self.hash, value);
        }
        if (self.hash >> 24).is_multiple_of(2) {
            self.schedule(cx);
        }
    }

    fn delta_con(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        let seen = mix(digest(&input.a), digest(&input.b));
        if self.input_first {
            self.hash = mix(mix(self.hash, (cx.elapsed() * 4.0) as u64), seen);
            self.delta_int(cx);
        } else {
            self.delta_int(cx);
            self.hash = mix(self.hash, seen);
        }
    }

    fn exit(&mut self, _: &Context<Self>) {
        let report = |py: Python<'_>| {
            py.import("networks")?.getattr("HASHES")?.set_item(&self.path, self.hash)
        };
        Python::attach(report).unwrap();
    }
}

/// A mixer if it has a seed, and otherwise a network.
#[derive(Clone, Serialize, Deserialize)]
struct Part {
    name: String,
    path: String,
    in_rust: bool,
    seed: Option<u64>,
    parts: Vec<Part>,
    links: Vec<Link>,
}

#[derive(Clone, Serialize, Deserialize)]
struct Link {
    source: String,
    target: String,
}

fn network(plan: Part) -> Result<Network<MixerInput, MixerOutput>, Cause> {
    let mut built = Network::default();
    for part in plan.parts {
        let name = part.name.clone();
        match part.seed {
            _ if !part.in_rust => {
                let guest = PythonAdapter::<Mixer>::import("networks", "hosted").arg(part);
                built.add(&name, Federate::new(guest))?;
            }
            Some(seed) => built.add(&name, Mixer::new(part.path, seed))?,
            None => built.add(&name, network(part)?)?,
        }
    }
    for link in &plan.links {
        built.couple(&link.source, &link.target)?;
    }
    Ok(built)
}

devs_runtime::python_module! {
    mod rust_half {
        class Mixer(path: String, seed: u64) = Mixer::new(path, seed);
        class Network(plan: Part) = network(plan)?;
    }
}

#[test]
fn networks_split_between_rust_and_xdevs_end_as_in_xdevs_alone() {
    rust_half::register().unwrap();
    run_unittest("networks.Split");
}
