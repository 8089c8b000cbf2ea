use devs_runtime::prelude::*;

#[atomic]
struct Server;

fn main() {
    let _ = Simulation::new(Server);
}
