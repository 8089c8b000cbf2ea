use devs_runtime::prelude::*;

#[atomic(inputs(press: ()))]
struct Lamp;

machine! {
    impl Lamp {
        to start passivate in Dark;
        when in Dark and receive press go to Lit;
        hold in Lit for 1.0;
        from Lit go to Dark;
    }
}

fn main() {}
