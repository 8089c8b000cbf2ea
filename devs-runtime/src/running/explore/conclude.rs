//! Turns what a search saw into findings.

use super::Explorable;
use super::board::Leaf;
use super::findings::{Finding, Verdict};
use super::limits::Stop;
use super::property::Claim;
use super::rig::Halt;
use super::search::Search;
use super::store::StateId;
use super::trail::{self, Trail};
use crate::{Error, Model, Settings};

/// What `#[atomic]` gives a model that declares no phases, and so need not use them.
const DEFAULT_PHASES: [&str; 2] = ["Passive", "Active"];
const MOST_NAMES: usize = 16;

impl<M: Explorable> Search<'_, M> {
    /// `halt` is what ended the search early.
    pub(super) fn conclude(
        &mut self,
        halt: Option<Halt>,
    ) -> Result<(Vec<Finding<M>>, Option<Stop>), Error> {
        let has_fault = matches!(halt, Some(Halt::Fault));
        let stop = match halt {
            None => None,
            Some(Halt::Stop(stop)) => Some(stop),
            Some(Halt::Fault) => Some(Stop::Failure),
            Some(Halt::Refusal(refusal)) => {
                // If the way here cannot be found again, the refusal still says best why.
                let ticks = self.trail_to(self.id).map_or(0, |trail| trail.ticks());
                return Err(refusal.at(self.rig.board.ticks.time(ticks)));
            }
            Some(Halt::Ageless { .. }) => unreachable!("such a search starts again"),
        };
        if stop.is_none() {
            trail::sample(self.rig, &self.first)?;
        }
        // What no state has refuted is proved only if all states were seen.
        let unrefuted = if stop.is_none() { Verdict::Holds } else { Verdict::Undecided };
        let mut findings = Vec::new();
        for position in 0..self.properties.len() {
            findings.push(self.property(position, unrefuted)?);
        }
        findings.extend([self.faults(has_fault, unrefuted)?, self.endless_instants(unrefuted)?]);
        if self.properties.is_empty() {
            findings.extend([self.dead_states(unrefuted)?, self.unreached_phases(unrefuted)]);
        }
        Ok((findings, stop))
    }

    fn property(&mut self, position: usize, unrefuted: Verdict) -> Result<Finding<M>, Error> {
        let (property, evidence) = (&self.properties[position], self.evidence[position]);
        let mut finding = Finding::new(&property.name, unrefuted);
        if let Some(witness) = evidence.witness {
            let trail = self.trail_to(witness)?;
            self.refute(&mut finding, &trail)?;
        }
        match (&property.claim, finding.verdict) {
            (Claim::Reachable(_), Verdict::Fails) => finding.verdict = Verdict::Holds,
            (Claim::Reachable(_), Verdict::Holds) => {
                (finding.verdict, finding.remark) =
                    (Verdict::Fails, Some("no history reaches it".into()));
            }
            (Claim::Within { time, .. }, Verdict::Fails) => {
                let remark = |end| format!("time {end} passes, with no answer within {time}");
                finding.remark = finding.history.as_ref().map(|history| remark(history.end));
            }
            (Claim::Within { .. }, Verdict::Holds) if !evidence.was_triggered => {
                finding.remark = Some("but no history triggers it".into());
            }
            _ => {}
        }
        Ok(finding)
    }

    fn faults(&mut self, has_fault: bool, unrefuted: Verdict) -> Result<Finding<M>, Error> {
        let mut finding = Finding::new("no error or panic", unrefuted);
        if has_fault {
            let mut trail = self.trail_to(self.id)?;
            trail.moves.push(self.made.clone());
            self.refute(&mut finding, &trail)?;
        } else if unrefuted == Verdict::Holds && self.rig.has_skipped {
            finding.remark =
                Some("apart from updates of ignored fields, which were not run".into());
        }
        Ok(finding)
    }

    fn endless_instants(&mut self, unrefuted: Verdict) -> Result<Finding<M>, Error> {
        let mut finding = Finding::new("time can always pass", unrefuted);
        let limit = Settings::new().max_steps_per_instant;
        let Some(row) = self.instants.find_endless(self.store.len(), limit) else {
            return Ok(finding);
        };
        let trail = self.trail_through(&[&self.store.way_to(row[0]), &row[1..]].concat())?;
        self.refute(&mut finding, &trail)?;
        let period = row.iter().rev().skip(1).position(|id| Some(id) == row.last());
        let repeated = &trail.states[trail.states.len() - period.map_or(row.len(), |it| it + 1)..];
        let leaves = self.rig.board.leaves.iter().enumerate();
        let due = leaves.filter(|(leaf, _)| repeated.iter().any(|it| it.locals[*leaf].is_due()));
        let models = list(due.map(|(_, leaf)| format!("`{}`", leaf.path)).collect());
        finding.remark = Some(match period {
            Some(_) => format!("and so on for ever, with a loop through {models}"),
            None => format!("and so on for {limit} steps or more, through {models}"),
        });
        Ok(finding)
    }

    fn dead_states(&mut self, unrefuted: Verdict) -> Result<Finding<M>, Error> {
        let mut finding = Finding::new("something can always happen", unrefuted);
        if let Some(dead) = self.dead {
            let trail = self.trail_to(dead)?;
            self.refute(&mut finding, &trail)?;
            finding.remark = Some("now nothing is scheduled, and no input changes anything".into());
        } else if self.may_be_dead && unrefuted == Verdict::Holds {
            finding.verdict = Verdict::Undecided;
            finding.remark = Some("in some state, that depends on the time of the input".into());
        }
        Ok(finding)
    }

    fn unreached_phases(&self, unrefuted: Verdict) -> Finding<M> {
        let mut missing = Vec::new();
        for (Leaf { path, phases, .. }, seen) in self.rig.board.leaves.iter().zip(&self.phases) {
            let unseen = phases.iter().zip(seen).filter(|(_, seen)| !**seen);
            if *phases != DEFAULT_PHASES {
                missing.extend(unseen.map(|(phase, _)| format!("`{path}` in {phase}")));
            }
        }
        let mut finding = Finding::new("every phase is reached", unrefuted);
        if missing.is_empty() {
            finding.verdict = Verdict::Holds;
        } else if unrefuted == Verdict::Holds {
            finding.verdict = Verdict::Fails;
            finding.remark = Some(format!("no history has {}", list(missing)));
        }
        finding
    }

    fn refute(&mut self, finding: &mut Finding<M>, trail: &Trail) -> Result<(), Error> {
        let (history, fault) = trail.confirm(self.rig)?;
        (finding.verdict, finding.history, finding.remark) = (Verdict::Fails, Some(history), fault);
        Ok(())
    }

    fn trail_to(&mut self, id: StateId) -> Result<Trail, Error> {
        self.trail_through(&self.store.way_to(id))
    }

    fn trail_through(&mut self, ids: &[StateId]) -> Result<Trail, Error> {
        let mut states = vec![self.first.clone(); ids.len()];
        ids.iter().zip(&mut states).for_each(|(&id, state)| self.store.read(id, state));
        Trail::through(self.rig, states)
    }
}

impl<M: Model> Finding<M> {
    fn new(name: &str, verdict: Verdict) -> Self {
        Self { name: name.into(), verdict, history: None, remark: None }
    }
}

pub(super) fn list(mut names: Vec<String>) -> String {
    if names.len() > MOST_NAMES {
        let more = names.split_off(MOST_NAMES).len();
        names.push(format!("and {more} more"));
    }
    names.join(", ")
}
