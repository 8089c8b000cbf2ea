//! The events of a run as aligned lines on standard output.

use std::io::{self, Write};

use super::line::{Columns, Line};
use crate::observe::record::cannot_write;
use crate::observe::{Filter, Interest, Message, Observer, Removal, Transition};
use crate::structure::Structure;
use crate::{Cause, Path};

/// Each line goes out at once, so that it keeps its place among those that models print.
pub(crate) struct Log<'a> {
    columns: Columns,
    has_heading: bool,
    /// Called when the reader has gone, as `head` does. Nothing is printed after that.
    on_closed_pipe: Box<dyn FnMut() + 'a>,
    is_unread: bool,
}

impl<'a> Log<'a> {
    pub(crate) fn new(
        structure: &Structure<'_>,
        filter: &Filter,
        on_closed_pipe: impl FnMut() + 'a,
    ) -> Self {
        let mut columns = Columns::NARROWEST;
        for model in structure.walk().filter(|model| filter.covers(model.path().as_str())) {
            let ports = model.inputs().iter().chain(model.outputs()).map(|port| port.name());
            for name in ports.chain(model.phases().iter().copied()) {
                columns = columns.fit(model.path().as_str(), name);
            }
        }
        Self {
            columns,
            has_heading: false,
            on_closed_pipe: Box::new(on_closed_pipe),
            is_unread: false,
        }
    }

    pub(crate) fn is_unread(&self) -> bool {
        self.is_unread
    }

    fn print(&mut self, line: &Line) -> Result<(), Cause> {
        // A model that joins a network may have a longer name than any at the start.
        self.columns = self.columns.fit_line(line);
        let mut text = self.columns.row(line) + "\n";
        if !std::mem::replace(&mut self.has_heading, true) {
            text = format!("{}\n{text}", self.columns.heading());
        }
        match io::stdout().write_all(text.as_bytes()) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                self.is_unread = true;
                (self.on_closed_pipe)();
                Ok(())
            }
            printed => Ok(printed.map_err(|error| cannot_write(None, "the log", &error))?),
        }
    }
}

impl Observer for Log<'_> {
    fn interest(&mut self, _: &Path) -> Interest {
        if self.is_unread { Interest::Skip } else { Interest::Watch }
    }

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
