//! Small models that several topics use.

use devs_runtime::prelude::*;

/// Sends each value at its time, which must not fall.
#[atomic(outputs(out: u32))]
#[derive(Clone, Debug)]
pub struct Script(Vec<(f64, u32)>);

impl Script {
    pub fn new(events: &[(f64, u32)]) -> Self {
        Self(events.iter().rev().copied().collect())
    }
}

impl Atomic for Script {
    fn init(&mut self, cx: &mut Context<Self>) {
        if let Some(&(time, _)) = self.0.last() {
            cx.hold_until(ScriptPhase::Active, time);
        }
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.out.extend(self.0.last().map(|&(_, value)| value));
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.0.pop();
        self.init(cx);
    }
}

/// Keeps every bag, with its time.
#[atomic(inputs(value: u32))]
#[derive(Clone, Debug, Default)]
pub struct Log {
    pub bags: Vec<(f64, Vec<u32>)>,
    pub exited_at: Option<f64>,
}

impl Atomic for Log {
    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        self.bags.push((cx.now(), input.value.to_vec()));
    }

    fn exit(&mut self, cx: &Context<Self>) {
        self.exited_at = Some(cx.now());
    }
}

/// Sends the first value of its latest bag on, after `delay`.
#[atomic(inputs(value: u32), outputs(out: u32), phases(Idle, Holding))]
#[derive(Clone, Debug)]
pub struct Relay {
    delay: f64,
    pub held: u32,
}

impl Relay {
    pub fn new(delay: f64) -> Self {
        Self { delay, held: 0 }
    }
}

impl Atomic for Relay {
    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        self.held = input.value[0];
        cx.hold_in(RelayPhase::Holding, self.delay);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.out.send(self.held);
    }
}

/// Sends `copies` of `label` every `period`.
#[atomic(outputs(out: u32))]
pub struct Ticker {
    pub period: f64,
    pub label: u32,
    pub copies: usize,
}

impl Atomic for Ticker {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(TickerPhase::Active, self.period);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.out.extend(std::iter::repeat_n(self.label, self.copies));
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.init(cx);
    }
}

coupled! {
    /// Relays in a row.
    pub struct Chain(n: usize, delay: f64) {
        inputs { value: u32 }
        outputs { out: u32 }
        components { relays: [Relay] = (0..n).map(|_| Relay::new(delay)) }
        couplings {
            self.value -> relays[0].value;
            for i in 1..n {
                relays[i - 1].out -> relays[i].value;
            }
            relays[n.saturating_sub(1)].out -> self.out;
        }
    }
}

coupled! {
    /// One relay, inside `depth` coupled models.
    pub struct Onion(depth: usize, delay: f64) {
        inputs { value: u32 }
        outputs { out: u32 }
        components {
            inner: Option<Onion> = (depth > 1).then(|| Onion::new(depth - 1, delay)),
            core: Option<Relay> = (depth == 1).then(|| Relay::new(delay)),
        }
        couplings {
            self.value -> inner.value, core.value;
            inner.out -> self.out;
            core.out -> self.out;
        }
    }
}

/// A simulation of a model whose input `value` gets 7 at time 1.
#[macro_export]
macro_rules! poked {
    ($model:expr) => {{
        let mut sim = Simulation::new($model).unwrap();
        sim.inject(1.0, |input| input.value.send(7)).unwrap();
        sim
    }};
}
