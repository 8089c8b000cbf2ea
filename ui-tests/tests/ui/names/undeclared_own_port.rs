use devs_runtime::prelude::*;
use devs_ui_tests::Processor;

coupled! {
    struct Plant {
        components {
            processor: Processor = Processor,
        }
        couplings {
            processor.done -> self.done;
        }
    }
}

fn main() {
    let _ = Simulation::new(Plant::new());
}
