use std::io;

use devs_runtime::prelude::*;
use devs_runtime::trace::{Format, Trace};

use crate::support::Court;

#[test]
fn a_longer_run_holds_no_more_memory() {
    for format in [Format::CSV, Format::JsonLines, Format::Vcd] {
        let peak = |steps| {
            let sim = Simulation::new(Court::new(&vec![7; steps])).unwrap();
            let run = || {
                let mut sim = sim.observe(Trace::new(io::sink(), format).unwrap());
                sim.run().unwrap();
                sim.close().unwrap();
            };
            allocation_counter::measure(run).bytes_max
        };
        let (short, long) = (peak(100), peak(900));
        assert!(long <= short + 64, "{format:?}: {short} bytes, then {long}");
    }
}
