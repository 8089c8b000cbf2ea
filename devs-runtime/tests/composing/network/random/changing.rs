use devs_runtime::network::{Change, Network};
use devs_runtime::prelude::*;
use proptest::collection::vec;
use proptest::prelude::*;

use super::Mixer;

const NAMES: u8 = 6;

struct Entry {
    name: u8,
    mixer: Mixer,
    deadline: f64,
}

/// Scans every model and coupling in every step.
#[derive(Default)]
struct Reference {
    models: Vec<Entry>,
    couplings: Vec<(u8, u8)>,
    /// Of the models that are due, only the one that was added last fires.
    is_classic: bool,
}

impl Reference {
    fn next_time(&self) -> f64 {
        self.models.iter().map(|model| model.deadline).fold(f64::INFINITY, f64::min)
    }

    fn step(&mut self, now: f64) {
        let due = self.models.iter().rev().filter(|model| model.deadline == now);
        let fired = due.take(if self.is_classic { 1 } else { usize::MAX });
        let sent: Vec<_> = fired.map(|model| (model.name, model.mixer.hash)).collect();
        let sent_by = |name| sent.iter().find(|(from, _)| *from == name).map(|(_, hash)| *hash);
        for model in &mut self.models {
            let sources = self.couplings.iter().filter(|(_, to)| *to == model.name);
            let bag: Vec<_> = sources.filter_map(|(from, _)| sent_by(*from)).collect();
            let has_fired = sent_by(model.name).is_some();
            if (has_fired || !bag.is_empty())
                && let Some(sigma) = model.mixer.react(now, has_fired, &bag)
            {
                model.deadline = now + sigma;
            }
        }
    }

    fn take(&mut self, name: u8) -> Entry {
        self.couplings.retain(|&(from, to)| from != name && to != name);
        self.models.remove(self.models.iter().position(|model| model.name == name).unwrap())
    }

    /// Makes whichever change the names `a` and `b` allow, and returns the request for it.
    fn change(&mut self, now: f64, a: u8, b: u8) -> Change {
        let has = |name| self.models.iter().any(|model| model.name == name);
        let (source, target) = (format!("{a}.y"), format!("{b}.x"));
        if !has(a) {
            let fresh = Mixer::new(now.to_bits() + u64::from(b));
            let mut mixer = fresh;
            let deadline = now + mixer.react(now, true, &[]).unwrap();
            self.models.push(Entry { name: a, mixer, deadline });
            Change::add(a.to_string(), move || fresh)
        } else if a == b {
            self.take(a);
            Change::remove(a.to_string())
        } else if !has(b) {
            let moved = self.take(a);
            self.models.push(Entry { name: b, ..moved });
            Change::relocate(a.to_string(), b.to_string())
        } else if self.couplings.contains(&(a, b)) {
            self.couplings.retain(|&coupling| coupling != (a, b));
            Change::uncouple(source, target)
        } else {
            self.couplings.push((a, b));
            Change::couple(source, target)
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(96))]

    #[test]
    fn a_changing_network_agrees_with_the_reference_after_every_step(
        steps in vec((0..NAMES, 0..NAMES, 0..4_u8), 0..120),
        is_classic in any::<bool>(),
    ) {
        let mut network = Network::new();
        let orders = network.add_input::<Change>("orders").unwrap();
        network.couple("self.orders", "executive").unwrap();
        if is_classic {
            network.select_with(|imminent| imminent.len() - 1);
        }
        let mut sim = Simulation::new(network).unwrap();
        let mut reference = Reference { is_classic, ..Reference::default() };
        for (a, b, pause) in steps {
            let now = reference.next_time().min(sim.now() + f64::from(pause / 2));
            reference.step(now);
            let change = reference.change(now, a, b);
            sim.inject(now, |input| orders.send(input, change)).unwrap();
            prop_assert_eq!(sim.step().unwrap(), Some(now));
            prop_assert_eq!(sim.next_time(), reference.next_time());
            prop_assert!(sim.model().names().eq(reference.models.iter().map(|model| model.name.to_string())));
            for model in &reference.models {
                let actual = sim.model().component::<Mixer>(&model.name.to_string()).unwrap();
                prop_assert_eq!((**actual, actual.deadline()), (model.mixer, model.deadline));
            }
        }
    }
}
