//! An atomic model as plain functions. The engine and the reference both run these.

use std::hash::{Hash, Hasher};

use serde::{Deserialize, Serialize};

const DELAYS: [f64; 8] = [0.0, 0.0, 0.1, 0.3, 0.5, 1.0, 1.0, f64::INFINITY];

/// Its hash covers its whole past: each clock reading bit for bit, and each bag in its order.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct State {
    seed: u64,
    works: bool,
    hash: u64,
    energy: u32,
    pub exit_time: Option<f64>,
}

impl Eq for State {}

impl Hash for State {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u64(self.hash);
    }
}

/// What the model sees in one transition.
pub struct Event<'a> {
    pub now: f64,
    pub elapsed: f64,
    pub deadline: f64,
    pub is_odd: bool,
    pub has_fired: bool,
    pub bag: &'a [u64],
}

pub struct Hold {
    pub is_odd: bool,
    pub sigma: f64,
    pub work: Option<Work>,
}

#[derive(Clone, Copy)]
pub struct Work {
    pub duration: f64,
    /// Some work sends nothing.
    pub result: Option<u64>,
}

impl State {
    pub fn new(seed: u64, works: bool) -> Self {
        Self { seed, works, hash: seed, energy: 14, exit_time: None }
    }

    pub fn start(&mut self, now: f64) -> Hold {
        *self = Self::new(self.seed, self.works);
        self.absorb(now.to_bits());
        self.hold()
    }

    pub fn output(&self) -> impl Iterator<Item = u64> + use<> {
        let hash = self.hash;
        (0..(hash >> 8) % 3).map(move |k| (hash >> 32) + k)
    }

    /// `None` keeps the phase and the deadline.
    pub fn react(&mut self, event: &Event<'_>) -> Option<Hold> {
        // Adding zero makes the two zeros alike, as they are to the clock.
        let clock = [event.now, event.elapsed, event.deadline].map(|time| (time + 0.0).to_bits());
        let flags = [event.is_odd, event.has_fired].map(u64::from);
        clock.iter().chain(&flags).chain(event.bag).for_each(|&word| self.absorb(word));
        self.energy = self.energy.saturating_sub(1);
        (event.has_fired || (self.hash >> 24).is_multiple_of(2)).then(|| self.hold())
    }

    fn hold(&self) -> Hold {
        let bits = |shift: u32, below: u64| (self.hash >> shift) % below;
        let result = (bits(40, 4) > 0).then_some(self.hash >> 48);
        let work = Work { duration: DELAYS[bits(16, 7) as usize], result };
        Hold {
            is_odd: bits(12, 4) == 0,
            sigma: if self.energy == 0 { f64::INFINITY } else { DELAYS[bits(0, 8) as usize] },
            work: (self.works && self.energy > 0 && bits(28, 2) == 0).then_some(work),
        }
    }

    fn absorb(&mut self, word: u64) {
        let product = (self.hash ^ word).wrapping_add(1).wrapping_mul(0x2545_F491_4F6C_DD1D);
        self.hash = product ^ (product >> 31);
    }
}
