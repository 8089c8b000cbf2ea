use devs_runtime::prelude::*;

#[atomic(inputs(job: u32), outputs(done: u32), phases(Idle, Busy))]
struct Server {
    current: u32,
}

machine! {
    impl Server {
        passivate in Idle;
        when in Idle and receive job(job) go to Busy {
            self.current = *job;
        }

        hold in Busy for 2.0;
        after Busy output done(self.current);
        from Busy go to Idle;
    }
}

fn main() {
    let _ = Simulation::new(Server { current: 0 });
}
