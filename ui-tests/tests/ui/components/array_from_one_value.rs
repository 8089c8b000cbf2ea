use devs_runtime::prelude::*;
use devs_ui_tests::Processor;

coupled! {
    struct Plant {
        components {
            workers: [Processor] = Processor,
        }
    }
}

fn main() {
    let _ = Simulation::new(Plant::new());
}
