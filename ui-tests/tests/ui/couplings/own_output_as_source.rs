use devs_runtime::prelude::*;
use devs_ui_tests::{Job, Processor};

coupled! {
    struct Plant {
        outputs { done: Job }
        components {
            processor: Processor = Processor,
        }
        couplings {
            self.done -> processor.job;
        }
    }
}

fn main() {
    let _ = Simulation::new(Plant::new());
}
