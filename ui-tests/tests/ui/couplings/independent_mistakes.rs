use devs_runtime::prelude::*;
use devs_ui_tests::{Counter, Generator, Processor};

coupled! {
    struct Plant {
        components {
            generator: Generator = Generator,
            processor: Processor = Processor,
            workers: [Processor] = vec![Processor; 3],
            counter: Counter = Counter,
        }
        couplings {
            generator.job -> procesor.job;
            generator.job -> workers.job;
            processor.done -> counter.id;
            processor.job -> workers[0].job;
        }
    }
}

fn main() {
    let _ = Simulation::new(Plant::new());
}
