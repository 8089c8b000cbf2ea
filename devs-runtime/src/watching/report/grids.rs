//! The cells of each cell space: all at the start, and then those that change.

use std::collections::HashMap;

use serde::Serialize;

use super::recording::Strings;
use crate::observe::TransitionKind;
use crate::observe::scene::{HostedSpace, Scene};
use crate::observe::sight::Cell;

const CHANGE_LIMIT: usize = 1_000_000;
/// In characters.
const TEXT_LIMIT: usize = 80;

#[derive(Default, Serialize)]
pub(super) struct Grids {
    spaces: Vec<Space>,
    /// The time from which changes found no room.
    full: Option<f64>,
    #[serde(skip)]
    positions: HashMap<(u32, String), usize>,
    #[serde(skip)]
    changes: usize,
}

#[derive(Default, Serialize)]
struct Space {
    model: u32,
    /// For a space in a hosted simulation, what follows the path of the host.
    within: String,
    size: Vec<usize>,
    values: Strings,
    /// In the order of time. There are none if the space is too large.
    frames: Vec<Frame>,
    /// One entry for each change.
    cell: Vec<u32>,
    value: Vec<u32>,
    #[serde(skip)]
    due: Vec<Cell>,
    /// A hosted space shows all of its cells each time. These are the latest.
    #[serde(skip)]
    hosted: Vec<String>,
}

#[derive(Serialize)]
struct Frame {
    time: f64,
    /// How many changes there have been by then.
    end: usize,
}

impl Grids {
    pub(super) fn add(&mut self, model: u32, time: f64, kind: TransitionKind, scene: Scene) {
        let is_new = kind == TransitionKind::Initial;
        if let Some(picture) = scene.picture {
            let position = self.position(model, String::new(), picture.size, is_new);
            let due = std::mem::replace(&mut self.spaces[position].due, picture.due);
            match kind {
                TransitionKind::Initial => self.change(position, time, picture.all),
                TransitionKind::Internal | TransitionKind::Confluent => {
                    self.change(position, time, due)
                }
                TransitionKind::External => {}
            }
        }
        for HostedSpace { within, size, cells } in scene.hosted {
            let position = self.position(model, within, size, is_new);
            let before = &self.spaces[position].hosted;
            let changed =
                cells.iter().enumerate().filter(|&(at, text)| before.get(at) != Some(text));
            let changed =
                changed.map(|(position, text)| Cell { position, text: text.clone() }).collect();
            self.spaces[position].hosted = cells;
            self.change(position, time, changed);
        }
    }

    /// Where a space is kept. One that `is_new` follows any earlier one of its name.
    fn position(&mut self, model: u32, within: String, size: Vec<usize>, is_new: bool) -> usize {
        let key = (model, within.clone());
        let known = self.positions.get(&key).filter(|&&at| !is_new && self.spaces[at].size == size);
        known.copied().unwrap_or_else(|| {
            self.positions.insert(key, self.spaces.len());
            self.spaces.push(Space { model, within, size, ..Space::default() });
            self.spaces.len() - 1
        })
    }

    fn change(&mut self, position: usize, time: f64, cells: Vec<Cell>) {
        let space = &mut self.spaces[position];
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
