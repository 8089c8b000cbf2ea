//! Results as CSV.

use std::io::{self, Write};

use super::results::value_of;
use super::{Estimate, Results};
use crate::spreadsheet::defuse;

const SUMMARY: [&str; 8] =
    ["measure", "count", "failed", "mean", "standard_deviation", "confidence", "low", "high"];

impl Results {
    /// Writes a CSV row for each measure at each point, with its mean and interval.
    ///
    /// The columns are `point`, the [parameters](super::Experiment::parameter), `measure`, `count`,
    /// `failed`, `mean`, `standard_deviation`, `confidence`, `low` and `high`. A statistic that
    /// needs more replications is left empty.
    ///
    /// # Errors
    ///
    /// If `writer` fails.
    pub fn write_summary(&self, writer: impl Write) -> io::Result<()> {
        let mut table = csv::Writer::from_writer(writer);
        table.write_record(self.heading().chain(SUMMARY.map(String::from)))?;
        for point in 0..self.design.points {
            let failed = self.at(point).iter().filter(|measured| measured.is_err()).count();
            for measure in self.measures() {
                let it = Estimate::of(self.values(point, measure), self.design.confidence);
                let counts = [text(measure), it.count.to_string(), failed.to_string()];
                let figures = [it.mean, it.standard_deviation, it.confidence, it.low(), it.high()];
                table.write_record(self.label(point).chain(counts).chain(figures.map(number)))?;
            }
        }
        table.flush()
    }

    /// Writes a CSV row for each replication.
    ///
    /// The columns are `point`, the [parameters](super::Experiment::parameter), `replication`,
    /// `seed`, one for each measure, and `error`.
    ///
    /// # Errors
    ///
    /// If `writer` fails.
    pub fn write_replications(&self, writer: impl Write) -> io::Result<()> {
        let mut table = csv::Writer::from_writer(writer);
        let measures = self.measures().iter();
        let heading = self.heading().chain(["replication".into(), "seed".into()]);
        let names = measures.clone().map(|measure| text(measure));
        table.write_record(heading.chain(names).chain(["error".into()]))?;
        for (job, measured) in self.measured.iter().enumerate() {
            let job = self.design.job(job);
            // In hexadecimal, since a spreadsheet rounds a number of twenty digits.
            let seed = format!("{:#018x}", self.design.seed_of(job));
            let values = measures.clone().map(|measure| value_of(measured, measure));
            let values = values.map(|value| value.map(number).unwrap_or_default());
            let error = measured.as_ref().err().map(|message| text(message)).unwrap_or_default();
            let row = self.label(job.point).chain([job.replication.to_string(), seed]);
            table.write_record(row.chain(values).chain([error]))?;
        }
        table.flush()
    }

    fn heading(&self) -> impl Iterator<Item = String> {
        let names = self.design.parameters.iter().map(|parameter| text(&parameter.name));
        ["point".into()].into_iter().chain(names)
    }

    fn label(&self, point: usize) -> impl Iterator<Item = String> {
        let values = self.design.parameters.iter().map(move |it| text(&it.values[point]));
        [point.to_string()].into_iter().chain(values)
    }
}

/// The fewest digits that read back as `value`.
fn number(value: f64) -> String {
    if value.is_finite() { format!("{value:?}") } else { String::new() }
}

fn text(cell: &str) -> String {
    defuse(cell).into_owned()
}
