//! Keeps the time, and carries messages along the couplings.

use devs_runtime::prelude::*;

use crate::simulator::Parcel;
use crate::station::next;

// ANCHOR: machine
#[atomic(
    inputs(my_tn: f64, my_output: Vec<Parcel>),
    outputs(get_tn: (), get_output: f64, store_input: Vec<Parcel>, do_delta: ()),
    phases(
        SendGetTn, WaitForAllTn, SendGetOutput, WaitForAllOutput, SendStoreInput, SendDoDelta, Done,
    )
)]
#[derive(Default)]
pub struct Coordinator {
    /// The model's time at which to stop.
    end: f64,
    /// The model's time, which is not the protocol's.
    next_time: f64,
    mail: Vec<Parcel>,
    pub cycles: u64,
}

machine! {
    impl Coordinator {
        to start hold in SendGetTn for 0.0;
        after SendGetTn output get_tn;
        from SendGetTn go to WaitForAllTn;

        // The simulators all answer at once, so one bag holds every answer.
        passivate in WaitForAllTn;
        when in WaitForAllTn and receive all my_tn(times) if earliest(times) > self.end go to Done;
        when in WaitForAllTn and receive all my_tn(times) go to SendGetOutput {
            self.next_time = earliest(times);
        }

        hold in SendGetOutput for 0.0;
        after SendGetOutput output get_output(self.next_time);
        from SendGetOutput go to WaitForAllOutput;

        passivate in WaitForAllOutput;
        when in WaitForAllOutput and receive all my_output(outputs) go to SendStoreInput {
            self.mail = apply_couplings(outputs);
        }

        hold in SendStoreInput for 1.0;
        after SendStoreInput output store_input(self.mail.clone());
        from SendStoreInput go to SendDoDelta;

        hold in SendDoDelta for 1.0;
        after SendDoDelta output do_delta;
        from SendDoDelta go to SendGetTn { self.cycles += 1 }

        passivate in Done;
    }
}
// ANCHOR_END: machine

impl Coordinator {
    pub fn until(end: f64) -> Self {
        Self { end, ..Self::default() }
    }
}

fn earliest(times: &[f64]) -> f64 {
    times.iter().copied().fold(f64::INFINITY, f64::min)
}

/// Turns the output of every simulator, marked with its sender, into input marked with its receiver.
fn apply_couplings(outputs: &[Vec<Parcel>]) -> Vec<Parcel> {
    let forward = |sent: &Parcel| Parcel { station: next(sent.station, outputs.len()), ..*sent };
    outputs.iter().flatten().map(forward).collect()
}
