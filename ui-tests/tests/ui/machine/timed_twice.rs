use devs_runtime::prelude::*;

#[atomic(phases(Ticking))]
struct Clock;

machine! {
    impl Clock {
        to start hold in Ticking for 1.0;
        from Ticking go to Ticking;
        hold in Ticking for 2.0;
    }
}

fn main() {}
