//! Takes samples in turns, each in a process of its own, and checks that they did the same work.

use std::process::{Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};

use crate::engines::Engine;
use crate::sample::{Sample, timed};
use crate::workload::{Model, Workload};

/// What a child process is asked to measure.
#[derive(Serialize, Deserialize)]
pub struct Job {
    pub engine: Engine,
    pub model: Model,
}

#[derive(Clone, Copy)]
pub struct Effort {
    pub repeats: usize,
    /// An engine that has used this much time on a workload sits out the remaining turns.
    pub budget: Duration,
}

/// A figure that a sample may hold: seconds, bytes or a count.
#[derive(Clone, Copy)]
pub enum Metric {
    Construction,
    Run,
    Total,
    PeakMemory,
    Allocations,
}

impl Metric {
    fn of(self, sample: &Sample) -> Option<f64> {
        Some(match self {
            Self::Construction => sample.construction?.as_secs_f64(),
            Self::Run => sample.run.as_secs_f64(),
            Self::Total => (sample.construction? + sample.run).as_secs_f64(),
            Self::PeakMemory => sample.peak_bytes? as f64,
            Self::Allocations => sample.allocations? as f64,
        })
    }
}

/// The samples of one engine on one workload.
pub struct Series {
    pub engine: Engine,
    pub samples: Vec<Sample>,
    spent: Duration,
}

/// How two engines compared, over the turns that both took.
#[derive(Debug, PartialEq)]
pub struct Ratio {
    pub least: f64,
    pub median: f64,
    pub most: f64,
}

impl Ratio {
    pub fn of(turns: Vec<f64>) -> Option<Self> {
        Some(Self {
            least: turns.iter().copied().reduce(f64::min)?,
            most: turns.iter().copied().reduce(f64::max)?,
            median: median(turns)?,
        })
    }
}

pub struct Outcome {
    pub workload: Workload,
    pub series: Vec<Series>,
}

impl Outcome {
    pub fn median(&self, engine: Engine, metric: Metric) -> Option<f64> {
        median(self.figures(engine, metric).collect())
    }

    /// Compares runs of the same turn, which a machine whose speed drifts has treated most alike.
    pub fn ratio(&self, subject: Engine, baseline: Engine, metric: Metric) -> Option<Ratio> {
        let turns = self.figures(subject, metric).zip(self.figures(baseline, metric));
        Ratio::of(turns.map(|(subject, baseline)| subject / baseline).collect())
    }

    /// One for each turn that `engine` took.
    pub fn figures(&self, engine: Engine, metric: Metric) -> impl Iterator<Item = f64> {
        let series = self.series.iter().filter(move |series| series.engine == engine);
        series.flat_map(|series| &series.samples).filter_map(move |sample| metric.of(sample))
    }

    fn check_work(&self) -> Result<()> {
        let Workload { name, model, .. } = self.workload;
        let mut first = None;
        for Series { engine, samples, .. } in &self.series {
            for &Sample { work, .. } in samples {
                ensure!(model.admits(work), "{name}: {engine} did {work:?}, against theory");
                let (other, expected) = *first.get_or_insert((engine, work));
                ensure!(work == expected, "{name}: {engine} did {work:?}, {other} {expected:?}");
            }
        }
        Ok(())
    }
}

fn median(mut values: Vec<f64>) -> Option<f64> {
    values.sort_by(f64::total_cmp);
    let lower = values.len().checked_sub(1)? / 2;
    Some(values[lower].midpoint(values[values.len() / 2]))
}

pub fn run(workload: Workload, effort: Effort) -> Result<Outcome> {
    let empty = |&engine| Series { engine, samples: Vec::new(), spent: Duration::ZERO };
    let mut all: Vec<Series> = workload.engines.iter().map(empty).collect();
    for turn in 0..effort.repeats {
        for series in all.iter_mut().filter(|series| turn == 0 || series.spent < effort.budget) {
            let job = Job { engine: series.engine, model: workload.model };
            let (sample, time) = timed(|| sample_in_child(&job));
            let sample = sample.with_context(|| format!("{} on {}", job.engine, workload.name))?;
            series.samples.push(sample);
            series.spent += time;
        }
    }
    let outcome = Outcome { workload, series: all };
    outcome.check_work()?;
    Ok(outcome)
}

/// A fresh process has its own peak memory, and a heap that no earlier run has shaped.
fn sample_in_child(job: &Job) -> Result<Sample> {
    let output = Command::new(std::env::current_exe()?)
        .args(["--job", &serde_json::to_string(job)?])
        .stderr(Stdio::inherit())
        .output()?;
    ensure!(output.status.success(), "the measurement ended with {}", output.status);
    Ok(serde_json::from_slice(&output.stdout)?)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sample::{CellTally, Work};
    use crate::workload::{Shape, Stone};

    /// HOmod 5 x 4, which has 259 transitions, as two engines counted it.
    fn check(tallies: [CellTally; 2]) -> Result<()> {
        let model = Model::DevStone(Stone { shape: Shape::HoMod, width: 5, depth: 4 });
        let engines = vec![Engine::Ours, Engine::Xdevs];
        let series = engines.iter().zip(tallies).map(|(&engine, tally)| {
            let sample = Sample::new(Duration::ZERO, Duration::ZERO, Work::Cells(tally));
            Series { engine, samples: vec![sample], spent: Duration::ZERO }
        });
        let series = series.collect();
        Outcome { workload: Workload { name: "homod", model, engines }, series }.check_work()
    }

    #[test]
    fn work_must_agree_with_theory_and_between_engines() {
        let right = CellTally { internal: 259, external: 259, received: 700 };
        assert!(check([right, right]).is_ok());

        let error = check([right, CellTally { received: 699, ..right }]).unwrap_err();
        assert!(error.to_string().starts_with("homod: xdevs did"), "{error}");

        let error = check([CellTally { internal: 258, ..right }; 2]).unwrap_err();
        assert!(error.to_string().ends_with("against theory"), "{error}");
    }

    #[test]
    fn a_ratio_compares_the_turns_that_both_engines_took() {
        let series = |engine, seconds: &[u64]| {
            let work = Work::Checked { components: 1 };
            let sample = |&seconds| Sample::of_run(Duration::from_secs(seconds), work);
            Series { engine, samples: seconds.iter().map(sample).collect(), spent: Duration::ZERO }
        };
        let series = vec![series(Engine::Ours, &[1, 2, 4, 50]), series(Engine::Bare, &[3, 16, 8])];
        let workload =
            Workload { name: "", model: Model::Check { components: 1 }, engines: vec![] };
        let outcome = Outcome { workload, series };
        let expected = Ratio { least: 2.0, median: 3.0, most: 8.0 };
        assert_eq!(outcome.ratio(Engine::Bare, Engine::Ours, Metric::Run), Some(expected));
        assert_eq!(outcome.ratio(Engine::Xdevs, Engine::Ours, Metric::Run), None);
    }

    #[test]
    fn medians() {
        assert_eq!(median(vec![]), None);
        assert_eq!(median(vec![9.0, 1.0, 2.0]), Some(2.0));
        assert_eq!(median(vec![9.0, 1.0, 4.0, 2.0]), Some(3.0));
    }
}
