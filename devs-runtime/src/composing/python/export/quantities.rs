//! The table of quantities, which asks nothing of the types of the models.

use std::collections::{HashMap, HashSet};

use crate::federation::quantities::each_model;
use crate::files::series::{Row, Rows};
use crate::{Path, Simulate, Simulation};

#[derive(Clone, Default)]
pub struct Columns {
    pub(super) time: Vec<f64>,
    pub(super) model: Vec<usize>,
    pub(super) quantity: Vec<usize>,
    pub(super) value: Vec<f64>,
    /// What `model` and `quantity` count in, so that a row holds no text.
    pub(super) names: Vec<String>,
    numbers: HashMap<String, usize>,
}

impl Columns {
    fn push(&mut self, row: Row<'_>) {
        let [model, quantity] = [row.model, row.quantity].map(|name| {
            self.numbers.get(name).copied().unwrap_or_else(|| {
                self.numbers.insert(name.into(), self.names.len());
                self.names.push(name.into());
                self.names.len() - 1
            })
        });
        self.time.push(row.time);
        self.model.push(model);
        self.quantity.push(quantity);
        self.value.push(row.value);
    }
}

#[derive(Default)]
pub(super) struct Table {
    rows: Rows,
    columns: Columns,
}

impl Table {
    /// Begins with every quantity as it is now.
    pub(super) fn of<M: Simulate>(sim: &Simulation<M>) -> Self {
        let mut table = Self::default();
        table.read(sim, f64::NEG_INFINITY);
        table
    }

    /// Takes in the models that have made a transition `since`.
    pub(super) fn read<M: Simulate>(&mut self, sim: &Simulation<M>, since: f64) {
        let Self { rows, columns } = self;
        let (now, sink) = (sim.now(), &mut |row: Row<'_>| columns.push(row));
        let named = |path: &str| if path.is_empty() { Path::of_root::<M>().0 } else { path.into() };
        let mut present = 0;
        each_model(&sim.state, since, &mut |path, guest| {
            present += 1;
            if let Some(guest) = guest {
                rows.note(now, &named(path), guest.shown.into_list(), sink);
            }
        });
        if rows.models().count() > present {
            let mut gone: HashSet<String> = rows.models().map(String::from).collect();
            each_model(&sim.state, f64::INFINITY, &mut |path, _| _ = gone.remove(&named(path)));
            let mut gone = Vec::from_iter(gone);
            gone.sort();
            gone.iter().for_each(|path| rows.remove(now, path, sink));
        }
    }

    /// The rows so far, and those that would end the table at `now`.
    pub(super) fn until(&self, now: f64) -> Columns {
        let mut columns = self.columns.clone();
        self.rows.clone().finish(now, &mut |row| columns.push(row));
        columns
    }
}
