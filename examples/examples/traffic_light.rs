//! A traffic light in real time, with a pedestrian's button on standard input.

use std::error::Error;
use std::{io, thread};

use clap::Parser;
use devs_runtime::prelude::*;
use devs_runtime::realtime::{Control, RealTime, Sender};

const SHORTEST_GREEN: f64 = 5.0;

#[atomic(inputs(button: ()), outputs(news: &'static str), phases(Green, Amber, Red))]
struct Light {
    green_since: f64,
}

impl Atomic for Light {
    fn init(&mut self, cx: &mut Context<Self>) {
        self.green_since = cx.now();
        cx.hold_in(LightPhase::Green, 20.0);
    }

    fn lambda(&self, cx: &Context<Self>, output: &mut Self::Output) {
        output.news.send(match cx.phase() {
            LightPhase::Green => "amber",
            LightPhase::Amber => "red: walk",
            LightPhase::Red => "green",
        });
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        match cx.phase() {
            LightPhase::Green => cx.hold_in(LightPhase::Amber, 3.0),
            LightPhase::Amber => cx.hold_in(LightPhase::Red, 8.0),
            LightPhase::Red => self.init(cx),
        }
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, _: &Self::Input) {
        println!("{:5.1}  button", cx.now());
        if cx.phase_is(LightPhase::Green) {
            cx.hold_until(LightPhase::Green, cx.now().max(self.green_since + SHORTEST_GREEN));
        }
    }
}

/// A traffic light in real time. Green lasts 20 s, or at least 5 s if the button is pressed.
#[derive(Parser)]
struct Options {
    /// Simulated seconds in a real one
    #[arg(long, default_value_t = 5.0)]
    speed: f64,
    /// The simulated second at which to end
    #[arg(long, default_value_t = 35.0)]
    until: f64,
}

// ANCHOR: keyboard
fn read_keyboard(button: &Sender<LightInput>, control: &Control) {
    for line in io::stdin().lines().map_while(Result::ok) {
        match line.trim() {
            "q" => control.stop(),
            "p" if control.is_paused() => control.resume(),
            "p" => control.pause(),
            _ if button.send(|input| input.button.send(())).is_err() => return,
            _ => {}
        }
    }
    // Nobody is left to end a pause.
    control.resume();
}
// ANCHOR_END: keyboard

fn main() -> Result<(), Box<dyn Error>> {
    let Options { speed, until } = Options::parse();
    println!("Enter presses the button; p and Enter pauses or resumes; q and Enter quits.");
    println!("  0.0  green");

    // ANCHOR: run
    let sim = Simulation::new(Light { green_since: 0.0 })?;
    let mut run = RealTime::new(sim).speed(speed).on_output(|time, output| {
        output.news.iter().for_each(|news| println!("{time:5.1}  {news}"));
        Ok(())
    });
    let (button, control) = (run.sender(), run.control());
    thread::spawn(move || read_keyboard(&button, &control));
    run.run_until(until)?;
    println!("{}", run.lateness());
    // ANCHOR_END: run
    Ok(())
}
