use devs_runtime::prelude::*;
use devs_ui_tests::Processor;

coupled! {
    struct Plant {
        inputs { id: u32 }
        components {
            workers: [Processor] = vec![Processor; 3],
        }
        couplings {
            self.id -> workers[|_| 0].job;
        }
    }
}

fn main() {
    let _ = Simulation::new(Plant::new());
}
