use devs_runtime::prelude::*;
use devs_ui_tests::Processor;

coupled! {
    struct Plant {
        components {
            workers: [Processor] = [Processor, Processor],
        }
        unused { workers[0].done }
    }
}

fn main() {}
