//! A state of the whole model, and its form as bytes.

/// What is known of one atomic model. A delayed coupling counts as one with a single phase.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Local {
    /// The number of its struct among its `Values`.
    pub(super) value: u32,
    /// A position in `Phase::ALL`.
    pub(super) phase: u32,
    /// The ticks to its deadline.
    pub(super) left: Option<u64>,
    /// The ticks since its last transition, if it is known to read them in this phase.
    pub(super) age: Option<u64>,
}

impl Local {
    pub(super) fn is_due(&self) -> bool {
        self.left == Some(0)
    }

    /// Equal, but perhaps for the age.
    pub(super) fn is_like(&self, other: &Self) -> bool {
        (self.value, self.phase, self.left) == (other.value, other.phase, other.left)
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct State {
    pub(super) locals: Vec<Local>,
    /// It stays at zero in a search with no end time.
    pub(super) clock: u64,
    /// There are inputs, and no step has been taken at this time.
    pub(super) takes_input: bool,
    /// For each property, the ticks since the oldest trigger before this state that has no answer.
    pub(super) waits: Vec<Option<u64>>,
}

impl State {
    pub(super) fn is_due(&self) -> bool {
        self.locals.iter().any(Local::is_due)
    }

    pub(super) fn is_passive(&self) -> bool {
        self.locals.iter().all(|local| local.left.is_none())
    }

    /// Of two states of one search, equal ones and no others give equal bytes.
    pub(super) fn encode(&self, bytes: &mut Vec<u8>) {
        put(bytes, self.clock << 1 | u64::from(self.takes_input));
        for local in &self.locals {
            let phase = u64::from(local.phase) << 1 | u64::from(local.age.is_some());
            put_three(bytes, [local.value.into(), phase, local.left.map_or(0, |left| left + 1)]);
            if let Some(age) = local.age {
                put(bytes, age);
            }
        }
        for wait in &self.waits {
            put(bytes, wait.map_or(0, |wait| wait + 1));
        }
    }

    /// Overwrites this state with another of the same search.
    pub(super) fn decode(&mut self, bytes: &[u8]) {
        let bytes = &mut &*bytes;
        let head = take(bytes);
        (self.clock, self.takes_input) = (head >> 1, head & 1 == 1);
        for local in &mut self.locals {
            let [value, phase, left] = take_three(bytes);
            let age = (phase & 1 == 1).then(|| take(bytes));
            let (value, phase) = (value as u32, (phase >> 1) as u32);
            *local = Local { value, phase, left: left.checked_sub(1), age };
        }
        self.waits.fill_with(|| take(bytes).checked_sub(1));
    }
}

/// As three calls of `put`. Most numbers take one byte.
#[inline]
fn put_three(bytes: &mut Vec<u8>, numbers @ [a, b, c]: [u64; 3]) {
    if a | b | c < 0x80 {
        bytes.extend_from_slice(&[a as u8, b as u8, c as u8]);
    } else {
        numbers.into_iter().for_each(|number| put(bytes, number));
    }
}

#[inline]
fn take_three(bytes: &mut &[u8]) -> [u64; 3] {
    match **bytes {
        [a, b, c, ..] if a | b | c < 0x80 => {
            *bytes = &bytes[3..];
            [a.into(), b.into(), c.into()]
        }
        _ => [take(bytes), take(bytes), take(bytes)],
    }
}

/// Seven bits to a byte, the lowest first. The top bit says that more follow.
#[inline]
fn put(bytes: &mut Vec<u8>, mut number: u64) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

#[inline]
fn take(bytes: &mut &[u8]) -> u64 {
    let mut number = 0;
    for (position, byte) in std::iter::from_fn(|| bytes.split_off_first()).enumerate() {
        number |= u64::from(byte & 0x7f) << (7 * position);
        if byte & 0x80 == 0 {
            break;
        }
    }
    number
}
