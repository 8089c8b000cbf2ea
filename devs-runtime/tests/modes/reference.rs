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
    Coupled { children: Vec<Node>, links: Vec<Link>, under_way: Vec<Letter>, cells: usize },
}

struct Link {
    from: Option<usize>,
    to: Option<usize>,
    wire: Wire,
}

/// A delayed message. A list of them is in the order of sending.
struct Letter {
    arrival: f64,
    link: usize,
    message: u64,
    /// Its coupled model has fired at its arrival.
    is_in: bool,
}

/// Passes on what has been `sent` on the links from inside, or else on those from `self`. In a bag,
/// each coupling has its place. `coupled!` has one for all links of a kind, and a network one for each.
fn route(
    (links, under_way): (&[Link], &mut Vec<Letter>),
    sent: impl Fn(Option<usize>) -> Option<Vec<u64>>,
    (now, modes): (f64, Modes),
) -> Vec<(Option<usize>, u64)> {
    let mut arrivals = Vec::new();
    for (link, Link { from, wire, .. }) in links.iter().enumerate() {
        for message in sent(*from).into_iter().flatten() {
            let arrival = if wire.is_delayed { snap(modes, now + wire.delay()) } else { now };
            under_way.push(Letter { arrival, link, message, is_in: !wire.is_delayed });
        }
    }
    arrivals.extend(under_way.extract_if(.., |it| it.is_in && sent(links[it.link].from).is_some()));
    arrivals.sort_by_key(|letter: &Letter| {
        let Wire { is_delayed, kinds, .. } = links[letter.link].wire;
        (is_delayed, kinds, (modes.root == Root::Network).then_some(letter.link))
    });
    arrivals.iter().map(|letter| (links[letter.link].to, letter.message)).collect()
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
        let (state, last) = (State::new(seed, works), case.start);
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
        let link = |&wire: &Wire| Link {
            from: child(wire.kinds.0, wire.from),
            to: child(wire.kinds.1, wire.to),
            wire,
        };
        let links = plan.wires.iter().map(link).collect();
        Self {
            inside: Inside::Coupled { children, links, under_way: Vec::new(), cells },
            bag: Vec::new(),
        }
    }

    fn leaves(&self) -> Vec<&Leaf> {
        match &self.inside {
            Inside::Atomic(leaf) => vec![leaf],
            Inside::Coupled { children, .. } => children.iter().flat_map(Self::leaves).collect(),
        }
    }

    fn next_time(&self) -> f64 {
        match &self.inside {
            Inside::Atomic(leaf) => {
                leaf.task.map_or(leaf.deadline, |(end, _)| end.min(leaf.deadline))
            }
            Inside::Coupled { children, under_way, .. } => {
                let arrivals = under_way.iter().map(|letter| letter.arrival);
                children.iter().map(Self::next_time).chain(arrivals).fold(f64::INFINITY, f64::min)
            }
        }
    }

    fn fire(&mut self, now: f64, modes: Modes) -> Vec<u64> {
        let mut own = Vec::new();
        match &mut self.inside {
            Inside::Atomic(leaf) => {
                leaf.has_fired = leaf.deadline == now;
                own.extend(leaf.state.output().filter(|_| leaf.has_fired));
                self.bag.extend(leaf.task.take_if(|(end, _)| *end == now).and_then(|task| task.1));
            }
            Inside::Coupled { children, links, under_way, cells } => {
                let mut due: Vec<_> =
                    (0..children.len()).filter(|&at| children[at].next_time() == now).collect();
                match modes.select {
                    Select::None => {}
                    Select::Order => {
                        due.sort_by_key(|&at| (at <= *cells, at == 0));
                        due.truncate(1);
                    }
                    Select::Function => due = due.get(due.len() / 2).copied().into_iter().collect(),
                }
                let mut outputs = vec![Vec::new(); children.len()];
                due.into_iter().for_each(|at| outputs[at] = children[at].fire(now, modes));
                under_way.iter_mut().for_each(|letter| letter.is_in = letter.arrival == now);
                let sent = |from: Option<usize>| from.map(|from| outputs[from].clone());
                for (to, message) in route((links, under_way), sent, (now, modes)) {
                    to.map_or(&mut own, |to| &mut children[to].bag).push(message);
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
            Inside::Coupled { children, links, under_way, .. } => {
                let sent = |from: Option<usize>| from.is_none().then(|| bag.clone());
                for (to, message) in route((links, under_way), sent, (now, modes)) {
                    children[to.expect("`self` is not coupled to itself")].bag.push(message);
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
        if time > case.end {
            let mut states: Vec<_> = root.leaves().iter().map(|leaf| leaf.state).collect();
            states.iter_mut().for_each(|state| state.exit_time = Some(case.end));
            return History { steps, states };
        }
        let was_working = root.leaves().iter().any(|leaf| leaf.task.is_some());
        let (output, mut changed) = (root.fire(time, modes), Vec::new());
        root.bag.extend(pending.extract_if(.., |(due, _)| *due == time).map(|(_, it)| it));
        root.transition(time, modes, &mut changed);
        steps.push(Step { time, output, changed, was_working });
    }
}
