use devs_runtime::prelude::*;
use serde::{Deserialize, Serialize};

/// Sends `messages` at time `at`, and keeps each bag that it gets. It fails on a 13.
#[atomic(inputs(input: u32), outputs(output: u32))]
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Station {
    at: Option<f64>,
    messages: Vec<u32>,
    pub heard: Vec<(f64, Vec<u32>)>,
}

pub fn sender(at: f64, messages: &[u32]) -> Station {
    Station { at: Some(at), messages: messages.to_vec(), heard: Vec::new() }
}

pub fn listener() -> Station {
    Station { at: None, messages: Vec::new(), heard: Vec::new() }
}

impl Atomic for Station {
    fn init(&mut self, cx: &mut Context<Self>) {
        self.heard.clear();
        cx.hold_until(StationPhase::Active, self.at.unwrap_or(f64::INFINITY));
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.output.extend(self.messages.iter().copied());
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        self.heard.push((cx.now(), input.input.to_vec()));
        assert!(!input.input.contains(&666), "beastly");
        if input.input.contains(&13) {
            cx.fail("unlucky");
        }
    }
}

// ANCHOR: links
coupled! {
    #[derive(Clone, Debug, PartialEq)]
    pub struct Star(latencies: &[f64]) {
        components {
            hub: Station = sender(1.0, &[7, 8]),
            leaves: [Station] = latencies.iter().map(|_| listener()),
        }
        couplings {
            hub.output.delay(0.5) -> hub.input;
            for (i, &latency) in latencies.iter().enumerate() {
                hub.output.delay(latency) -> leaves[i].input;
            }
        }
    }
}
// ANCHOR_END: links

pub fn run<M: Simulate>(model: M) -> M {
    let mut sim = Simulation::new(model).unwrap();
    sim.run().unwrap();
    sim.finish()
}
