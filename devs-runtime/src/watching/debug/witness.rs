//! The observer within a checked run.

use std::collections::VecDeque;

use super::audit::Audit;
#[cfg(feature = "cli")]
use super::breakpoint::Breakpoints;
use super::line::Line;
use crate::observe::{Interest, Message, Observer, Removal, Transition};
use crate::{Cause, Path};

/// How many events a breach tells.
const LAST_EVENTS: usize = 20;

#[derive(Default)]
pub(crate) struct Witness {
    /// Of atomic models, and only while an invariant could end the run.
    pub(super) last_events: Option<VecDeque<Line>>,
    pub(super) audit: Option<Audit>,
    #[cfg(feature = "cli")]
    pub(crate) breakpoints: Breakpoints,
    /// A panic takes the simulation with it, so nobody could ask for the list afterwards.
    #[cfg(feature = "cli")]
    pub(crate) tell_after_a_panic: Option<fn(&super::LostMessages)>,
}

#[cfg(feature = "cli")]
impl Drop for Witness {
    fn drop(&mut self) {
        if let (Some(tell), Some(audit)) = (self.tell_after_a_panic, &self.audit)
            && std::thread::panicking()
        {
            tell(&audit.lost);
        }
    }
}

impl Witness {
    fn remember(&mut self, line: impl FnOnce() -> Line) {
        if let Some(events) = &mut self.last_events {
            if events.len() == LAST_EVENTS {
                events.pop_front();
            }
            events.push_back(line());
        }
    }
}

impl Observer for Witness {
    fn interest(&mut self, _: &Path) -> Interest {
        #[cfg(feature = "cli")]
        if !self.breakpoints.all.is_empty() {
            return Interest::Watch;
        }
        let is_needed = self.last_events.is_some() || self.audit.is_some();
        if is_needed { Interest::Watch } else { Interest::Skip }
    }

    fn output(&mut self, message: &Message<'_>) -> Result<(), Cause> {
        if message.is_atomic {
            self.remember(|| Line::of_message("output", message));
        }
        self.audit.iter_mut().for_each(|audit| audit.output(message));
        #[cfg(feature = "cli")]
        self.breakpoints.output(message);
        Ok(())
    }

    fn input(&mut self, message: &Message<'_>) -> Result<(), Cause> {
        if message.is_atomic {
            self.remember(|| Line::of_message("input", message));
        }
        self.audit.iter_mut().for_each(|audit| audit.input(message));
        Ok(())
    }

    fn transition(&mut self, transition: &Transition<'_>) -> Result<(), Cause> {
        self.remember(|| Line::of_transition(transition));
        #[cfg(feature = "cli")]
        self.breakpoints.transition(transition);
        Ok(())
    }

    fn removal(&mut self, removal: &Removal<'_>) -> Result<(), Cause> {
        self.remember(|| Line::of_removal(removal));
        #[cfg(feature = "cli")]
        self.breakpoints.removal(removal);
        Ok(())
    }
}
