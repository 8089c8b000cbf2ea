//! An atomic model as the formalism's functions. Both simulators run these same ones.

/// The bags of two ports.
pub type Bags = [Vec<u64>; 2];

const DELAYS: [f64; 8] = [0.0, 0.0, 0.25, 0.5, 1.0, 1.0, 2.75, f64::INFINITY];

#[derive(Clone, Debug, PartialEq)]
pub enum Transition {
    Internal { elapsed: f64 },
    External { elapsed: f64, input: Bags },
    Confluent { elapsed: f64, input: Bags },
}

#[derive(Debug)]
pub struct State {
    hash: u64,
    firings_left: u32,
    /// The time advance.
    pub sigma: f64,
    pub transitions: Vec<Transition>,
}

impl State {
    pub fn new(seed: u64) -> Self {
        let mut state = Self { hash: seed, firings_left: 8, sigma: 0.0, transitions: Vec::new() };
        state.absorb(seed);
        state.draw_sigma();
        state
    }

    pub fn output(&self) -> Bags {
        [(0..(self.hash >> 8) % 3).collect(), (0..(self.hash >> 16) % 2).collect()]
            .map(|bag: Vec<u64>| bag.iter().map(|k| (self.hash >> 32) + k).collect())
    }

    /// Tells whether the old deadline stands.
    pub fn apply(&mut self, transition: Transition) -> bool {
        let mut keeps_deadline = false;
        match &transition {
            Transition::Internal { .. } => {
                self.firings_left -= 1;
                self.absorb(1);
            }
            Transition::Confluent { input, .. } => {
                self.firings_left -= 1;
                input.iter().flatten().for_each(|&value| self.absorb(value));
            }
            Transition::External { elapsed, input } => {
                input.iter().flatten().for_each(|&value| self.absorb(value));
                self.sigma -= elapsed;
                keeps_deadline = (self.hash >> 24).is_multiple_of(2);
            }
        }
        if !keeps_deadline {
            self.draw_sigma();
        }
        self.transitions.push(transition);
        keeps_deadline
    }

    fn absorb(&mut self, value: u64) {
        let product = (self.hash ^ value).wrapping_add(1).wrapping_mul(0x2545_F491_4F6C_DD1D);
        self.hash = product ^ (product >> 31);
    }

    fn draw_sigma(&mut self) {
        let drawn = DELAYS[(self.hash % 8) as usize];
        self.sigma = if self.firings_left == 0 { f64::INFINITY } else { drawn };
    }
}
