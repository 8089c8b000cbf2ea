use devs_runtime::prelude::*;

#[atomic(outputs(ring: ()), phases(Waiting))]
struct Bell;

machine! {
    impl Bell {
        to start passivate in Waiting;
        after Waiting output ring;
    }
}

fn main() {}
