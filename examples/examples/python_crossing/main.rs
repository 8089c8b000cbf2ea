//! The cost of a crossing between Rust and Python. Two players return a ball to each other, so a
//! message is one output, one internal transition and one external one. `--quick` only checks that
//! all pairs play the same game.

use std::time::Instant;

use devs_runtime::federation::Federate;
use devs_runtime::python::PythonAdapter;
use devs_runtime::{Cause, prelude::*};

const PLAYERS: &str = include_str!("players.py");
const ROUNDS: usize = 7;

#[atomic(inputs(ball: u64), outputs(hit: u64))]
struct Player {
    /// How often the ball had been hit when it last came.
    hits: u64,
    serves: bool,
}

impl Atomic for Player {
    fn init(&mut self, cx: &mut Context<Self>) {
        if self.serves {
            cx.hold_in(PlayerPhase::Active, 1.0);
        }
    }

    fn lambda(&self, _: &Context<Self>, output: &mut PlayerOutput) {
        output.hit.send(self.hits + 1);
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &PlayerInput) {
        self.hits = input.ball[0];
        cx.hold_in(PlayerPhase::Active, 1.0);
    }
}

coupled! {
    struct InRust {
        components {
            server: Player = Player { hits: 0, serves: true },
            other: Player = Player { hits: 0, serves: false },
        }
        couplings { server.hit -> other.ball; other.hit -> server.ball; }
    }
}

coupled! {
    struct Hosting(class: &str) {
        components {
            server: Player = Player { hits: 0, serves: true },
            other: Federate<PythonAdapter<Player>> =
                Federate::new(PythonAdapter::from_source(PLAYERS, class)),
        }
        couplings { server.hit -> other.ball; other.hit -> server.ball; }
    }
}

devs_runtime::python_module! {
    mod in_rust {
        class Player = Player { hits: 0, serves: false };
    }
}

/// Plays an even number of messages, and tells how many hits the server has counted.
type Game = fn(u64) -> Result<u64, Cause>;

const GAMES: [(&str, Game); 6] = [
    ("xDEVS alone", |messages| in_python(&format!("model.in_xdevs({messages})"))),
    ("Rust alone", |messages| Ok(play(InRust::new(), messages)?.server.hits)),
    ("Rust hosts an xDEVS model", |messages| hosting("XdevsPlayer", messages)),
    ("Rust hosts a SimPy model", |messages| hosting("SimpyPlayer", messages)),
    ("Rust hosts a plain object", |messages| hosting("PlainPlayer", messages)),
    ("xDEVS hosts a Rust model", |messages| in_python(&format!("model.with_rust({messages})"))),
];

fn play<M: Simulate>(model: M, messages: u64) -> Result<M, Cause> {
    let mut sim = Simulation::new(model)?;
    sim.run_until(messages as f64)?;
    Ok(sim.finish())
}

fn hosting(class: &str, messages: u64) -> Result<u64, Cause> {
    Ok(play(Hosting::new(class), messages)?.server.hits)
}

fn in_python(expression: &str) -> Result<u64, Cause> {
    let umpire = PythonAdapter::<Player>::from_source(PLAYERS, "Umpire");
    Simulation::new(Federate::new(umpire))?.model().simulator().evaluate(expression)
}

fn main() -> Result<(), Cause> {
    let messages = if std::env::args().any(|argument| argument == "--quick") { 20 } else { 50_000 };
    in_rust::register()?;
    let mut seconds = GAMES.map(|_| [0.0; ROUNDS]);
    for round in 0..ROUNDS {
        for ((name, game), seconds) in GAMES.iter().zip(&mut seconds) {
            let start = Instant::now();
            let hits = game(messages)?;
            seconds[round] = start.elapsed().as_secs_f64();
            assert_eq!(hits, messages, "{name}");
        }
    }
    println!("Time for a message over that in xDEVS alone: median of {ROUNDS} rounds, and range");
    for ((name, _), own) in GAMES.iter().zip(seconds) {
        let mut ratios: [f64; ROUNDS] = std::array::from_fn(|round| own[round] / seconds[0][round]);
        ratios.sort_by(f64::total_cmp);
        let [least, .., most] = ratios;
        println!("{name:<26} {:.4}  ({least:.4} to {most:.4})", ratios[ROUNDS / 2]);
    }
    Ok(())
}
