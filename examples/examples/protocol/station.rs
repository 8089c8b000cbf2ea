//! The model to be simulated: stations in a loop, round which a few pallets travel for ever.

use std::collections::VecDeque;

use devs_runtime::prelude::*;

pub type Pallet = usize;

/// Works on one pallet at a time, in the order of arrival.
#[atomic(inputs(pallet: Pallet), outputs(done: Pallet), phases(Idle, Working))]
pub struct Station {
    work_time: f64,
    queue: VecDeque<Pallet>,
    /// When each pallet left.
    pub departures: Vec<(f64, Pallet)>,
}

impl Station {
    /// Station `index`, with the pallet of the same number. Whole work times make events coincide.
    pub fn new(index: usize) -> Self {
        let work_time = [2.0, 3.0, 1.0][index % 3];
        Self { work_time, queue: VecDeque::from([index]), departures: Vec::new() }
    }

    fn release(&mut self, now: f64) {
        self.departures.extend(self.queue.pop_front().map(|pallet| (now, pallet)));
    }
}

machine! {
    impl Station {
        to start hold in Working for self.work_time;
        after Working output done(self.queue[0]);
        from Working if self.queue.len() > 1 go to Working { self.release(cx.now()) }
        from Working go to Idle { self.release(cx.now()) }
        when in Working and receive all pallet(pallets) stay { self.queue.extend(pallets) }

        passivate in Idle;
        when in Idle and receive all pallet(pallets) go to Working { self.queue.extend(pallets) }
    }
}

/// The couplings: where the pallets of station `index` go, in a loop of `n`.
pub fn next(index: usize, n: usize) -> usize {
    (index + 1) % n
}

coupled! {
    pub struct Loop(n: usize) {
        components {
            stations: [Station] = (0..n).map(Station::new),
        }
        couplings {
            for i in 0..n {
                stations[i].done -> stations[next(i, n)].pallet;
            }
        }
    }
}
