//! A plan in the public language, with every form of coupling.

use devs_runtime::prelude::*;

use super::behaviour::{State, Transition};
use super::plan::{Plan, Wire};

#[atomic(inputs(a: u64, b: u64), outputs(x: u64, y: u64))]
pub struct Cell(State);

impl Cell {
    fn apply(&mut self, cx: &mut Context<Self>, transition: Transition) {
        if !self.0.apply(transition) {
            self.init(cx);
        }
    }
}

impl Atomic for Cell {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(CellPhase::Active, self.0.sigma);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        let [x, y] = self.0.output();
        output.x.extend(x);
        output.y.extend(y);
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.apply(cx, Transition::Internal { elapsed: cx.elapsed() });
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        let input = [input.a.to_vec(), input.b.to_vec()];
        self.apply(cx, Transition::External { elapsed: cx.elapsed(), input });
    }

    fn delta_con(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        let input = [input.a.to_vec(), input.b.to_vec()];
        self.apply(cx, Transition::Confluent { elapsed: cx.elapsed(), input });
    }
}

coupled! {
    pub struct Net(plan: &Plan) {
        inputs { a: u64, b: u64 }
        outputs { x: u64, y: u64 }
        components {
            solo: Cell = Cell(State::new(plan.solo)),
            cells: [Cell] = plan.cells.iter().map(|&seed| Cell(State::new(seed))),
            nets: [Net] = plan.nets.iter().map(Net::new),
            extra: Option<Net> = plan.extra.as_deref().map(Net::new),
        }
        couplings {
            for &Wire { form, from, to } in &plan.wires {
                let (n, m) = (cells.len(), nets.len());
                if form == 0 { self.a -> cells[to % n].a; }
                if form == 1 { self.b -> cells[..].a; }
                if form == 2 { cells[from % n].x -> cells[to % n].a; }
                if form == 3 { cells[from % n].y -> cells[to % n].a; }
                if form == 4 { cells[..].y.filter(|v| v % 3 == 0) -> cells[..].b; }
                if form == 5 { cells[from % n].x.map(|v| v / 2) -> solo.a; }
                if form == 6 { solo.x -> cells[to % n].b; }
                if form == 7 && n >= 3 { cells[..].x -> cells[|v| (v % 3) as usize].a; }
                if form == 8 { cells[from % n].x -> self.x; }
                if form == 9 { cells[..].y -> extra.a; }
                if form == 10 { cells[from % n].y -> nets[..].b; }
                if form == 11 && m > 0 { nets[from % m].x -> nets[to % m].a; }
                if form == 12 { nets[..].y -> cells[to % n].a; }
                if form == 13 && m > 0 { self.a -> nets[to % m].a; }
                if form == 14 { nets[..].x -> self.x; }
                if form == 15 { extra.x -> solo.a; }
            }
            self.a -> solo.a;
            self.b -> extra.b;
            solo.y -> self.y;
            extra.y -> self.y;
        }
    }
}

impl Net {
    pub fn transitions(&self) -> Vec<Vec<Transition>> {
        let cells = [&*self.solo].into_iter().chain(&self.cells);
        let nets = self.nets.iter().chain(self.extra.iter().map(|extra| &***extra));
        cells
            .map(|cell| cell.0.transitions.clone())
            .chain(nets.flat_map(|net| net.transitions()))
            .collect()
    }
}
