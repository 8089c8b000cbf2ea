//! The quantities of the models over time, and the numbers found in messages and other states.

use std::collections::{BTreeMap, HashMap};

use serde::Serialize;

use super::recording::Kind;
use crate::kernel::model::quantities::{Piece, Quantity};
use crate::observe::sight::ADDRESSED;
use crate::observe::text::each_field;

const POINT_LIMIT: usize = 1_000_000;

#[derive(Default, Serialize)]
pub(super) struct Plots {
    series: Vec<Series>,
    /// The time from which points found no room.
    full: Option<f64>,
    /// By the name of the field.
    #[serde(skip)]
    positions: HashMap<Owner, BTreeMap<String, usize>>,
    /// Each term of a curve counts as one.
    #[serde(skip)]
    points: usize,
    #[serde(skip)]
    readings: u64,
}

/// A port of a model, its state, or the quantities that it names.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize)]
pub(super) struct Owner {
    model: u32,
    port: Option<u32>,
    input: bool,
    named: bool,
}

#[derive(Serialize)]
struct Series {
    #[serde(flatten)]
    owner: Owner,
    /// Empty if the whole value is the number.
    field: String,
    time: Vec<f64>,
    /// Null where it is missing or not finite.
    value: Vec<f64>,
    /// By the position of a point that moves on: its slope, and the higher terms of its polynomial.
    terms: BTreeMap<usize, Vec<f64>>,
    /// The number of the last reading that had it.
    #[serde(skip)]
    seen: u64,
}

impl Owner {
    pub(super) fn port(model: u32, kind: Kind, port: u32) -> Self {
        Self { model, port: Some(port), input: kind == Kind::Input, named: false }
    }

    pub(super) fn state(model: u32) -> Self {
        Self { model, port: None, input: false, named: false }
    }
}

impl Plots {
    /// Adds a point for each number in a message, and for each number of a state that changed.
    pub(super) fn read(&mut self, owner: Owner, time: f64, text: &str) {
        let mut found = Vec::new();
        // Each of those is of another cell, so they make no curve.
        if !text.starts_with(ADDRESSED) {
            each_field(text, &mut |field, _, scalar| {
                let pieces = vec![Piece::new(time, vec![scalar.to_f64()])];
                found.push(Quantity { name: field.into(), pieces });
            });
        }
        if let [value, slope] = &mut found[..]
            && text.starts_with("Segment { value: ")
            && slope.name == "slope"
        {
            value.pieces = vec![Piece::new(time, vec![value.at(time), slope.at(time)])];
        }
        self.add(owner, time, &found);
    }

    /// Tells whether the model names quantities, or has done so.
    pub(super) fn show(&mut self, model: u32, time: f64, quantities: &[Quantity]) -> bool {
        let owner = Owner { named: true, ..Owner::state(model) };
        self.add(owner, time, quantities);
        self.positions.contains_key(&owner)
    }

    fn add(&mut self, owner: Owner, time: f64, quantities: &[Quantity]) {
        if self.points >= POINT_LIMIT {
            self.full.get_or_insert(time);
            return;
        }
        if quantities.is_empty() && !self.positions.contains_key(&owner) {
            return;
        }
        self.readings += 1;
        let positions = self.positions.entry(owner).or_default();
        for Quantity { name, pieces } in quantities {
            let position = positions.get(name).copied().unwrap_or_else(|| {
                positions.insert(name.clone(), self.series.len());
                let (time, value, terms) = Default::default();
                self.series.push(Series {
                    owner,
                    field: name.clone(),
                    time,
                    value,
                    terms,
                    seen: 0,
                });
                self.series.len() - 1
            });
            self.series[position].seen = self.readings;
            self.series[position].turn(time, pieces, &mut self.points);
        }
        for &position in positions.values() {
            if self.series[position].seen != self.readings {
                self.series[position].turn(
                    time,
                    &[Piece::new(time, vec![f64::NAN])],
                    &mut self.points,
                );
            }
        }
    }
}

impl Series {
    /// Follows `pieces` from `now` on.
    fn turn(&mut self, now: f64, pieces: &[Piece], points: &mut usize) {
        // What was foreseen is void, and a value that lasted no time is none.
        while self.owner.named && self.time.last().is_some_and(|&time| time >= now) {
            self.time.pop();
            self.value.pop();
            *points -= 1 + self.terms.remove(&self.time.len()).map_or(0, |terms| terms.len());
        }
        let begun = pieces.partition_point(|piece| piece.from <= now);
        for piece in &pieces[begun.saturating_sub(1)..] {
            let time = piece.from.max(now);
            let mut terms = shifted(piece, time);
            let value = terms.remove(0);
            let is_same = terms.is_empty()
                && self.value.last().is_some_and(|last| last.total_cmp(&value).is_eq())
                && !self.terms.contains_key(&(self.time.len() - 1));
            if is_same && (self.owner.port.is_none() || value.is_nan()) {
                continue;
            }
            *points += 1 + terms.len();
            if !terms.is_empty() {
                self.terms.insert(self.time.len(), terms);
            }
            self.time.push(time);
            self.value.push(value);
        }
    }
}

/// The terms of the same polynomial in the time since `origin`.
fn shifted(piece: &Piece, origin: f64) -> Vec<f64> {
    let mut terms = piece.terms.clone();
    for lowest in 0..terms.len() {
        for power in (lowest..terms.len() - 1).rev() {
            terms[power] += terms[power + 1] * (origin - piece.from);
        }
    }
    terms
}
