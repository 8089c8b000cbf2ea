//! Measures the ranks of a job against a single process, which rank 0 plays while the others wait.
//!
//! ```text
//! cargo build --release --features mpi --example distributed_benchmark
//! mpirun -n 2 target/release/examples/distributed_benchmark [--quick | --events | --letters]
//! ```
//!
//! `--quick` only checks that both do the same work. The other two measure the guide's cost model.
//! Memory is read from Linux's `/proc`.

mod costs;

use std::hint::black_box;
use std::time::{Duration, Instant};

use devs_examples::phold::Phold;
use devs_examples::ring::{Delays, Ring};
use devs_runtime::distributed::{self, Coordination, Distributable, Plan, World};
use devs_runtime::experiments::{Experiment, Replication};
use devs_runtime::{Cause, prelude::*};

const TRANSITION: Duration = Duration::from_micros(50);

/// Computes for `rounds` at every whole time.
#[atomic(inputs(value: f64), outputs(value: f64))]
struct Worker {
    rounds: u32,
    value: f64,
}

fn compute(rounds: u32) -> f64 {
    let mut delays = Delays::of_node(black_box(0));
    (0..rounds).fold(0.0, |sum, _| (sum + delays.draw()).sqrt())
}

impl Atomic for Worker {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(WorkerPhase::Active, 1.0);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.value.send(self.value);
    }

    fn delta_con(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        self.value = input.value[0] + compute(self.rounds);
        self.init(cx);
    }
}

coupled! {
    struct Crew(n: usize, rounds: u32) {
        components { workers: [Worker] = (0..n).map(|_| Worker { rounds, value: 0.0 }) }
        couplings {
            for i in 0..n { workers[i].value -> workers[(i + 1) % n].value; }
        }
    }
}

/// How many rounds take as long as `TRANSITION`.
fn calibrate() -> u32 {
    const ROUNDS: u32 = 20_000;
    let time = |_| {
        let start = Instant::now();
        black_box(compute(black_box(ROUNDS)));
        start.elapsed()
    };
    let fastest = (0..200).map(time).min().unwrap_or(TRANSITION);
    (f64::from(ROUNDS) * TRANSITION.div_duration_f64(fastest)) as u32
}

/// The most memory that this process has had, in MB.
fn peak_memory() -> Result<f64, Cause> {
    let status = std::fs::read_to_string("/proc/self/status")?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).ok_or("no VmHWM")?;
    Ok(line.trim_end_matches("kB").trim().parse::<f64>()? * 1024.0 / 1e6)
}

/// In seconds, the best of several turns. Only rank 0 knows them.
struct Times {
    alone: f64,
    spread: f64,
}

struct Bench<'w> {
    world: &'w World,
    turns: usize,
    /// The share of the full workload.
    scale: f64,
}

