use devs_runtime::prelude::*;
use devs_ui_tests::{Job, Processor};

coupled! {
    struct Plant {
        inputs { job: Job }
        components {
            processor: Processor = Processor,
        }
        couplings {
            this.job -> processor.job;
        }
    }
}

fn main() {
    let _ = Simulation::new(Plant::new());
}
