use devs_runtime::prelude::*;
use devs_ui_tests::{Generator, Processor};

coupled! {
    struct Plant {
        components {
            generator: Generator = Generator,
            processor: Processor = Processor,
        }
        couplings {
            generator.job -> processor.job after 2.0;
        }
    }
}

fn main() {}
