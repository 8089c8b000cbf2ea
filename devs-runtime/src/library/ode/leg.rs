//! A stretch of the solution as plain numbers, which can be cloned, sent and saved as a solver
//! cannot.

/// The points that fix a polynomial of the solver's highest order.
pub(super) const NODES: usize = 6;

/// One step of the solver.
#[derive(Clone)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Piece {
    /// Times count from the leg's origin, so that short steps stay exact late in a run.
    pub(super) from: f64,
    pub(super) to: f64,
    /// For each variable, the forward differences of its values at evenly spaced nodes.
    differences: Vec<[f64; NODES]>,
}

impl Piece {
    /// `values` has those of each variable at the nodes.
    pub(super) fn new(from: f64, to: f64, mut values: Vec<[f64; NODES]>) -> Self {
        for column in &mut values {
            for order in 1..NODES {
                for node in (order..NODES).rev() {
                    column[node] -= column[node - 1];
                }
            }
        }
        Self { from, to, differences: values }
    }

    /// The polynomial of one variable in the time since `from`, with the constant first.
    pub(super) fn terms(&self, variable: usize) -> Vec<f64> {
        let nodes_per_time = (NODES - 1) as f64 / (self.to - self.from);
        let mut terms = vec![0.0; NODES];
        for (order, difference) in self.differences[variable].iter().enumerate().rev() {
            for power in (0..NODES).rev() {
                let raised =
                    power.checked_sub(1).map_or(0.0, |lower| terms[lower] * nodes_per_time);
                terms[power] = (raised - terms[power] * order as f64) / (order + 1) as f64;
            }
            terms[0] += difference;
        }
        terms
    }

    pub(super) fn variables(&self) -> usize {
        self.differences.len()
    }

    /// The value with which `variable` starts the step.
    pub(super) fn first(&self, variable: usize) -> f64 {
        self.differences[variable][0]
    }

    pub(super) fn node(&self, node: usize) -> f64 {
        self.from + (self.to - self.from) * node as f64 / (NODES - 1) as f64
    }

    pub(super) fn write(&self, elapsed: f64, state: &mut [f64]) {
        let share = ((elapsed - self.from) / (self.to - self.from)).clamp(0.0, 1.0);
        let node = share * (NODES - 1) as f64;
        for (value, differences) in state.iter_mut().zip(&self.differences) {
            *value =
                differences.iter().enumerate().rev().fold(0.0, |higher, (order, difference)| {
                    difference + higher * (node - order as f64) / (order + 1) as f64
                });
        }
    }
}

/// The solution from one start of the solver.
#[derive(Clone, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Leg {
    pub(super) origin: f64,
    pub(super) start: Vec<f64>,
    pub(super) pieces: Vec<Piece>,
}

impl Leg {
    pub(super) fn new(origin: f64, start: &[f64]) -> Self {
        Self { origin, start: start.to_vec(), pieces: Vec::new() }
    }

    pub(super) fn end(&self) -> f64 {
        self.origin + self.pieces.last().map_or(0.0, |piece| piece.to)
    }

    pub(super) fn piece_at(&self, time: f64) -> Option<&Piece> {
        let index = self.pieces.partition_point(|piece| piece.to <= time - self.origin);
        self.pieces.get(index).or(self.pieces.last())
    }

    /// The state at `time`, or at the nearer end of the leg.
    pub(super) fn write(&self, time: f64, state: &mut [f64]) {
        match self.piece_at(time).filter(|_| time > self.origin) {
            Some(piece) => piece.write(time - self.origin, state),
            None => state.iter_mut().zip(&self.start).for_each(|(to, from)| *to = *from),
        }
    }
}
