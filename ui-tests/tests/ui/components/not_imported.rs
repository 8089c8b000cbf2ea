use devs_runtime::prelude::*;

coupled! {
    #[complete]
    #[derive(Clone)]
    struct Plant(processor: devs_ui_tests::Processor) {
        components {
            processor: Processor = processor,
        }
        inputs { job: devs_ui_tests::Job }
        couplings { self.job -> processor.job; }
    }
}

fn main() {}
