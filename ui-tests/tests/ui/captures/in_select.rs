use devs_runtime::prelude::*;
use devs_ui_tests::{Generator, Processor};

coupled! {
    struct Plant(first: usize) {
        components {
            generator: Generator = Generator,
            processor: Processor = Processor,
        }
        select(|_| first)
    }
}

fn main() {
    let _ = Simulation::new(Plant::new(0));
}
