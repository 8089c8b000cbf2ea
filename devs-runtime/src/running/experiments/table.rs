//! Results as CSV.

use std::io::{self, Write};

use super::results::value_of;
use super::{Estimate, Results};
use crate::files::spreadsheet::defuse;

const SUMMARY: [&str; 8] =
    ["measure", "count", "failed", "mean", "standard_deviation", "confidence", "low", "high"];

impl Results {
    /// Writes a CSV row for each measure at each point, with its mean and interval.
    ///
    /// The columns are `point`, the [parameters](super::Experiment::parameter), `measure`, `count`,
    /// `failed`, `mean`, `standard_deviation`, `confidence`, `low` and `high`. A statistic that
    /// needs more replications is left empty. If there is no measure, as when every replication
    /// has failed, each point has one row with an empty `measure`.
    ///
    /// # Errors
    ///
    /// If `writer` fails.
    pub fn write_summary(&self, writer: impl Write) -> io::Result<()> {
        let mut table = csv::Writer::from_writer(writer);
        let mut heading = Heading::new(self, &SUMMARY);
        heading.names.extend(SUMMARY.map(String::from));
        table.write_record(heading.names)?;
        let nameless = [String::new()];
        let measures = if self.measures().is_empty() { &nameless } else { self.measures() };
        for point in 0..self.design.points {
            let failed = self.at(point).iter().filter(|measured| measured.is_err()).count();
            for measure in measures {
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
        let mut heading = Heading::new(self, &["replication", "seed", "error"]);
        heading.names.extend(["replication".into(), "seed".into()]);
        measures.clone().for_each(|measure| heading.add(measure));
        heading.names.push("error".into());
        table.write_record(heading.names)?;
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

    fn label(&self, point: usize) -> impl Iterator<Item = String> {
        let values = self.design.parameters.iter().map(move |it| text(&it.values[point]));
        [point.to_string()].into_iter().chain(values)
    }
}

/// The names of a table's columns. No two are alike, since readers that go by name would lose one.
struct Heading {
    names: Vec<String>,
    reserved: &'static [&'static str],
}

impl Heading {
    /// Starts with the columns that describe a point.
    fn new(results: &Results, reserved: &'static [&'static str]) -> Self {
        let mut heading = Self { names: vec!["point".into()], reserved };
        results.design.parameters.iter().for_each(|parameter| heading.add(&parameter.name));
        heading
    }

    /// Adds a column that the user has named.
    fn add(&mut self, name: &str) {
        let mut name = text(name);
        while self.names.contains(&name) || self.reserved.contains(&name.as_str()) {
            name.push('_');
        }
        self.names.push(name);
    }
}

/// The fewest digits that read back as `value`.
fn number(value: f64) -> String {
    if value.is_finite() { format!("{value:?}") } else { String::new() }
}

fn text(cell: &str) -> String {
    defuse(cell).into_owned()
}
