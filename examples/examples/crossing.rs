//! A level crossing with two tracks and a gate, for every timing of the trains.
//!
//! The right controller counts the trains that are near. The broken one only remembers whether the
//! latest news was of a train that comes or of one that has gone.
//!
//! `cargo run --release --example crossing`

use std::error::Error;
use std::io::{Write, stdout};

use devs_runtime::explore::Explorer;
use devs_runtime::prelude::*;

const TO_THE_ROAD: f64 = 4.0;
const OVER_THE_ROAD: f64 = 2.0;
const GATE_TRAVEL: f64 = 3.0;

#[atomic(
    inputs(train: usize),
    outputs(comes: (), gone: ()),
    phases(Clear, Sensed, Near, OnTheRoad)
)]
#[derive(Clone, PartialEq, Eq, Hash)]
struct Track;

machine! {
    impl Track {
        to start passivate in Clear;
        when in Clear and receive train go to Sensed;
        hold in Sensed for 0.0;
        after Sensed output comes;
        from Sensed go to Near;
        hold in Near for TO_THE_ROAD;
        from Near go to OnTheRoad;
        hold in OnTheRoad for OVER_THE_ROAD;
        after OnTheRoad output gone;
        from OnTheRoad go to Clear;
    }
}

#[atomic(inputs(comes: (), gone: ()), outputs(close: bool), phases(Watching, Ordering))]
#[derive(Clone, PartialEq, Eq, Hash)]
struct Controller {
    counts: bool,
    trains: u8,
}

machine! {
    impl Controller {
        to start passivate in Watching;
        when in _ and receive gone go to Ordering {
            self.trains = if self.counts { self.trains - 1 } else { 0 };
        }
        when in _ and receive comes go to Ordering { self.trains += 1; }
        hold in Ordering for 0.0;
        after Ordering output close(self.trains > 0);
        from Ordering go to Watching;
    }
}

#[atomic(inputs(close: bool), phases(Open, Closing, Closed, Opening))]
#[derive(Clone, PartialEq, Eq, Hash)]
struct Gate;

machine! {
    impl Gate {
        to start passivate in Open;
        when in Open | Opening and receive close(true) go to Closing;
        hold in Closing for GATE_TRAVEL;
        from Closing go to Closed;
        passivate in Closed;
        when in Closed | Closing and receive close(false) go to Opening;
        hold in Opening for GATE_TRAVEL;
        from Opening go to Open;
    }
}

coupled! {
    #[derive(Clone)]
    struct Crossing(counts: bool) {
        inputs { train: usize }
        components {
            tracks: [Track] = [Track, Track],
            controller: Controller = Controller { counts, trains: 0 },
            gate: Gate = Gate,
        }
        couplings {
            self.train -> tracks[|&track| track].train;
            tracks[..].comes -> controller.comes;
            tracks[..].gone -> controller.gone;
            controller.close -> gate.close;
        }
    }
}

impl Crossing {
    fn trains_in(&self, phase: TrackPhase) -> usize {
        self.tracks.iter().filter(|track| track.phase() == phase).count()
    }

    fn is_clear(&self) -> bool {
        self.trains_in(TrackPhase::Clear) == self.tracks.len()
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    for (title, counts) in [("A controller that counts", true), ("One that does not", false)] {
        // ANCHOR: explorer
        let findings = Explorer::new(Crossing::new(counts), 1.0)
            .input("eastbound", |input| input.train.send(0))
            .input("westbound", |input| input.train.send(1))
            .at_once(2)
            .always("the gate is closed for a train", |it| {
                it.trains_in(TrackPhase::OnTheRoad) == 0 || it.gate.phase() == GatePhase::Closed
            })
            .reachable("two trains cross at once", |it| it.trains_in(TrackPhase::OnTheRoad) == 2)
            .within("the gate opens, or a train comes", GATE_TRAVEL, Crossing::is_clear, |it| {
                it.gate.phase() == GatePhase::Open || !it.is_clear()
            })
            .run()?;
        // ANCHOR_END: explorer
        writeln!(stdout(), "{title}:\n{findings}\n")?;
    }
    Ok(())
}
