//! Every form of sentence under the strictest lints. Most of this test is that it compiles.
#![forbid(unsafe_code, rust_2018_idioms)]
#![deny(warnings, missing_docs, unused_qualifications, unused_results, let_underscore_drop)]
#![deny(clippy::pedantic, clippy::nursery, clippy::shadow_unrelated, clippy::indexing_slicing)]

use devs_runtime::prelude::*;

#[atomic(inputs(one: u8, many: u8, signal: ()), outputs(done: (), sum: u8), phases(Idle, Busy))]
struct Strict(u8);

machine! {
    impl Strict {
        to start passivate in Idle;
        when in Idle and receive one(0) stay;
        when in Idle and receive one(n) if *n > 9 stay {}
        when in Idle and receive one(n) go to Busy { self.0 += n }
        when in Idle and receive signal go to Busy { unreachable!() }
        when in Busy and receive signal stay;
        when in Busy and receive one(1) stay;
        when in Busy and receive all one if self.0 > 50 stay;
        when in Busy and receive one(2 | 3) go to Idle;
        when in Busy and receive all one stay;
        when in Busy and receive all many([first, ..]) stay { self.0 += first; }
        hold in Busy for 1.0;
        after Busy output done;
        after Busy output sum(self.0);
        from Busy if self.0 == 0 go to Busy;
        from Busy go to Idle;
    }
}

#[atomic(phases(Still))]
struct Inert;

machine! {
    impl Inert {
        to start passivate in Still;
    }
}

#[test]
fn the_strict_machines_run() {
    let mut sim = Simulation::new(Strict(0)).unwrap();
    sim.inject(0.0, |input| input.one.extend([0, 10, 2, 5])).unwrap();
    sim.inject(0.0, |input| input.many.extend([4, 8])).unwrap();
    sim.run().unwrap();
    assert_eq!(sim.output().sum, [6]);
    assert_eq!(Simulation::new(Inert).unwrap().step().unwrap(), None);
}
