use devs_runtime::prelude::*;
use devs_ui_tests::Processor;

coupled! {
    struct Plant(n) {
        components {
            workers: [Processor] = vec![Processor; n],
        }
    }
}

fn main() {
    let _ = Simulation::new(Plant::new(3));
}
