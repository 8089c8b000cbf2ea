//! The files that the command line asks for.

use std::path::{Path, PathBuf};

use super::Runner;
use super::interrupt::Interrupt;
use super::signals::Signal;
use crate::Cause;
use crate::debug::breakpoint::no_model;
use crate::debug::log::Log;
use crate::files::destination::{Destination, writable_place};
use crate::observe::record::cannot_write;
use crate::observe::{Filter, Observer};
use crate::report::Report;
use crate::structure::Structure;
use crate::trace::{Format, Series, Trace};

pub(super) struct Files<'r> {
    runner: &'r Runner,
    filter: Filter,
    traces: Vec<Trace>,
    series: Option<Series>,
    report: Option<Report>,
    log: Option<Log<'r>>,
    /// Whether the run writes to any file as it goes, or at its end.
    is_kept: bool,
}

impl<'r> Files<'r> {
    /// Checks every option before it replaces any file. The diagram is written at once.
    /// `other` is a file that someone else writes.
    pub(super) fn open(
        runner: &'r Runner,
        structure: &Structure<'_>,
        other: Option<&Path>,
        interrupt: &'r Interrupt,
    ) -> Result<Self, Cause> {
        let filter = filter(runner, structure)?;
        let formats = formats(runner)?;
        let diagram = runner.diagram.as_deref().map(|file| diagram(file, structure)).transpose()?;
        if let Some(file) = &runner.report
            && !matches!(extension(file).as_str(), "html" | "htm")
        {
            return Err(format!("a report is a page: end `{}` in .html", file.display()).into());
        }
        runner.series.as_deref().map(Series::separator_of).transpose()?;
        check_places(all(runner).map(PathBuf::as_path).chain(other))?;

        if let Some((file, text)) = runner.diagram.as_deref().zip(diagram) {
            Destination::open(file)
                .and_then(|to| to.write(|writer| writer.write_all(text.as_bytes())))
                .map_err(|error| cannot_write(Some(file), "", &error))?;
        }
        let traces = trace_files(runner).zip(formats);
        let traces = traces.map(|(file, format)| Trace::create_as(file, format));
        let traces: Vec<_> = traces.collect::<Result<_, _>>()?;
        let series = runner.series.as_ref().map(Series::create).transpose()?;
        let report = runner.report.as_ref().map(|file| Report::create(file, structure));
        let is_kept = !traces.is_empty() || series.is_some() || report.is_some() || other.is_some();
        // As with `tee -p`, the files do not depend on how much of the log is read.
        let on_closed_pipe = move || {
            if !is_kept {
                interrupt.raise(Signal::Pipe);
            }
        };
        let log = runner.logs().then(|| Log::new(structure, &filter, on_closed_pipe));
        Ok(Self { runner, filter, traces, series, report: report.transpose()?, log, is_kept })
    }

    pub(super) fn observes(&self) -> bool {
        !self.traces.is_empty()
            || self.series.is_some()
            || self.report.is_some()
            || self.log.is_some()
    }

    pub(super) fn has_lost_its_reader(&self) -> bool {
        self.log.as_ref().is_some_and(Log::is_unread)
    }

    /// Whether anything is left of the run that a summary could tell of.
    pub(super) fn are_of_use(&self) -> bool {
        self.is_kept || !self.has_lost_its_reader()
    }

    pub(super) fn observer(&mut self) -> impl Observer {
        self.filter
            .clone()
            .apply((&mut self.log, (&mut self.traces, (&mut self.series, &mut self.report))))
    }

    /// The lines of the summary that tell of the files.
    pub(super) fn written(&self) -> Vec<String> {
        let mut lines: Vec<_> =
            all(self.runner).map(|file| format!("wrote {}", file.display())).collect();
        if let Some(left_out @ 1..) = self.report.as_ref().map(Report::left_out) {
            lines.push(format!(
                "the report had no room for {left_out} events; see --only and --until"
            ));
        }
        if self.series.as_ref().is_some_and(|series| series.rows() == 0) {
            lines.push("the series is empty: no model that it watched names a quantity".into());
        }
        lines
    }
}

/// Whether a trace goes to standard output, as a log.
pub(super) fn is_terminal(trace: &Path) -> bool {
    trace.as_os_str() == "-"
}

fn trace_files(runner: &Runner) -> impl Iterator<Item = &PathBuf> {
    runner.trace.iter().filter(|trace| !is_terminal(trace))
}

fn all(runner: &Runner) -> impl Iterator<Item = &PathBuf> {
    trace_files(runner).chain(&runner.series).chain(&runner.report).chain(&runner.diagram)
}

fn extension(file: &Path) -> String {
    file.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

fn filter(runner: &Runner, structure: &Structure<'_>) -> Result<Filter, Cause> {
    for pattern in runner.only.iter().chain(&runner.except) {
        if runner.trace.is_empty() && runner.series.is_none() && runner.report.is_none() {
            return Err(
                "with no `--series`, `--only` and `--except` need `--trace` or `--report`".into()
            );
        }
        let alone = Filter::new().only(pattern);
        if !structure.walk().any(|model| alone.covers(model.path().as_str())) {
            return Err(no_model(pattern, structure).into());
        }
    }
    let filter = runner.only.iter().fold(Filter::new(), Filter::only);
    Ok(runner.except.iter().fold(filter, Filter::except))
}

fn formats(runner: &Runner) -> Result<Vec<Format>, Cause> {
    let mut formats = trace_files(runner).map(Format::of).collect::<Result<Vec<_>, _>>()?;
    if let Some(separator) = runner.trace_separator {
        let chosen = Format::Csv { separator };
        chosen.check()?;
        if !formats.contains(&Format::CSV) {
            return Err("`--trace-separator` needs a trace that ends in .csv".into());
        }
        formats.iter_mut().filter(|format| **format == Format::CSV).for_each(|csv| *csv = chosen);
    }
    if runner.json_values {
        if !formats.contains(&Format::JsonLines) {
            return Err("`--json-values` needs a trace that ends in .jsonl".into());
        }
        let lines = formats.iter_mut().filter(|format| **format == Format::JsonLines);
        lines.for_each(|lines| *lines = Format::JsonValues);
    }
    Ok(formats)
}

/// The couplings, or the graph of a root that is a declared state machine.
fn diagram(file: &Path, structure: &Structure<'_>) -> Result<String, Cause> {
    let diagram = structure.state_diagram().unwrap_or_else(|| structure.diagram());
    match extension(file).as_str() {
        "dot" | "gv" => Ok(diagram.dot()),
        "mmd" | "mermaid" => Ok(diagram.mermaid()),
        _ => {
            let file = file.display();
            Err(format!("`{file}` names no diagram format: end it in .dot or .mmd").into())
        }
    }
}

/// Refuses a file that cannot be written, and two that would overwrite each other.
fn check_places<'f>(files: impl Iterator<Item = &'f Path>) -> Result<(), Cause> {
    let mut places = Vec::new();
    for file in files {
        let place = writable_place(file).map_err(|error| cannot_write(Some(file), "", &error))?;
        if places.contains(&place) {
            return Err(format!("`{}` is named twice", file.display()).into());
        }
        places.push(place);
    }
    Ok(())
}
