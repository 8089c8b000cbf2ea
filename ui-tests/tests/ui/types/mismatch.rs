use devs_runtime::prelude::*;
use devs_ui_tests::{Counter, Generator, Processor};

coupled! {
    struct Plant {
        components {
            generator: Generator = Generator,
            processor: Processor = Processor,
            counter: Counter = Counter,
        }
        couplings {
            generator.job -> processor.job, counter.id;
        }
    }
}

fn main() {
    let _ = Simulation::new(Plant::new());
}
