use std::fmt;

use super::Explorable;
use crate::composing::copy::ClonePorts;
use crate::kernel::step::select::Rulings;
use crate::{Error, Model, Settings, Simulation};

/// Of a longer history, the text has only so many steps at each end.
const SHOWN: usize = 50;

/// One way that a run can go. `Display` gives a line for each step.
///
/// No other history shows the same with fewer steps and intervals of the grid, counted together.
pub struct History<M: Model> {
    pub(super) model: M,
    pub(super) settings: Settings,
    pub(super) injections: Vec<Injection<M::Input>>,
    /// Who fires in each tie, if every order of `select` was tried.
    pub(super) rulings: Vec<usize>,
    /// One for each step.
    pub(super) lines: Vec<String>,
    pub(super) end: f64,
}

pub(super) struct Injection<P> {
    pub(super) time: f64,
    pub(super) messages: P,
}

impl<M: Explorable> History<M> {
    /// A new simulation at time zero, with the history's input injected. Observe it, or hand it to
    /// the runner, like any other.
    ///
    /// It has a resolution if the grid needs one. If the history depends on an order that a
    /// `select` would not choose, this simulation follows that order, unless it is put on threads,
    /// or copied into a snapshot or a checkpoint.
    ///
    /// # Errors
    ///
    /// If the model cannot be started again.
    pub fn replay(&self) -> Result<Simulation<M>, Error> {
        let mut sim = Simulation::with_settings(self.model.clone(), self.settings.clone())?;
        for (time, messages) in self.injections() {
            sim.inject(time, |input| messages.append_to(input))?;
        }
        let ahead = self.rulings.iter().copied().collect();
        sim.state.step.rulings = Some(Box::new(Rulings { ahead, used: Vec::new() }));
        Ok(sim)
    }
}

impl<M: Model> History<M> {
    /// The input, with its times, in order.
    pub fn injections(&self) -> impl Iterator<Item = (f64, &M::Input)> {
        self.injections.iter().map(|injection| (injection.time, &injection.messages))
    }

    /// The number of steps. `run_steps` with this takes a replay to the history's last step.
    #[must_use]
    pub fn steps(&self) -> u64 {
        self.lines.len() as u64
    }

    /// The time at which the history ends. A missed answer makes it later than the last step.
    #[must_use]
    pub fn end(&self) -> f64 {
        self.end
    }
}

impl<M: Model> fmt::Display for History<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let hidden = SHOWN..self.lines.len().saturating_sub(SHOWN);
        for (number, line) in self.lines.iter().enumerate() {
            if !hidden.contains(&number) || hidden.len() == 1 {
                writeln!(f, "{line}")?;
            } else if number == SHOWN {
                writeln!(f, "... {} more steps ...", hidden.len())?;
            }
        }
        Ok(())
    }
}

impl<M: Model> fmt::Debug for History<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
