use devs_runtime::prelude::*;

#[atomic(inputs(job: u32), outputs(done: u32), phases(Idle, Busy))]
struct Server {
    current: u32,
}

impl Atomic for Server {
    fn init(&mut self, _: &mut Context<Self>) {
        self.hold_in(ServerPhase::Busy, 2.0);
    }
}

fn main() {}
