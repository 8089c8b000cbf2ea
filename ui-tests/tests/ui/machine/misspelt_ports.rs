use devs_runtime::prelude::*;

#[atomic(inputs(job: u32), outputs(done: u32), phases(Busy))]
struct Server;

machine! {
    impl Server {
        to start hold in Busy for 1.0;
        after Busy output dnoe(1);
        from Busy go to Busy;
        when in Busy and receive jobs(0) stay;
        when in Busy and receive jobs go to Busy;
    }
}

fn main() {}
