use devs_runtime::prelude::*;

#[atomic(phases(Shut, Open))]
struct Door;

machine! {
    impl Door {
        to start passivate in Shut;
        from Shut go to Open;
        passivate in Open;
    }
}

fn main() {}
