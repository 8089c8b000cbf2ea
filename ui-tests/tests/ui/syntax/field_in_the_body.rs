use devs_runtime::prelude::*;
use devs_ui_tests::{Generator, Processor};

coupled! {
    struct Plant {
        size: usize,
        components {
            generator: Generator = Generator,
            processor: Processor = Processor,
        }
    }
}

fn main() {
    let _ = Simulation::new(Plant::new());
}
