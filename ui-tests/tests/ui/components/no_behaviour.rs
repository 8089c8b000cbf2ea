use devs_runtime::prelude::*;
use devs_ui_tests::{Generator, Job};

#[atomic(inputs(job: Job))]
struct Server;

coupled! {
    struct Plant {
        components {
            generator: Generator = Generator,
            server: Server = Server,
        }
        couplings {
            generator.job -> server.job;
        }
    }
}

fn main() {
    let _ = Simulation::new(Plant::new());
}