impl Bench<'_> {
    fn say(&self, line: &str) {
        if self.world.is_coordinator() {
            println!("{line}");
        }
    }

    /// Takes turns between the two, whose results must agree.
    fn compare<T: PartialEq>(
        &self,
        alone: impl Fn() -> Result<T, Cause>,
        spread: impl Fn() -> Result<T, Cause>,
    ) -> Result<(Times, T), Cause> {
        let (mut times, mut latest) = (Times { alone: f64::MAX, spread: f64::MAX }, None);
        for _ in 0..self.turns {
            let start = Instant::now();
            let expected = self.world.is_coordinator().then(&alone).transpose()?;
            times.alone = times.alone.min(start.elapsed().as_secs_f64());
            self.world.gather(())?;
            let start = Instant::now();
            let result = spread()?;
            times.spread = times.spread.min(start.elapsed().as_secs_f64());
            if expected.is_some_and(|expected| expected != result) {
                return Err("the ranks and the single process disagree".into());
            }
            latest = Some(result);
        }
        Ok((times, latest.ok_or("no turn was taken")?))
    }

    /// Returns the number of steps too.
    fn run<M: Distributable>(
        &self,
        plan: &Plan,
        build: impl Fn() -> M,
        end: f64,
    ) -> Result<(Times, u64), Cause> {
        let alone = || {
            let mut sim = Simulation::new(build())?;
            sim.run_until(end * self.scale)?;
            Ok(sim.counts())
        };
        let spread = || {
            let mut sim = self.world.simulate_with(plan, &build)?;
            sim.run_until(end * self.scale)?;
            Ok(sim.counts())
        };
        self.compare(alone, spread).map(|(times, counts)| (times, counts.steps))
    }

    /// It must come first, since a peak never falls.
    fn memory(&self) -> Result<(), Cause> {
        let (nodes, before) = ((1e6 * self.scale) as usize, peak_memory()?);
        self.world.simulate(|| Ring::new(nodes))?.run_until(0.51)?;
        let Some(peaks) = self.world.gather(peak_memory()? - before)? else { return Ok(()) };
        let spread = peaks.into_iter().fold(0.0, f64::max);
        Simulation::new(Ring::new(nodes))?.run_until(0.51)?;
        let alone = peak_memory()? - before;
        let row = |what: &str, alone: f64, spread: f64| {
            let share = 100.0 * spread / alone;
            println!(
                "| Ring of {nodes}, {what} | {alone:.0} MB | {spread:.0} MB a rank | {share:.0}% |"
            );
        };
        row("peak memory of the model", alone, spread);
        row("with the program and MPI", alone + before, spread + before);
        Ok(())
    }

    fn speed_up(&self, what: &str, Times { alone, spread }: Times) {
        self.say(&format!(
            "| {what} | {alone:.3} s | {spread:.3} s | {:.2} times as fast |",
            alone / spread
        ));
    }

    fn transitions(&self) -> Result<(), Cause> {
        let rounds = calibrate();
        for workers in [64, 4] {
            let end = 20_000.0 / workers as f64;
            let (times, _) = self.run(&Plan::new(), || Crew::new(workers, rounds), end)?;
            self.speed_up(&format!("Transitions of {TRANSITION:?}, {workers} in each step"), times);
        }
        Ok(())
    }

    fn windows(&self) -> Result<(), Cause> {
        let (times, _) = self.run(&Plan::new(), || Phold::new(1024, 16), 200.0)?;
        self.speed_up("PHOLD 1,024 x 16, in windows", times);
        Ok(())
    }

    fn sweep(&self) -> Result<(), Cause> {
        let experiment = Experiment::sweep([50, 100, 150, 200]).replications(10);
        let experiment = experiment.duration(5_000.0 * self.scale).threads(1);
        let work = |&nodes: &usize, replication: &mut Replication<'_>| {
            let mut sim = Simulation::new(Ring::new(nodes))?;
            replication.record_rates(&mut sim, |ring| [("rate", ring.nodes[0].fired as f64)])
        };
        let (times, _) = self.compare(
            || Ok(experiment.run(work)?),
            || Ok(experiment.run_across(self.world, work)?),
        )?;
        self.speed_up("Sweep of 40 replications, one thread a process", times);
        Ok(())
    }

    fn steps(&self) -> Result<(), Cause> {
        for coordination in [Coordination::Peer, Coordination::Standard] {
            let (times, steps) =
                self.run(&Plan::new().coordination(coordination), || Ring::new(1000), 200.0)?;
            let [alone, spread] = [times.alone, times.spread].map(|time| time * 1e6 / steps as f64);
            self.say(&format!(
                "| A step of a ring of 1000, {coordination:?} | {alone:.3} µs | {spread:.3} µs | {:.0} times as slow |",
                spread / alone
            ));
        }
        Ok(())
    }
}

fn main() {
    distributed::launch(|world| {
        let bench = match std::env::args().nth(1).as_deref() {
            None => Bench { world, turns: 3, scale: 1.0 },
            Some("--quick") => Bench { world, turns: 1, scale: 0.01 },
            Some("--events") => return Bench { world, turns: 100, scale: 1.0 }.events(),
            Some("--letters") => return Bench { world, turns: 30, scale: 1.0 }.letters(),
            Some(other) => {
                let options = "`--quick`, `--events` and `--letters`";
                return Err(format!("`{other}` is no option; {options} are").into());
            }
        };
        bench.say(&format!("| Workload | One process | {} ranks | Ratio |", world.ranks()));
        bench.say("|---|---|---|---|");
        bench.memory()?;
        bench.transitions()?;
        bench.windows()?;
        bench.sweep()?;
        bench.steps()
    });
}
