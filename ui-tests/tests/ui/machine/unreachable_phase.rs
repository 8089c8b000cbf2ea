use devs_runtime::prelude::*;

#[atomic(phases(Running, Broken, Retired))]
struct Pump;

machine! {
    impl Pump {
        to start passivate in Running;
        hold in Broken for 9.0;
        from Broken go to Retired;
        passivate in Retired;
    }
}

fn main() {}
