use super::{Queue, ServerPool};
use crate::prelude::*;

coupled! {
    /// A [`Queue`] in front of a [`ServerPool`]. A `job` leaves on `done`, or on `dropped` if the
    /// queue is full.
    ///
    /// ```
    /// use devs_runtime::prelude::*;
    /// use devs_runtime::queueing::{Queue, ServerPool, Station};
    ///
    /// let mut sim = Simulation::new(Station::new(Queue::fifo(), ServerPool::new(1, 2.0)))?;
    /// sim.inject(0.0, |input| input.job.extend([1, 2, 3]))?;
    /// sim.run()?;
    /// assert_eq!((sim.now(), sim.model().queue.waits().mean()), (6.0, 2.0));
    /// # Ok::<(), devs_runtime::Error>(())
    /// ```
    #[derive(Clone, Debug)]
    pub struct Station<J: Clone>(queue: Queue<J>, servers: ServerPool<J>) {
        inputs { job: J }
        outputs { #[optional] done: J, #[optional] dropped: J }
        components {
            /// Where jobs wait.
            queue: Queue<J> = queue,
            /// Where they are served.
            servers: ServerPool<J> = servers,
        }
        couplings {
            self.job -> queue.job;
            queue.next -> servers.job;
            queue.dropped -> self.dropped;
            servers.ready -> queue.request;
            servers.done -> self.done;
            servers.dropped -> self.dropped;
        }
    }
}
