//! Clocks that all tick together: under a `select`, and written to a CSV file.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use anyhow::Result;
use devs_runtime::prelude::*;
use devs_runtime::trace::Trace;

use super::ours::sample;
use crate::sample::{Sample, Work, timed};
use crate::workload::Clocks;

#[atomic(outputs(tick: u32))]
#[derive(Debug, Default)]
struct Clock {
    ticks: u32,
}

impl Atomic for Clock {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(ClockPhase::Active, 1.0);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.tick.send(self.ticks);
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.ticks += 1;
        cx.hold_in(ClockPhase::Active, 1.0);
    }
}

coupled! {
    struct Together(count: usize) {
        components { clocks: [Clock] = (0..count).map(|_| Clock::default()) }
    }
}

coupled! {
    struct InTurn(count: usize) {
        components { clocks: [Clock] = (0..count).map(|_| Clock::default()) }
        select { clocks }
    }
}

pub fn ties(Clocks { count, ticks }: Clocks) -> Result<Sample> {
    let work =
        |model: &InTurn| Work::Digest(model.clocks.iter().map(|it| u64::from(it.ticks)).sum());
    sample(|| Simulation::new(InTurn::new(count)), Some(ticks.into()), work)
}

/// Times `write`. The work is the file that it leaves, so that both sides must write the same bytes.
fn sample_file(write: impl FnOnce(&Path) -> Result<()>) -> Result<Sample> {
    let folder = tempfile::tempdir()?;
    let file = folder.path().join("clocks.csv");
    let (written, run) = timed(|| write(&file));
    written?;
    let sample = Sample::of_run(run, Work::Digest(0));
    Ok(Sample { work: Work::digest_of(&fs::read(file)?), ..sample })
}

pub fn trace(Clocks { count, ticks }: Clocks) -> Result<Sample> {
    sample_file(|file| {
        let mut sim = Simulation::new(Together::new(count))?.observe(Trace::create(file)?);
        sim.run_until(ticks.into())?;
        sim.close()?;
        Ok(())
    })
}

/// The rows of [`trace`], with no simulation.
pub fn write_rows(Clocks { count, ticks }: Clocks) -> Result<Sample> {
    let write = |mut out: BufWriter<File>| -> io::Result<()> {
        writeln!(out, "time,model_id,model_name,port_name,data")?;
        for ticks in 0..=ticks {
            let (now, next, clock) = (f64::from(ticks), f64::from(ticks + 1), Clock { ticks });
            if let Some(sent) = ticks.checked_sub(1) {
                (0..count)
                    .try_for_each(|id| writeln!(out, "{now},{id},clocks[{id}],tick,{sent}"))?;
            }
            for id in 0..count {
                writeln!(out, "{now},{id},clocks[{id}],,Active until {next}: {clock:?}")?;
            }
        }
        out.flush()
    };
    sample_file(|file| Ok(write(BufWriter::new(File::create(file)?))?))
}
