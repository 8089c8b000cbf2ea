//! The file that `.ci/editor` opens in rust-analyzer.

use devs_runtime::prelude::*;

#[derive(Clone)]
struct Job {
    id: usize,
}

#[atomic(
    inputs(
        /// Work to be done.
        job: Job,
        halt: (),
    ),
    outputs(done: Job, load: f64),
    phases(
        Idle,
        /// At work on a job.
        Busy,
        Off,
    ),
)]
struct Server {
    current: usize,
}

machine! {
    impl Server {
        to start passivate in Idle;
        when in Idle and receive job(work) go to Busy {
            self.current = work.id;
        }
        hold in Busy for 2.0;
        after Busy output done(Job { id: self.current });
        after Busy if self.current > 9 output load(1.0);
        from Busy go to Idle;
        when in Idle | Busy and receive halt go to Off;
        passivate in Off;
    }
}

coupled! {
    #[complete]
    struct Shop(n: usize) {
        inputs { order: Job, close: () }
        outputs { served: Job }
        components {
            /// Lets orders in.
            gate: Server = Server { current: 0 },
            workers: [Server] = (0..n).map(|_| Server { current: 0 }),
        }
        couplings {
            self.order -> gate.job;
            gate.done -> workers[|next| next.id % workers.len()].job;
            for i in 0..workers.len() {
                self.close -> workers[i].halt;
            }
            workers[..].done.filter(|last| last.id < n) -> self.served;
        }
        unused { gate.halt, gate.load, workers.load }
        select { workers, gate }
    }
}

fn main() {
    let shop = Shop::new(2);
    println!("{} {}", shop.gate.current, shop.workers.len());
    println!("{:?}", ServerPhase::Busy);
}
