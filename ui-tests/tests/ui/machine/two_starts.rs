use devs_runtime::prelude::*;

#[atomic(phases(Off, On))]
struct Lamp;

machine! {
    impl Lamp {
        to start passivate in Off;
        to start hold in On for 1.0;
        from On go to Off;
    }
}

fn main() {}
