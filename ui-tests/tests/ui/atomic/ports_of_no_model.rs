use devs_runtime::prelude::*;
use devs_ui_tests::Job;

#[atomic(ports_of = Job)]
struct Server;

impl Atomic for Server {}

fn main() {
    let _ = Simulation::new(Server);
}
