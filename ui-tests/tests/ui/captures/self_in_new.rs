use devs_runtime::prelude::*;
use devs_ui_tests::{Generator, Processor};

coupled! {
    struct Plant(metres: u32) {
        components {
            generator: Generator = Generator,
            processor: Processor = Processor,
        }
        couplings {
            generator.job.delay(self.metres as f64 / 2.0) -> processor.job;
        }
    }
}

fn main() {}
