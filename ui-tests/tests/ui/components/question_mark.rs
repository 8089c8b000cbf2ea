use devs_runtime::prelude::*;
use devs_ui_tests::Processor;

coupled! {
    struct Plant(size: &str) {
        components {
            workers: [Processor] = vec![Processor; size.parse()?],
        }
        
    }
}

fn main() {}
