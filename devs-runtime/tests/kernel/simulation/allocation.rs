use devs_runtime::prelude::*;

use crate::models::{Chain, Ticker};

#[atomic(inputs(value: u32))]
struct Sink;

impl Atomic for Sink {}

coupled! {
    struct Busy(copies: usize) {
        outputs { out: u32 }
        components {
            lone: Ticker = Ticker { period: 1.0, label: 2, copies },
            tickers: [Ticker] =
                (0..12).map(|label| Ticker { period: f64::from(1 + label % 3), label, copies }),
            chain: Chain = Chain::new(8, 0.25),
            instant: Chain = Chain::new(8, 0.0),
            sinks: [Sink] = (0..12).map(|_| Sink),
        }
        couplings {
            lone.out -> chain.value, instant.value, sinks[..].value;
            tickers[..].out.map(|label| label % 5) -> sinks[|label| *label as usize].value;
            tickers[..].out.filter(|label| *label > 3) -> sinks[..].value;
            chain.out -> self.out;
        }
    }
}

#[test]
fn a_steady_run_allocates_nothing_with_bags_of_one_or_many() {
    for copies in [1, 20] {
        let mut sim = Simulation::new(Busy::new(copies)).unwrap();
        let warm_up = allocation_counter::measure(|| sim.run_until(24.0).unwrap());
        let steady = allocation_counter::measure(|| sim.run_until(1000.0).unwrap());
        assert!(warm_up.count_total > 0, "the counter sees this thread");
        assert_eq!(steady.count_total, 0);
        assert!(sim.counts().steps > 10_000);
    }
}
