//! What the command line and the program ask to be checked after each step.

use super::Runner;
use super::companion::Companion;
use super::drive::{IsAtBreakpoint, Outcome, drive};
use super::interrupt::Interrupt;
use crate::debug::breakpoint::{Breakpoint, Kind, Trigger};
use crate::debug::invariant::Invariant;
use crate::debug::{Checked, LostMessages};
use crate::observe::Observable;
use crate::structure::Structure;
#[cfg(feature = "viewer")]
use crate::watching::viewer::Viewer;
use crate::{Cause, Driver, Model, Simulation};

pub(super) fn phase_trigger(text: &str) -> Result<Trigger, &'static str> {
    trigger(Kind::Phase, text, ':')
        .ok_or("write a path, a colon and a phase, as in shop.server:Busy")
}

pub(super) fn output_trigger(text: &str) -> Result<Trigger, &'static str> {
    let hint =
        "write a path, a dot and a port, as in shop.server.done; the root's path is its type";
    trigger(Kind::Output, text, '.').ok_or(hint)
}

fn trigger(kind: Kind, text: &str, separator: char) -> Option<Trigger> {
    let (model, name) = text.rsplit_once(separator)?;
    Some(Trigger { kind, model: model.into(), name: name.into() })
}

pub(super) struct Checks<'a, M: Model> {
    pub(super) invariants: Vec<Invariant<'a, M>>,
    breakpoints: Vec<Breakpoint>,
    #[cfg(feature = "viewer")]
    pub(super) viewer: Viewer<M>,
}

/// What the checks have to say after a run.
#[derive(Default)]
pub(super) struct Findings {
    /// Why the run stopped at a breakpoint.
    pub(super) hit: Option<String>,
    pub(super) lost: Option<LostMessages>,
}

impl<M: Observable> Checks<'_, M> {
    pub(super) fn new() -> Self {
        Self {
            invariants: Vec::new(),
            breakpoints: Vec::new(),
            #[cfg(feature = "viewer")]
            viewer: Viewer::new(),
        }
    }

    /// Does all that can be refused, before any file is replaced.
    pub(super) fn prepare(&mut self, runner: &Runner, root: &Structure<'_>) -> Result<(), Cause> {
        for trigger in runner.stop_on_phase.iter().chain(&runner.stop_on_output) {
            self.breakpoints.push(Breakpoint::new(trigger.clone(), root)?);
        }
        #[cfg(feature = "viewer")]
        if let Some(port) = runner.serve {
            self.viewer.listen(port)?;
        }
        Ok(())
    }

    pub(super) fn are_needed(&self, runner: &Runner) -> bool {
        self.serves()
            || runner.list_lost
            || !self.invariants.is_empty()
            || !self.breakpoints.is_empty()
    }

    fn serves(&self) -> bool {
        #[cfg(feature = "viewer")]
        return self.viewer.address().is_some();
        #[cfg(not(feature = "viewer"))]
        false
    }

    pub(super) fn drive<D: Driver<M>>(
        self,
        runner: &Runner,
        sim: Simulation<M, D>,
        interrupt: &Interrupt,
        companion: &mut impl Companion<M>,
    ) -> (Simulation<M, D>, Outcome, Findings) {
        let mut sim = if runner.list_lost { sim.checked().list_lost() } else { sim.checked() };
        sim.driver.halts = !self.serves();
        sim.driver.observed.observer.tell_after_a_panic = Some(|lost| super::say(lost));
        let is_at_breakpoint: IsAtBreakpoint<M, Checked<'_, M, D>> = match self.breakpoints.len() {
            0 => None,
            _ => Some(|sim| sim.driver.observed.observer.breakpoints.hit.is_some()),
        };
        sim.driver.observed.observer.breakpoints.all = self.breakpoints;
        let claimed = self.invariants.into_iter().try_for_each(|invariant| sim.claim(invariant));
        let (mut sim, outcome) = match claimed {
            Err(error) => (sim, Outcome { result: Err(error), lateness: None }),
            #[cfg(feature = "viewer")]
            Ok(()) if !sim.driver.halts => {
                self.viewer
                    .address()
                    .inspect(|at| super::say(format_args!("the viewer is at {at}")));
                let (sim, result) =
                    self.viewer.serve(sim, runner.until, runner.realtime, &mut |sim| {
                        companion.between_steps(sim, std::time::Instant::now());
                        !interrupt.has_come()
                    });
                (sim, Outcome { result, lateness: None })
            }
            Ok(()) => drive(runner, sim, interrupt, companion, is_at_breakpoint),
        };
        let hit = sim.driver.observed.observer.breakpoints.hit.take();
        let findings = Findings { hit, lost: sim.lost().cloned() };
        (sim.unchecked(), outcome, findings)
    }
}
