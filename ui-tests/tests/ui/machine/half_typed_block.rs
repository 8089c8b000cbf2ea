use devs_runtime::prelude::*;

#[atomic(inputs(pulse: ()), phases(Counting))]
struct Counter(u32);

machine! {
    impl Counter {
        to start passivate in Counting;
        when in Counting and receive pulse go to Counting {
            self.
        }
    }
}

fn main() {
    let _ = Simulation::new(Counter(0));
}
