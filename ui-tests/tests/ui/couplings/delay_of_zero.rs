use devs_runtime::prelude::*;
use devs_ui_tests::{Generator, Processor};

coupled! {
    struct Plant {
        components {
            generator: Generator = Generator,
            processor: Processor = Processor,
        }
        couplings {
            generator.job.delay(0.0) -> processor.job;
        }
    }
}

fn main() {}
