use devs_runtime::prelude::*;

#[atomic(inputs(set: f64), phases(Ready))]
struct Alarm;

machine! {
    impl Alarm {
        to start passivate in Ready;
        when in Ready and receive set(delay) stay {
            cx.hold_in(AlarmPhase::Ready, *delay);
        }
    }
}

fn main() {}
