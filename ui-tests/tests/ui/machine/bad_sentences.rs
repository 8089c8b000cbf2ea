use devs_runtime::prelude::*;

#[atomic(inputs(job: u32), outputs(done: u32), phases(Idle, Busy))]
struct Server {
    current: u32,
}

machine! {
    impl Server {
        to start pasivate in Idle;
        when in Idle and receive job(job) go to Busy {
            self.current = *job;
        }

        hold in Busy for time 2.0;
        afetr Busy output done(self.current);
        from Busy goto Idle;
    }
}

fn main() {
    let _ = Simulation::new(Server { current: 0 });
}
