use devs_runtime::federation::{EventList, FixedStep};
use devs_runtime::{Cause, prelude::*};

/// Sends 1, 2, ... `count`, one in each period.
#[atomic(outputs(tick: u32))]
pub struct Ticker {
    pub period: f64,
    pub count: u32,
    pub sent: u32,
}

pub fn ticker(period: f64, count: u32) -> Ticker {
    Ticker { period, count, sent: 0 }
}

impl Atomic for Ticker {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(TickerPhase::Active, self.period);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.tick.send(self.sent + 1);
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.sent += 1;
        if self.sent < self.count {
            cx.hold_in(TickerPhase::Active, self.period);
        }
    }
}

/// Keeps each bag with its time, and fails on a 13.
#[atomic(inputs(value: u32))]
#[derive(Default)]
pub struct Log {
    pub bags: Vec<(f64, Vec<u32>)>,
    pub exits: u32,
}

impl Atomic for Log {
    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        self.bags.push((cx.now(), input.value.to_vec()));
        if input.value.contains(&13) {
            cx.fail("unlucky");
        }
    }

    fn exit(&mut self, _: &Context<Self>) {
        self.exits += 1;
    }
}

coupled! {
    pub struct Logged(period: f64) {
        inputs { value: u32, other: u32 }
        outputs { tick: u32 }
        components { ticker: Ticker = ticker(period, 3), log: Log = Log::default() }
        couplings {
            ticker.tick -> log.value, self.tick;
            self.value -> log.value;
        }
    }
}

/// Delivers each parcel after a delay, and fails to deliver a 13.
#[atomic(inputs(parcel: u32), outputs(delivered: u32))]
#[derive(Debug)]
pub struct Post {
    pub delay: f64,
    pub events: Vec<(f64, u32)>,
}

impl EventList for Post {
    fn next_event_time(&self) -> Option<f64> {
        self.events.first().map(|&(time, _)| time)
    }

    fn run_next_event(&mut self, output: &mut PostOutput) -> Result<(), Cause> {
        match self.events.remove(0) {
            (_, 13) => return Err("lost in the post".into()),
            (_, parcel) => output.delivered.send(parcel),
        }
        Ok(())
    }

    fn receive(&mut self, time: f64, input: &PostInput) -> Result<(), Cause> {
        self.events.extend(input.parcel.iter().map(|&parcel| (time + self.delay, parcel)));
        Ok(())
    }
}

/// Sends the sum of each interval's input, for so many intervals.
#[atomic(inputs(value: u32), outputs(sum: u32))]
pub struct Sampler {
    pub left: u32,
}

impl FixedStep for Sampler {
    fn advance(
        &mut self,
        _: f64,
        input: &SamplerInput,
        output: &mut SamplerOutput,
    ) -> Result<(), Cause> {
        self.left -= 1;
        output.sum.send(input.value.iter().sum());
        Ok(())
    }

    fn is_finished(&self) -> bool {
        self.left == 0
    }
}
