use devs_runtime::prelude::*;
use devs_ui_tests::{Generator, Processor};

coupled! {
    struct Plant {
        components {
            generator: Generator = Generator,
            server: Procesor = Processor,
        }
        couplings {
            generator.job -> server.job;
        }
    }
}

fn main() {
    let _ = Simulation::new(Plant::new());
}
