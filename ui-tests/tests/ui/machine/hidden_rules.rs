use devs_runtime::prelude::*;

#[atomic(inputs(job: u32), phases(Busy))]
struct Server(u32);

machine! {
    impl Server {
        to start hold in Busy for 1.0;
        from Busy go to Busy;
        from Busy if self.0 > 9 go to Busy { self.0 = 0 }
        when in Busy and receive job(size) stay { self.0 += size }
        when in Busy and receive job(0) go to Busy;
    }
}

fn main() {}
