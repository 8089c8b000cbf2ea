use devs_runtime::prelude::*;

#[atomic(outputs(ring: ()), phases(Quiet, Ringing))]
struct Bell;

machine! {
    impl Bell {
        to start pasivate in Quiet;
        hold in Ringing for time 2.0;
        afetr Ringing output ring;
        from Ringing goto Quiet;
    }
}

fn main() {}
