use devs_runtime::prelude::*;
use devs_ui_tests::{Generator, Processor};

coupled! {
    struct Plant {
        components {
            workers: [Processor] = (0..3).map(|_| Generator),
        }
    }
}

fn main() {
    let _ = Simulation::new(Plant::new());
}
