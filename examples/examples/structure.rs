//! Lists, checks or draws a car wash in which one coupling was forgotten.
//!
//! `cargo run --release --example structure -- dot | dot -Tsvg > wash.svg`

use std::io::{self, Write};

use clap::{Parser, ValueEnum};
use devs_runtime::prelude::*;
use devs_runtime::structure::Structure;

#[derive(Clone)]
struct Car {
    ticket: usize,
    muddy: bool,
}

#[atomic(inputs(car: Car), outputs(done: Car), phases(Free, Working))]
struct Station {
    minutes: f64,
    car: Car,
}

machine! {
    impl Station {
        to start passivate in Free;
        when in Free and receive car(car) go to Working { self.car = car.clone(); }

        hold in Working for self.minutes;
        after Working output done(self.car.clone());
        from Working go to Free;
    }
}

fn station(minutes: f64) -> Station {
    Station { minutes, car: Car { ticket: 0, muddy: false } }
}

// ANCHOR: model
coupled! {
    struct Wash {
        inputs { car: Car }
        outputs { clean: Car }
        components {
            till: Station = station(1.0),
            hose: Station = station(3.0),
            lanes: [Station] = (0..12).map(|_| station(8.0)),
            dryer: Station = station(2.0),
        }
        couplings {
            self.car -> till.car;
            till.done.filter(|car| car.muddy) -> hose.car;
            till.done.filter(|car| !car.muddy) -> lanes[|car| car.ticket % lanes.len()].car;
            lanes[..].done -> dryer.car;
            dryer.done -> self.clean;
        }
    }
}
// ANCHOR_END: model

#[derive(Clone, ValueEnum)]
enum View {
    List,
    Check,
    Dot,
    Mermaid,
    States,
}

/// Lists, checks or draws a car wash.
#[derive(Parser)]
struct Arguments {
    #[arg(default_value = "list")]
    view: View,
}

fn main() -> io::Result<()> {
    let view = Arguments::parse().view;
    // ANCHOR: views
    let wash = Wash::new();
    let structure = Structure::of(&wash);
    let text = match view {
        View::List => structure.to_string(),
        View::Check => structure.check().iter().map(|finding| finding.to_string() + "\n").collect(),
        View::Dot => structure.diagram().dot(),
        View::Mermaid => structure.diagram().mermaid(),
        View::States => {
            let lane = structure.find("lanes[3]").expect("there are twelve lanes");
            lane.state_diagram().expect("a station is a machine").mermaid()
        }
    };
    // ANCHOR_END: views
    io::stdout().write_all(text.as_bytes())
}
