//! The abstract simulator, as plainly as it can be written. It scans everything at every step.

use crate::behaviour::{Event, Hold, State};
use crate::plan::{Case, Kind, Modes, Plan, Root, Select, Wire};

pub struct History {
    pub steps: Vec<Step>,
    /// Of each atomic model at the end, in the order of declaration.
    pub states: Vec<State>,
}

pub struct Step {
    pub time: f64,
    pub output: Vec<u64>,
    /// The states after its transitions, in the order of declaration.
    pub changed: Vec<State>,
    /// Whether an activity is under way before it.
    pub was_working: bool,
}

struct Leaf {
    state: State,
    is_odd: bool,
    last: f64,
    deadline: f64,
    /// When the activity ends, and with what.
    task: Option<(f64, Option<u64>)>,
    has_fired: bool,
}

enum Inside {
    Atomic(Leaf),
    Coupled { children: Vec<Node>, links: Vec<[Option<usize>; 2]>, cells: usize },
}

struct Node {
    inside: Inside,
    bag: Vec<u64>,
}

fn snap(modes: Modes, time: f64) -> f64 {
    if modes.grid { (time * 10.0).round() / 10.0 } else { time }
}

impl Leaf {
    fn hold(&mut self, hold: &Hold, now: f64, modes: Modes) {
        let work = hold.work.map(|work| (snap(modes, now + work.duration), work.result));
        self.task = work.or(self.task.filter(|_| hold.is_odd == self.is_odd));
        (self.is_odd, self.deadline) = (hold.is_odd, snap(modes, now + hold.sigma));
    }
}

impl Node {
    fn leaf(seed: u64, works: bool, case: &Case) -> Self {
        let (state, last) = (State::new(seed, works), case.start());
        let mut leaf =
            Leaf { state, is_odd: false, last, deadline: last, task: None, has_fired: false };
        let hold = leaf.state.start(last);
        leaf.hold(&hold, last, case.modes);
        Self { inside: Inside::Atomic(leaf), bag: Vec::new() }
    }

    fn group(plan: &Plan, case: &Case) -> Self {
        let mut children = vec![Self::leaf(plan.solo, false, case)];
        children
            .extend(plan.cells.iter().map(|&seed| Self::leaf(seed, case.modes.activities, case)));
        children.extend(plan.groups.iter().map(|plan| Self::group(plan, case)));
        let cells = plan.cells.len();
        let child = |kind, index| match kind {
            Kind::Own => None,
            Kind::Solo => Some(0),
            Kind::Cell => Some(1 + index),
            Kind::Group => Some(1 + cells + index),
        };
        let link = |&Wire { kinds, from, to }| [child(kinds.0, from), child(kinds.1, to)];
        let links = plan.wires.iter().map(link).collect();
        Self { inside: Inside::Coupled { children, links, cells }, bag: Vec::new() }
    }

    fn leaves(&self) -> Vec<&Leaf> {
        match &self.inside {
            Inside::Atomic(leaf) => vec![leaf],
            Inside::Coupled { children, .. } => children.iter().flat_map(Self::leaves).collect(),
        }
    }

    fn next_time(&self) -> f64 {
        let next = |leaf: &Leaf| leaf.task.map_or(leaf.deadline, |(end, _)| end.min(leaf.deadline));
        self.leaves().into_iter().map(next).fold(f64::INFINITY, f64::min)
    }

    fn fire(&mut self, now: f64, select: Select) -> Vec<u64> {
        let mut own = Vec::new();
        match &mut self.inside {
            Inside::Atomic(leaf) => {
                leaf.has_fired = leaf.deadline == now;
                own.extend(leaf.state.output().filter(|_| leaf.has_fired));
                self.bag.extend(leaf.task.take_if(|(end, _)| *end == now).and_then(|task| task.1));
            }
            Inside::Coupled { children, links, cells } => {
                let mut due: Vec<_> =
                    (0..children.len()).filter(|&at| children[at].next_time() == now).collect();
                match select {
                    Select::None => {}
                    Select::Order => {
                        due.sort_by_key(|&at| (at <= *cells, at == 0));
                        due.truncate(1);
                    }
                    Select::Function => due = due.get(due.len() / 2).copied().into_iter().collect(),
                }
                let mut outputs = vec![Vec::new(); children.len()];
                due.into_iter().for_each(|at| outputs[at] = children[at].fire(now, select));
                for &[from, to] in &*links {
                    let bag = to.map_or(&mut own, |to| &mut children[to].bag);
                    bag.extend(from.into_iter().flat_map(|from| &outputs[from]));
                }
            }
        }
        own
    }

    fn transition(&mut self, now: f64, modes: Modes, changed: &mut Vec<State>) {
        let bag = &std::mem::take(&mut self.bag);
        match &mut self.inside {
            Inside::Atomic(leaf) if leaf.has_fired || !bag.is_empty() => {
                let Leaf { is_odd, last, deadline, has_fired, .. } = *leaf;
                let event = Event { now, elapsed: now - last, deadline, is_odd, has_fired, bag };
                if let Some(hold) = leaf.state.react(&event) {
                    leaf.hold(&hold, now, modes);
                }
                (leaf.last, leaf.has_fired) = (now, false);
                changed.push(leaf.state);
            }
            Inside::Atomic(_) => {}
            Inside::Coupled { children, links, .. } => {
                for link in links {
                    if let [None, Some(to)] = *link {
                        children[to].bag.extend(bag);
                    }
                }
                children.iter_mut().for_each(|child| child.transition(now, modes, changed));
            }
        }
    }
}

pub fn history(case: &Case) -> History {
    let modes = case.modes;
    let mut root = match modes.root {
        Root::Atomic => Node::leaf(case.plan.solo, modes.activities, case),
        Root::Coupled | Root::Network => Node::group(&case.plan, case),
    };
    let mut pending: Vec<_> = case.injections().map(|(time, it)| (snap(modes, time), it)).collect();
    let mut steps = Vec::new();
    loop {
        let time = pending.iter().map(|&(time, _)| time).fold(root.next_time(), f64::min);
        if time > case.end() {
            let mut states: Vec<_> = root.leaves().iter().map(|leaf| leaf.state).collect();
            states.iter_mut().for_each(|state| state.exit_time = Some(case.end()));
            return History { steps, states };
        }
        let was_working = root.leaves().iter().any(|leaf| leaf.task.is_some());
        let (output, mut changed) = (root.fire(time, modes.select), Vec::new());
        root.bag.extend(pending.extract_if(.., |(due, _)| *due == time).map(|(_, it)| it));
        root.transition(time, modes, &mut changed);
        steps.push(Step { time, output, changed, was_working });
    }
}
