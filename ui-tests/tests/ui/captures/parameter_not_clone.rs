use devs_runtime::prelude::*;
use devs_ui_tests::{Generator, Processor};

struct Limit(u32);

coupled! {
    struct Plant(limit: Limit) {
        components {
            generator: Generator = Generator,
            processor: Processor = Processor,
        }
        couplings { generator.job.filter(|job| job.id < limit.0) -> processor.job; }
    }
}

fn main() {}
