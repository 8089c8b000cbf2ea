use devs_runtime::prelude::*;
use devs_ui_tests::{Generator, Processor};

struct Server;

coupled! {
    struct Plant {
        components {
            generator: Generator = Generator,
            processor: Processor = Processor,
            server: Server = Server,
        }
        couplings {
            generator.job -> server.job;
            server.done -> processor.job;
        }
    }
}

fn main() {
    let _ = Simulation::new(Plant::new());
}
