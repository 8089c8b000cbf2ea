use devs_runtime::prelude::*;

struct Server {
    current: u32,
}

machine! {
    impl Server {
        to start passivate in Idle;
        when in Idle and receive job(job) go to Busy {
            self.current = *job;
        }

        hold in Busy for 2.0;
        after Busy output done(self.current);
        from Busy go to Idle;
    }
}

fn main() {}
