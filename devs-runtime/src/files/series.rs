//! Turns quantities into the rows of a table. Straight lines through the rows of one quantity give
//! its true course: a jump has two rows at one time, and a curve has rows between its events.

use std::collections::{BTreeMap, HashMap};
use std::mem;

use super::by_path::remove_within;
use crate::kernel::model::quantities::{Piece, Quantity};

/// How far a straight line may be from a curve, as a share of the quantity's range so far.
const TOLERANCE: f64 = 1e-3;
const MOST_HALVINGS: u32 = 8;
/// Values this close, as a share of their size, differ only by rounding.
const ROUNDING: f64 = 1e-12;

pub(crate) struct Row<'a> {
    pub(crate) time: f64,
    pub(crate) model: &'a str,
    pub(crate) quantity: &'a str,
    /// NaN where the quantity has none.
    pub(crate) value: f64,
}

pub(crate) type Sink<'s> = &'s mut dyn FnMut(Row<'_>);

/// It holds the latest quantities of each model, and nothing of their past.
#[derive(Clone, Default)]
pub(crate) struct Rows {
    pub(crate) now: f64,
    settled: BTreeMap<String, Vec<Line>>,
    /// What this instant has brought. Only a model's last transition in it counts.
    pending: BTreeMap<String, Vec<Quantity>>,
}

#[derive(Clone)]
struct Line {
    quantity: Quantity,
    /// Of its latest row.
    time: f64,
    value: f64,
    least: f64,
    most: f64,
}

impl Rows {
    pub(crate) fn note(
        &mut self,
        time: f64,
        model: &str,
        quantities: Vec<Quantity>,
        sink: Sink<'_>,
    ) {
        self.advance(time, sink);
        self.pending.insert(model.into(), quantities);
    }

    /// The models that have been noted, and not removed.
    #[cfg(feature = "python")]
    pub(crate) fn models(&self) -> impl Iterator<Item = &str> {
        let new = self.pending.keys().filter(|model| !self.settled.contains_key(*model));
        self.settled.keys().chain(new).map(String::as_str)
    }

    /// Ends the lines of the model at `path`, and of all inside it.
    pub(crate) fn remove(&mut self, time: f64, path: &str, sink: Sink<'_>) {
        self.advance(time, sink);
        for (model, quantities) in remove_within(&mut self.pending, path) {
            self.settle(model, quantities, sink);
        }
        for (model, lines) in remove_within(&mut self.settled, path) {
            lines.into_iter().for_each(|mut line| line.reach(time, &model, sink));
        }
    }

    pub(crate) fn finish(mut self, time: f64, sink: Sink<'_>) {
        self.settle_all(sink);
        for (model, lines) in self.settled {
            lines.into_iter().for_each(|mut line| line.reach(time, &model, sink));
        }
    }

    fn advance(&mut self, time: f64, sink: Sink<'_>) {
        if time != self.now {
            self.settle_all(sink);
            self.now = time;
        }
    }

    fn settle_all(&mut self, sink: Sink<'_>) {
        for (model, quantities) in mem::take(&mut self.pending) {
            self.settle(model, quantities, sink);
        }
    }

    fn settle(&mut self, model: String, quantities: Vec<Quantity>, sink: Sink<'_>) {
        let mut lines = self.settled.remove(&model).unwrap_or_default();
        let names = quantities.iter().map(Quantity::name);
        let mut unclaimed: HashMap<&str, &Quantity> = names.zip(&quantities).collect();
        for line in &mut lines {
            let next = unclaimed.remove(line.quantity.name());
            line.turn(self.now, next.map_or(&[], |next| &next.pieces), &model, sink);
        }
        for Quantity { name, pieces } in
            quantities.iter().filter_map(|it| unclaimed.remove(it.name()))
        {
            let quantity = Quantity { name: name.clone(), pieces: Vec::new() };
            let mut line =
                Line { quantity, time: self.now, value: f64::NAN, least: f64::NAN, most: f64::NAN };
            line.turn(self.now, pieces, &model, sink);
            lines.push(line);
        }
        self.settled.insert(model, lines);
    }
}

impl Line {
    /// Follows `pieces` from `now` on.
    fn turn(&mut self, now: f64, pieces: &[Piece], model: &str, sink: Sink<'_>) {
        let goes_on = match (&self.quantity.pieces[..], pieces) {
            ([old], [new]) if old.terms.len() == 1 => old.terms == new.terms,
            (old, new) => old == new,
        };
        if goes_on {
            return;
        }
        self.reach(now, model, sink);
        self.quantity.pieces = pieces.to_vec();
        let value = self.quantity.at(now);
        let size = value.abs().max(self.most - self.least);
        let is_same = value.is_finite() && (value - self.value).abs() <= ROUNDING * size;
        if !is_same && (value.is_finite() || self.value.is_finite()) {
            self.write(now, value, model, sink);
        }
        self.time = now;
    }

    /// Writes the rows up to and including `end`.
    fn reach(&mut self, end: f64, model: &str, sink: Sink<'_>) {
        for position in 0..self.quantity.pieces.len() {
            let pieces = &self.quantity.pieces;
            let to = pieces.get(position + 1).map_or(end, |next| next.from.min(end));
            if to > self.time && self.value.is_finite() {
                let halvings = if pieces[position].terms.len() > 2 { MOST_HALVINGS } else { 0 };
                self.follow(to, halvings, model, sink);
            }
        }
    }

    fn follow(&mut self, to: f64, halvings: u32, model: &str, sink: Sink<'_>) {
        let (from, start, end) = (self.time, self.value, self.quantity.at(to));
        let range = self.most.max(end) - self.least.min(end);
        let strays = |share: f64| {
            let exact = self.quantity.at(from + (to - from) * share);
            (exact - (start + (end - start) * share)).abs() > TOLERANCE * range
        };
        let middle = from.midpoint(to);
        if halvings > 0 && from < middle && middle < to && [0.25, 0.5, 0.75].into_iter().any(strays)
        {
            self.follow(middle, halvings - 1, model, sink);
            self.follow(to, halvings - 1, model, sink);
        } else {
            self.write(to, end, model, sink);
        }
    }

    fn write(&mut self, time: f64, value: f64, model: &str, sink: Sink<'_>) {
        let value = if value.is_finite() { value } else { f64::NAN };
        (self.time, self.value) = (time, value);
        (self.least, self.most) = (self.least.min(value), self.most.max(value));
        sink(Row { time, model, quantity: self.quantity.name(), value });
    }
}
