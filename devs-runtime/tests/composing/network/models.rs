use devs_runtime::network::{Change, Network};
use devs_runtime::prelude::*;

/// Sends each message at its time.
#[atomic(outputs(out: T))]
#[derive(Debug)]
pub struct Script<T: Clone>(pub Vec<(f64, T)>);

impl<T: Clone> Script<T> {
    fn wait(&self, cx: &mut Context<Self>) {
        cx.hold_until(ScriptPhase::Active, self.0.first().map_or(f64::INFINITY, |(time, _)| *time));
    }
}

impl<T: Clone> Atomic for Script<T> {
    fn init(&mut self, cx: &mut Context<Self>) {
        self.wait(cx);
    }

    fn lambda(&self, cx: &Context<Self>, output: &mut Self::Output) {
        let due = self.0.iter().filter(|(time, _)| *time == cx.now());
        output.out.extend(due.map(|(_, message)| message.clone()));
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.0.retain(|(time, _)| *time > cx.now());
        self.wait(cx);
    }
}

/// Sends `value` once, `delay` after its start or its latest input.
#[atomic(inputs(set: u32), outputs(out: u32))]
#[derive(Debug)]
pub struct Timer {
    pub delay: f64,
    pub value: u32,
}

pub fn timer(delay: f64, value: u32) -> Timer {
    Timer { delay, value }
}

impl Atomic for Timer {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(TimerPhase::Active, self.delay);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.out.send(self.value);
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        self.value = input.set[0];
        self.init(cx);
    }
}

/// Keeps each bag with its time, and fails on a 13.
#[atomic(inputs(value: u32))]
#[derive(Debug, Default)]
pub struct Log(pub Vec<(f64, Vec<u32>)>);

impl Atomic for Log {
    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        self.0.push((cx.now(), input.value.to_vec()));
        if input.value.contains(&13) {
            cx.fail("unlucky");
        }
    }
}

/// A network with a `log`, and a `boss` that asks for `changes`.
pub fn managed(changes: Vec<(f64, Change)>) -> Network {
    let mut network = Network::new();
    network.add("log", Log::default()).unwrap();
    network.add("boss", Script(changes)).unwrap();
    network.couple("boss.out", "executive").unwrap();
    network
}

/// A network with an output `out` and nothing in it.
pub fn room() -> Network {
    let mut room = Network::new();
    room.add_output::<u32>("out").unwrap();
    room
}

pub fn run(network: Network) -> Network {
    let mut sim = Simulation::new(network).unwrap();
    sim.run().unwrap();
    sim.finish()
}

pub fn failure(network: Network) -> String {
    Simulation::new(network).unwrap().run().unwrap_err().to_string()
}

pub fn logged<I, O>(network: &Network<I, O>) -> &[(f64, Vec<u32>)] {
    &network.component::<Log>("log").unwrap().0
}
