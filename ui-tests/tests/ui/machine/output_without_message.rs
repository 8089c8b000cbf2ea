use devs_runtime::prelude::*;

#[atomic(outputs(reading: f64), phases(On))]
struct Sensor;

machine! {
    impl Sensor {
        to start hold in On for 1.0;
        after On output reading;
        from On go to On;
    }
}

fn main() {}
