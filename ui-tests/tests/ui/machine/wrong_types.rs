use devs_runtime::prelude::*;

#[atomic(inputs(job: u32), outputs(done: u32), phases(Busy))]
struct Server(u32);

machine! {
    impl Server {
        to start hold in Busy for 2;
        after Busy output done("ready");
        from Busy go to Busy;
        when in Busy and receive job(Some(_)) stay;
        when in Busy and receive job if self.0 stay;
    }
}

fn main() {}
