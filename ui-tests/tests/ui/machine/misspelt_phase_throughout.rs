use devs_runtime::prelude::*;

#[atomic(phases(Heating))]
struct Oven;

machine! {
    impl Oven {
        to start hold in Haeting for 9.0;
        from Haeting go to Haeting;
    }
}

fn main() {}
