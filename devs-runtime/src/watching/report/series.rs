//! The numbers found in messages and states, over time.

use std::collections::HashMap;

use serde::Serialize;

use super::recording::Kind;
use crate::observe::text::{Scalar, each_field};

const POINT_LIMIT: usize = 1_000_000;

#[derive(Default, Serialize)]
pub(super) struct Plots {
    series: Vec<Series>,
    /// The time from which points found no room.
    full: Option<f64>,
    #[serde(skip)]
    positions: HashMap<Owner, Vec<usize>>,
    #[serde(skip)]
    points: usize,
}

/// A port of a model, or its state.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize)]
pub(super) struct Owner {
    model: u32,
    port: Option<u32>,
    input: bool,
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
}

impl Owner {
    pub(super) fn port(model: u32, kind: Kind, port: u32) -> Self {
        Self { model, port: Some(port), input: kind == Kind::Input }
    }

    pub(super) fn state(model: u32) -> Self {
        Self { model, port: None, input: false }
    }
}

impl Plots {
    /// Adds a point for each number in a message, and for each number of a state that changed.
    pub(super) fn read(&mut self, owner: Owner, time: f64, text: &str) {
        if self.points >= POINT_LIMIT {
            self.full.get_or_insert(time);
            return;
        }
        let positions = self.positions.entry(owner).or_default();
        let mut values = vec![f64::NAN; positions.len()];
        each_field(text, &mut |field, _, scalar| {
            let value = match scalar {
                Scalar::Bool(value) => u8::from(value).into(),
                Scalar::Integer(value) => value as f64,
                Scalar::Real(value) => value,
            };
            match positions.iter().position(|&position| self.series[position].field == field) {
                Some(known) => values[known] = value,
                None => {
                    positions.push(self.series.len());
                    values.push(value);
                    let field = field.into();
                    self.series.push(Series { owner, field, time: Vec::new(), value: Vec::new() });
                }
            }
        });
        for (&position, value) in positions.iter().zip(values) {
            let series = &mut self.series[position];
            let is_same = series.value.last().is_some_and(|last| last.total_cmp(&value).is_eq());
            if !is_same || (owner.port.is_some() && !value.is_nan()) {
                series.time.push(time);
                series.value.push(value);
                self.points += 1;
            }
        }
    }
}
