//! The abstract simulator of Parallel DEVS, as plainly as it can be written: it scans everything
//! at every step, and knows times only as `last + ta(state)`.

use super::History;
use super::behaviour::{Bags, State, Transition};
use super::plan::{Injection, Plan, Wire};

enum Node {
    Atomic { state: State, last: f64 },
    Coupled { children: Vec<Node>, links: Vec<Link>, inputs: Vec<Bags> },
}

/// A port of a child, or with `None` of the coupled model itself.
#[derive(Clone, Copy)]
struct Port {
    child: Option<usize>,
    port: usize,
}

/// The formalism's translation function. `None` drops the message.
type Translation = Box<dyn Fn(u64) -> Option<u64>>;

struct Link {
    from: Port,
    to: Port,
    translate: Translation,
}

impl Node {
    fn next_time(&self) -> f64 {
        match self {
            Self::Atomic { state, last } => last + state.sigma,
            Self::Coupled { children, .. } => {
                children.iter().map(Self::next_time).fold(f64::INFINITY, f64::min)
            }
        }
    }

    fn output(&mut self, now: f64) -> Bags {
        let mut own = Bags::default();
        let imminent = self.next_time() == now;
        match self {
            Self::Atomic { state, .. } if imminent => own = state.output(),
            Self::Atomic { .. } => {}
            Self::Coupled { children, links, inputs } => {
                let outputs: Vec<Bags> =
                    children.iter_mut().map(|child| child.output(now)).collect();
                for link in links {
                    let Some(source) = link.from.child else { continue };
                    let target = link.to.child.map_or(&mut own, |child| &mut inputs[child]);
                    link.carry(&outputs[source], target);
                }
            }
        }
        own
    }

    fn transition(&mut self, now: f64, input: Bags) {
        let imminent = self.next_time() == now;
        match self {
            Self::Atomic { state, last } => {
                let elapsed = now - *last;
                state.apply(match (imminent, input.iter().all(Vec::is_empty)) {
                    (false, true) => return,
                    (true, true) => Transition::Internal { elapsed },
                    (false, false) => Transition::External { elapsed, input },
                    (true, false) => Transition::Confluent { elapsed, input },
                });
                *last = now;
            }
            Self::Coupled { children, links, inputs } => {
                for link in links {
                    if let (None, Some(child)) = (link.from.child, link.to.child) {
                        link.carry(&input, &mut inputs[child]);
                    }
                }
                for (child, input) in children.iter_mut().zip(inputs) {
                    child.transition(now, std::mem::take(input));
                }
            }
        }
    }

    fn transitions(self) -> Vec<Vec<Transition>> {
        match self {
            Self::Atomic { state, .. } => vec![state.transitions],
            Self::Coupled { children, .. } => {
                children.into_iter().flat_map(Self::transitions).collect()
            }
        }
    }
}

impl Link {
    fn carry(&self, source: &Bags, target: &mut Bags) {
        let messages = source[self.from.port].iter().filter_map(|&value| (self.translate)(value));
        target[self.to.port].extend(messages);
    }
}

fn build(plan: &Plan) -> Node {
    let seeds = [&plan.solo].into_iter().chain(&plan.cells);
    let atomics = seeds.map(|&seed| Node::Atomic { state: State::new(seed), last: 0.0 });
    let children: Vec<Node> =
        atomics.chain(plan.nets.iter().chain(plan.extra.as_deref()).map(build)).collect();
    Node::Coupled { inputs: vec![Bags::default(); children.len()], children, links: links(plan) }
}

/// The couplings of `network.rs`, one link for each pair of members, in the documented order of
/// a bag: by coupling as written, then by source, then by message.
fn links(plan: &Plan) -> Vec<Link> {
    let (n, m) = (plan.cells.len(), plan.nets.len());
    let (own, solo) = (vec![None], vec![Some(0)]);
    let cells: Vec<_> = (1..=n).map(Some).collect();
    let nets: Vec<_> = (n + 1..=n + m).map(Some).collect();
    let extra: Vec<_> = plan.extra.iter().map(|_| Some(n + m + 1)).collect();
    let one = |all: &[Option<usize>], index: usize| {
        all.iter().copied().cycle().skip(index).take(1).collect::<Vec<_>>()
    };
    let (first, second) = (0, 1);
    let fixed = (16..20).map(|form| Wire { form, from: 0, to: 0 });
    let mut links = Vec::new();
    for Wire { form, from, to } in plan.wires.iter().copied().chain(fixed) {
        let (sources, source_port, targets, target_port) = match form {
            0 => (&own, first, &one(&cells, to), first),
            1 => (&own, second, &cells, first),
            2 => (&one(&cells, from), first, &one(&cells, to), first),
            3 => (&one(&cells, from), second, &one(&cells, to), first),
            4 => (&cells, second, &cells, second),
            5 => (&one(&cells, from), first, &solo, first),
            6 => (&solo, first, &one(&cells, to), second),
            7 if n >= 3 => (&cells, first, &cells, first),
            7 => continue,
            8 => (&one(&cells, from), first, &own, first),
            9 => (&cells, second, &extra, first),
            10 => (&one(&cells, from), second, &nets, second),
            11 => (&one(&nets, from), first, &one(&nets, to), first),
            12 => (&nets, second, &one(&cells, to), first),
            13 => (&own, first, &one(&nets, to), first),
            14 => (&nets, first, &own, first),
            15 => (&extra, first, &solo, first),
            16 => (&own, first, &solo, first),
            17 => (&own, second, &extra, second),
            18 => (&solo, second, &own, second),
            _ => (&extra, second, &own, second),
        };
        for &source in sources {
            for &target in targets {
                let translate: Translation = match form {
                    4 => Box::new(|v| (v % 3 == 0).then_some(v)),
                    5 => Box::new(|v| Some(v / 2)),
                    7 => Box::new(move |v| (target == Some(1 + v as usize % 3)).then_some(v)),
                    _ => Box::new(Some),
                };
                let from = Port { child: source, port: source_port };
                links.push((
                    form,
                    Link { from, to: Port { child: target, port: target_port }, translate },
                ));
            }
        }
    }
    links.sort_by_key(|(form, link)| (*form, link.from.child, link.to.child));
    links.into_iter().map(|(_, link)| link).collect()
}

pub fn history(plan: &Plan, injections: &[Injection]) -> History {
    let mut root = build(plan);
    let mut pending = injections.to_vec();
    let mut steps = Vec::new();
    loop {
        let now = pending.iter().map(|injection| injection.time).fold(root.next_time(), f64::min);
        if now == f64::INFINITY {
            return History { steps, transitions: root.transitions() };
        }
        steps.push((now, root.output(now)));
        let due = pending.extract_if(.., |injection| injection.time == now);
        root.transition(now, [due.map(|injection| injection.value).collect(), Vec::new()]);
    }
}
