use devs_runtime::prelude::*;
use devs_ui_tests::Processor;

coupled! {
    struct Plant(spare: &str) {
        components {
            spare: Option<Processor> = spare.parse::<bool>()?.then_some(Processor),
        }
    }
}

fn main() {}
