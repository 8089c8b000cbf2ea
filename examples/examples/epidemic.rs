//! An epidemic on a torus, written to an animated GIF.
//!
//! Each case infects each of its four neighbours with one fixed chance. The cells that it reaches
//! in the end are thus a cluster of bond percolation, whose size theory can predict.

use std::error::Error;
use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::PathBuf;

use clap::Parser;
use devs_runtime::cells::{Cell, CellSpace, Neighbourhood, Rule};
use devs_runtime::prelude::*;
use devs_runtime::queueing::Stream;
use devs_runtime::queueing::rand::RngExt;

const SIDE: usize = 160;
const CHANCE: f64 = 0.7;
const DAYS_A_FRAME: f64 = 6.0;
const PIXELS_A_CELL: usize = 3;
const HUNDREDTHS_A_FRAME: u16 = 8;
/// Susceptible, infectious and recovered, in red, green and blue.
const PALETTE: [u8; 9] = [240, 237, 228, 213, 62, 36, 86, 130, 170];

// ANCHOR: rule
#[derive(Clone, Copy, PartialEq)]
enum Health {
    Susceptible,
    /// `contacts[k]` tells whether it infects the cell whose `k`th neighbour it is.
    Infectious {
        contacts: [bool; 4],
    },
    Recovered,
}

struct Epidemic {
    random: Stream,
}

impl Rule for Epidemic {
    type State = Health;

    fn next(&mut self, cell: &Cell<Health>) -> Health {
        let infects = |(k, neighbour): (usize, &Health)| match neighbour {
            Health::Infectious { contacts } => contacts[k],
            _ => false,
        };
        match (cell.state(), cell.published()) {
            (Health::Susceptible, _) if cell.neighbours().enumerate().any(infects) => {
                Health::Infectious { contacts: [(); 4].map(|()| self.random.random_bool(CHANCE)) }
            }
            (_, Health::Infectious { .. }) => Health::Recovered,
            (state, _) => *state,
        }
    }

    /// The incubation before a case is infectious, and the illness before it has recovered.
    fn delay(&mut self, _: &Cell<Health>, next: &Health) -> f64 {
        match next {
            Health::Infectious { .. } => self.random.random_range(0.5..5.0),
            _ => self.random.random_range(10.0..20.0),
        }
    }
}
// ANCHOR_END: rule

/// An epidemic on a grid, written to an animated GIF.
#[derive(Parser)]
struct Options {
    /// The file to write
    #[arg(long, default_value = "epidemic.gif")]
    output: PathBuf,
    /// The seed of the random numbers
    #[arg(long, default_value_t = 1)]
    seed: u64,
}

fn frame(space: &CellSpace<Epidemic>) -> gif::Frame<'static> {
    let side = SIDE * PIXELS_A_CELL;
    let colour = |health: &Health| match health {
        Health::Susceptible => 0,
        Health::Infectious { .. } => 1,
        Health::Recovered => 2,
    };
    let mut pixels = Vec::new();
    for row in space.values().chunks(SIDE) {
        let line: Vec<_> = row.iter().map(|health| [colour(health); PIXELS_A_CELL]).collect();
        pixels.extend(line.as_flattened().repeat(PIXELS_A_CELL));
    }
    let frame = gif::Frame::from_indexed_pixels(side as u16, side as u16, pixels, None);
    gif::Frame { delay: HUNDREDTHS_A_FRAME, ..frame }
}

/// The chance that a cell lies in a closed cluster of at most four cells. Larger ones are rare.
fn spared_in_theory() -> f64 {
    let (p, q) = (CHANCE, 1.0 - CHANCE);
    let square = 4.0 * (p.powi(4) + 4.0 * p.powi(3) * q) * q.powi(8);
    q.powi(4)
        + 4.0 * p * q.powi(6)
        + 18.0 * p * p * q.powi(8)
        + square
        + 72.0 * p.powi(3) * q.powi(10)
}

fn main() -> Result<(), Box<dyn Error>> {
    let Options { output, seed } = Options::parse();
    // ANCHOR: space
    let rule = Epidemic { random: Stream::new(seed, "epidemic") };
    let space = CellSpace::new(rule, [SIDE, SIDE], |address| {
        if address == [SIDE / 2; 2] {
            Health::Infectious { contacts: [true; 4] }
        } else {
            Health::Susceptible
        }
    });
    let space = space.neighbourhood(Neighbourhood::VonNeumann(1)).wrapped([true, true]);
    // ANCHOR_END: space
    let mut sim = Simulation::new(space)?;

    let file = File::create(&output).map_err(|error| format!("{}: {error}", output.display()))?;
    let side = (SIDE * PIXELS_A_CELL) as u16;
    let mut animation = gif::Encoder::new(BufWriter::new(file), side, side, &PALETTE)?;
    animation.set_repeat(gif::Repeat::Infinite)?;
    animation.write_frame(&frame(sim.model()))?;
    while sim.next_time().is_finite() {
        sim.run_until(sim.now() + DAYS_A_FRAME)?;
        animation.write_frame(&frame(sim.model()))?;
    }
    animation.into_inner()?.flush()?;

    let cases = sim.model().values().iter().filter(|&&health| health == Health::Recovered).count();
    println!("{cases} of {} cells fell ill, and it was over by day {}", SIDE * SIDE, sim.now());
    let (share, theory) = (cases as f64 / (SIDE * SIDE) as f64, 1.0 - spared_in_theory());
    println!("attack rate: {:.1}% (theory: {:.1}%)", 100.0 * share, 100.0 * theory);
    println!("wrote {}", output.display());
    Ok(())
}
