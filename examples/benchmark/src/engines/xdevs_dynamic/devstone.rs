use std::sync::Mutex;

use xdevs_dynamic::modeling::{Atomic, Component, Coupled, InPort, OutPort};

use crate::sample::{CellTally, Sample, Work};
use crate::workload::{Shape, Stone};

static TALLY: Mutex<CellTally> = Mutex::new(CellTally::ZERO);

struct Cell {
    component: Component,
    input: InPort<usize>,
    output: OutPort<usize>,
    tally: CellTally,
    sigma: f64,
}

impl Atomic for Cell {
    component_accessors!();

    fn lambda(&self) {
        unsafe { self.output.add_value(self.tally.received) };
    }

    fn delta_int(&mut self) {
        self.tally.internal += 1;
        self.sigma = f64::INFINITY;
    }

    fn delta_ext(&mut self, _: f64) {
        self.tally.external += 1;
        self.tally.received += unsafe { self.input.get_values() }.len();
        self.sigma = 0.0;
    }

    fn ta(&self) -> f64 {
        self.sigma
    }

    fn stop(&mut self) {
        TALLY.lock().unwrap().add(self.tally);
    }
}

struct Seeder {
    component: Component,
    output: OutPort<usize>,
    sent: bool,
}

impl Atomic for Seeder {
    component_accessors!();

    fn lambda(&self) {
        unsafe { self.output.add_value(0) };
    }

    fn delta_int(&mut self) {
        self.sent = true;
    }

    fn delta_ext(&mut self, _: f64) {}

    fn ta(&self) -> f64 {
        if self.sent { f64::INFINITY } else { 0.0 }
    }
}

/// Adds `count` cells, and returns their names.
fn add_cells(level: &mut Coupled, prefix: &str, count: usize) -> Vec<String> {
    let names: Vec<String> = (0..count).map(|i| format!("{prefix}{i}")).collect();
    for name in &names {
        let mut component = Component::new(name);
        let (input, output) = (component.add_in_port("in"), component.add_out_port("out"));
        let (tally, sigma) = (CellTally::ZERO, f64::INFINITY);
        level.add_component(Box::new(Cell { component, input, output, tally, sigma }));
    }
    names
}

fn has_second_input(shape: Shape) -> bool {
    matches!(shape, Shape::Ho | Shape::HoMod)
}

/// The level around `inner`, or the innermost.
fn level(shape: Shape, width: usize, inner: Option<Coupled>) -> Coupled {
    let mut level = Coupled::new("level");
    level.add_in_port::<usize>("in");
    level.add_out_port::<usize>("out");
    if has_second_input(shape) {
        level.add_in_port::<usize>("in2");
    }
    if shape == Shape::Ho {
        level.add_out_port::<usize>("out2");
    }

    let Some(inner) = inner else {
        let center = &add_cells(&mut level, "center", 1)[0];
        level.add_eic("in", center, "in");
        level.add_eoc(center, "out", "out");
        return level;
    };
    level.add_component(Box::new(inner));
    level.add_eic("in", "level", "in");
    level.add_eoc("level", "out", "out");

    let cells = add_cells(&mut level, "cell", width - 1);
    for cell in &cells {
        level.add_eic(if has_second_input(shape) { "in2" } else { "in" }, cell, "in");
    }
    if matches!(shape, Shape::Hi | Shape::Ho) {
        cells.windows(2).for_each(|pair| level.add_ic(&pair[0], "out", &pair[1], "in"));
    }
    if shape == Shape::Ho {
        level.add_eic("in", "level", "in2");
        cells.iter().for_each(|cell| level.add_eoc(cell, "out", "out2"));
    }
    if shape == Shape::HoMod {
        cells.iter().for_each(|head| level.add_ic(head, "out", "level", "in2"));
        add_triangle(&mut level, &cells);
    }
    level
}

fn add_triangle(level: &mut Coupled, heads: &[String]) {
    let rows: Vec<Vec<String>> = (0..heads.len())
        .map(|row| add_cells(level, &format!("row{row}_"), heads.len() - row))
        .collect();
    for row in &rows {
        level.add_eic("in2", &row[0], "in");
    }
    for base in rows.iter().take(1).flatten() {
        heads.iter().for_each(|head| level.add_ic(base, "out", head, "in"));
    }
    for pair in rows.windows(2) {
        for (source, target) in pair[1].iter().zip(&pair[0][1..]) {
            level.add_ic(source, "out", target, "in");
        }
    }
}

pub fn devstone(Stone { shape, width, depth }: Stone) -> Sample {
    let build = || {
        let innermost = level(shape, width, None);
        let top = (1..depth).fold(innermost, |inner, _| level(shape, width, Some(inner)));
        let mut component = Component::new("seeder");
        let output = component.add_out_port("out");

        let mut root = Coupled::new("root");
        root.add_component(Box::new(Seeder { component, output, sent: false }));
        root.add_component(Box::new(top));
        root.add_ic("seeder", "out", "level", "in");
        if has_second_input(shape) {
            root.add_ic("seeder", "out", "level", "in2");
        }
        root
    };
    super::simulate(build, f64::MAX, || Work::Cells(*TALLY.lock().unwrap()))
}
