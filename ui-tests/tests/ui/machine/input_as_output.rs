use devs_runtime::prelude::*;

#[atomic(inputs(stop: ()), outputs(tick: ()), phases(On))]
struct Source;

machine! {
    impl Source {
        to start hold in On for 1.0;
        after On output stop;
        from On go to On;
    }
}

fn main() {}
