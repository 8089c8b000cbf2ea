use devs_runtime::prelude::*;

#[atomic(phases(Off))]
struct Lamp;

machine! {
    impl Lamp {
        passivate in Off;
    }
}

fn main() {}
