use devs_runtime::prelude::*;

/// Fires once, at time 1, unless it is hit first.
#[atomic(inputs(hit: u32), outputs(shot: u32), phases(Done, Aiming, Fallen))]
#[derive(Debug)]
pub struct Duellist(pub u32);

impl Atomic for Duellist {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(DuellistPhase::Aiming, 1.0);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.shot.send(self.0);
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, _: &Self::Input) {
        cx.passivate_in(DuellistPhase::Fallen);
    }
}

/// Sends its sum once, at time 1. Input adds to the sum, and keeps the deadline.
#[atomic(inputs(add: u32), outputs(sum: u32))]
#[derive(Debug)]
pub struct Adder {
    pub sum: u32,
    /// The elapsed time and sigma at each input.
    pub clocks: Vec<(f64, f64)>,
}

pub fn adder(sum: u32) -> Adder {
    Adder { sum, clocks: Vec::new() }
}

impl Atomic for Adder {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(AdderPhase::Active, 1.0);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.sum.send(self.sum);
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        self.sum += input.add.iter().sum::<u32>();
        self.clocks.push((cx.elapsed(), cx.sigma()));
    }
}

/// Runs to the end, and lists what each step sent on `port`.
pub fn bags<M: Simulate>(
    sim: &mut Simulation<M>,
    port: impl Fn(&M::Output) -> &[u32],
) -> Vec<Vec<u32>> {
    let mut bags = Vec::new();
    while sim.step().unwrap().is_some() {
        bags.push(port(sim.output()).to_vec());
    }
    bags
}
