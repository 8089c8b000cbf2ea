//! One model written twice, with `machine!` and by hand, for the benchmark to compare.
//!
//! Tokens pass round a ring of relays. Each holds one for a while, and counts those that come
//! while it is busy. The ring is small, so that the time goes to the transitions.

use devs_runtime::prelude::*;

/// The number of relays in a ring.
pub const RELAYS: usize = 8;

/// What a relay remembers.
#[derive(Clone, Debug, PartialEq)]
pub struct Relay {
    delay: f64,
    token: u64,
    /// Tokens passed on.
    pub passed: u64,
    /// Tokens that came while it was busy, and wait their turn.
    pub waiting: u64,
}

impl Relay {
    fn new(index: usize) -> Self {
        let delay = 1.0 + (index % 3) as f64;
        Self { delay, token: 0, passed: 0, waiting: 0 }
    }
}

/// The relay as a declared state machine.
#[atomic(inputs(token: u64), outputs(token: u64), phases(Idle, Busy))]
#[derive(Debug)]
pub struct Declared(pub Relay);

machine! {
    impl Declared {
        to start hold in Busy for self.0.delay;
        after Busy output token(self.0.token + 1);
        from Busy if self.0.waiting > 0 go to Busy {
            self.0.passed += 1;
            self.0.waiting -= 1;
        }
        from Busy go to Idle { self.0.passed += 1; }
        when in Busy and receive token stay { self.0.waiting += 1; }

        passivate in Idle;
        when in Idle and receive token(token) go to Busy { self.0.token = *token; }
    }
}

/// The relay written by hand.
#[atomic(inputs(token: u64), outputs(token: u64), phases(Idle, Busy))]
#[derive(Debug)]
pub struct ByHand(pub Relay);

impl Atomic for ByHand {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(ByHandPhase::Busy, self.0.delay);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.token.send(self.0.token + 1);
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.0.passed += 1;
        if self.0.waiting > 0 {
            self.0.waiting -= 1;
            cx.hold_in(ByHandPhase::Busy, self.0.delay);
        } else {
            cx.passivate();
        }
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        for token in &input.token {
            if cx.phase_is(ByHandPhase::Busy) {
                self.0.waiting += 1;
            } else {
                self.0.token = *token;
                cx.hold_in(ByHandPhase::Busy, self.0.delay);
            }
        }
    }
}

coupled! {
    /// A ring of declared relays. It never stops.
    pub struct DeclaredRing {
        components { relays: [Declared] = (0..RELAYS).map(Relay::new).map(Declared) }
        couplings {
            for i in 0..RELAYS { relays[i].token -> relays[(i + 1) % RELAYS].token; }
        }
    }
}

coupled! {
    /// The same ring, of relays written by hand.
    pub struct ByHandRing {
        components { relays: [ByHand] = (0..RELAYS).map(Relay::new).map(ByHand) }
        couplings {
            for i in 0..RELAYS { relays[i].token -> relays[(i + 1) % RELAYS].token; }
        }
    }
}
