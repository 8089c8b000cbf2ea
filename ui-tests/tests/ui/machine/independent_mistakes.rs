use devs_runtime::prelude::*;

#[atomic(outputs(flash: ()), phases(On))]
struct Beacon;

machine! {
    impl Beacon {
        hold in On for 1.0;
        after On output flahs;
        from On go to On;
        from On if cx.now() > 9.0 go to On;
    }
}

fn main() {}
