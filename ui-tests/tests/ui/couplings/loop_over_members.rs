use devs_runtime::prelude::*;
use devs_ui_tests::{Generator, Processor};

coupled! {
    struct Plant {
        components {
            generator: Generator = Generator,
            workers: [Processor] = [Processor, Processor],
        }
        couplings {
            for worker in workers.iter() {
                generator.job -> worker.job;
            }
        }
    }
}

fn main() {
    let _ = Simulation::new(Plant::new());
}
