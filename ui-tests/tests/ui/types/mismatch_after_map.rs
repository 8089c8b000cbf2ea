use devs_runtime::prelude::*;
use devs_ui_tests::{Counter, Generator};

coupled! {
    struct Plant {
        components {
            generator: Generator = Generator,
            counter: Counter = Counter,
        }
        couplings {
            generator.job.map(|job| job.id.to_string()) -> counter.id;
        }
    }
}

fn main() {
    let _ = Simulation::new(Plant::new());
}
