//! Carries out what the page asks for.

use super::{Failure, Pilot};
use crate::Driver;
use crate::debug::breakpoint::{Breakpoint, Trigger};
use crate::observe::Observable;
use crate::watching::viewer::history::Injection;
use crate::watching::viewer::inspection::inspect;
use crate::watching::viewer::pace::Pace;
use crate::watching::viewer::protocol::{Answer, Claim, Command, Input, Status};

const MOST_BREAKPOINTS: usize = 100;

impl<M: Observable, D: Driver<M>> Pilot<'_, M, D> {
    pub(in crate::watching::viewer) fn answer(
        &mut self,
        command: Command,
    ) -> Result<Answer, String> {
        match command {
            Command::Draw => return self.draw().map(Answer::Report),
            Command::Inspect { model } => {
                return inspect(&mut self.sim, &model).map(Answer::Inspection);
            }
            Command::Look => {}
            Command::Step | Command::Run { .. } if self.failure.is_some() => {
                return Err("The run has failed, and cannot go on.".into());
            }
            Command::Step => {
                (self.pace, self.notice) = (None, self.obstacle().or_else(|| self.step()))
            }
            Command::Back => {
                (self.pace, self.notice) = (None, None);
                self.step_back()?;
            }
            Command::Run { until } => self.set_off(until.unwrap_or(f64::INFINITY))?,
            Command::Pause | Command::End => self.pace = None,
            Command::Speed { speed: Some(..=0.0) } => {
                return Err("The speed must be above zero.".into());
            }
            Command::Speed { speed } => {
                self.speed = speed;
                self.pace =
                    self.pace.take().map(|pace| Pace::new(self.sim.now(), pace.until, speed));
            }
            Command::Break { trigger, on } => self.set_breakpoint(trigger, on)?,
            Command::Guard { invariant, on } => {
                let invariant = self.sim.driver.inner.invariants.get_mut(invariant);
                invariant.ok_or("There is no such invariant.")?.stops = on;
            }
            Command::Inject { port, value, time } => {
                let (time, steps) = (time.unwrap_or(self.sim.now()), self.sim.counts().steps);
                let notice = format!("`{port}` gets the value at time {time}.");
                self.inject(Injection { steps, time, port, value })?;
                self.notice = Some(notice);
            }
        }
        Ok(Answer::Status(self.status()))
    }

    fn set_off(&mut self, until: f64) -> Result<(), String> {
        let now = self.sim.now();
        if until < now {
            return Err(format!("The run is already at time {now}."));
        }
        (self.pace, self.notice) = (Some(Pace::new(now, until.min(self.end), self.speed)), None);
        Ok(())
    }

    fn set_breakpoint(&mut self, trigger: Trigger, on: bool) -> Result<(), String> {
        let new =
            on.then(|| Breakpoint::new(trigger.clone(), &self.sim.structure())).transpose()?;
        let all = &mut self.sim.driver.inner.observed.observer.breakpoints.all;
        all.retain(|breakpoint| breakpoint.trigger != trigger);
        if on && all.len() >= MOST_BREAKPOINTS {
            return Err(format!("There can be at most {MOST_BREAKPOINTS} breakpoints."));
        }
        all.extend(new);
        Ok(())
    }

    fn draw(&mut self) -> Result<Vec<u8>, String> {
        let mut reports = std::mem::take(&mut self.sim.observer_mut().0);
        let page = reports[0].page(&self.sim.structure(), self.sim.now());
        self.sim.observer_mut().0 = reports;
        page.map_err(|error| error.to_string())
    }

    fn status(&self) -> Status {
        let (sim, structure, checked) = (&self.sim, self.sim.structure(), &self.sim.driver.inner);
        let inputs = structure.inputs().iter();
        let inputs = inputs
            .map(|port| Input { name: port.name().into(), message: port.message_type().into() });
        let invariants = checked.invariants.iter();
        let invariants =
            invariants.map(|it| Claim { name: it.name.clone(), holds: it.holds, stops: it.stops });
        let breakpoints = checked.observed.observer.breakpoints.all.iter();
        Status {
            title: structure.path().to_string(),
            version: self.version,
            time: sim.now(),
            next: sim.next_time(),
            steps: sim.counts().steps,
            running: self.pace.is_some(),
            speed: self.speed,
            notice: self.notice.clone(),
            failure: self.failure.as_ref().map(|failure| match failure {
                Failure::Error(error) => error.to_string(),
                Failure::Panic(text, _) => format!("The run {text}"),
            }),
            irreversible: self.step_before().err(),
            injectable: self.fill.is_some(),
            inputs: inputs.collect(),
            breakpoints: breakpoints.map(|it| it.trigger.clone()).collect(),
            invariants: invariants.collect(),
        }
    }
}
