//! The DEVS simulation protocol as a DEVS model.
//!
//! A coordinator and a simulator for each station are declared with `machine!`. Together they run
//! a production loop, and must get what a direct run of that loop gets.

mod coordinator;
mod simulator;
mod station;

use devs_runtime::prelude::*;

use self::coordinator::Coordinator;
use self::simulator::Simulator;
use self::station::{Loop, Station};

const STATIONS: usize = 3;
const END: f64 = 12.0;

// ANCHOR: coupled
coupled! {
    #[complete]
    struct Distributed(n: usize, end: f64) {
        components {
            coordinator: Coordinator = Coordinator::until(end),
            simulators: [Simulator] = (0..n).map(Simulator::new),
        }
        couplings {
            coordinator.get_tn -> simulators[..].get_tn;
            coordinator.get_output -> simulators[..].get_output;
            coordinator.store_input -> simulators[..].store_input;
            coordinator.do_delta -> simulators[..].do_delta;
            simulators[..].my_tn -> coordinator.my_tn;
            simulators[..].my_output -> coordinator.my_output;
        }
    }
}
// ANCHOR_END: coupled

fn print(index: usize, station: &Station) {
    let departures = station.departures.iter().map(|(time, pallet)| format!("{pallet} at {time}"));
    println!("  station {index} released pallet {}", departures.collect::<Vec<_>>().join(", "));
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut direct = Simulation::new(Loop::new(STATIONS))?;
    direct.run_until(END)?;
    let stations = &direct.model().stations;
    println!("direct run: {} steps", direct.counts().steps);
    (0..STATIONS).for_each(|i| print(i, &stations[i]));

    let mut protocol = Simulation::new(Distributed::new(STATIONS, END))?;
    protocol.run()?;
    let simulated = |i: usize| protocol.model().simulators[i].run.model();
    println!("by the protocol: {} cycles", protocol.model().coordinator.cycles);
    (0..STATIONS).for_each(|i| print(i, simulated(i)));

    if (0..STATIONS).any(|i| simulated(i).departures != stations[i].departures) {
        return Err("the two runs differ".into());
    }
    println!("the two runs agree");
    Ok(())
}
