use devs_runtime::ode::{Crossings, Ode, System};

/// A system from plain functions. Its input sets `u`, which they are all given.
#[derive(Clone)]
pub struct Plain<const N: usize> {
    pub initial: [f64; N],
    pub u: f64,
    pub derivatives: fn(f64, [f64; N], f64) -> [f64; N],
    pub mass: fn(usize, usize) -> f64,
    pub crossings: fn(f64, [f64; N], f64, &mut Crossings<char>),
    pub cross: fn(&mut [f64; N], &mut f64, char),
}

impl<const N: usize> Plain<N> {
    pub fn new(initial: [f64; N], derivatives: fn(f64, [f64; N], f64) -> [f64; N]) -> Self {
        let mass = |row, column| f64::from(row == column);
        Self { initial, u: 0.0, derivatives, mass, crossings: |_, _, _, _| {}, cross: |_, _, _| {} }
    }

    pub fn last_is_algebraic(self) -> Self {
        Self { mass: |row, column| f64::from(row == column && row < N - 1), ..self }
    }

    pub fn ode(self) -> Ode<Self> {
        Ode::new(self)
    }
}

impl<const N: usize> System for Plain<N> {
    type State = [f64; N];
    type Input = f64;
    type Event = char;

    fn initial(&self) -> [f64; N] {
        self.initial
    }

    fn derivatives(&self, time: f64, state: &[f64; N]) -> [f64; N] {
        (self.derivatives)(time, *state, self.u)
    }

    fn mass(&self, row: usize, column: usize) -> f64 {
        (self.mass)(row, column)
    }

    fn receive(&mut self, _: f64, _: &mut [f64; N], u: &f64) {
        self.u = *u;
    }

    fn crossings(&self, time: f64, state: &[f64; N], watch: &mut Crossings<char>) {
        (self.crossings)(time, *state, self.u, watch);
    }

    fn cross(&mut self, _: f64, state: &mut [f64; N], event: &char) {
        (self.cross)(state, &mut self.u, *event);
    }
}

pub const GRAVITY: f64 = 9.81;

/// Falls from a height of 10. Its input is a kick, which adds to its velocity.
#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
pub struct Ball {
    pub least_speed: f64,
    pub is_resting: bool,
}

// ANCHOR: ball
impl System for Ball {
    type State = [f64; 2];
    type Input = f64;
    type Event = ();

    fn initial(&self) -> [f64; 2] {
        [10.0, 0.0]
    }

    fn derivatives(&self, _time: f64, &[_height, velocity]: &[f64; 2]) -> [f64; 2] {
        if self.is_resting { [0.0, 0.0] } else { [velocity, -GRAVITY] }
    }

    fn receive(&mut self, _time: f64, [_height, velocity]: &mut [f64; 2], kick: &f64) {
        *velocity += kick;
        self.is_resting = false;
    }

    fn crossings(&self, _time: f64, &[height, _velocity]: &[f64; 2], watch: &mut Crossings<()>) {
        watch.falling(height, ());
    }

    fn cross(&mut self, _time: f64, [height, velocity]: &mut [f64; 2], _impact: &()) {
        let rebound = -0.8 * *velocity;
        self.is_resting = rebound < self.least_speed;
        (*height, *velocity) = (0.0, if self.is_resting { 0.0 } else { rebound });
    }
}
// ANCHOR_END: ball

pub fn ball(least_speed: f64) -> Ode<Ball> {
    Ode::new(Ball { least_speed, is_resting: false })
}
