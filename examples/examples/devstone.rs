//! Runs a DEVStone model, and prints its transition counts beside those that theory gives.
//!
//! `cargo run --release --example devstone hi 400 400`

use std::error::Error;
use std::io::{Write, stdout};
use std::num::NonZeroUsize;
use std::time::Instant;

use clap::builder::RangedU64ValueParser;
use clap::{Parser, ValueEnum};
use devs_examples::devstone::{DevStone, Hi, Ho, HoMod, Li};
use devs_runtime::NESTING_LIMIT;
use devs_runtime::cli::Runner;
use devs_runtime::observe::Observable;
use devs_runtime::prelude::*;

#[derive(Clone, Copy, ValueEnum)]
enum Shape {
    Li,
    Hi,
    Ho,
    Homod,
}

/// Runs a DEVStone model, and prints its transition counts beside those that theory gives.
#[derive(Parser)]
struct Options {
    /// How the cells of a level are coupled
    #[arg(ignore_case = true, default_value = "hi")]
    shape: Shape,
    /// Sets the number of cells in a level
    #[arg(default_value = "40")]
    width: NonZeroUsize,
    /// The number of levels
    #[arg(default_value_t = 40, value_parser = depth_parser())]
    depth: usize,
    #[command(flatten)]
    runner: Runner,
}

/// The levels and the root must fit the nesting limit. `Simulation::new` checks that too, but the
/// constructor of a far deeper model would overflow the stack first.
fn depth_parser() -> RangedU64ValueParser<usize> {
    (1..NESTING_LIMIT as u64).into()
}

fn run<M: DevStone + Observable>(
    new: fn(usize, usize) -> M,
    options: &Options,
) -> Result<(), Box<dyn Error>> {
    let (width, depth) = (options.width.get(), options.depth);
    let start = Instant::now();
    let sim = Simulation::new(new(width, depth))?;
    let built = Instant::now();
    let sim = options.runner.run(sim);
    let (construction, run) = (built - start, built.elapsed());

    let cells = || sim.model().cells();
    let expected = M::expected_transitions(width, depth);
    let internal: usize = cells().map(|cell| cell.internal).sum();
    let external: usize = cells().map(|cell| cell.external).sum();
    writeln!(stdout(), "cells {}", cells().count())?;
    writeln!(stdout(), "internal transitions {internal} (formula {expected})")?;
    writeln!(stdout(), "external transitions {external} (formula {expected})")?;
    writeln!(stdout(), "construction {construction:.2?}")?;
    writeln!(stdout(), "run {run:.2?}")?;
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    let options = Options::parse();
    match options.shape {
        Shape::Li => run(Li::new, &options),
        Shape::Hi => run(Hi::new, &options),
        Shape::Ho => run(Ho::new, &options),
        Shape::Homod => run(HoMod::new, &options),
    }
}
