use devs_runtime::prelude::*;

#[atomic(phases(Heating, Ready))]
struct Oven;

machine! {
    impl Oven {
        to start hold in Heating for 9.0;
        from Heating go to Raedy;
        passivate in Ready;
    }
}

fn main() {}
