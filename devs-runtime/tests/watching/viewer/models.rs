//! What the stage can play.

use std::fmt;

use clap::Parser;
use devs_runtime::cli::Runner;
use devs_runtime::prelude::*;

#[derive(Clone, Copy, Debug, Default, serde::Deserialize)]
struct Frame {
    number: u32,
}

/// Sends a frame again and again, until it is acknowledged.
#[atomic(inputs(send: Frame, ack: Frame), outputs(frame: Frame), phases(Ready, Sending, Waiting))]
#[derive(Clone, Debug, Default)]
struct Sender {
    current: Frame,
    repeats: u32,
}

machine! {
    impl Sender {
        to start passivate in Ready;
        when in Ready and receive send(frame) go to Sending { self.current = *frame; }
        hold in Sending for 0.5;
        after Sending output frame(self.current);
        from Sending go to Waiting;
        hold in Waiting for 5.0;
        from Waiting go to Sending { self.repeats += 1; }
        when in Waiting and receive ack go to Ready;
    }
}

#[atomic(inputs(frame: Frame, noise: ()), outputs(arrived: Frame), phases(Empty, Carrying))]
#[derive(Clone, Debug, Default)]
struct Link(Frame);

machine! {
    impl Link {
        to start passivate in Empty;
        when in Empty and receive frame(frame) go to Carrying { self.0 = *frame; }
        when in Carrying and receive noise go to Empty;
        hold in Carrying for 2.0;
        after Carrying output arrived(self.0);
        from Carrying go to Empty;
    }
}

/// Takes a repeated frame for a new one, and panics at number 13.
#[atomic(inputs(frame: Frame), outputs(ack: Frame), phases(Listening, Answering))]
#[derive(Clone, Debug, Default)]
struct Receiver {
    delivered: Vec<u32>,
}

machine! {
    impl Receiver {
        to start passivate in Listening;
        when in Listening and receive frame(frame) go to Answering {
            assert_ne!(frame.number, 13, "unlucky");
            self.delivered.push(frame.number);
        }
        hold in Answering for 0.5;
        after Answering output ack(Frame { number: self.delivered[self.delivered.len() - 1] });
        from Answering go to Listening;
    }
}

coupled! {
    #[derive(Clone)]
    struct Protocol {
        inputs { send: Frame, lose_ack: () }
        components {
            sender: Sender = Sender::default(),
            there: Link = Link::default(),
            receiver: Receiver = Receiver::default(),
            back: Link = Link::default(),
        }
        couplings {
            self.send -> sender.send;
            self.lose_ack -> back.noise;
            sender.frame -> there.frame;
            there.arrived -> receiver.frame;
            receiver.ack -> back.frame;
            back.arrived -> sender.ack;
        }
    }
}

/// Never rests. Its text is the latest that it was told, as it is.
#[atomic(inputs(say: String))]
#[derive(Clone)]
struct Metronome {
    period: f64,
    beats: u64,
    text: String,
}

impl fmt::Debug for Metronome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.beats, self.text)
    }
}

impl Atomic for Metronome {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(MetronomePhase::Active, self.period);
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.beats += 1;
        self.init(cx);
    }

    fn delta_ext(&mut self, _: &mut Context<Self>, input: &Self::Input) {
        self.text = input.say.concat();
    }
}

fn metronome(period: f64) -> Result<Simulation<Metronome>, devs_runtime::Error> {
    let settings = Settings::new().max_steps_per_instant(u64::MAX);
    Simulation::with_settings(Metronome { period, beats: 0, text: String::new() }, settings)
}

#[derive(Parser)]
struct Arguments {
    #[command(flatten)]
    runner: Runner,
}

pub fn play(line: &str) {
    let words: Vec<_> = line.split(' ').collect();
    let serve = (!words.contains(&"--serve")).then_some(&"--serve");
    let runner = Arguments::parse_from(words.iter().chain(serve)).runner;
    play_model(words[0], &runner).unwrap();
}

fn play_model(name: &str, runner: &Runner) -> Result<(), devs_runtime::Error> {
    match name {
        "protocol" => {
            // ANCHOR: session
            let sim = runner
                .session(Simulation::new(Protocol::new())?)
                .always("no frame twice", |it| it.receiver.delivered.is_sorted_by(|a, b| a != b))
                .injectable()
                .reversible()
                .run();
            // ANCHOR_END: session
            eprintln!("delivered {:?}", sim.model().receiver.delivered);
        }
        "metronome" => {
            let session = runner.session(metronome(1.0)?).injectable().reversible();
            drop(session.always("<i>quiet</i>", |it| it.text.is_empty()).run());
        }
        "stuck" => drop(runner.run(metronome(0.0)?)),
        #[cfg(all(feature = "cells", feature = "quantized", feature = "queueing"))]
        _ => library::play(name, runner)?,
        #[cfg(not(all(feature = "cells", feature = "quantized", feature = "queueing")))]
        _ => panic!("`{name}` needs the features cells, quantized and queueing"),
    }
    Ok(())
}

#[cfg(all(feature = "cells", feature = "quantized", feature = "queueing"))]
#[path = "library.rs"]
mod library;
