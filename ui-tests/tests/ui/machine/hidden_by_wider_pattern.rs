use devs_runtime::prelude::*;

#[atomic(inputs(key: u8), phases(Ready))]
struct Keypad;

machine! {
    impl Keypad {
        to start passivate in Ready;
        when in Ready and receive key(0..=9) stay;
        when in Ready and receive key(5) go to Ready;
    }
}

fn main() {}
