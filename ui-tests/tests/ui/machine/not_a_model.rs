use devs_runtime::prelude::*;

struct Clock;

machine! {
    impl Clock {
        to start hold in Ticking for 1.0;
        after Ticking output tick;
        from Ticking go to Ticking;
    }
}

fn main() {}
