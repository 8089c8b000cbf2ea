use devs_runtime::prelude::*;
use devs_ui_tests::{Generator, Processor};

coupled! {
    #[complete]
    struct Plant {
        components {
            generator: Generator = Generator,
            processor: Processor = Processor,
        }
        couplings { generator.job -> procesor.job; }
    }
}

fn main() {}
