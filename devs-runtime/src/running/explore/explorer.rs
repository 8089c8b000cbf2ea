use std::fmt;
use std::time::Duration;

use super::Explorable;
use super::conclude::list;
use super::findings::Findings;
use super::inputs::{self, Sending};
use super::limits::{Limits, MOST_STATES, Meter, Progress};
use super::property::{Claim, Property};
use super::rig::{Halt, Rig};
use super::search::Search;
use super::ticks::Ticks;
use crate::{Error, Model, Path};

/// A search through every history of a model. See the [module](super) for an example.
///
/// A condition is asked of the first state, after every step, and at every point of the grid. In
/// it, a component's `deadline()` is the time that is left.
#[must_use = "it does nothing until `run`"]
pub struct Explorer<'a, M: Model> {
    model: M,
    grid: f64,
    inputs: Vec<Sending<M::Input>>,
    at_once: usize,
    tries_every_order: bool,
    end: Option<f64>,
    properties: Vec<Property<'a, M>>,
    limits: Limits<'a>,
}

impl<'a, M: Explorable> Explorer<'a, M> {
    /// A search that starts `model` at time zero. Input comes at multiples of `grid`, and every
    /// deadline must be such a multiple.
    pub fn new(model: M, grid: f64) -> Self {
        Self {
            model,
            grid,
            inputs: Vec::new(),
            at_once: 1,
            tries_every_order: false,
            end: None,
            properties: Vec::new(),
            limits: Limits::default(),
        }
    }

    /// Something that the environment may send at any point of the grid, any number of times. It
    /// comes in the first step of its instant, as if it were injected before the run.
    ///
    /// `fill` is called at once, as for [`inject`](crate::Simulation::inject).
    pub fn input(mut self, name: impl Into<String>, fill: impl FnOnce(&mut M::Input)) -> Self {
        let mut messages = M::Input::default();
        fill(&mut messages);
        self.inputs.push(Sending { name: name.into(), messages });
        self
    }

    /// How many inputs may come at one time, in any order and with repeats. The default is 1.
    pub fn at_once(self, at_once: usize) -> Self {
        Self { at_once, ..self }
    }

    /// In a tie under a `select`, lets each component fire first, whatever the `select` says.
    pub fn every_select_order(self) -> Self {
        Self { tries_every_order: true, ..self }
    }

    /// Searches only up to and including `time`, and tells states apart by the clock too. A model
    /// may then read the clock, and the verdicts say nothing of later times.
    pub fn until(self, time: f64) -> Self {
        Self { end: Some(time), ..self }
    }

    /// Claims that `condition` is true in every state of every history.
    pub fn always(self, name: impl Into<String>, condition: impl Fn(&M) -> bool + 'a) -> Self {
        self.claim(name.into(), Claim::Always(Box::new(condition)))
    }

    /// Claims that `condition` is true in some state of some history.
    pub fn reachable(self, name: impl Into<String>, condition: impl Fn(&M) -> bool + 'a) -> Self {
        self.claim(name.into(), Claim::Reachable(Box::new(condition)))
    }

    /// Claims that whenever `trigger` is true, `answer` is true in that state, or in a later one at
    /// most `time` after it.
    pub fn within(
        self,
        name: impl Into<String>,
        time: f64,
        trigger: impl Fn(&M) -> bool + 'a,
        answer: impl Fn(&M) -> bool + 'a,
    ) -> Self {
        let (trigger, answer) = (Box::new(trigger), Box::new(answer));
        self.claim(name.into(), Claim::Within { time, ticks: 0, trigger, answer })
    }

    /// Stops once there are more than so many states. The default, and the most, is four billion.
    pub fn max_states(mut self, states: usize) -> Self {
        self.limits.states = states.min(MOST_STATES);
        self
    }

    /// Stops once the states take more than about so many bytes. The default is 2 GB.
    pub fn max_memory(mut self, bytes: usize) -> Self {
        self.limits.memory = bytes;
        self
    }

