//! The solution ahead of the clock, as a curve for each variable.

use super::leg::Leg;
use crate::kernel::model::quantities::{Piece, Quantities};

/// Shows what `leg` has from the model's latest transition to its `deadline`.
pub(super) fn show_leg(leg: &Leg, names: &[&str], deadline: f64, show: &mut Quantities) {
    let now = show.since;
    let mut last = leg.start.clone();
    leg.write(leg.end(), &mut last);
    for (variable, last) in last.into_iter().enumerate() {
        let mut pieces: Vec<_> = (leg.pieces.iter())
            .map(|step| (leg.origin + step.from, leg.origin + step.to, step))
            .filter(|&(from, to, _)| from < to && to > now && from <= deadline)
            .map(|(from, _, step)| Piece::new(from, step.terms(variable)))
            .collect();
        if leg.end() <= deadline {
            pieces.push(Piece::new(leg.end(), vec![last]));
        }
        let name =
            names.get(variable).map_or_else(|| format!("state[{variable}]"), |&it| it.into());
        show.curve(name, pieces);
    }
}
