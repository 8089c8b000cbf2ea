//! The messages under way on a delayed coupling, as a part of the state.

use std::any::Any;
use std::hash::Hash;

use super::board::{Board, Exploring, Leaf, typed};
use super::values::Values;
use crate::__private::{Line, LineVisitor, Lines, VisitDelays};
use crate::kernel::routing::line::{Parcel, Stamp};
use crate::kernel::step::coordinator::Coupled;
use crate::kernel::time::TimeKey;
use crate::{Bag, Path, PortVisitor, VisitPorts};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Underway {
    /// The ticks from the line's first arrival to its own. Time that passes does not change them.
    lag: u64,
    target: u32,
    message: MessageId,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct MessageId {
    port: usize,
    number: u32,
}

/// All that one line has held.
struct Traffic {
    rows: Values<Vec<Underway>>,
    messages: Messages,
}

/// Numbers the one message in a parcel's ports, or puts it back there.
#[derive(Default)]
pub struct Messages {
    /// The `Values` of each port.
    tables: Vec<Box<dyn Any>>,
    port: usize,
    message: MessageId,
    memory: usize,
}

impl Messages {
    fn number(&mut self, ports: &impl VisitPorts<Self>) -> MessageId {
        self.port = 0;
        ports.visit(self);
        self.message
    }

    fn ports<P: Default + VisitPorts<Self>>(&mut self, message: MessageId) -> P {
        let mut ports = P::default();
        (self.port, self.message) = (0, message);
        ports.visit_mut(self);
        ports
    }
}

impl<T: Clone + Eq + Hash + 'static> PortVisitor<T> for Messages {
    fn port(&mut self, _: &str, bag: &Bag<T>) {
        if self.tables.len() == self.port {
            self.tables.push(Box::new(Values::<T>::new()));
        }
        if let Some(message) = bag.first() {
            let table = typed::<Values<T>>(&mut self.tables[self.port]);
            self.message =
                MessageId { port: self.port, number: table.number(message, &mut self.memory) };
        }
        self.port += 1;
    }

    fn port_mut(&mut self, _: &str, bag: &mut Bag<T>) {
        if self.port == self.message.port {
            let table = typed::<Values<T>>(&mut self.tables[self.port]);
            bag.send(table.get(self.message.number).clone());
        }
        self.port += 1;
    }
}

impl<M: Coupled + Lines<Board>> VisitDelays<M> for Exploring {
    fn visit_delays(board: &mut Board, model: &M) {
        let known = board.leaves.len();
        board.couplings = M::COUPLINGS;
        model.visit_lines(board);
        for leaf in board.leaves[known..].iter_mut().filter(|leaf| leaf.path == "") {
            leaf.path = Path::of_root::<M>();
        }
    }

    fn visit_delays_mut(board: &mut Board, model: &mut M) {
        model.visit_lines_mut(board);
    }
}

impl<P: Default + VisitPorts<Messages>> LineVisitor<P> for Board {
    fn line(&mut self, coupling: usize, line: &Line<P>) {
        if let Some(scope) = self.scope.clone() {
            let traffic = Traffic { rows: Values::new(), messages: Messages::default() };
            let mut leaf = Leaf::new(scope, vec![""], Box::new(traffic));
            leaf.coupling = Some(self.couplings[coupling].text);
            self.add_leaf(leaf);
        }
        let (left, mut row) = (self.ticks_to(line.next_time()), Vec::new());
        // Rounding may put a new arrival a hair before an older one at the same point of the grid.
        let (ticks, mut parcels) = (self.ticks, line.parcels());
        parcels.sort_by_key(|Parcel { stamp, .. }| {
            (ticks.count(stamp.arrival.time()), Stamp { arrival: TimeKey::NEVER, ..*stamp })
        });
        for Parcel { stamp, target, ports } in parcels {
            let own = self.ticks_to(stamp.arrival.time());
            let lag = own.zip(left).map_or(0, |(own, first)| own - first);
            let traffic = typed::<Traffic>(&mut self.leaves[self.position].values);
            row.push(Underway { lag, target: *target, message: traffic.messages.number(ports) });
            self.memory += std::mem::take(&mut traffic.messages.memory);
        }
        let traffic = typed::<Traffic>(&mut self.leaves[self.position].values);
        let local = &mut self.locals[self.position];
        (local.value, local.left) = (traffic.rows.number(&row, &mut self.memory), left);
        self.position += 1;
    }

    fn line_mut(&mut self, _: usize, line: &mut Line<P>) {
        let before = line.next_time();
        line.clear();
        let local = self.locals[self.position];
        let Traffic { rows, messages } = typed(&mut self.leaves[self.position].values);
        for (turn, &Underway { lag, target, message }) in (0..).zip(rows.get(local.value)) {
            let arrival = self.ticks.time(self.clock + local.left.unwrap_or(0) + lag);
            // These keep their order, and were sent before any that the step adds.
            let (arrival, sent) = (TimeKey::new(arrival), TimeKey::new(-1.0));
            let stamp = Stamp { arrival, sent, turn, sender: 0, serial: 0 };
            line.push(Parcel { stamp, target, ports: messages.ports(message) });
        }
        self.has_stale_schedules |= line.next_time() != before;
        self.position += 1;
    }
}
