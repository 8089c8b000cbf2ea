use devs_runtime::prelude::*;

#[atomic(inputs(push: ()), phases(Shut, Open))]
struct Door;

machine! {
    impl Door {
        to start passivate in Shut;
        when in Shut and receive push go
        hold in Open for 5.0;
        from Open go to Shut;
    }
}

fn main() {
    let _ = Simulation::new(Door);
}
