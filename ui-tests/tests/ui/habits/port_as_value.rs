use devs_runtime::prelude::*;

#[atomic(inputs(job: u32), outputs(done: u32), phases(Idle, Busy))]
struct Server {
    current: u32,
}

impl Atomic for Server {
    fn delta_ext(&mut self, _: &mut Context<Self>, input: &Self::Input) {
        self.current = input.job;
    }
}

fn main() {}
