use devs_runtime::prelude::*;

#[atomic(inputs(job: u32), outputs(done: u32), phases(Idle))]
struct Server;

machine! {
    impl Server {
        to start passivate in Idle;
        when in Idle and receive done(id) stay { println!("{id}") }
    }
}

fn main() {}
