use devs_runtime::prelude::*;

#[atomic(inputs(press: (), code: u8), phases(Dark, Lit))]
struct Lamp;

machine! {
    impl Lamp {
        to start passivate in Dark;
        when in Dark and receive press go to Lit;
        hold in Lit for 1.0;
        from Lit go to Dark;
        when in Dark and receive code(0..=9) stay;
        when in Lit and receive code(3..=7) stay;
        when in _ and receive code(5) stay;
    }
}

fn main() {}
