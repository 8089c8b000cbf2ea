use devs_runtime::prelude::*;

#[atomic(phases(Burning))]
struct Fuse;

machine! {
    impl Fuse {
        to start hold in Burning for 5.0;
    }
}

fn main() {}
