use devs_runtime::prelude::*;

#[atomic(phases(Pumping))]
struct Pump;

#[atomic(phases(Shut))]
struct Valve;

machine! {
    impl Valve {
        to start passivate in PumpPhase::Pumping;
    }
}

fn main() {}
