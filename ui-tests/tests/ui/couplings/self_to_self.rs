use devs_runtime::prelude::*;
use devs_ui_tests::Job;

coupled! {
    struct Plant {
        inputs { job: Job }
        outputs { done: Job }
        couplings {
            self.job -> self.done;
        }
    }
}

fn main() {
    let _ = Simulation::new(Plant::new());
}
