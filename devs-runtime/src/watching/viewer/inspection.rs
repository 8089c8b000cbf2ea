//! The present state of the model that the reader has chosen, in full.

use super::protocol::{Inspection, State};
use crate::debug::breakpoint::{Kind, Pattern, Trigger, no_model};
use crate::observe::driver::introduce;
use crate::observe::text::clipped;
use crate::observe::{Filter, Observable, Observer, Transition};
use crate::{Cause, Path, Simulation};

const MOST_STATES: usize = 20;
/// In characters.
const TEXT_LIMIT: usize = 20_000;

/// `model` is a pattern of a filter.
pub(super) fn inspect<M: Observable, D>(
    sim: &mut Simulation<M, D>,
    model: &str,
) -> Result<Inspection, String> {
    let (root, pattern) = (sim.structure(), Pattern::new(model));
    let found = root.find(model).or_else(|| root.walk().find(|found| pattern.names(found.path())));
    let found = found.ok_or_else(|| no_model(model, &root))?;
    let triggers = [Kind::Phase, Kind::Output].into_iter().flat_map(|kind| {
        kind.names(&found).into_iter().map(move |name| Trigger { kind, model: model.into(), name })
    });
    let mut inspection = Inspection { triggers: triggers.collect(), ..Inspection::default() };
    let filter =
        if Path::of_root::<M>() == model { Filter::new() } else { Filter::new().only(model) };
    introduce(&mut sim.state, &mut filter.apply(&mut inspection))
        .map_err(|error| error.to_string())?;
    Ok(inspection)
}

impl Observer for Inspection {
    fn transition(&mut self, transition: &Transition<'_>) -> Result<(), Cause> {
        let Transition { path, phase, deadline, state, .. } = *transition;
        if self.states.len() == MOST_STATES {
            self.more += 1;
        } else {
            let text = clipped(format_args!("{state:#?}"), TEXT_LIMIT);
            self.states.push(State { path: path.to_string(), phase: phase.into(), deadline, text });
        }
        Ok(())
    }
}
