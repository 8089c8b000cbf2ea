use devs_runtime::prelude::*;
use devs_ui_tests::Job;

#[atomic(inputs(job: Job))]
enum Server {
    Idle,
}

impl Atomic for Server {}

fn main() {
    let _ = Simulation::new(Server::Idle);
}
