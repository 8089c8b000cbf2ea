use devs_runtime::prelude::*;
use devs_ui_tests::{Generator, Processor};

coupled! {
    struct Plant {
        fn size(&self) -> usize { 2 }
        components {
            generator: Generator = Generator,
            processor: Processor = Processor,
        }
    }
}

fn main() {
    let _ = Simulation::new(Plant::new());
}
