//! Runs PHOLD alone and on threads, and fails if the results differ. Under `mpirun`, ranks take
//! the place of the threads.
//!
//! ```text
//! cargo build --release --features mpi --example phold
//! mpirun -n 2 target/release/examples/phold [--checkpoint FILE]
//! ```

use std::path::PathBuf;
use std::time::Instant;

use clap::Parser;
use devs_examples::phold::Phold;
use devs_runtime::prelude::*;
use devs_runtime::{Cause, Counts, Driver};

/// Runs PHOLD alone and on threads or ranks, and fails if the results differ.
#[derive(Parser)]
struct Options {
    /// The number of nodes
    #[arg(default_value_t = 1024)]
    nodes: u32,
    /// The events that each node starts with
    #[arg(default_value_t = 16)]
    events: u32,
    /// The time at which the run ends
    #[arg(default_value_t = 200.0)]
    end: f64,
    /// Under mpirun: a file to save to after each tenth of the run, and to go on from if it exists
    #[arg(long)]
    checkpoint: Option<PathBuf>,
}

/// A launcher of MPI sets one of these.
const SIGNS_OF_MPI: [&str; 3] = ["OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK"];

#[derive(PartialEq)]
struct Results {
    counts: Counts,
    checksums: Vec<u64>,
}

fn run<D: Driver<Phold>>(
    name: &str,
    mut sim: Simulation<Phold, D>,
    end: f64,
) -> Result<Results, Cause> {
    let start = Instant::now();
    sim.run_until(end)?;
    let (took, nodes) = (start.elapsed(), &sim.model().nodes);
    println!("{name}: {} events in {took:.2?}", nodes.iter().map(|node| node.handled).sum::<u64>());
    Ok(Results {
        counts: sim.counts(),
        checksums: nodes.iter().map(|node| node.checksum).collect(),
    })
}

fn main() -> Result<(), Cause> {
    let options = Options::parse();
    if SIGNS_OF_MPI.iter().any(|name| std::env::var_os(name).is_some()) {
        return ranks::main(&options);
    }
    let Options { nodes, events, end, checkpoint: None } = options else {
        return Err("`--checkpoint` is for a run under mpirun".into());
    };
    let alone = run("alone", Simulation::new(Phold::new(nodes, events))?, end)?;
    // ANCHOR: threads
    let sim = Simulation::new(Phold::new(nodes, events))?.parallel();
    println!("lookahead: {}", sim.lookahead()?);
    // ANCHOR_END: threads
    if run("on threads", sim, end)? != alone {
        return Err("the results on threads differ".into());
    }
    println!("the results are the same");
    Ok(())
}

#[cfg(not(feature = "mpi"))]
mod ranks {
    pub fn main(_: &super::Options) -> Result<(), super::Cause> {
        Err("to run under mpirun, build this example with `--features mpi`".into())
    }
}

#[cfg(feature = "mpi")]
mod ranks {
    use std::path::Path;

    use devs_runtime::checkpoint::Checkpoint;
    use devs_runtime::distributed::{Distributed, World, launch};

    use super::*;

    pub fn main(options: &Options) -> Result<(), Cause> {
        launch(|world| compare(world, options));
        Ok(())
    }

    fn compare(world: &World, options: &Options) -> Result<(), Cause> {
        let Options { nodes, events, end, ref checkpoint } = *options;
        let build = || Phold::new(nodes, events);
        let mut sim = match checkpoint.as_deref().filter(|file| file.exists()) {
            None => world.simulate(build)?,
            Some(file) => {
                // ANCHOR: restore
                let checkpoint = Checkpoint::load(file, |bytes| serde_json::from_slice(bytes))?;
                world.restore(build, &checkpoint)?
                // ANCHOR_END: restore
            }
        };
        let (lookahead, from, start) = (sim.lookahead()?, sim.now(), Instant::now());
        if let Some(file) = checkpoint {
            let times = (1..10).map(|tenth| end * f64::from(tenth) / 10.0);
            times.filter(|&time| time > from).try_for_each(|it| save_at(&mut sim, it, file))?;
        }
        sim.run_until(end)?;
        let (took, counts) = (start.elapsed().as_secs_f64(), sim.counts());
        let Some(checksums) = sim.gather(|phold| &phold.nodes, |node| node.checksum)? else {
            return Ok(());
        };
        println!("lookahead: {lookahead}");
        println!("on {} ranks: from time {from} to {end} in {took:.3} s", world.ranks());
        if run("alone", Simulation::new(build())?, end)? != (Results { counts, checksums }) {
            return Err("the results on ranks differ".into());
        }
        println!("the results are the same");
        Ok(())
    }

    fn save_at(sim: &mut Distributed<'_, Phold>, time: f64, file: &Path) -> Result<(), Cause> {
        // ANCHOR: save
        sim.run_until(time)?;
        if let Some(checkpoint) = sim.checkpoint()? {
            checkpoint.save(file, serde_json::to_vec)?;
        }
        // ANCHOR_END: save
        Ok(())
    }
}
