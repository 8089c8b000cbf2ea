use devs_runtime::prelude::*;
use devs_ui_tests::{Generator, Processor};

coupled! {
    struct Plant {
        inputs { halt: () }
        components {
            generator: Generator = Generator,
            processor: Processor = Processor,
        }
        couplings { halt -> generator.stop; }
    }
}

fn main() {}
