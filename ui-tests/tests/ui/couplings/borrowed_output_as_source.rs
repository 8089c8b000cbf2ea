use devs_runtime::prelude::*;
use devs_ui_tests::Processor;

coupled! {
    struct Plant {
        ports_of Processor;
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
