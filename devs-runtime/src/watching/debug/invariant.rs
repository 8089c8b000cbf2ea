use std::collections::VecDeque;
use std::{error, fmt};

use super::line::{Columns, Line};

pub(crate) struct Invariant<'a, M> {
    pub(crate) name: String,
    condition: Box<dyn Fn(&M) -> bool + 'a>,
    /// As of the latest check.
    pub(crate) holds: bool,
    /// The viewer can let the run pass a breach.
    #[cfg_attr(not(feature = "viewer"), expect(dead_code, reason = "only the viewer reads it"))]
    pub(crate) stops: bool,
}

impl<'a, M> Invariant<'a, M> {
    pub(crate) fn new(name: String, condition: impl Fn(&M) -> bool + 'a) -> Self {
        Self { name, condition: Box::new(condition), holds: true, stops: true }
    }

    /// Checks it, and tells whether it has only now been broken.
    pub(crate) fn breaks_in(&mut self, model: &M) -> bool {
        let held = std::mem::replace(&mut self.holds, (self.condition)(model));
        held && !self.holds
    }
}

/// The cause of the [`Error::Model`](crate::Error::Model) with which a broken invariant ends a run.
///
/// It displays as the invariant's name and a table of the last events.
#[derive(Clone, Debug)]
pub struct Breach {
    pub(super) name: String,
    pub(super) events: VecDeque<Line>,
}

impl Breach {
    /// The name of the invariant. If one step broke several, it is that of the first.
    #[must_use]
    pub fn name(&self) -> &str {
        &self.name
    }
}

impl fmt::Display for Breach {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the invariant `{}` is broken", self.name)?;
        if self.events.is_empty() {
            return f.write_str(" from the start");
        }
        let columns = self.events.iter().fold(Columns::NARROWEST, Columns::fit_line);
        write!(f, ", after these events:\n{}", columns.heading())?;
        self.events.iter().try_for_each(|line| write!(f, "\n{}", columns.row(line)))
    }
}

impl error::Error for Breach {}
