use devs_runtime::prelude::*;
use devs_ui_tests::Job;

#[atomic(inputs(job: Job, job: u32))]
struct Server;

impl Atomic for Server {
    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        if !input.job.is_empty() {
            cx.hold_in(ServerPhase::Active, 1.0);
        }
    }
}

fn main() {
    let _ = Simulation::new(Server);
}
