//! The ring on nexosim.

use std::sync::Mutex;
use std::time::Duration;

use anyhow::Result;
use devs_examples::ring::Delays;
use nexosim::model::{Context, Model, schedulable};
use nexosim::ports::Output;
use nexosim::simulation::{Mailbox, SimInit};
use nexosim::time::MonotonicTime;
use serde::{Deserialize, Serialize};

use crate::sample::{NodeTally, Sample, Work, timed};
use crate::workload::RingSize;

/// The simulation owns its models, so they report as they are dropped.
static TALLY: Mutex<NodeTally> = Mutex::new(NodeTally::ZERO);

#[derive(Serialize, Deserialize)]
struct Node {
    output: Output<u64>,
    index: usize,
    delays: Delays,
    /// Kept unrounded, so that a node fires as often as on the engines whose time is an `f64`.
    deadline: f64,
    fired: u64,
    received: u64,
}

fn instant(seconds: f64) -> MonotonicTime {
    MonotonicTime::EPOCH + Duration::from_nanos((seconds * 1e9) as u64)
}

#[Model]
impl Node {
    #[nexosim(init)]
    async fn init(&mut self, cx: &Context<Self>) {
        self.schedule(cx);
    }

    #[nexosim(schedulable)]
    async fn fire(&mut self, _: (), cx: &Context<Self>) {
        self.output.send(self.fired).await;
        self.fired += 1;
        self.schedule(cx);
    }

    fn input(&mut self, _: u64) {
        self.received += 1;
    }

    fn schedule(&mut self, cx: &Context<Self>) {
        self.deadline += self.delays.draw();
        cx.schedule_event(instant(self.deadline), schedulable!(Self::fire), ())
            .expect("a delay is positive");
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        TALLY.lock().unwrap().add(self.index, self.fired, self.received);
    }
}

pub fn ring(RingSize { nodes, end }: RingSize) -> Result<Sample> {
    let (simulation, construction) = timed(|| {
        // One node is active at a time, so more threads or larger mailboxes would only cost.
        let mut bench = SimInit::with_num_threads(1);
        let mailboxes: Vec<Mailbox<Node>> = (0..nodes).map(|_| Mailbox::with_capacity(2)).collect();
        let addresses: Vec<_> = mailboxes.iter().map(Mailbox::address).collect();
        for (index, mailbox) in mailboxes.into_iter().enumerate() {
            let mut output = Output::default();
            output.connect(Node::input, &addresses[(index + 1) % nodes]);
            let delays = Delays::of_node(index);
            let node = Node { output, index, delays, deadline: 0.0, fired: 0, received: 0 };
            bench = bench.add_model(node, mailbox, &format!("node{index}"));
        }
        bench.init(MonotonicTime::EPOCH)
    });
    let mut simulation = simulation.map_err(|error| anyhow::anyhow!("{error}"))?;
    let (result, run) = timed(|| simulation.step_until(instant(end)));
    result.map_err(|error| anyhow::anyhow!("{error}"))?;
    drop(simulation);
    Ok(Sample::new(construction, run, Work::Nodes(*TALLY.lock().unwrap())))
}
