use devs_runtime::prelude::*;
use devs_ui_tests::{Counter, Processor};

coupled! {
    struct Plant {
        components {
            workers: [Processor] = vec![Processor; 3],
            counter: Counter = Counter,
        }
        couplings {
            for i in 0..3 {
                workers[i].done -> counter.id;
            }
        }
    }
}

fn main() {
    let _ = Simulation::new(Plant::new());
}
