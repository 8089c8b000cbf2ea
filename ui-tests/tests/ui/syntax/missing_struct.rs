use devs_runtime::prelude::*;
use devs_ui_tests::Processor;

coupled! {
    Plant {
        components { processor: Processor = Processor }
    }
}

fn main() {
    let _ = Simulation::new(Plant::new());
}
