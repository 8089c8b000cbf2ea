use devs_runtime::prelude::*;
use devs_ui_tests::{Generator, Processor};

coupled! {
    struct Plant {
        components {
            generator: Generator = Generator,
            workers: [Processor] = [Processor, Processor],
        }
        couplings {
            generator.job -> workers.job[0];
        }
    }
}

fn main() {
    let _ = Simulation::new(Plant::new());
}
