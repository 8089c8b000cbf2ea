//! The cells of each cell space: all at the start, and then those that change.

use std::collections::HashMap;

use serde::Serialize;

use super::recording::Strings;
use crate::observe::TransitionKind;
use crate::observe::sight::{Cell, Picture};

const CHANGE_LIMIT: usize = 1_000_000;
/// In characters.
const TEXT_LIMIT: usize = 80;

#[derive(Default, Serialize)]
pub(super) struct Grids {
    spaces: Vec<Space>,
    /// The time from which changes found no room.
    full: Option<f64>,
    #[serde(skip)]
    positions: HashMap<u32, usize>,
    #[serde(skip)]
    changes: usize,
}

#[derive(Default, Serialize)]
struct Space {
    model: u32,
    size: Vec<usize>,
    values: Strings,
    /// In the order of time. There are none if the space is too large.
    frames: Vec<Frame>,
    /// One entry for each change.
    cell: Vec<u32>,
    value: Vec<u32>,
    #[serde(skip)]
    due: Vec<Cell>,
}

#[derive(Serialize)]
struct Frame {
    time: f64,
    /// How many changes there have been by then.
    end: usize,
}

impl Grids {
    pub(super) fn add(&mut self, model: u32, time: f64, kind: TransitionKind, picture: Picture) {
        if kind == TransitionKind::Initial {
            self.positions.insert(model, self.spaces.len());
            self.spaces.push(Space { model, size: picture.size, ..Space::default() });
        }
        let Some(&position) = self.positions.get(&model) else { return };
        let space = &mut self.spaces[position];
        let due = std::mem::replace(&mut space.due, picture.due);
        let cells = match kind {
            TransitionKind::Initial => picture.all,
            TransitionKind::Internal | TransitionKind::Confluent => due,
            TransitionKind::External => return,
        };
        self.changes += cells.len();
        if self.changes > CHANGE_LIMIT {
            self.full.get_or_insert(time);
        } else if !cells.is_empty() {
            for Cell { position, mut text } in cells {
                if let Some((end, _)) = text.char_indices().nth(TEXT_LIMIT) {
                    text.replace_range(end.., "…");
                }
                space.cell.push(position as u32);
                space.value.push(space.values.intern(&text));
            }
            space.frames.push(Frame { time, end: space.cell.len() });
        }
    }
}
