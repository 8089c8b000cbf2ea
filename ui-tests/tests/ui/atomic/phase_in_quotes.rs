use devs_runtime::prelude::*;

#[atomic(phases("idle"))]
struct Server;

impl Atomic for Server {}

fn main() {
    let _ = Simulation::new(Server);
}
