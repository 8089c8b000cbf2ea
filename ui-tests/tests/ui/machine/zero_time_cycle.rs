use devs_runtime::prelude::*;

#[atomic(inputs(job: u32), outputs(done: u32), phases(Idle, Busy, Sending, Checking))]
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
        from Busy go to Sending;

        hold in Sending for 0.0;
        from Sending go to Checking;

        hold in Checking for 0.0;
        from Checking go to Sending;
    }
}

fn main() {
    let _ = Simulation::new(Server { current: 0 });
}
