//! Runs one station, an operation at a time, as the coordinator asks.

use devs_runtime::federation::Protocol;
use devs_runtime::prelude::*;

use crate::station::{Pallet, Station, StationInput};

const IN_ORDER: &str = "the coordinator asks in the order of the protocol";

/// A pallet, and the station that it comes from or goes to.
#[derive(Clone, Copy)]
pub struct Parcel {
    pub station: usize,
    pub pallet: Pallet,
}

// ANCHOR: machine
#[atomic(
    inputs(get_tn: (), get_output: f64, store_input: Vec<Parcel>, do_delta: ()),
    outputs(my_tn: f64, my_output: Vec<Parcel>),
    phases(WaitForGetTn, SendMyTn, WaitForGetOutput, SendMyOutput, WaitForStoreInput, WaitForDoDelta)
)]
pub struct Simulator {
    station: usize,
    pub run: Simulation<Station>,
    output: Vec<Parcel>,
}

machine! {
    impl Simulator {
        to start passivate in WaitForGetTn;
        when in WaitForGetTn and receive get_tn go to SendMyTn;

        hold in SendMyTn for 0.0;
        after SendMyTn output my_tn(self.run.next_time());
        from SendMyTn go to WaitForGetOutput;

        passivate in WaitForGetOutput;
        when in WaitForGetOutput and receive get_output(&time) go to SendMyOutput {
            self.compute_output(time);
        }

        hold in SendMyOutput for 0.0;
        after SendMyOutput output my_output(self.output.clone());
        from SendMyOutput go to WaitForStoreInput;

        passivate in WaitForStoreInput;
        when in WaitForStoreInput and receive store_input(mail) go to WaitForDoDelta {
            self.store_input(mail);
        }

        passivate in WaitForDoDelta;
        when in WaitForDoDelta and receive do_delta go to WaitForGetTn {
            self.run.apply_transition().expect(IN_ORDER);
        }
    }
}
// ANCHOR_END: machine

impl Simulator {
    pub fn new(station: usize) -> Self {
        let run = Simulation::new(Station::new(station)).expect("a station's work time is valid");
        Self { station, run, output: Vec::new() }
    }

    fn compute_output(&mut self, time: f64) {
        let (station, output) = (self.station, self.run.compute_output(time).expect(IN_ORDER));
        self.output = output.done.iter().map(|&pallet| Parcel { station, pallet }).collect();
    }

    fn store_input(&mut self, mail: &[Parcel]) {
        let mine = mail.iter().filter(|parcel| parcel.station == self.station);
        let mut input = StationInput::default();
        input.pallet.extend(mine.map(|parcel| parcel.pallet));
        self.run.store_input(&input).expect(IN_ORDER);
    }
}
