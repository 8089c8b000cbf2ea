//! Finds the ports and components that no coupling reaches.

use std::collections::HashMap;
use std::fmt;

use super::coupling::{End, Members};
use super::kind::{Kind, Side};
use super::part::{Inside, Owner};
use super::view::Structure;
use crate::Path;

/// A place where wiring may have been forgotten. See [`Structure::check`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// The first model that has the gap.
    pub path: Path,
    /// How many have it, among the models whose paths differ from that one in indices alone.
    pub count: usize,
    /// What is not coupled.
    pub gap: Gap,
}

/// What a [`Finding`] misses. A variant's text is the name of a port.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Gap {
    /// No coupling touches the component. Its ports are then not reported one by one.
    Component,
    /// Nothing feeds this input of a component.
    Input(String),
    /// This output of a component leads nowhere.
    Output(String),
    /// A coupled model passes this input of its own to no component.
    InnerInput(String),
    /// No component feeds this output of its coupled model.
    InnerOutput(String),
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}`", self.path)?;
        if self.count > 1 {
            write!(f, " and {} more like it", self.count - 1)?;
        }
        match &self.gap {
            Gap::Component => write!(f, ": the component has no coupling"),
            Gap::Input(port) => write!(f, ": input `{port}` has no coupling"),
            Gap::Output(port) => write!(f, ": output `{port}` has no coupling"),
            Gap::InnerInput(port) => write!(f, ": input `{port}` leads to no component inside"),
            Gap::InnerOutput(port) => write!(f, ": output `{port}` is fed by no component inside"),
        }
    }
}

impl Structure<'_> {
    /// Reports the ports and components inside this model that have no coupling, outer ones first.
    ///
    /// A finding is a hint, and such a model still runs. A coupling to an absent component or an
    /// empty array counts as none. Members of an array that have the same gap share one finding.
    /// A port that is `#[optional]`, or listed in `unused`, needs no coupling.
    ///
    /// ```
    /// # use devs_runtime::prelude::*;
    /// use devs_runtime::structure::{Gap, Structure};
    /// # #[atomic(inputs(job: u32))]
    /// # struct Worker;
    /// # impl Atomic for Worker {}
    ///
    /// coupled! {
    ///     struct Team {
    ///         inputs { job: u32 }
    ///         components { workers: [Worker] = (0..10).map(|_| Worker) }
    ///         couplings { self.job -> workers[0].job; }
    ///     }
    /// }
    ///
    /// let findings = Structure::of(&Team::new()).check();
    /// assert_eq!(findings[0].path, "workers[1]");
    /// assert_eq!((&findings[0].gap, findings[0].count), (&Gap::Component, 9));
    /// ```
    #[must_use]
    pub fn check(&self) -> Vec<Finding> {
        let mut report = Report::default();
        let mut places = Places::default();
        let mut levels = Vec::new();
        let mut next = Some((Place(0), self.clone()));
        loop {
            if let Some((place, model)) = next {
                let inside = model.subject.inside();
                report.examine(&model, &inside, place, &mut places);
                let coupled = inside.parts.into_iter().filter(|part| !part.kind.is_atomic);
                let coupled: Vec<_> =
                    coupled.map(|part| (places.within(place, part.name), part)).collect();
                levels.push(coupled.into_iter().flat_map(move |(place, part)| {
                    let model = model.clone();
                    let held = part.slot.held();
                    held.filter_map(move |index| Some((place, model.member(&part, index)?)))
                }));
            }
            let Some(level) = levels.last_mut() else { return report.findings };
            next = level.next();
            if next.is_none() {
                levels.pop();
            }
        }
    }
}

/// Stands for a path without its indices.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place(usize);

#[derive(Default)]
struct Places<'m>(HashMap<(Place, &'m str), Place>);

impl<'m> Places<'m> {
    fn within(&mut self, parent: Place, name: &'m str) -> Place {
        let unused = Place(self.0.len() + 1);
        *self.0.entry((parent, name)).or_insert(unused)
    }
}

#[derive(Default)]
struct Report {
    findings: Vec<Finding>,
    positions: HashMap<(Place, Gap), usize>,
}

