//! The files that the command line asks for.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf, is_separator};

use super::Runner;
use crate::Cause;
use crate::observe::record::cannot_write;
use crate::observe::{Filter, Observer};
use crate::report::Report;
use crate::structure::Structure;
use crate::trace::{Format, Trace};

pub(super) struct Files<'r> {
    runner: &'r Runner,
    filter: Filter,
    traces: Vec<Trace>,
    report: Option<Report>,
}

impl<'r> Files<'r> {
    /// Checks every option before it replaces any file. The diagram is written at once.
    pub(super) fn open(runner: &'r Runner, structure: &Structure<'_>) -> Result<Self, Cause> {
        let filter = filter(runner, structure)?;
        let formats = formats(runner)?;
        let diagram = runner.diagram.as_deref().map(|file| diagram(file, structure)).transpose()?;
        if let Some(file) = &runner.report
            && !matches!(extension(file).as_str(), "html" | "htm")
        {
            return Err(format!("a report is a page: end `{}` in .html", file.display()).into());
        }
        check_places(runner)?;

        if let Some((file, text)) = runner.diagram.as_deref().zip(diagram) {
            fs::write(file, text).map_err(|error| cannot_write(Some(file), "", &error))?;
        }
        let traces = runner.trace.iter().zip(formats);
        let traces = traces.map(|(file, format)| Trace::create_as(file, format));
        let traces = traces.collect::<Result<_, _>>()?;
        let report = runner.report.as_ref().map(|file| Report::create(file, structure));
        Ok(Self { runner, filter, traces, report: report.transpose()? })
    }

    pub(super) fn observes(&self) -> bool {
        !self.traces.is_empty() || self.report.is_some()
    }

    pub(super) fn observer(&mut self) -> impl Observer {
        self.filter.clone().apply((&mut self.traces, &mut self.report))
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
        lines
    }
}

fn all(runner: &Runner) -> impl Iterator<Item = &PathBuf> {
    runner.trace.iter().chain(&runner.report).chain(&runner.diagram)
}

fn extension(file: &Path) -> String {
    file.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

fn filter(runner: &Runner, structure: &Structure<'_>) -> Result<Filter, Cause> {
    for pattern in runner.only.iter().chain(&runner.except) {
        if runner.trace.is_empty() && runner.report.is_none() {
            return Err("`--only` and `--except` need `--trace` or `--report`".into());
        }
        let alone = Filter::new().only(pattern);
        if !structure.walk().any(|model| alone.covers(model.path().as_str())) {
            let some = structure.walk().take(8).map(|model| format!("`{}`", model.path()));
            let some = some.collect::<Vec<_>>().join(", ");
            return Err(format!("`{pattern}` covers no model; the first paths are {some}").into());
        }
    }
    let filter = runner.only.iter().fold(Filter::new(), Filter::only);
    Ok(runner.except.iter().fold(filter, Filter::except))
}

fn formats(runner: &Runner) -> Result<Vec<Format>, Cause> {
    let mut formats = runner.trace.iter().map(Format::of).collect::<Result<Vec<_>, _>>()?;
    if let Some(separator) = runner.trace_separator {
        let chosen = Format::Csv { separator };
        chosen.check()?;
        if !formats.contains(&Format::CSV) {
            return Err("`--trace-separator` needs a trace that ends in .csv".into());
        }
        formats.iter_mut().filter(|format| **format == Format::CSV).for_each(|csv| *csv = chosen);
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
fn check_places(runner: &Runner) -> Result<(), Cause> {
    let mut places = Vec::new();
    for file in all(runner) {
        let place = writable_place(file).map_err(|error| cannot_write(Some(file), "", &error))?;
        if places.contains(&place) {
            return Err(format!("`{}` is named twice", file.display()).into());
        }
        places.push(place);
    }
    Ok(())
}

/// Where `file` lies once links are followed, if it can be written. Nothing there is changed.
fn writable_place(file: &Path) -> io::Result<PathBuf> {
    if file.to_string_lossy().ends_with(is_separator) {
        return Err(io::ErrorKind::IsADirectory.into());
    }
    let folder = Path::new(".").join(file.parent().unwrap_or(file)).canonicalize()?;
    let place = folder.join(file.file_name().unwrap_or_default());
    match fs::metadata(&place) {
        Ok(found) if found.is_file() || found.is_dir() => {
            File::options().write(true).open(&place)?;
            place.canonicalize()
        }
        // The reader of a named pipe would take a trial opening for the whole file.
        Ok(_) => Ok(place),
        Err(error) if error.kind() != io::ErrorKind::NotFound => Err(error),
        Err(_) => match fs::read_link(&place) {
            // This ends, since a loop of links gives another error than `NotFound`.
            Ok(target) => writable_place(&folder.join(target)),
            Err(_) => tempfile::tempfile_in(folder).map(|_| place),
        },
    }
}
