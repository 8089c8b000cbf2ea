//! DEVStone, the usual benchmark of DEVS engines, with no artificial delay.
//!
//! A model is `depth` levels, one within the other. The innermost holds one [`Cell`]; the others
//! hold the next level and a number of cells that grows with `width`. Width and depth count from 1.
//! A [`Seeder`] sends one message, and all that follows happens at time 0.

use devs_runtime::prelude::*;
use serde::{Deserialize, Serialize};

/// Answers every input with one output, at once.
#[atomic(inputs(input: usize), outputs(output: usize))]
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Cell {
    /// Calls of `delta_int`, those of confluent transitions included.
    pub internal: usize,
    /// Calls of `delta_ext`, those of confluent transitions included.
    pub external: usize,
    /// Messages received.
    pub received: usize,
}

impl Atomic for Cell {
    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.output.send(self.received);
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.internal += 1;
        cx.passivate();
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        self.external += 1;
        self.received += input.input.len();
        cx.hold_in(Self::Phase::Active, 0.0);
    }
}

/// Sends one message at the start.
#[atomic(outputs(output: usize))]
#[derive(Debug, Serialize, Deserialize)]
pub struct Seeder {}

impl Atomic for Seeder {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(Self::Phase::Active, 0.0);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.output.send(0);
    }
}

/// `count` cells, or none at the innermost level.
fn row(count: usize, depth: usize) -> impl Iterator<Item = Cell> {
    (0..if depth > 1 { count } else { 0 }).map(|_| Cell::default())
}

coupled! {
    /// A level of [`Li`]: the input goes to every cell, and no cell feeds another.
    #[derive(Debug)]
    pub struct LiLevel(width: usize, depth: usize) {
        inputs { input: usize }
        outputs { output: usize }
        components {
            inner: Option<Self> = (depth > 1).then(|| Self::new(width, depth - 1)),
            center: Option<Cell> = (depth == 1).then(Cell::default),
            cells: [Cell] = row(width - 1, depth),
        }
        couplings {
            self.input -> inner.input, center.input, cells[..].input;
            inner.output -> self.output;
            center.output -> self.output;
        }
    }
}

// ANCHOR: hi
coupled! {
    /// A level of [`Hi`]: as [`LiLevel`], and each cell feeds the next.
    #[derive(Debug)]
    pub struct HiLevel(width: usize, depth: usize) {
        inputs { input: usize }
        outputs { output: usize }
        components {
            inner: Option<Self> = (depth > 1).then(|| Self::new(width, depth - 1)),
            center: Option<Cell> = (depth == 1).then(Cell::default),
            cells: [Cell] = row(width - 1, depth),
        }
        couplings {
            self.input -> inner.input, center.input, cells[..].input;
            for i in 1..cells.len() {
                cells[i - 1].output -> cells[i].input;
            }
            inner.output -> self.output;
            center.output -> self.output;
        }
    }
}
// ANCHOR_END: hi

coupled! {
    /// A level of [`Ho`]: as [`HiLevel`], with a second input for the cells and a second output
    /// that they all feed.
    #[derive(Debug)]
    pub struct HoLevel(width: usize, depth: usize) {
        inputs { first: usize, second: usize }
        outputs { first: usize, second: usize }
        components {
            inner: Option<Self> = (depth > 1).then(|| Self::new(width, depth - 1)),
            center: Option<Cell> = (depth == 1).then(Cell::default),
            cells: [Cell] = row(width - 1, depth),
        }
        couplings {
            self.first -> inner.first, inner.second, center.input;
            self.second -> cells[..].input;
            for i in 1..cells.len() {
                cells[i - 1].output -> cells[i].input;
            }
            inner.first -> self.first;
            center.output -> self.first;
            cells[..].output -> self.second;
        }
    }
}

coupled! {
    /// A level of [`HoMod`]: a triangle of cells feeds a row of heads, which feed the next level.
    ///
    /// The triangle is stored row by row. Its base has `width - 1` cells, and each row one fewer.
    #[derive(Debug)]
    pub struct HoModLevel(width: usize, depth: usize) {
        inputs { first: usize, second: usize }
        outputs { output: usize }
        components {
            inner: Option<Self> = (depth > 1).then(|| Self::new(width, depth - 1)),
            center: Option<Cell> = (depth == 1).then(Cell::default),
            heads: [Cell] = row(width - 1, depth),
            triangle: [Cell] = row(triangular(width - 1), depth),
        }
        couplings {
            self.first -> inner.first, center.input;
            self.second -> heads[..].input;
            heads[..].output -> inner.second;
            for i in 0..heads.len() {
                self.second -> triangle[row_start(width, i)].input;
                triangle[i].output -> heads[..].input;
            }
            for row in 1..heads.len() {
                for i in 0..heads.len() - row {
                    triangle[row_start(width, row) + i].output
                        -> triangle[row_start(width, row - 1) + i + 1].input;
                }
            }
            inner.output -> self.output;
            center.output -> self.output;
        }
    }
}

