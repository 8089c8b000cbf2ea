use devs_runtime::prelude::*;

#[atomic(phases(Running, Broken))]
struct Pump;

machine! {
    impl Pump {
        to start passivate in Running;
    }
}

fn main() {}
