use devs_runtime::prelude::*;
use devs_ui_tests::Processor;

coupled! {
    struct Plant {
        components {
            workers: [Processor] = (0..3).map(|_| Processor).collect(),
        }
        
    }
}

fn main() {}
