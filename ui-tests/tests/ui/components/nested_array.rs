use devs_runtime::prelude::*;
use devs_ui_tests::{Generator, Processor};

coupled! {
    struct Plant {
        components {
            generator: Generator = Generator,
            grid: [[Processor]] = [[Processor]],
        }
        couplings {
            generator.job -> grid[0].job;
        }
    }
}

fn main() {
    let _ = Simulation::new(Plant::new());
}
