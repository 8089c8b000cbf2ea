use devs_runtime::prelude::*;

#[atomic(inputs(push: ()), phases(Shut, Open))]
struct Door;

machine! {
    impl Door {
        to start passivate in Shut;
        when in Shut and receive push go to Open;
    }
}

fn main() {}
