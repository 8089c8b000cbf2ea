use devs_runtime::prelude::*;

#[atomic(phases(Pumping))]
struct Pump;

#[atomic(phases(Shut))]
struct Valve;

machine! {
    impl Valve {
        to start passivate in Pumping;
    }
}

fn main() {}
