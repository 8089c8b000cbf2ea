use devs_runtime::prelude::*;
use devs_ui_tests::{Job, Processor};

coupled! {
    struct Plant {
        inputs { job: Job }
        components {
            processor: Processor = Processor,
            inner: Option<Box<Plant>> = None,
        }
        couplings {
            processor.done -> inner.job;
        }
    }
}

fn main() {
    let _ = Simulation::new(Plant::new());
}
