use devs_runtime::prelude::*;
use devs_ui_tests::{Generator, Processor};

coupled! {
    struct Plant {
        components {
            processor: Processor = Generator,
        }
    }
}

fn main() {
    let _ = Simulation::new(Plant::new());
}
