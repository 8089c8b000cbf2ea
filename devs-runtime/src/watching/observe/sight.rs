//! What a model shows beside its `Debug` text. None of it is made unless an observer asks.

use std::fmt::Debug;
use std::io;

use super::TransitionKind;
use super::facet::DebugPorts;
use super::pass::Reader;
use super::text::{each_field, render_start};
use crate::kernel::model::quantities::{Cells, Piece, Quantities, Quantity};
use crate::kernel::step::Step;
use crate::{Atomic, Component, Context, VisitPorts};

/// A larger cell space has no picture.
const CELL_LIMIT: usize = 500_000;

/// A value that can write itself as JSON.
pub(crate) trait Json {
    fn to_json(&self) -> io::Result<String>;
}

/// The JSON of a value that is out of reach by now, or why it has none.
pub(crate) struct Written(pub(crate) Result<String, String>);

impl Written {
    pub(crate) fn of(value: &dyn Json) -> Self {
        Self(value.to_json().map_err(|error| error.to_string()))
    }
}

impl Json for Written {
    fn to_json(&self) -> io::Result<String> {
        self.0.clone().map_err(io::Error::other)
    }
}

/// A model just after a transition, or what was written down of it then.
pub(crate) trait Look {
    fn look(&self, detail: Detail) -> Sight;
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Detail {
    Quantities,
    /// Also the cells that are due next.
    DueCells,
    /// Also every cell.
    AllCells,
}

#[derive(Clone)]
pub(crate) struct Sight {
    pub(crate) shown: Quantities,
    pub(crate) picture: Option<Picture>,
}

/// A cell space. To follow it costs what changes in it: `due` takes effect if its deadline fires.
#[derive(Clone)]
#[cfg_attr(feature = "mpi", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Picture {
    pub(crate) size: Vec<usize>,
    pub(crate) all: Vec<Cell>,
    pub(crate) due: Vec<Cell>,
}

#[derive(Clone)]
#[cfg_attr(feature = "mpi", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Cell {
    /// In the order of addresses.
    pub(crate) position: usize,
    pub(crate) text: String,
}

impl Detail {
    /// All that a later reader may need of a transition of this `kind`.
    pub(crate) fn for_a_picture(kind: TransitionKind) -> Self {
        if kind == TransitionKind::Initial { Self::AllCells } else { Self::DueCells }
    }
}

impl Look for Sight {
    fn look(&self, _: Detail) -> Sight {
        self.clone()
    }
}

pub(super) struct Live<'a, M: Atomic> {
    pub(super) member: &'a Component<M>,
    pub(super) step: &'a Step,
}

impl<M: Atomic<Output: DebugPorts> + Debug> Look for Live<'_, M> {
    fn look(&self, detail: Detail) -> Sight {
        let Self { member, step } = *self;
        let (mut cx, mut shown) = (Context::of(member, step), Quantities::since(member.last));
        cx.now = member.last;
        shown.wanted_cells = match detail {
            Detail::Quantities => None,
            Detail::DueCells => Some(Cells::DueAt(member.deadline)),
            Detail::AllCells => Some(Cells::All),
        };
        member.model.show_quantities(&cx, &mut shown);
        if let Some(field) = shown.field {
            shown.list.extend(numbers_in(&member.model, field, shown.since));
        }
        let size = shown.grid.clone();
        let picture = (detail != Detail::Quantities && !size.is_empty()).then(|| {
            let fits = size.iter().product::<usize>() <= CELL_LIMIT;
            let cells = |is_wanted: bool, which| {
                let (mut output, mut cells) = (M::Output::default(), Vec::new());
                if fits && is_wanted {
                    member.model.__cells(which, &mut output);
                }
                output.visit(&mut Reader(&mut |_, it, _| cells.extend(Cell::read(it, &size))));
                cells
            };
            let all = cells(detail == Detail::AllCells, Cells::All);
            let due = cells(member.deadline.is_finite(), Cells::DueAt(member.deadline));
            Picture { size, all, due }
        });
        Sight { shown, picture }
    }
}

/// The numbers in one `field` of a model.
fn numbers_in(model: &dyn Debug, field: &str, since: f64) -> Vec<Quantity> {
    let (mut text, mut found) = (String::new(), Vec::new());
    if render_start(&mut text, model).is_ok() {
        each_field(&text, &mut |name, _, scalar| {
            if name.strip_prefix(field).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
            {
                let pieces = vec![Piece::new(since, vec![scalar.to_f64()])];
                found.push(Quantity { name: name.into(), pieces });
            }
        });
    }
    found
}

/// How the text of a message to or from a cell space begins.
pub(crate) const ADDRESSED: &str = "Addressed { address: [";

impl Cell {
    fn read(message: &dyn Debug, size: &[usize]) -> Option<Self> {
        let mut text = String::new();
        render_start(&mut text, message).ok()?;
        let (address, rest) = text.strip_prefix(ADDRESSED)?.split_once(']')?;
        let position = address.split(", ").zip(size).try_fold(0, |outer, (coordinate, side)| {
            Some(outer * side + coordinate.parse::<usize>().ok()?)
        })?;
        let value = rest.strip_prefix(", value: ").unwrap_or(rest);
        Some(Self { position, text: value.strip_suffix(" }").unwrap_or(value).into() })
    }
}
