//! The events of a run as aligned lines on standard output.

use std::io::{self, Write};

use super::line::{Columns, Line};
use crate::Cause;
use crate::observe::record::cannot_write;
use crate::observe::{Filter, Message, Observer, Removal, Transition};
use crate::structure::Structure;

/// Each line goes out at once, so that it keeps its place among those that models print.
pub(crate) struct Log {
    columns: Columns,
    has_heading: bool,
}

impl Log {
    pub(crate) fn new(structure: &Structure<'_>, filter: &Filter) -> Self {
        let mut columns = Columns::NARROWEST;
        for model in structure.walk().filter(|model| filter.covers(model.path().as_str())) {
            let ports = model.inputs().iter().chain(model.outputs()).map(|port| port.name());
            for name in ports.chain(model.phases().iter().copied()) {
                columns = columns.fit(model.path().as_str(), name);
            }
        }
        Self { columns, has_heading: false }
    }

    fn print(&mut self, line: &Line) -> Result<(), Cause> {
        // A model that joins a network may have a longer name than any at the start.
        self.columns = self.columns.fit_line(line);
        let mut text = self.columns.row(line) + "\n";
        if !std::mem::replace(&mut self.has_heading, true) {
            text = format!("{}\n{text}", self.columns.heading());
        }
        let printed = io::stdout().write_all(text.as_bytes());
        Ok(printed.map_err(|error| cannot_write(None, "the log", &error))?)
    }
}

impl Observer for Log {
    fn output(&mut self, message: &Message<'_>) -> Result<(), Cause> {
        self.print(&Line::of_message("output", message))
    }

    fn input(&mut self, message: &Message<'_>) -> Result<(), Cause> {
        self.print(&Line::of_message("input", message))
    }

    fn transition(&mut self, transition: &Transition<'_>) -> Result<(), Cause> {
        self.print(&Line::of_transition(transition))
    }

    fn removal(&mut self, removal: &Removal<'_>) -> Result<(), Cause> {
        self.print(&Line::of_removal(removal))
    }
}