/// 1 + 2 + ... + `n`.
fn triangular(n: usize) -> usize {
    n * (n + 1) / 2
}

/// Where a row of HOmod's triangle starts. The base is row 0.
fn row_start(width: usize, row: usize) -> usize {
    triangular(width - 1) - triangular(width - 1 - row)
}

coupled! {
    /// DEVStone LI: few couplings.
    #[derive(Debug)]
    pub struct Li(width: usize, depth: usize) {
        components {
            seeder: Seeder = Seeder {},
            top: LiLevel = LiLevel::new(width, depth),
        }
        couplings { seeder.output -> top.input; }
    }
}

coupled! {
    /// DEVStone HI: many input couplings.
    #[derive(Debug)]
    pub struct Hi(width: usize, depth: usize) {
        components {
            seeder: Seeder = Seeder {},
            top: HiLevel = HiLevel::new(width, depth),
        }
        couplings { seeder.output -> top.input; }
    }
}

coupled! {
    /// DEVStone HO: many input and output couplings.
    #[derive(Debug)]
    pub struct Ho(width: usize, depth: usize) {
        components {
            seeder: Seeder = Seeder {},
            top: HoLevel = HoLevel::new(width, depth),
        }
        couplings { seeder.output -> top.first, top.second; }
    }
}

coupled! {
    /// DEVStone HOmod: each level multiplies the messages that the next receives.
    #[derive(Debug)]
    pub struct HoMod(width: usize, depth: usize) {
        components {
            seeder: Seeder = Seeder {},
            top: HoModLevel = HoModLevel::new(width, depth),
        }
        couplings { seeder.output -> top.first, top.second; }
    }
}

/// What the four models have in common.
pub trait DevStone {
    /// In theory, the calls of `delta_int` over all cells. Those of `delta_ext` are as many.
    fn expected_transitions(width: usize, depth: usize) -> usize;

    /// Every cell, from the outermost level inward.
    fn cells(&self) -> impl Iterator<Item = &Cell>;
}

/// The cells of a model, given the names of its levels' arrays.
macro_rules! cells_of {
    ($model:expr, $($array:ident),+) => {
        std::iter::successors(Some(&$model.top), |level| level.inner.as_deref()).flat_map(|level| {
            let center = level.center.iter().map(|cell| -> &Cell { cell });
            center$(.chain(level.$array.iter().map(|cell| -> &Cell { cell })))+
        })
    };
}

impl DevStone for Li {
    fn expected_transitions(width: usize, depth: usize) -> usize {
        (width - 1) * (depth - 1) + 1
    }

    fn cells(&self) -> impl Iterator<Item = &Cell> {
        cells_of!(self, cells)
    }
}

impl DevStone for Hi {
    fn expected_transitions(width: usize, depth: usize) -> usize {
        triangular(width - 1) * (depth - 1) + 1
    }

    fn cells(&self) -> impl Iterator<Item = &Cell> {
        cells_of!(self, cells)
    }
}

impl DevStone for Ho {
    fn expected_transitions(width: usize, depth: usize) -> usize {
        Hi::expected_transitions(width, depth)
    }

    fn cells(&self) -> impl Iterator<Item = &Cell> {
        cells_of!(self, cells)
    }
}

impl DevStone for HoMod {
    fn expected_transitions(width: usize, depth: usize) -> usize {
        let heads = width - 1;
        // A level gets input in a run of consecutive steps. Each cell of its triangle fires once
        // for each of them, and its heads go on for as many more steps as the triangle has rows.
        let level = |above: usize| {
            let steps = 1 + above * heads;
            steps * triangular(heads) + heads * (steps + heads)
        };
        (0..depth - 1).map(level).sum::<usize>() + 1
    }

    fn cells(&self) -> impl Iterator<Item = &Cell> {
        cells_of!(self, heads, triangle)
    }
}
