use devs_runtime::prelude::*;
use devs_ui_tests::Processor;

coupled! {
    struct Plant {
        components {
            processor: Processor = Processor,
            workers: [Processor] = vec![Processor; 3],
        }
        couplings {
            workers[|job| 0].done -> processor.job;
        }
    }
}

fn main() {
    let _ = Simulation::new(Plant::new());
}
