use devs_runtime::prelude::*;

#[atomic(phases(Off))]
struct Lamp;

machine! {
    impl Atomic for Lamp {
        to start passivate in Off;
    }
}

fn main() {
    let _ = Simulation::new(Lamp);
}
