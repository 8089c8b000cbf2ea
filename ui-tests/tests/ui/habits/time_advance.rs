use devs_runtime::prelude::*;

#[atomic(inputs(job: u32), outputs(done: u32), phases(Idle, Busy))]
struct Server {
    current: u32,
}

impl Atomic for Server {
    fn ta(&self) -> f64 {
        2.0
    }
}

fn main() {}
