//! What the environment may send at one point of the grid.

use crate::composing::copy::{ClonePorts, copy};
use crate::{Bag, PortVisitor, VisitPorts};

const MOST_SENDINGS: usize = 100_000;

/// One of the user's inputs, or several of them at once.
pub(super) struct Sending<P> {
    pub(super) name: String,
    pub(super) messages: P,
}

/// Notes which ports hold a message.
#[derive(Default)]
pub struct Occupied(Vec<bool>);

impl<T> PortVisitor<T> for Occupied {
    fn port(&mut self, _: &str, bag: &Bag<T>) {
        self.0.push(!bag.is_empty());
    }
}

impl Occupied {
    fn of(ports: &impl VisitPorts<Self>) -> Self {
        let mut occupied = Self::default();
        ports.visit(&mut occupied);
        occupied
    }

    fn meets(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).any(|(&here, &there)| here && there)
    }
}

/// Every row of one to `at_once` of `inputs`, the short ones first. An input may come twice, and
/// order counts among those that share a port.
pub(super) fn combine<P: ClonePorts + VisitPorts<Occupied>>(
    inputs: &[Sending<P>],
    at_once: usize,
) -> Result<Vec<Sending<P>>, String> {
    let ports: Vec<_> = inputs.iter().map(|input| Occupied::of(&input.messages)).collect();
    if let Some(empty) = ports.iter().position(|ports| !ports.meets(ports)) {
        return Err(format!("the input `{}` sends no message", inputs[empty].name));
    }
    let mut rows: Vec<Vec<usize>> = (0..inputs.len()).map(|input| vec![input]).collect();
    let (mut extended, mut size) = (0, rows.len());
    while let Some(row) = rows.get(extended).filter(|row| row.len() < at_once).cloned() {
        let last = row[row.len() - 1];
        for next in
            (0..inputs.len()).filter(|&next| next >= last || ports[next].meets(&ports[last]))
        {
            rows.push([&row[..], &[next]].concat());
            size += row.len() + 1;
        }
        if rows.len() > MOST_SENDINGS || size > 100 * MOST_SENDINGS {
            return Err(format!("{at_once} inputs at once make too many combinations to try"));
        }
        extended += 1;
    }
    let join = |row: &Vec<usize>| {
        let mut messages = copy(&inputs[row[0]].messages);
        row[1..].iter().for_each(|&input| inputs[input].messages.append_to(&mut messages));
        let names: Vec<_> = row.iter().map(|&input| inputs[input].name.as_str()).collect();
        Sending { name: names.join(" and "), messages }
    };
    Ok(rows.iter().map(join).collect())
}
