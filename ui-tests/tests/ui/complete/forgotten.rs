use devs_runtime::prelude::*;
use devs_ui_tests::{Generator, Processor};

coupled! {
    #[complete]
    struct Plant {
        outputs { count: u32 }
        components {
            generator: Generator = Generator,
            processor: Processor = Processor,
        }
        couplings { generator.job -> processor.job; }
    }
}

fn main() {}
