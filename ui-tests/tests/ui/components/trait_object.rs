use devs_runtime::prelude::*;
use devs_ui_tests::{Generator, Processor};

coupled! {
    struct Plant {
        components {
            generator: Generator = Generator,
            processor: Box<dyn Atomic> = Box::new(Processor),
        }
        couplings {
            generator.job -> processor.job;
        }
    }
}

fn main() {
    let _ = Simulation::new(Plant::new());
}
