use devs_runtime::prelude::*;

struct Order;

#[atomic(inputs(order: Order), outputs(passed: Order))]
struct Desk;

impl Atomic for Desk {}

coupled! {
    struct Plant {
        components {
            first: Desk = Desk,
            second: Desk = Desk,
        }
        couplings {
            first.passed -> second.order;
            second.passed -> first.order;
        }
    }
}

fn main() {
    let _ = Simulation::new(Plant::new());
}
