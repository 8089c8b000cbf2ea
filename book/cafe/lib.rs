//! The reader's `src/lib.rs` at the end of the tutorial, which adds the anchors in this order.

// ANCHOR: barista
use devs_runtime::prelude::*;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Order {
    pub id: u32,
    /// The minute at which the customer came in.
    pub placed: f64,
}

/// Makes one coffee at a time, and hears no order meanwhile.
#[atomic(inputs(order: Order), outputs(served: Order), phases(Idle, Brewing))]
#[derive(Debug, Default)]
pub struct Barista {
    current: Order,
}

impl Atomic for Barista {
    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        if cx.phase_is(BaristaPhase::Idle) {
            self.current = input.order[0];
            cx.hold_in(BaristaPhase::Brewing, 3.0);
        }
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.served.send(self.current);
    }
}
// ANCHOR_END: barista

// ANCHOR: door
/// Lets in a number of customers, one every `gap` minutes.
#[atomic(outputs(order: Order), phases(Closed, Open))]
#[derive(Debug)]
pub struct Door {
    gap: f64,
    customers: u32,
    admitted: u32,
}

impl Door {
    pub fn new(gap: f64, customers: u32) -> Self {
        Self { gap, customers, admitted: 0 }
    }

    fn wait_or_close(&self, cx: &mut Context<Self>) {
        if self.admitted < self.customers {
            cx.hold_in(DoorPhase::Open, self.gap);
        } else {
            cx.passivate();
        }
    }
}

impl Atomic for Door {
    fn init(&mut self, cx: &mut Context<Self>) {
        self.wait_or_close(cx);
    }

    fn lambda(&self, cx: &Context<Self>, output: &mut Self::Output) {
        output.order.send(Order { id: self.admitted + 1, placed: cx.now() });
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.admitted += 1;
        self.wait_or_close(cx);
    }
}
// ANCHOR_END: door

// ANCHOR: tally
/// Counts the customers, and how long they wait for their coffee.
#[atomic(inputs(arrival: (), served: Order))]
#[derive(Debug, Default)]
pub struct Tally {
    pub arrived: usize,
    pub served: usize,
    total_wait: f64,
}

impl Atomic for Tally {
    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        self.arrived += input.arrival.len();
        for order in &input.served {
            self.served += 1;
            self.total_wait += cx.now() - order.placed;
        }
    }
}

impl Tally {
    pub fn summary(&self) -> String {
        let mean = self.total_wait / self.served as f64;
        format!("served {} of {}, mean wait {mean:.1} minutes", self.served, self.arrived)
    }
}
// ANCHOR_END: tally

// ANCHOR: line
/// Keeps orders, and passes on the oldest when the barista is ready for it.
#[atomic(inputs(order: Order, ready: ()), outputs(next: Order), phases(Waiting, Passing))]
#[derive(Debug, Default)]
pub struct Line {
    pub orders: std::collections::VecDeque<Order>,
    barista_busy: bool,
}

impl Atomic for Line {
    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        self.orders.extend(&input.order);
        if !input.ready.is_empty() {
            self.barista_busy = false;
        }
        if !self.barista_busy && !self.orders.is_empty() {
            cx.hold_in(LinePhase::Passing, 0.0);
        }
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.next.send(self.orders[0]);
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.orders.pop_front();
        self.barista_busy = true;
        cx.passivate();
    }
}
// ANCHOR_END: line

// ANCHOR: counter
coupled! {
    /// A barista with a line in front, so that no order is lost.
    pub struct Counter {
        inputs { order: Order }
        outputs { served: Order }
        components {
            line: Line = Line::default(),
            barista: Barista = Barista::default(),
        }
        couplings {
            self.order -> line.order;
            line.next -> barista.order;
            barista.served -> self.served;
            barista.served.map(|_| ()) -> line.ready;
        }
    }
}
// ANCHOR_END: counter

// ANCHOR: rush
coupled! {
    /// The café at its busiest: sixty customers in an hour, at `n` counters.
    #[complete]
    pub struct RushHour(n: usize) {
        components {
            door: Door = Door::new(1.0, 60),
            counters: [Counter] = (0..n).map(|_| Counter::new()),
            tally: Tally = Tally::default(),
        }
        couplings {
            door.order -> counters[|order| (order.id as usize - 1) % n].order;
            door.order.map(|_| ()) -> tally.arrival;
            counters[..].served -> tally.served;
        }
    }
}
// ANCHOR_END: rush

// ANCHOR: robot
/// Brews faster than a barista, but rinses itself after every third cup.
#[atomic(
    inputs(order: Order),
    outputs(served: Order, ready: ()),
    phases(Idle, Brewing, Rinsing, Calling)
)]
#[derive(Debug, Default)]
pub struct Robot {
    current: Order,
    cups: u32,
}

machine! {
    impl Robot {
        to start passivate in Idle;
        when in Idle and receive order(order) go to Brewing {
            self.current = *order;
            self.cups += 1;
        }

        hold in Brewing for 1.0;
        after Brewing output served(self.current);
        from Brewing if self.cups == 3 go to Rinsing;
        from Brewing go to Calling;

        hold in Rinsing for 4.0;
        from Rinsing go to Calling { self.cups = 0; }

        hold in Calling for 0.0;
        after Calling output ready;
        from Calling go to Idle;
    }
}
// ANCHOR_END: robot