impl Report {
    fn examine<'m>(
        &mut self,
        model: &Structure<'m>,
        inside: &Inside<'m>,
        place: Place,
        places: &mut Places<'m>,
    ) {
        if model.is_atomic() {
            return;
        }
        let unused = |component| -> Vec<_> {
            let ends = model.kind.unused.iter().filter(|end| end.component == component);
            ends.map(|end| end.port).collect()
        };
        let mut own = Coverage::new(&model.kind, 1, &unused(None));
        let mut parts: Vec<_> = (inside.parts.iter())
            .map(|part| Coverage::new(&part.kind, part.slot.len(), &unused(Some(part.name))))
            .collect();
        for wire in &inside.wires {
            for coupling in wire.couplings() {
                match wire.source {
                    Owner::Own => own.mark(Side::Input, &coupling.source),
                    Owner::Part(at) => parts[at].mark(Side::Output, &coupling.source),
                }
                match wire.target {
                    Owner::Own => own.mark(Side::Output, &coupling.target),
                    Owner::Part(at) => parts[at].mark(Side::Input, &coupling.target),
                }
            }
        }
        for port in own.ports.iter().filter(|port| port.is_needed() && !port.covers(0)) {
            let gap = port.gap(Gap::InnerInput, Gap::InnerOutput);
            self.note(place, gap, 0..1, |_| model.path().clone());
        }
        for (part, coverage) in inside.parts.iter().zip(&parts) {
            if !coverage.ports.is_empty() && coverage.ports.iter().all(|port| !port.is_needed()) {
                continue;
            }
            let place = places.within(place, part.name);
            let path = |index| model.path_of(Path::of_member(part.name, part.shown(index)));
            let touched = |index| coverage.ports.iter().any(|port| port.covers(index));
            let members = 0..part.slot.len();
            self.note(place, Gap::Component, members.clone().filter(|&i| !touched(i)), path);
            for port in coverage.ports.iter().filter(|port| port.is_needed() && !port.all) {
                let missed = members.clone().filter(|&i| !port.covers(i) && touched(i));
                self.note(place, port.gap(Gap::Input, Gap::Output), missed, path);
            }
        }
    }

    fn note(
        &mut self,
        place: Place,
        gap: Gap,
        mut members: impl Iterator<Item = usize>,
        path: impl FnOnce(usize) -> Path,
    ) {
        let Some(first) = members.next() else { return };
        let position = *self.positions.entry((place, gap)).or_insert_with_key(|(_, gap)| {
            self.findings.push(Finding { path: path(first), count: 0, gap: gap.clone() });
            self.findings.len() - 1
        });
        self.findings[position].count += 1 + members.count();
    }
}

/// Which ports of a field's members have a coupling.
struct Coverage<'k> {
    len: usize,
    ports: Vec<PortCoverage<'k>>,
}

struct PortCoverage<'k> {
    side: Side,
    name: &'k str,
    is_optional: bool,
    /// `unused` lists its name, and does not mean a port of the other direction.
    is_unused: bool,
    all: bool,
    /// Empty until a coupling picks one member.
    members: Vec<bool>,
}

impl<'k> Coverage<'k> {
    fn new(kind: &'k Kind, len: usize, unused: &[&str]) -> Self {
        let ports = [Side::Input, Side::Output].into_iter().flat_map(|side| {
            kind.ports(side).iter().map(move |port| PortCoverage {
                side,
                name: port.name(),
                is_optional: port.optional,
                is_unused: unused.contains(&port.name()),
                all: false,
                members: Vec::new(),
            })
        });
        Self { len, ports: ports.collect() }
    }

    fn mark(&mut self, side: Side, end: &End<'_>) {
        let port = self.ports.iter_mut().find(|port| port.side == side && port.name == end.port);
        match (port, end.members) {
            (Some(port), Some(Members::One(index))) => {
                port.members.resize(self.len, false);
                port.members[index] = true;
                port.is_unused = false;
            }
            (Some(port), _) => port.all = true,
            (None, _) => {}
        }
    }
}

impl PortCoverage<'_> {
    fn is_needed(&self) -> bool {
        !self.is_optional && !self.is_unused
    }

    fn covers(&self, index: usize) -> bool {
        self.all || self.members.get(index) == Some(&true)
    }

    fn gap(&self, input: fn(String) -> Gap, output: fn(String) -> Gap) -> Gap {
        match self.side {
            Side::Input => input(self.name.into()),
            Side::Output => output(self.name.into()),
        }
    }
}