    /// Stops after so much time by the wall clock. By default there is no limit.
    pub fn max_time(mut self, time: Duration) -> Self {
        self.limits.time = time;
        self
    }

    /// Calls `listener` every two seconds. By default, a line goes to the standard error.
    pub fn on_progress(mut self, listener: impl FnMut(Progress) + 'a) -> Self {
        self.limits.listener = Box::new(listener);
        self
    }

    /// Searches. An error or a panic in a step is a finding, with its history.
    ///
    /// # Errors
    ///
    /// If a setting is invalid, or the model cannot start. [`Error::Model`] names a model whose
    /// deadline is off the grid, or that is seen to depend on more than its `Eq` compares.
    pub fn run(mut self) -> Result<Findings<M>, Error> {
        let (ticks, end) = self.count_ticks()?;
        let sendings = inputs::combine(&self.inputs, self.at_once).map_err(refuse::<M>)?;
        let mut scope = self.scope(ticks);
        let mut rig = Rig::new(self.model, ticks, sendings, end, self.tries_every_order);
        let (mut meter, mut aged) = (Meter::new(self.limits), Vec::new());
        loop {
            let first = rig.first_state()?;
            let mut search = Search::new(&mut rig, &self.properties, first);
            let halt = search.run(&mut meter).err();
            if let Some(Halt::Ageless { leaf, phase }) = halt {
                let leaf = &mut rig.board.leaves[leaf];
                leaf.keeps_age[phase] = true;
                aged.push(format!("`{}` in {}", leaf.path, leaf.phases[phase]));
                continue;
            }
            let (findings, stop) = search.conclude(halt)?;
            if !aged.is_empty() {
                scope += &format!("\nThe elapsed time is part of the state of {}.", list(aged));
            }
            let progress = Progress { elapsed: meter.start.elapsed(), ..search.progress() };
            return Ok(Findings { findings, stop, progress, scope });
        }
    }

    fn claim(mut self, name: String, claim: Claim<'a, M>) -> Self {
        self.properties.push(Property { name, claim });
        self
    }

    /// Checks the settings, and gives the grid and the end time.
    fn count_ticks(&mut self) -> Result<(Ticks, Option<u64>), Error> {
        let invalid = |value, rule| Error::InvalidSetting {
            path: Path::of_root::<M>(),
            time: 0.0,
            value,
            rule,
        };
        if !(self.grid > 0.0 && self.grid.is_normal()) {
            return Err(invalid(self.grid, "the grid must be positive and finite"));
        }
        if self.at_once == 0 {
            return Err(invalid(0.0, "the number of inputs at once must be at least 1"));
        }
        let grid = Ticks::new(self.grid);
        let count = |time, rule| grid.count(time).ok_or_else(|| invalid(time, rule));
        for property in &mut self.properties {
            if let Claim::Within { time, ticks, .. } = &mut property.claim {
                *ticks = count(*time, "the time of a `within` must be a point of the grid")?;
            }
        }
        let end = self.end.map(|end| count(end, "the end time must be a point of the grid"));
        Ok((grid, end.transpose()?))
    }

    /// What the verdicts are good for.
    fn scope(&self, ticks: Ticks) -> String {
        let mut scope = format!("This is for a grid of {}", self.grid);
        if !ticks.is_exact {
            scope += " as the resolution";
        }
        if let Some(end) = self.end {
            scope += &format!(", only up to time {end}");
        }
        if self.tries_every_order {
            scope += ", in every order of `select`";
        }
        let names = list(self.inputs.iter().map(|input| format!("`{}`", input.name)).collect());
        match self.inputs.len() {
            0 => scope + ", with no input.",
            _ => format!("{scope}, with at most {} at once of {names}.", self.at_once),
        }
    }
}

fn refuse<M>(cause: String) -> Error {
    Error::Environment { path: Path::of_root::<M>(), time: 0.0, cause: cause.into() }
}

impl<M: Model> fmt::Debug for Explorer<'_, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Explorer")
            .field("model", &Path::of_root::<M>().as_str())
            .field("grid", &self.grid)
            .finish_non_exhaustive()
    }
}
