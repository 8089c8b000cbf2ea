use devs_runtime::prelude::*;

#[atomic(phases(Pumping))]
struct Pump;

#[atomic(phases(Filling))]
struct Tank;

machine! {
    impl Tank {
        to start hold in Filling for 1.0;
        from Filling go to Pumping;
    }
}

fn main() {}
